package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/weir/weir/scenarios/internal/expression"
	"github.com/weir/weir/scenarios/internal/tree"
	"github.com/weir/weir/scenarios/internal/units"
)

// sweep is the parameters. Its points are the product of their values, the
// last varying fastest.
type sweep struct {
	names  []string
	axes   []axis
	points int
}

// axis is the values of one parameter.
type axis struct {
	values []value
	pinned value // if set, it stands for them all
}

func (a axis) at(i int) value {
	if a.pinned != nil {
		return a.pinned
	}
	return a.values[i%len(a.values)]
}

// bind returns the parameters' values at a point.
func (w sweep) bind(point int) (*binding, error) {
	b := &binding{values: make([]float64, 0, len(w.axes))}
	stride := w.points
	for _, a := range w.axes {
		stride /= len(a.values)
		x, err := evaluate[float64](a.at(point/stride), b)
		if err != nil {
			return b, err
		}
		b.values = append(b.values, x)
	}
	return b, nil
}

// describe returns such as "n = 25, load = 0.9".
func (w sweep) describe(values []float64) string {
	parts := make([]string, len(values))
	for i, x := range values {
		parts[i] = w.names[i] + " = " + units.Format(x, units.Number)
	}
	return strings.Join(parts, ", ")
}

// resultColumns are those that results have beside one for each parameter.
func resultColumns() []string {
	return []string{"point", "metric", "unit", "method", "value", "low", "high", "error", "verdict"}
}

func paramsKey() key {
	schema := object{"type": "object", "maxProperties": maxParams, "additionalProperties": object{
		"anyOf": []object{listOf[float64](number(units.Number)).schema, spanForm().schema},
	}}
	return may("params", form{schema: schema}, "named numbers for ${expressions}; a list or a range is a sweep")
}

func (c *compiler) readSweep(s site) (sweep, error) {
	w := sweep{points: 1}
	if s.Node == nil {
		return w, nil
	}
	if err := s.checkNames("parameter", maxParams); err != nil {
		return w, err
	}
	for _, n := range s.Children {
		param := s.child(n)
		switch {
		case !expression.IsName(n.Key):
			return w, param.errorf("an expression could not refer to this name; " +
				"use letters, digits and _, and no word such as in, if or not")
		case slices.Contains(resultColumns(), strings.ToLower(n.Key)):
			return w, param.errorf("results have a column of this name already; rename the parameter")
		}
		values, err := c.readAxis(param)
		if err != nil {
			return w, err
		}
		if len(values) > maxPoints/w.points {
			return w, tooManyPoints(param)
		}
		c.params = append(c.params, n.Key)
		w = sweep{c.params, append(w.axes, axis{values: values}), w.points * len(values)}
	}
	return w, nil
}

func tooManyPoints(s site) error {
	return s.errorf("the sweep has more than %d points; take fewer values, or split it with --set", maxPoints)
}

func (c *compiler) readAxis(s site) ([]value, error) {
	plain := number(units.Number)
	switch {
	case s.Kind == tree.Map:
		return readSpan(s)
	case s.Kind != tree.List:
		v, err := plain.read(c, s)
		return []value{v}, err
	case len(s.Children) == 0:
		return nil, s.errorf("the list is empty; give at least one value")
	}
	for _, n := range s.Children {
		if len(n.Text) > 1 && n.Text[0] == '0' && n.Text[1] >= '0' && n.Text[1] <= '9' {
			return nil, s.errorf("%s looks like the end of a number that a comma has split; write 1000 or 0.05, with no comma", n.Text)
		}
	}
	return c.readEach(s, plain)
}

// span is a range of values, both ends included.
type span struct {
	From, To, Step float64
	Points         int
	Log            bool
}

func spanForm() form {
	plain := number(units.Number)
	return record[span](
		need("from", plain, "the first value"),
		need("to", plain, "the last value"),
		may("step", aboveZero(units.Number), "the distance between values"),
		may("points", count(units.Number, 2), "the number of values, in place of step"),
		may("log", boolean(), "whether the points are in equal ratios"))
}

func readSpan(s site) ([]value, error) {
	v, err := spanForm().read(&compiler{}, s) // its length must not depend on other parameters
	if err != nil {
		return nil, err
	}
	r, err := evaluate[span](v, &binding{})
	switch {
	case err != nil:
		return nil, err
	case (r.Step == 0) == (r.Points == 0):
		return nil, s.errorf("give either step or points")
	case r.Log && (r.Points == 0 || r.From <= 0 || r.To <= 0):
		return nil, s.errorf("a log range needs points, and ends above zero; give those")
	case math.IsInf(r.To-r.From, 0):
		return nil, s.errorf("the range is too wide; bring its ends closer")
	}
	length := float64(r.Points)
	if r.Step > 0 {
		length = math.Floor(math.Abs(r.To-r.From)/r.Step+1e-9) + 1
	}
	if length > maxPoints {
		return nil, tooManyPoints(s)
	}
	values := make([]value, int(length))
	for i := range values {
		values[i] = fixed(r.at(float64(i)))
	}
	return values, nil
}

// at returns value i, rounded so that the third of 0.1, 0.2, … is 0.3.
func (r span) at(i float64) float64 {
	if r.Log {
		return significant(r.From*math.Pow(r.To/r.From, i/float64(r.Points-1)), 14)
	}
	offset := i * math.Copysign(r.Step, r.To-r.From)
	if r.Step == 0 {
		offset = (r.To - r.From) * (i / float64(r.Points-1))
	}
	if significant(offset, 14) == -r.From {
		return 0
	}
	return significant(r.From+offset, 14)
}

func significant(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(fmt.Sprintf("%.*g", digits, x), 64)
	return x
}
