package gps

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/weir/weir/internal/reference"
	"github.com/weir/weir/validate/internal/numeric"
)

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (l Law) mean() float64 { return floats.Dot(l.Values, l.Probs) }

// logUniform draws evenly on a logarithmic scale.
func logUniform(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

func TestQueueMatchesReference(t *testing.T) {
	for _, row := range reference.Table(t, "mps-poisson") {
		q := must(NewQueue(Link{row.Float("capacity"), row.Float("efficiency")}, 1, row.Float("load")))
		near(t, "mean", q.MeanActive(), row.Float("mean_active"), 1e-7)
		near(t, "congestion", q.Congestion(), row.Float("congestion"), 1e-7)
		if row["flow_rate"] != "" {
			near(t, "rate", q.All().MeanRate(), row.Float("flow_rate"), 1e-7)
		}
	}
}

func TestQueueIsErlangCAtMultiplesOfThePeak(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for i := range 200 {
		servers := int(logUniform(r, 1, 2000))
		if i == 0 {
			servers = 1e6
		}
		peak, a := logUniform(r, 0.1, 1e9), float64(servers)*(1-logUniform(r, 0.01, 0.9)/math.Sqrt(float64(servers)))
		erlangB := 1.0
		for k := 1; k <= servers; k++ {
			erlangB = a * erlangB / (float64(k) + a*erlangB)
		}
		use := a / float64(servers)
		erlangC := erlangB / (1 - use*(1-erlangB))

		q := must(NewQueue(Link{Capacity: float64(servers) * peak}, peak, a*peak))
		near(t, "B", q.Full(), erlangC, 1e-8)
		near(t, "congestion", q.Congestion(), erlangC*use, 1e-8)
		near(t, "Proposition 2", q.MeanActive(), a+erlangC*use/(1-use), 1e-8)
		near(t, "Proposition 3's SCV", q.TrafficSCV(), (1-erlangC)/a, 1e-5)
	}
}

func TestMeanRateIsProposition3WithoutTheEmptyState(t *testing.T) {
	const capacity, peak, load, n = 12.0, 3.0, 7.0, 4
	q := must(NewQueue(Link{Capacity: capacity}, peak, load))
	b, empty := q.Full(), q.Prob(0)
	z := math.Log(capacity / (capacity - load))
	for k := 1.0; k <= n; k++ {
		z -= math.Pow(load/capacity, k) / k
	}
	z *= b * math.Pow(capacity/load, n) / (1 - empty)
	near(t, "E[R]", q.All().MeanRate(), peak*(1-load*b/capacity-empty)/(1-empty)+(capacity-load)*z, 1e-12)
}

// Every closed form against plain sums over the birth-death chain, for any
// capacity, efficiency and share of the load.
func TestClosedFormsMatchTheChain(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for i := range 150 {
		link, peak := Link{Capacity: logUniform(r, 0.5, 100), Efficiency: min(0.6+r.Float64(), 1)}, 1.0
		if i%10 == 0 {
			peak = 0
		}
		load, share := (0.02+0.93*r.Float64())*link.Efficiency*link.Capacity, min(logUniform(r, 0.001, 3), 1)
		objective := logUniform(r, 0.2, 1.2)
		rate := func(k int) float64 {
			if peak > 0 && float64(k)*peak <= link.Capacity {
				return peak
			}
			return link.Efficiency * link.Capacity / float64(k)
		}
		chain := numeric.Exp(numeric.LogChain(1000, func(k int) float64 { return load / (float64(k+1) * rate(k+1)) }))

		var mean, congested, square, busy, rateSum, below, two float64
		for k := 1; k < len(chain); k++ {
			x, present := float64(k), chain[k]*(1-math.Pow(1-share, float64(k)))
			mean += x * chain[k]
			square += chain[k] * math.Pow(x*rate(k), 2)
			busy += present
			rateSum += present * rate(k)
			two += chain[k] * x * (x - 1) / 2 * share * share * math.Pow(1-share, max(x-2, 0))
			if rate(k) != peak {
				congested += chain[k]
			}
			if rate(k) < objective {
				below += present
			}
		}

		q := must(NewQueue(link, peak, load))
		class := q.Class(share * load)
		near(t, "P(X = 3)", q.Prob(3), chain[3], 1e-9)
		near(t, "congestion", q.Congestion(), congested, 1e-9)
		near(t, "SCV", q.TrafficSCV(), square/load/load-1, 1e-8)
		near(t, "mean", class.MeanActive(), share*mean, 1e-9)
		near(t, "rate", class.MeanRate(), rateSum/busy, 1e-9)
		near(t, "below", class.Below(objective)+1e-15, below/busy+1e-15, 1e-6)
		near(t, "mean of the rate's law", must(class.RateLaw()).mean(), rateSum/busy, 1e-9)
		law := must(class.ActiveLaw())
		near(t, "mean of the count's law", law.mean(), share*mean, 1e-6)
		if j := slices.Index(law.Values, 2); j >= 0 {
			near(t, "P(class has 2)", law.Probs[j], two, 1e-9)
		}
	}
}

func TestExtremeQueuesStayInRange(t *testing.T) {
	for _, places := range []float64{0.5, 1, 7.3, 1e4, 1e6} {
		for _, use := range []float64{0, 1e-300, 1e-30, 1e-9, 0.5, 0.999, 1 - 1e-11} {
			for _, share := range []float64{0, 1e-18, 0.3, 1} {
				q := must(NewQueue(Link{Capacity: places}, 1, use*places))
				class := q.Class(share * q.Load())
				name := fmt.Sprintf("%g places, use %g, share %g", places, use, share)
				for _, p := range []float64{q.Full(), q.Congestion(), q.Prob(1), class.Below(0.4), class.Below(1e-30), class.MeanRate()} {
					if !(p >= 0 && p <= 1) {
						t.Errorf("%s: %g is not in [0, 1]", name, p)
					}
				}
				if x := q.TransferTime(1); !(x >= 1-1e-9) || math.IsInf(x+q.TrafficSCV(), 0) {
					t.Errorf("%s: slowdown %g", name, x)
				}
				if law, err := class.RateLaw(); err == nil {
					near(t, name+": rate", class.MeanRate(), law.mean(), 1e-6)
				}
				if law, err := class.ActiveLaw(); err == nil {
					near(t, name+": count", 1+class.MeanActive(), 1+law.mean(), 1e-8)
				}
			}
		}
	}
}

func TestRoundingDoesNotDecideATie(t *testing.T) {
	q := must(NewQueue(Link{Capacity: 0.3, Efficiency: 0.5}, 0.1, 0.1))
	near(t, "rate of three", q.Rate(3), 0.1, 0)
	near(t, "below the peak", q.All().Below(0.1), q.Congestion()/(1-q.Prob(0)), 1e-12)
}

func TestNewQueueRefusesBadInput(t *testing.T) {
	for _, c := range []struct {
		link       Link
		peak, load float64
	}{
		{Link{}, 1, 0}, {Link{1, 2}, 1, 0.5}, {Link{1, 1}, -1, 0.5}, {Link{1, 1}, 1, math.NaN()},
		{Link{1, 1}, 1, 1}, {Link{1, 0.5}, 1, 0.6}, {Link{1, 1}, 1e-20, 0.5},
	} {
		if _, err := NewQueue(c.link, c.peak, c.load); err == nil {
			t.Errorf("%+v was accepted", c)
		}
	}
}

func TestVisitsOnAnUncongestedLinkArePoisson(t *testing.T) {
	law := must(must(NewQueue(Link{Capacity: 1000}, 1, 80)).All().Visits(120))
	for _, k := range []float64{150, 200, 260} {
		near(t, "P(visits)", law.Probs[slices.Index(law.Values, k)], distuv.Poisson{Lambda: 200}.Prob(k), 1e-8)
	}
}

func BenchmarkQueue(b *testing.B) {
	for _, places := range []float64{10, 1e6} {
		b.Run(fmt.Sprint(places), func(b *testing.B) {
			for b.Loop() {
				class := must(NewQueue(Link{Capacity: places}, 1, places-math.Sqrt(places))).Class(places / 2)
				_ = class.MeanActive() + class.MeanRate() + class.Below(0.9)
				must(class.ActiveLaw())
				must(class.RateLaw())
			}
		})
	}
}
