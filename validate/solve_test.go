package validate

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/weir/weir/sim"
	"github.com/weir/weir/traffic"
)

// browsing is users who each offer 100 kb/s to a link, and want as much.
func browsing(users int, rate float64) sim.Network {
	return sim.Network{
		Links: []sim.Link{{Name: "t1", Rate: rate}},
		Sources: []sim.Source{{Name: "web", Route: []string{"t1"}, Objective: 1e5, Traffic: traffic.OnOff{
			Count: users, Idle: traffic.Exponential{Mean: 1}, Size: traffic.Exponential{Mean: 1e5},
		}}},
	}
}

func fixedFormula(name string, m sim.Metric, value float64) Formula {
	return Func(name, m, func(sim.Network) (float64, error) { return value, nil })
}

func TestSolveWithholdsImpossibleValues(t *testing.T) {
	for _, c := range []struct {
		metric      sim.Metric
		value, want float64
		withheld    bool
	}{
		{"web.active", math.NaN(), 0, true},
		{"web.active", math.Inf(1), 0, true},
		{"t1.utilization", 1.01, 0, true},
		{"t1.utilization", -0.01, 0, true},
		{"t1.utilization", 1 + 1e-13, 1, false},
		{"t1.utilization", -1e-13, 0, false},
		{"web.active", 7, 7, false},
	} {
		s, err := SolveOwn(browsing(10, 1e6), fixedFormula("mine", c.metric, c.value))
		if err != nil {
			t.Fatal(err)
		}
		p, _ := s.Prediction("mine")
		got, given := p.Value(c.metric)
		if got != c.want || given == c.withheld || (len(p.Withheld) == 1) != c.withheld || (len(p.Warnings) == 1) != c.withheld {
			t.Errorf("%s = %g: got %+v", c.metric, c.value, p)
		}
	}
}

func TestGuardWithholdsImpossibleLaws(t *testing.T) {
	p := Prediction{Laws: []sim.Law{
		{Metric: "good", Values: []float64{0, 1}, Probs: []float64{0.5, 0.5}},
		{Metric: "short", Values: []float64{0, 1}, Probs: []float64{1}},
		{Metric: "falling", Values: []float64{1, 0}, Probs: []float64{0.5, 0.5}},
		{Metric: "nan", Values: []float64{0, 1}, Probs: []float64{math.NaN(), 0.5}},
		{Metric: "endless", Values: []float64{0, math.Inf(1)}, Probs: []float64{0.5, 0.5}},
		{Metric: "half", Values: []float64{0}, Probs: []float64{0.5}},
	}}.guarded()
	if len(p.Laws) != 1 || p.Laws[0].Metric != "good" || len(p.Warnings) != 5 {
		t.Errorf("got %+v", p)
	}
}

func TestSolveJoinsParts(t *testing.T) {
	n := browsing(10, 1e6)
	alone, _ := Solve(n)
	twin := n.Sources[0]
	twin.Name, twin.Route = "twin", []string{"t2"}
	n.Links = append(n.Links, sim.Link{Name: "t2", Rate: 1e6}, sim.Link{Name: "t3", Rate: 1e6})
	n.Sources = append(n.Sources, twin, sim.Source{Name: "bulk", Route: []string{"t3"}, Traffic: traffic.Greedy{Count: 2}})
	s, err := Solve(n)
	if err != nil {
		t.Fatal(err)
	}
	one, _ := alone.Prediction("cqn")
	both, _ := s.Prediction("cqn")
	want, _ := one.Value("web.active")
	for _, m := range []sim.Metric{"web.active", "twin.active"} {
		if got, ok := both.Value(m); !ok || got != want {
			t.Errorf("%s = %g, want %g as if alone", m, got, want)
		}
	}
	if !slices.ContainsFunc(s.RuledOut, func(e Exclusion) bool { return e.Method == "cqn" && strings.HasPrefix(e.Reason, "on t3, ") }) {
		t.Errorf("nothing rules cqn out on t3: %v", s.RuledOut)
	}
}

func TestSolveRefusesTakenNames(t *testing.T) {
	for _, name := range []string{"", "cqn", "cqn-rule", "simulation", "first"} {
		_, err := Solve(browsing(10, 1e6), fixedFormula("first", "web.active", 1), fixedFormula(name, "web.active", 1))
		if _, ok := errors.AsType[*sim.FieldError](err); !ok {
			t.Errorf("%q: got %v, want a FieldError", name, err)
		}
	}
}
