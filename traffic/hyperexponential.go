package traffic

import (
	"cmp"
	"math"
)

// Hyperexponential is one of two exponentials with balanced means: branch i
// has probability p_i = (1 ± √((SCV−1)/(SCV+1)))/2 and mean Mean/(2p_i), for
// SCV ≥ 1.
type Hyperexponential struct {
	Mean, SCV float64
}

// rare returns the probability of the branch with the longer mean.
func (h Hyperexponential) rare() float64 {
	return 1 / ((h.SCV + 1) * (1 + math.Sqrt((h.SCV-1)/(h.SCV+1))))
}

// Rand implements [Dist].
func (h Hyperexponential) Rand(s *Stream) float64 {
	p := h.rare()
	if s.Float64() >= p {
		p = 1 - p
	}
	return h.Mean / (2 * p) * s.ExpFloat64()
}

// Moments implements [Dist].
func (h Hyperexponential) Moments() (mean, scv float64) { return h.Mean, h.SCV }

// Survival implements [Dist].
func (h Hyperexponential) Survival(x float64) float64 {
	p := h.rare()
	return p*math.Exp(-2*p*x/h.Mean) + (1-p)*math.Exp(-2*(1-p)*x/h.Mean)
}

// Validate implements [Dist].
func (h Hyperexponential) Validate() error {
	return cmp.Or(above("mean", h.Mean, 0), atLeast("scv", h.SCV, 1))
}

// Order implements [PhaseType].
func (Hyperexponential) Order() int { return 2 }

// Chain implements [PhaseType].
func (h Hyperexponential) Chain() (initial []float64, generator [][]float64) {
	p := h.rare()
	return []float64{1 - p, p}, [][]float64{{-2 * (1 - p) / h.Mean, 0}, {0, -2 * p / h.Mean}}
}
