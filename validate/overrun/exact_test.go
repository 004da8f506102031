package overrun

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
)

// bruteForce sums over the number sending in every class, with no tilt.
func bruteForce(p Population, limit float64) float64 {
	var tail func(p Population, total float64) float64
	tail = func(p Population, total float64) float64 {
		if len(p) == 0 {
			if total > limit {
				return 1
			}
			return 0
		}
		c, sum := p[0], 0.0
		for k := range c.Count + 1 {
			prob := float64(combin.Binomial(c.Count, k)) * math.Pow(c.On, float64(k)) * math.Pow(1-c.On, float64(c.Count-k))
			sum += prob * tail(p[1:], total+float64(k)*c.Peak)
		}
		return sum
	}
	return tail(p, 0)
}

// recurrence adds one source at a time, for peaks that are multiples of step.
func recurrence(p Population, step float64, steps int) float64 {
	tail := make([]float64, steps+1) // P(Λ > i steps)
	for _, c := range p {
		peak := int(math.Round(c.Peak / step))
		for range c.Count {
			for i := steps; i >= 0; i-- {
				sending := 1.0
				if i >= peak {
					sending = tail[i-peak]
				}
				tail[i] = c.On*sending + (1-c.On)*tail[i]
			}
		}
	}
	return tail[steps]
}

func TestExactWithUnrelatedPeaks(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		p := random(r, 1+r.IntN(5), 8)
		capacity := p.Max() * r.Float64()
		near(t, fmt.Sprint(p), must(p.Exact(capacity)).Value, bruteForce(p, capacity), 1e-10)
	}
}

func TestPeaksThatJustFillTheLinkDoNotOverrun(t *testing.T) {
	// In floating point, 3 × 0.1 > 0.3.
	near(t, "4 sources", must(Population{{4, 0.5, 0.1}}.Exact(0.3)).Value, 1.0/16, 1e-12)
	near(t, "3 sources", must(Population{{3, 0.5, 0.1}}.Exact(0.3)).Value, 0, 0)
}

func TestCommonStepLosesNothing(t *testing.T) {
	const step = 0.07
	r := rand.New(rand.NewPCG(4, 4))
	for _, deviations := range []float64{-1, 0.5, 4, 12} {
		p := random(r, 30, 60)
		for i := range p {
			p[i].Peak = step * math.Round(p[i].Peak/step)
		}
		steps := int(above(p, deviations) / step) // the capacity is itself on the lattice
		b, want := must(p.Exact(float64(steps)*step)), recurrence(p, step, steps)
		inOrder(t, deviations, b.Low, want, b.High)
		near(t, "the bracket", b.High, b.Low, 1e-7)
		near(t, "Exact", b.Value, want, 1e-9)
	}
}

func TestRoundedLatticeBracketsTheEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, size := range [][2]int{{3, 300}, {4, 300}, {8, 10}, {32, 1}} {
		p := random(r, size[0], size[1])
		capacity := min(above(p, 3.5), 0.9*p.Max())
		tilt := p.saddle(capacity).Tilt
		var laws []binomial
		for _, c := range p {
			laws = append(laws, c.binomial(tilt))
		}
		want := enumerate(laws[:len(laws)/2], laws[len(laws)/2:], tilt, capacity).Value
		b := onLattice(laws, tilt, capacity)
		inOrder(t, size, b.Low, want, b.High)
		near(t, "the bracket", b.High, b.Low, 0.01)
		t.Logf("%v: off by %.2g, bracket %.2g wide", size, b.Value/want-1, b.High/b.Low-1)
	}
}

func TestManyUnrelatedPeaks(t *testing.T) {
	// The peaks are on a lattice that is too fine for Exact, but not for a slow recurrence.
	const step = 1e-4
	p := random(rand.New(rand.NewPCG(6, 6)), 200, 1)
	for i := range p {
		p[i].Peak = step * math.Round(p[i].Peak/step)
	}
	steps := int(above(p, 5) / step)
	b, want := must(p.Exact(float64(steps)*step)), recurrence(p, step, steps)
	if b.High < b.Low*(1+1e-4) {
		t.Fatalf("%v was not rounded", b)
	}
	inOrder(t, "the bracket", b.Low, want, b.High, 1.02*b.Low)
	t.Logf("off by %.2g, bracket %.2g wide", b.Value/want-1, b.High/b.Low-1)
}

// BenchmarkExact has a million sources in all, unless the name gives fewer.
func BenchmarkExact(b *testing.B) {
	for _, c := range []struct {
		classes, sources int
		step             float64
	}{
		{1, 1000, 0}, {1000, 1000, 0},
		{1, 1e6, 0}, {2, 1e6, 0}, {3, 1e6, 0}, {10, 1e6, 0}, {10, 1e6, 0.064}, {1000, 1e6, 0},
	} {
		p := random(rand.New(rand.NewPCG(7, 7)), c.classes, 1)
		for i := range p {
			p[i].Count = c.sources / c.classes
			if c.step > 0 {
				p[i].Peak = c.step * math.Round(p[i].Peak/c.step)
			}
		}
		b.Run(fmt.Sprintf("sources=%d/classes=%d/step=%g", c.sources, c.classes, c.step), func(b *testing.B) {
			var bracket Bracket
			for b.Loop() {
				bracket = must(p.Exact(above(p, 6)))
			}
			b.ReportMetric((bracket.High-bracket.Low)/bracket.Value, "width")
		})
	}
}

func BenchmarkSaddle(b *testing.B) {
	p := Population{{400_000, 0.1, 2}, {600_000, 0.5, 0.7}}
	for b.Loop() {
		must(p.Saddle(above(p, 6)))
	}
}
