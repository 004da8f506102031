package cqn

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/weir/weir/internal/reference"
)

func TestDimensionReference(t *testing.T) {
	for _, row := range reference.Table(t, "cqn-dimension") {
		d := Demand{row.Float("offered"), row.Float("objective")}
		n, alpha := row.Int("sources"), row.Float("alpha")
		near(t, "TailRate", must(d.TailRate(n, alpha)), row.Float("rate_exact"), 1e-7)
		near(t, "TailRule", must(d.TailRule(n, alpha)), row.Float("rate_rule"), 1e-7)
	}
}

func TestTableII(t *testing.T) {
	d := Demand{Offered: 1e5, Objective: 1e5}
	for n, percents := range map[int][3][2]float64{
		50:   {{12.7, 13.7}, {16.3, 17.9}, {24.0, 26.1}},
		100:  {{9.8, 9.5}, {12.0, 12.3}, {17.1, 17.9}},
		200:  {{6.6, 6.6}, {8.3, 8.6}, {12.0, 12.3}},
		500:  {{4.0, 4.1}, {5.2, 5.3}, {7.6, 7.6}},
		1000: {{2.9, 2.9}, {3.7, 3.7}, {5.2, 5.3}},
		5000: {{1.3, 1.3}, {1.6, 1.7}, {2.3, 2.4}},
	} {
		exact, rule := must(d.BoundRate(n)), must(d.MeanRule(n))
		near(t, "BoundRate", exact, 5e4*float64(n), 1e-4)
		near(t, "MeanRule", rule, 5e4*float64(n), 1e-12)
		for i, alpha := range []float64{0.1, 0.05, 0.01} {
			what := fmt.Sprintf("the increase at N = %d, alpha = %g", n, alpha)
			within(t, what, 100*(must(d.TailRate(n, alpha))/exact-1), percents[i][0], 0.1)
			within(t, what+" by the rule", 100*(must(d.TailRule(n, alpha))/rule-1), percents[i][1], 0.1)
		}
	}
	within(t, "MeanRate", must(d.MeanRate(50)), 2.444e6, 500)
	near(t, "the rate at a jump", must(d.TailRate(50, 0.01)), 3.1e6, 0)
}

func TestTableIII(t *testing.T) {
	for ratio, gains := range map[float64][2]float64{
		0.1: {1.076, 1.076}, 0.2: {1.166, 1.165}, 0.5: {1.439, 1.438}, 1: {1.901, 1.899},
		2: {2.826, 2.825}, 5: {5.617, 5.610}, 10: {10.229, 10.255},
	} {
		d := Demand{Offered: 1e5, Objective: 1e5 * ratio}
		within(t, fmt.Sprint("the gain at ", ratio), d.Gain(1000, must(d.TailRate(1000, 0.01))), gains[0], 0.001)
		within(t, fmt.Sprint("the rule's gain at ", ratio), d.Gain(1000, must(d.TailRule(1000, 0.01))), gains[1], 0.001)
	}
}

func TestRulesAreConsistent(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	heavy := 0
	const trials = 2000
	for range trials {
		d := Demand{Offered: 1e5, Objective: 1e4 * math.Pow(1e4, r.Float64())}
		n, alpha := 1+r.IntN(5000), math.Pow(1e-6, r.Float64())
		rate := must(d.TailRule(n, alpha))
		if got := must(d.TailSources(rate, alpha)); got != n {
			t.Errorf("%+v at alpha = %g: (36) admits %d sources at the rate for %d", d, alpha, got, n)
		}
		if got := must(d.TailSources(rate*(1-1e-9), alpha)); got != n-1 {
			t.Errorf("%+v at alpha = %g: (36) admits %d sources just under the rate for %d", d, alpha, got, n)
		}
		if got := must(d.MeanSources(must(d.MeanRule(n)))); got != n {
			t.Errorf("%+v: the mean rule admits %d sources at the rate for %d", d, got, n)
		}
		load := Model{n, rate, d.Offered}.Load()
		if d.Heavy(n, alpha) != (load > 1) {
			t.Errorf("%+v, N = %d, alpha = %g: (33) is wrong about a load of %g", d, n, alpha, load)
		}
		if load > 1 {
			heavy++
		}
	}
	if heavy == 0 || heavy == trials {
		t.Errorf("(33) held in %d of %d cases, so only one side was tried", heavy, trials)
	}
}

func TestDimensionRefusals(t *testing.T) {
	good := Demand{1, 1}
	failed := func(_ any, err error) bool { return err != nil }
	for name, refused := range map[string]bool{
		"no objective":    failed(Demand{1, 0}.MeanRule(1)),
		"no sources":      failed(good.MeanRate(0)),
		"alpha of 0":      failed(good.TailRule(1, 0)),
		"alpha of 2":      failed(good.TailRate(1, 2)),
		"negative rate":   failed(good.TailSources(-1, 0.1)),
		"countless":       failed(good.MeanSources(1e300)),
		"(33) at alpha 2": !good.Heavy(1, 2),
	} {
		if !refused {
			t.Errorf("%s was not refused", name)
		}
	}
}

func BenchmarkTailRate(b *testing.B) {
	for b.Loop() {
		must(Demand{1e5, 1e5}.TailRate(1_000_000, 0.01))
	}
}
