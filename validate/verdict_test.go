package validate

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/weir/weir/sim"
)

func TestJudge(t *testing.T) {
	narrow := sim.Estimate{Value: 100, Low: 99, High: 101}
	unseen := sim.Estimate{High: 1e-6, Unseen: true}
	for _, c := range []struct {
		name     string
		value    float64
		estimate sim.Estimate
		want     Verdict
	}{
		{"inside", 103, narrow, Agrees},
		{"astride the upper tolerance", 105, narrow, Inconclusive},
		{"above", 107, narrow, Differs},
		{"astride the lower tolerance", 95, narrow, Inconclusive},
		{"below", 93, narrow, Differs},
		{"negative", -100, narrow, Differs},
		{"right but for a wide interval", 100, sim.Estimate{Value: 100, Low: 80, High: 120}, Inconclusive},
		{"right, in doubt", 100, sim.Estimate{Value: 100, Low: 99, High: 101, Doubt: "drift"}, Inconclusive},
		{"wrong, in doubt", 500, sim.Estimate{Value: 100, Low: 99, High: 101, Doubt: "drift"}, Inconclusive},
		{"far above a bound", 1e-3, unseen, Differs},
		{"at a bound", 1e-6, unseen, Inconclusive},
		{"under a bound", 1e-9, unseen, Inconclusive},
		{"zero under a bound", 0, unseen, Inconclusive},
		{"no width", 1.04, sim.Estimate{Value: 1, Low: 1, High: 1}, Agrees},
		{"no width, off", 1.06, sim.Estimate{Value: 1, Low: 1, High: 1}, Differs},
		{"both zero", 0, sim.Estimate{}, Agrees},
		{"surely zero", 0.1, sim.Estimate{}, Differs},
		{"an interval across zero", 1, sim.Estimate{Value: 1, Low: -1, High: 3}, Inconclusive},
		{"far above an interval across zero", 9, sim.Estimate{Value: 1, Low: -1, High: 3}, Differs},
	} {
		if got := Judge(c.value, c.estimate, 0); got.Verdict != c.want {
			t.Errorf("%s: got %+v, want %s", c.name, got, c.want)
		}
	}
	if j := Judge(103, narrow, 0); math.Abs(j.Error-0.03)+math.Abs(j.Low-2.0/101)+math.Abs(j.High-4.0/99) > 1e-15 {
		t.Errorf("103 against 100 ± 1: got %+v", j)
	}
	if j := Judge(1e-3, unseen, 0); !math.IsNaN(j.Error) || !math.IsInf(j.High, 1) {
		t.Errorf("an upper bound gives no error, and none above: got %+v", j)
	}
}

// A verdict must be true of every value in the interval.
func TestVerdictHoldsOverTheInterval(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	seen := map[Verdict]int{}
	for range 5000 {
		width, value, tolerance := 0.2*r.Float64(), 0.7+0.6*r.Float64(), 0.01+0.2*r.Float64()
		verdict := Judge(value, sim.Estimate{Value: 1, Low: 1 - width, High: 1 + width}, tolerance).Verdict
		seen[verdict]++
		truth := 1 + width*(2*r.Float64()-1)
		if within := math.Abs(value-truth) <= tolerance*truth; verdict == Agrees && !within || verdict == Differs && within {
			t.Fatalf("%g %s with 1 ± %g at tolerance %g, but not at %g", value, verdict, width, tolerance, truth)
		}
	}
	if len(seen) != 3 {
		t.Errorf("the cases gave only %v", seen)
	}
}

func TestCompareAfterAnInterruption(t *testing.T) {
	p := Prediction{Method: "mine"}
	p.Add("a.active", 10)
	p.Add("a.unmeasured", 1)
	s := Solution{Predictions: []Prediction{p}}
	for stop, want := range map[sim.Stop]Verdict{sim.BudgetSpent: Agrees, sim.Interrupted: Inconclusive} {
		c := Compare(s, &sim.Result{Stop: stop, Estimates: []sim.Estimate{{Metric: "a.active", Value: 10, Low: 9.9, High: 10.1}}}, 0)
		if len(c.Rows) != 1 || c.Rows[0].Verdict != want {
			t.Errorf("stop %s: got %v, want one row that is %s", stop, c.Rows, want)
		}
	}
}

func TestLawDistance(t *testing.T) {
	law := func(m sim.Metric, values ...float64) sim.Law {
		return sim.Law{Metric: m, Values: values, Probs: []float64{0.25, 0.5, 0.25}}
	}
	for _, c := range []struct {
		name string
		a, b sim.Law
		want float64
	}{
		{"the same", law("s.active", 0, 1, 2), law("s.active", 0, 1, 2), 0},
		{"shifted by one", law("s.active", 500, 501, 502), law("s.active", 501, 502, 503), 0.5},
		{"apart", law("s.active", 0, 1, 2), law("s.active", 5, 6, 7), 1},
		{"rates in the same bins", law("s.flow_rate", 100, 200, 300), law("s.flow_rate", 100.9, 198.5, 302), 0},
		{"rates in other bins", law("s.flow_rate", 100, 200, 300), law("s.flow_rate", 100, 206, 300), 0.5},
	} {
		if ab, ba := lawDistance(c.a, c.b), lawDistance(c.b, c.a); ab != c.want || ba != c.want {
			t.Errorf("%s: got %g and %g, want %g", c.name, ab, ba, c.want)
		}
	}
}
