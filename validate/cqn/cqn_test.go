package cqn

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/weir/weir/internal/reference"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func within(t *testing.T, what string, got, want, margin float64) {
	t.Helper()
	if !(math.Abs(got-want) <= margin) {
		t.Errorf("%s = %.12g, want %.12g ± %.2g", what, got, want, margin)
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	within(t, what, got, want, tolerance*math.Abs(want))
}

func approximations() []Approximation { return []Approximation{Poisson, Uniform, FirstTerm, Normal} }

// randomModel has a load from 0.01 to 100.
func randomModel(r *rand.Rand) Model {
	n := 1 + int(math.Pow(3000, r.Float64())-1)
	return Model{Sources: n, Rate: 1e6, Offered: 1e6 / float64(n) * math.Pow(100, 2*r.Float64()-1)}
}

func TestReference(t *testing.T) {
	for _, row := range reference.Table(t, "cqn") {
		law := must(Model{row.Int("sources"), row.Float("mu_over_lambda"), 1}.Exact())
		near(t, "Mean", law.Mean(), row.Float("mean_active"), 1e-7)
		near(t, "Tail", law.Tail(row.Int("quantile")), row.Float("tail_above_quantile"), 1e-7)
	}
}

func TestTwoSourcesByHand(t *testing.T) {
	// The weights of 0, 1 and 2 transfers are 1, 2/4 and 2/16.
	law := must(Model{Sources: 2, Rate: 4, Offered: 1}.Exact())
	for n, want := range []float64{8.0 / 13, 4.0 / 13, 1.0 / 13, 0} {
		near(t, "Prob", law.Prob(n), want, 1e-14)
	}
	near(t, "FlowRate", law.FlowRate(), 0.8*4+0.2*2, 1e-14)
	near(t, "FlowRateBound", law.FlowRateBound(), 4/1.2, 1e-14)
	for objective, want := range map[float64]float64{1e-300: 0, 2: 0, 2.1: 0.2, 4: 0.2, 4.1: 1} {
		near(t, fmt.Sprint("Below ", objective), law.Below(objective), want, 1e-14)
	}
}

func TestLawBalances(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		m := randomModel(r)
		law := must(m.Exact())
		near(t, "the total", law.Prob(0)+law.Tail(0), 1, 1e-12)
		// What the idle sources offer is what the link carries.
		near(t, "the throughput", (float64(m.Sources)-law.Mean())*m.Offered, law.Tail(0)*m.Rate, 1e-9)
		if law.FlowRateBound() > law.FlowRate()*(1+1e-12) {
			t.Errorf("%+v: (8) is %g, above the mean rate %g", m, law.FlowRateBound(), law.FlowRate())
		}
	}
}

func TestFarTail(t *testing.T) {
	// All are active with probability 1/H(N), which is exp(−μ/λ) in heavy traffic.
	near(t, "P(Q = N)", must(Model{5000, 600, 1}.Exact()).Tail(4999), math.Exp(-600), 1e-11)
	near(t, "P(Q > 0)", must(Model{10, 1e40, 1}.Exact()).Tail(0), 1e-39, 1e-12)
}

func TestSourcesThatNeverIdle(t *testing.T) {
	m := Model{7, 14, math.Inf(1)}
	laws := []Law{must(m.Exact())}
	for _, a := range approximations() {
		laws = append(laws, must(a.Law(m)))
	}
	for _, law := range laws {
		near(t, "Mean", law.Mean(), 7, 0)
		near(t, "FlowRate", law.FlowRate(), 2, 1e-15)
	}
}

func TestTableI(t *testing.T) {
	for _, row := range []struct {
		sources, k int
		idlers     float64
		errors     [4]float64 // percent
	}{
		{25, 21, 10, [4]float64{0, -14, 48, 180}}, // the paper misprints the first as 0.17
		{50, 42, 15, [4]float64{0, -6, 31, 96}},
		{100, 81, 30, [4]float64{0, -2.6, 20, 72}},
		{500, 465, 50, [4]float64{0, -1.5, 15, 57}},
		{1000, 922, 100, [4]float64{0, -0.7, 10, 39}},
	} {
		m := Model{row.sources, row.idlers, 1}
		exact := must(m.Exact()).Tail(row.k)
		digits := [4]float64{0.01, 0.1, 1, 1}
		if row.sources <= 50 {
			digits[Uniform] = 1 // printed as -14.0 and -6.0, but rounded to whole numbers
		}
		for _, a := range approximations() {
			got := 100 * (must(a.Tail(m, row.k))/exact - 1)
			within(t, fmt.Sprintf("N = %d, approximation %d", row.sources, a), got, row.errors[a], digits[a])
			t.Logf("N = %d, approximation %d: %.4f%%", row.sources, a, got)
		}
	}
}

func TestApproximationsApproachExact(t *testing.T) {
	// Two standard deviations out, the errors fall as 1/N for (21), and as 1/√N for (23) and (24).
	for _, root := range []float64{10, 100, 700} {
		m := Model{int(2 * root * root), root * root, 1}
		k := int(m.HeavyMean() + 2*root)
		exact := must(m.Exact()).Tail(k)
		for a, tolerance := range []float64{1e-9, 0.7 / (root * root), 1.5 / root, 3.5 / root} {
			near(t, fmt.Sprintf("N = %d, approximation %d", m.Sources, a), must(Approximation(a).Tail(m, k)), exact, tolerance)
		}
	}
}

func TestApproximationsGiveProbabilities(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		m := randomModel(r)
		k := r.IntN(m.Sources+3) - 1
		for _, a := range approximations() {
			tail := must(a.Tail(m, k))
			within(t, "Tail", tail, 0.5, 0.5)
			law, err := a.Law(m)
			if (err == nil) != (m.Load() > 1) {
				t.Fatalf("%+v: the load is %g, and Law returned %v", m, m.Load(), err)
			}
			if err == nil {
				within(t, fmt.Sprintf("%+v: the tail of law %d at %d", m, a, k), law.Tail(k), tail, 1e-12)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, m := range []Model{{0, 1, 1}, {math.MaxInt, 1, 1}, {1, 0, 1}, {1, math.Inf(1), 1}, {1, 1, 0}, {1, 1, math.NaN()}} {
		_, errExact := m.Exact()
		_, errTail := Normal.Tail(m, 0)
		_, errLaw := Poisson.Law(m)
		if errExact == nil || errTail == nil || errLaw == nil {
			t.Errorf("%+v: errors are %v, %v, %v", m, errExact, errTail, errLaw)
		}
	}
	if _, err := Approximation(4).Tail(Model{1, 1, 1}, 0); err == nil {
		t.Error("a fifth approximation was taken")
	}
}

func BenchmarkLaw(b *testing.B) {
	for _, n := range []int{25, 1_000_000} {
		m := Model{n, float64(n) / 2, 1}
		b.Run(fmt.Sprintf("sources=%d/exact", n), func(b *testing.B) {
			for b.Loop() {
				must(m.Exact())
			}
		})
		for a, name := range []string{"poisson", "uniform", "first-term", "normal"} {
			b.Run(fmt.Sprintf("sources=%d/%s", n, name), func(b *testing.B) {
				for b.Loop() {
					must(Approximation(a).Law(m))
				}
			})
		}
	}
}
