package extrapolate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// ladder is the points in order, with x mapped to t from 0 to 1, so that the
// unit of x makes no difference.
type ladder struct {
	points      []Point
	first, span float64
	t, weight   []float64
	hasErrors   bool

	total    float64 // of the weights
	mean     float64 // of y, weighted
	flatChi2 float64 // about that mean
}

func newLadder(points []Point) (ladder, error) {
	leastErr := math.Inf(1)
	for i, p := range points {
		if !usable(p.X) || !usable(p.Y) || !usable(p.StdErr) || p.StdErr < 0 {
			return ladder{}, fmt.Errorf("point %d is (%g, %g ± %g); give finite numbers within ±1e50, and a standard error of 0 or more",
				i+1, p.X, p.Y, p.StdErr)
		}
		if p.StdErr > 0 {
			leastErr = min(leastErr, max(p.StdErr, 1e-100))
		}
	}
	l := ladder{points: slices.Clone(points), hasErrors: !math.IsInf(leastErr, 1)}
	slices.SortStableFunc(l.points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
	rungs := len(slices.CompactFunc(slices.Clone(l.points), func(a, b Point) bool { return a.X == b.X }))
	switch {
	case rungs < 3:
		return ladder{}, fmt.Errorf("the points have %d different x, and a hyperbola needs 3; add more", rungs)
	case len(points) == 3 && !l.hasErrors:
		return ladder{}, fmt.Errorf("%d points leave none to judge the noise by; add one, or give their standard errors", len(points))
	case !l.hasErrors:
		leastErr = 1
	}

	l.first, l.span = l.points[0].X, l.last()-l.points[0].X
	for _, p := range l.points {
		weight := math.Pow(max(p.StdErr, leastErr), -2)
		l.t, l.weight = append(l.t, l.position(p.X)), append(l.weight, weight)
		l.total += weight
		l.mean += (p.Y - l.mean) * (weight / l.total)
	}
	for i, p := range l.points {
		l.flatChi2 += l.weight[i] * (p.Y - l.mean) * (p.Y - l.mean)
	}
	return l, nil
}

// usable reports whether x is small enough to be squared and weighted.
func usable(x float64) bool { return math.Abs(x) <= 1e50 }

func (l ladder) last() float64 { return l.points[len(l.points)-1].X }

func (l ladder) position(x float64) float64 { return (x - l.first) / l.span }
