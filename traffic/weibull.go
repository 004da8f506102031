package traffic

import (
	"cmp"
	"math"
)

// minWeibullShape keeps the second moment, Γ(1 + 2/Shape), within a float64.
const minWeibullShape = 0.02

// Weibull has P(X > x) = exp(−(x/λ)^Shape), with λ = Mean/Γ(1 + 1/Shape), for
// Shape ≥ 0.02.
type Weibull struct {
	Mean, Shape float64
}

func (w Weibull) scale() float64 { return w.Mean / math.Gamma(1+1/w.Shape) }

// Rand implements [Dist].
func (w Weibull) Rand(s *Stream) float64 { return w.scale() * math.Pow(s.ExpFloat64(), 1/w.Shape) }

// Moments implements [Dist].
func (w Weibull) Moments() (mean, scv float64) {
	first := math.Gamma(1 + 1/w.Shape)
	return w.Mean, math.Gamma(1+2/w.Shape)/(first*first) - 1
}

// Survival implements [Dist].
func (w Weibull) Survival(x float64) float64 { return math.Exp(-math.Pow(x/w.scale(), w.Shape)) }

// Validate implements [Dist].
func (w Weibull) Validate() error {
	return cmp.Or(above("mean", w.Mean, 0), atLeast("shape", w.Shape, minWeibullShape))
}
