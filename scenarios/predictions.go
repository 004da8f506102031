package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/weir/weir/scenarios/internal/input"
	"github.com/weir/weir/scenarios/internal/sheet"
	"github.com/weir/weir/scenarios/internal/tree"
	"github.com/weir/weir/scenarios/internal/units"
	"github.com/weir/weir/sim"
	"github.com/weir/weir/validate"
)

// Against returns the scenario with the predictions in a CSV file among its
// formulas, under the file's name. The file has a column for each parameter to
// match, and either one for each metric or the columns metric and value.
func (s *Scenario) Against(path string) (*Scenario, error) {
	data, err := readFile(path, maxDataBytes)
	if err != nil {
		return nil, inFile(path, err)
	}
	lib := newDataFiles(s.library).library
	lib.held[path] = data

	root, place := s.written.Clone(), tree.Place{Origin: path}
	formulas := root.Get("formulas")
	if formulas == nil {
		formulas = &tree.Node{Key: "formulas", Place: place}
		root.Children = append(root.Children, formulas)
	}
	stem := strings.Join(strings.Fields(input.Clean(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))), " ")
	name := cmp.Or(stem, "predictions")
	for i := 2; validate.Reserved(name) || formulas.Get(name) != nil; i++ {
		name = fmt.Sprintf("%s-%d", stem, i)
	}
	file := &tree.Node{Kind: tree.Scalar, Key: "file", Text: path, Place: place}
	formulas.Kind = tree.Map
	formulas.Children = append(formulas.Children, &tree.Node{Kind: tree.Map, Key: name, Children: []*tree.Node{file}, Place: place})
	return compile(s.name, root, lib, false)
}

// predictions is a table of values worked out elsewhere.
type predictions struct {
	*Table
	layout
	methods []string // "" where the table names none
	values  map[predictionKey][]prediction
}

type predictionKey struct{ method, params string }

type prediction struct {
	metric sim.Metric
	value  float64
	line   int
}

// layout says what each column of a table of predictions holds.
type layout struct {
	params, paramColumns []int // the scenario's parameters to match, and where they stand
	metrics              []sim.Metric
	metricColumns        []int
	named                map[string]int // the columns that results have too
}

func (c *compiler) readPredictions(s site, w sweep) ([]formulaMaker, error) {
	if err := s.arrange(predictionKeys()); err != nil {
		return nil, err
	}
	t, err := c.data.table(s.at("file"))
	if err != nil {
		return nil, err
	}
	p := &predictions{Table: t, values: map[predictionKey][]prediction{}}
	if p.layout, err = c.readLayout(t.sheet); err != nil {
		return nil, inFile(t.name, err)
	}
	for _, row := range t.sheet.Rows {
		if err := p.readRow(row, c.metrics()); err != nil {
			return nil, inFile(t.name, err)
		}
	}
	if !p.meets(w) && !c.derived {
		first, _ := w.bind(0)
		return nil, &Error{File: t.name, Message: fmt.Sprintf(
			"no prediction matches any point, such as the one with %s; give the parameters as the scenario has them",
			cmp.Or(w.describe(first.values), "no parameters"))}
	}
	var makers []formulaMaker
	for _, method := range p.methods {
		makers = append(makers, formulaMaker{cmp.Or(method, s.Key), s, func(b *binding) (validate.Prediction, error) {
			return p.predict(method, b.values)
		}})
	}
	return makers, nil
}

func (c *compiler) readLayout(s *sheet.Sheet) (layout, error) {
	l := layout{named: map[string]int{}}
	others := resultColumns()
	metrics := metricNames(c.metrics())
	for column, name := range s.Names() {
		if name == "" {
			continue
		}
		if _, err := s.Find(name); err != nil {
			return l, err
		}
		if i := input.Match(name, c.params); i >= 0 {
			l.params, l.paramColumns = append(l.params, i), append(l.paramColumns, column)
		} else if i := input.Match(name, metrics); i >= 0 {
			l.metrics, l.metricColumns = append(l.metrics, c.metrics()[i]), append(l.metricColumns, column)
		} else if i := input.Match(name, others); i >= 0 {
			l.named[others[i]] = column
		} else if s.HasNumbers(column) { // a column of words is a remark
			return l, fmt.Errorf("the column %q is neither a parameter nor a metric; %s",
				name, input.Suggest(name, slices.Concat(c.params, metrics, []string{"metric", "value", "method"})))
		}
	}
	_, metric := l.named["metric"]
	_, value := l.named["value"]
	if metric != value || value == (len(l.metrics) > 0) {
		return l, fmt.Errorf("give either a column for each metric, headed such as %s, or the columns metric and value", metrics[0])
	}
	return l, nil
}

func (l layout) cell(row sheet.Row, name string) string {
	if column, ok := l.named[name]; ok {
		return row.Cell(column)
	}
	return ""
}

// matchKey is the same for values that agree to nine digits.
func matchKey(values []float64) string {
	var key []byte
	for _, x := range values {
		key = append(strconv.AppendFloat(key, x+0, 'e', 8, 64), ' ') // adding 0 turns −0 into 0
	}
	return string(key)
}

func (p *predictions) readRow(row sheet.Row, metrics []sim.Metric) (err error) {
	method := p.cell(row, "method")
	if method == validate.Simulation { // so that weir's own results can serve
		return nil
	}
	at := make([]float64, len(p.params))
	for i, column := range p.paramColumns {
		if at[i], err = p.sheet.Plain(row, column); err != nil {
			return err
		}
	}
	key := predictionKey{method, matchKey(at)}
	for i, m := range p.metrics {
		if err := p.add(key, m, row, p.metricColumns[i]); err != nil {
			return err
		}
	}
	column, tidy := p.named["value"]
	if !tidy {
		return nil
	}
	m, err := findMetric(p.cell(row, "metric"), metrics)
	if err != nil {
		if validate.Reserved(method) { // those also give what no simulation measures
			return nil
		}
		return input.Errorf(row.Line, 0, "%v", err)
	}
	return p.add(key, m, row, column)
}

// add records one cell, unless it is blank.
func (p *predictions) add(key predictionKey, m sim.Metric, row sheet.Row, column int) error {
	if sheet.IsBlank(row.Cell(column)) {
		return nil
	}
	x, err := p.sheet.Number(row, column, dimensionOf(m), p.cell(row, "unit"))
	if err != nil {
		return err
	}
	for _, other := range p.values[key] {
		switch {
		case other.metric == m && other.value == x:
			return nil
		case other.metric == m:
			return input.Errorf(row.Line, 0, "%s is %s here and %s on line %d, with the same parameters; "+
				"remove one, or add the column that tells them apart",
				m, units.Format(x, dimensionOf(m)), units.Format(other.value, dimensionOf(m)), other.line)
		}
	}
	if !slices.Contains(p.methods, key.method) {
		if p.methods = append(p.methods, key.method); len(p.methods) > maxFormulas {
			return input.Errorf(row.Line, 0, "there are more than %d methods; keep fewer", maxFormulas)
		}
	}
	p.values[key] = append(p.values[key], prediction{m, x, row.Line})
	return nil
}

func (p *predictions) keyAt(values []float64) string {
	at := make([]float64, len(p.params))
	for i, param := range p.params {
		at[i] = values[param]
	}
	return matchKey(at)
}

// meets reports whether any point has a prediction.
func (p *predictions) meets(w sweep) bool {
	for i := range w.points {
		b, err := w.bind(i)
		if err != nil {
			return true // the check of all points reports it
		}
		key := p.keyAt(b.values)
		if slices.ContainsFunc(p.methods, func(m string) bool { return p.values[predictionKey{m, key}] != nil }) {
			return true
		}
	}
	return false
}

func (p *predictions) predict(method string, values []float64) (result validate.Prediction, err error) {
	found := p.values[predictionKey{method, p.keyAt(values)}]
	if found == nil {
		return result, errors.New("its table has no row for this point")
	}
	for _, f := range found {
		result.Add(f.metric, f.value)
	}
	return result, nil
}
