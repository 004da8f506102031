// Package cqn is the closed queueing network of Berger and Kogan, "Dimensioning
// Bandwidth for Elastic Traffic in High-Speed Data Networks": its exact law,
// four approximations of it, and the rules that size a link.
//
// A fixed number of sources idle, then transfer a file over one link, which
// the Q transfers under way share equally. Only the means of the idle times
// and sizes matter. Equation numbers are the paper's, whose Q₁ is Q here.
package cqn

import (
	"cmp"
	"fmt"
	"math"
)

// maxSources keeps a law, whose length grows as √N, within tens of megabytes.
const maxSources = 1_000_000_000

// Model is sources on a link. Its two rates may be in any one unit.
type Model struct {
	Sources int     // N
	Rate    float64 // B, of the link
	Offered float64 // λf, the mean size over the mean idle time; +Inf if sources never idle
}

// Validate says which field is out of range.
func (m Model) Validate() error {
	return cmp.Or(checkSources(m.Sources), checkRate("link rate", m.Rate), checkOffered(m.Offered))
}

// Load returns ρ = Nλf/B. Traffic is heavy, (12), when it is above 1.
func (m Model) Load() float64 { return float64(m.Sources) / m.idlers() }

// idlers returns μ/λ = N/ρ, the mean number of idle sources in heavy traffic.
func (m Model) idlers() float64 { return m.Rate / m.Offered }

// HeavyMean returns (11), E[Q] ≈ N(1 − 1/ρ). It is valid for ρ > 1, and 0 otherwise.
func (m Model) HeavyMean() float64 { return max(float64(m.Sources)-m.idlers(), 0) }

// Fit returns ⌊B/b⌋, the most transfers that each get the rate b, but no more than N.
func (m Model) Fit(b float64) int { return int(min(whole(m.Rate/b), float64(m.Sources))) }

// whole returns ⌊x⌋, forgiving an x that rounding left just short of a whole number.
func whole(x float64) float64 { return math.Floor(x * (1 + 1e-12)) }

func checkSources(n int) error {
	if n < 1 || n > maxSources {
		return fmt.Errorf("it takes from 1 to %d sources, and there are %d", maxSources, n)
	}
	return nil
}

func checkRate(name string, rate float64) error {
	if rate > 0 && !math.IsInf(rate, 1) {
		return nil
	}
	return fmt.Errorf("the %s is %g; give a finite one above zero", name, rate)
}

func checkOffered(rate float64) error {
	if rate > 0 {
		return nil
	}
	return fmt.Errorf("the offered rate is %g; give one above zero", rate)
}
