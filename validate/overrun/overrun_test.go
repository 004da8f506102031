package overrun

import (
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

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func inOrder(t *testing.T, what any, values ...float64) {
	t.Helper()
	for i := 1; i < len(values); i++ {
		if !(values[i-1] <= values[i]+1e-9*math.Abs(values[i])) {
			t.Errorf("%v: %g are out of order", what, values)
			return
		}
	}
}

// random returns classes of up to most sources, with unrelated peaks.
func random(r *rand.Rand, classes, most int) Population {
	p := make(Population, classes)
	for i := range p {
		p[i] = Class{1 + r.IntN(most), 0.02 + 0.96*r.Float64(), 0.1 + 3*r.Float64()}
	}
	return p
}

// above returns the capacity so many standard deviations above the mean.
func above(p Population, deviations float64) float64 {
	mean, variance := p.Moments()
	return mean + deviations*math.Sqrt(variance)
}

func TestReference(t *testing.T) {
	for _, row := range reference.Table(t, "overrun") {
		p := Population{
			{row.Int("n1"), row.Float("p1"), row.Float("r1")},
			{row.Int("n2"), row.Float("p2"), row.Float("r2")},
		}
		capacity := row.Float("capacity")
		exact, saddle := must(p.Exact(capacity)), must(p.Saddle(capacity))
		for column, got := range map[string]float64{
			"exact":       exact.Value,
			"saddlepoint": saddle.Saddlepoint(),
			"asymptotic":  saddle.Asymptotic(),
			"chernoff":    saddle.Chernoff(),
			"gaussian":    must(p.Gaussian(capacity)),
		} {
			near(t, column, got, row.Float(column), 1e-7)
		}
		near(t, "the top of the bracket", exact.High, exact.Low, 1e-12)
	}
}

func TestBoundsAreInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		p := random(r, 1+r.IntN(2), 500)
		mean, _ := p.Moments()
		capacity := mean + (p.Max()-mean)*r.Float64()*r.Float64()
		exact, s := must(p.Exact(capacity)), must(p.Saddle(capacity))
		inOrder(t, p, 0, exact.Low, exact.Value, exact.High, s.Chernoff(), 1)
		inOrder(t, p, 0, s.Saddlepoint(), s.Asymptotic(), 1) // (8)
		inOrder(t, p, s.Saddlepoint(), s.Chernoff()/2)       // (9)
	}
}

func TestApproximationsApproachExact(t *testing.T) {
	last := [3]float64{1, 1, 1}
	for _, n := range []int{100, 10_000, 1_000_000} {
		p := Population{{n, 0.1, 2}, {n, 0.5, math.Sqrt(0.5)}}
		far, deviations := above(p, 2*math.Pow(float64(n), 0.15)), above(p, 2)
		exact, s := must(p.Exact(far)).Value, must(p.Saddle(far))
		ratios := [3]float64{
			s.Saddlepoint() / exact,
			s.Asymptotic() / exact,
			must(p.Gaussian(deviations)) / must(p.Exact(deviations)).Value,
		}
		for i, ratio := range ratios {
			if miss := math.Abs(ratio - 1); miss < last[i]/2 {
				last[i] = miss
			} else {
				t.Errorf("approximation %d is off by %g with %d sources a class, after %g", i, miss, n, last[i])
			}
		}
	}
}

func TestSaddlepointIsSmoothWhereItsSeriesTakesOver(t *testing.T) {
	near(t, "(7)", Saddle{30, -1, 1}.Saddlepoint(), Saddle{30 - 1e-12, -1, 1}.Saddlepoint(), 1e-11)
}

func TestExtremesGiveProbabilities(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		p := make(Population, 1+r.IntN(3))
		for i := range p {
			tiny := math.Pow(10, -15*r.Float64())
			on := []float64{0, tiny, r.Float64(), 1 - tiny, 1}[r.IntN(5)]
			p[i] = Class{r.IntN(8), on, math.Pow(10, 12*r.Float64())}
		}
		tiny := math.Pow(10, -14*r.Float64())
		capacity := p.Max() * []float64{tiny, r.Float64(), 1 - tiny}[r.IntN(3)]
		b, want := must(p.Exact(capacity)), bruteForce(p, capacity*(1+slack))
		inOrder(t, p, 0, b.Low, want, b.High, 1)
		near(t, "Exact", b.Value, want, 1e-8)
		if s, err := p.Saddle(capacity); err == nil {
			inOrder(t, p, 0, s.Saddlepoint(), s.Asymptotic(), 1)
			inOrder(t, p, want, s.Chernoff(), 1)
		}
	}
}

func TestRefusals(t *testing.T) {
	good := Population{{10, 0.5, 1}}
	for name, c := range map[string]struct {
		p        Population
		capacity float64
	}{
		"negative count":    {Population{{-1, 0.5, 1}}, 1},
		"probability of 2":  {Population{{1, 2, 1}}, 1},
		"no peak":           {Population{{1, 0.5, 0}}, 1},
		"overflowing peaks": {Population{{10, 0.5, 1e200}}, 1},
		"NaN capacity":      {good, math.NaN()},
	} {
		_, errExact := c.p.Exact(c.capacity)
		_, errSaddle := c.p.Saddle(c.capacity)
		_, errGaussian := c.p.Gaussian(c.capacity)
		if errExact == nil || errSaddle == nil || errGaussian == nil {
			t.Errorf("%s: errors are %v, %v, %v", name, errExact, errSaddle, errGaussian)
		}
	}
	for _, capacity := range []float64{4, 5, 10, 11} {
		if _, err := good.Saddle(capacity); err == nil {
			t.Errorf("found a saddle point at %g, outside (5, 10)", capacity)
		}
	}
	if _, err := (Population{{10, 1, 1}}).Gaussian(10); err == nil {
		t.Error("a constant total has a Gaussian tail")
	}
	if _, err := (Population{{math.MaxInt, 0.5, 1}}).Exact(1e18); err == nil {
		t.Error("Exact took more sources than it can hold")
	}
}
