package traffic

import "math"

// Exponential has P(X > x) = exp(−x/Mean), for Mean > 0.
type Exponential struct {
	Mean float64
}

// Rand implements [Dist].
func (e Exponential) Rand(s *Stream) float64 { return e.Mean * s.ExpFloat64() }

// Moments implements [Dist].
func (e Exponential) Moments() (mean, scv float64) { return e.Mean, 1 }

// Survival implements [Dist].
func (e Exponential) Survival(x float64) float64 { return math.Exp(-x / e.Mean) }

// Validate implements [Dist].
func (e Exponential) Validate() error { return above("mean", e.Mean, 0) }

// Order implements [PhaseType].
func (Exponential) Order() int { return 1 }

// Chain implements [PhaseType].
func (e Exponential) Chain() (initial []float64, generator [][]float64) {
	return []float64{1}, [][]float64{{-1 / e.Mean}}
}
