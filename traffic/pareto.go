package traffic

import (
	"cmp"
	"math"
)

// Pareto has P(X > x) = (m/x)^Shape from its least value m = Mean·(1 − 1/Shape)
// up, for Shape > 1. Its variance is infinite for Shape ≤ 2.
type Pareto struct {
	Mean, Shape float64
}

func (p Pareto) least() float64 { return p.Mean * (1 - 1/p.Shape) }

// Rand implements [Dist].
func (p Pareto) Rand(s *Stream) float64 { return p.least() * math.Exp(s.ExpFloat64()/p.Shape) }

// Moments implements [Dist].
func (p Pareto) Moments() (mean, scv float64) {
	if p.Shape <= 2 {
		return p.Mean, math.Inf(1)
	}
	return p.Mean, 1 / (p.Shape * (p.Shape - 2))
}

// Survival implements [Dist].
func (p Pareto) Survival(x float64) float64 { return min(math.Pow(p.least()/x, p.Shape), 1) }

// Validate implements [Dist].
func (p Pareto) Validate() error {
	return cmp.Or(above("mean", p.Mean, 0), above("shape", p.Shape, 1))
}
