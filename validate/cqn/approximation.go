package cqn

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
)

// Approximation is one of the paper's approximations of P(Q > k). All are for
// many sources and ρ > 1. All but Poisson also assume (20): that k is above
// [Model.HeavyMean], by no more than a few times √N.
type Approximation int

// The approximations, from the most accurate to the least.
const (
	// Poisson is (18): the number of idle sources, N − Q, is Poisson with mean N/ρ.
	Poisson Approximation = iota
	// Uniform is (21): ½ erfc(β√N) − exp(−Nβ²)/(3√(2π(N − k))), with β from (22).
	Uniform
	// FirstTerm is (23): ½ erfc(β√N).
	FirstTerm
	// Normal is (24): Q is normal with mean N(1 − 1/ρ) and variance N/ρ.
	Normal
)

// Tail returns the approximation of P(Q > k). It is 1 for k < 0 and 0 for
// k ≥ N. Far out, where (21) turns negative, it is 0 too.
func (a Approximation) Tail(m Model, k int) (float64, error) {
	if err := a.check(m); err != nil {
		return 0, err
	}
	return a.tail(m, k), nil
}

func (a Approximation) check(m Model) error {
	if a < Poisson || a > Normal {
		return fmt.Errorf("there is no approximation %d", a)
	}
	return m.Validate()
}

func (a Approximation) tail(m Model, k int) float64 {
	idlers := m.idlers()
	rest := float64(m.Sources - k) // Q > k when fewer than these are idle
	switch {
	case k >= m.Sources:
		return 0
	case k < 0 || idlers == 0:
		return 1
	case math.IsInf(idlers, 1):
		return 0
	case a == Poisson:
		return mathext.GammaIncRegComp(rest, idlers)
	case a == Normal:
		return math.Erfc((idlers-rest)/math.Sqrt(2*idlers)) / 2
	}
	// This is Nβ², (22). Giving β a sign carries it on below the mean.
	exponent := max(idlers-rest+rest*math.Log(rest/idlers), 0)
	p := math.Erfc(math.Copysign(math.Sqrt(exponent), idlers-rest)) / 2
	if a == Uniform {
		p -= math.Exp(-exponent) / (3 * math.Sqrt(2*math.Pi*rest))
	}
	return max(p, 0)
}

// Law returns the law whose tails are the approximation's, for ρ > 1. Whatever
// falls outside 0..N is moved to the nearer end. The law is good to about
// 1e-12 in absolute terms: for a small tail use [Approximation.Tail].
func (a Approximation) Law(m Model) (Law, error) {
	if err := a.check(m); err != nil {
		return Law{}, err
	}
	if m.Load() <= 1 {
		return Law{}, fmt.Errorf("it needs heavy traffic, and the load is %.3g, not above 1", m.Load())
	}
	reach := 8*math.Sqrt(m.idlers()) + 12
	first := max(int(m.HeavyMean()-reach), 1)
	last := min(int(m.HeavyMean()+reach), m.Sources)

	probs := make([]float64, last-first+1)
	above := 0.0
	for n := last; n >= first; n-- {
		tail := max(a.tail(m, n-1), above)
		probs[n-first], above = tail-above, tail
	}
	floats.Scale(1/above, probs)
	busy := a.tail(m, 0)
	return Law{m, 1 - busy, busy, first, probs}, nil
}
