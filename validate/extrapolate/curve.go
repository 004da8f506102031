package extrapolate

import "math"

// Every hyperbola is α + β·t/((1−t)·cos θ + t·sin θ) for an angle θ from 0 to π.
// For one angle the fit is linear, so the search is over the angle alone, and
// the line is no special case. The angle places the pole:
const (
	poleAtLast  = 0           // and from here to straight, beyond the last point
	straight    = math.Pi / 4 // nowhere; from here to poleAtFirst, before the first point
	poleAtFirst = math.Pi / 2 // and from here to π, among the points
)

// angleOf returns the angle of a pole at t, outside the ladder.
func angleOf(t float64) float64 { return math.Atan(1 - 1/t) }

// curve is the least-squares fit for one angle.
type curve struct {
	angle, sin, cos float64
	level, slope    float64 // y = level + slope·(basis − centre)
	centre, spread  float64 // the basis's weighted mean, and sum of squares about it
	chi2            float64
}

func (c curve) basis(t float64) float64 { return t / ((1-t)*c.cos + t*c.sin) }

func (c curve) at(t float64) float64 { return c.level + c.slope*(c.basis(t)-c.centre) }

func (l ladder) curve(angle float64) curve {
	c := curve{angle: angle, level: l.mean}
	c.sin, c.cos = math.Sincos(angle)
	for i, t := range l.t {
		c.centre += l.weight[i] / l.total * c.basis(t)
	}
	for i, t := range l.t {
		d := c.basis(t) - c.centre
		c.spread += l.weight[i] * d * d
		c.slope += l.weight[i] * d * (l.points[i].Y - l.mean)
	}
	c.slope /= c.spread
	for i, t := range l.t {
		r := l.points[i].Y - c.at(t)
		c.chi2 += l.weight[i] * r * r
	}
	if math.IsNaN(c.chi2) { // the pole is on a point
		c.chi2 = math.Inf(1)
	}
	return c
}

// family is the curves with angles from lo to hi.
type family struct{ lo, hi float64 }

// gridSize is the number of steps in a search over a family.
const gridSize = 128

// at returns the ith angle of a grid that is finest at the ends, where the
// pole nears a point and the curve changes fastest.
func (f family) at(i int) float64 {
	return f.lo + (f.hi-f.lo)*(1-math.Cos(math.Pi*float64(i)/gridSize))/2
}

// best returns the family's curve of least χ². There may be several minima, so
// a grid finds the valley and a golden-section search its floor.
func (l ladder) best(f family) curve {
	best, index := l.curve(f.lo), 0
	for i := 1; i <= gridSize; i++ {
		if c := l.curve(f.at(i)); c.chi2 < best.chi2 {
			best, index = c, i
		}
	}
	lo, hi := f.at(max(index-1, 0)), f.at(min(index+1, gridSize))
	for hi-lo > 1e-14 {
		step := (hi - lo) / math.Phi
		left, right := l.curve(hi-step), l.curve(lo+step)
		if left.chi2 < right.chi2 {
			hi, best = right.angle, better(best, left)
		} else {
			lo, best = left.angle, better(best, right)
		}
	}
	return best
}

func better(a, b curve) curve {
	if b.chi2 < a.chi2 {
		return b
	}
	return a
}

// reach returns the least and greatest value at t of all the family's curves,
// with any α and β, whose χ² is within margin of the least: the
// profile-likelihood interval.
func (l ladder) reach(f family, margin, t float64) (low, high float64) {
	best := l.best(f)
	limit := best.chi2 + margin
	f = l.within(f, best.angle, limit)
	low, high = math.Inf(1), math.Inf(-1)
	include := func(c curve) {
		if c.chi2 <= limit {
			d := c.basis(t) - c.centre
			half := math.Sqrt((limit - c.chi2) * (1/l.total + d*d/c.spread))
			low, high = min(low, c.at(t)-half), max(high, c.at(t)+half)
		}
	}
	include(best)
	for i := range gridSize + 1 {
		include(l.curve(f.at(i)))
	}
	return low, high
}

// within narrows a family to the span of its curves with χ² up to limit, of
// which that with the given angle is one. Precise points leave a narrow span.
func (l ladder) within(f family, angle, limit float64) family {
	for range 8 {
		first, last := gridSize, 0
		for i := range gridSize + 1 {
			fits := l.curve(f.at(i)).chi2 <= limit
			if fits || f.at(i) >= angle {
				first = min(first, i)
			}
			if fits || f.at(i) <= angle {
				last = i
			}
		}
		f = family{f.at(max(first-1, 0)), f.at(min(last+1, gridSize))}
		if last-first > gridSize/4 {
			break
		}
	}
	return f
}
