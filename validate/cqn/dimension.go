package cqn

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/weir/weir/validate/internal/numeric"
)

// Demand is what each source asks of a link that is to be dimensioned.
//
// The mean criterion (6) is that a transfer's mean rate is at least the
// objective. The tail criterion (7) is that its rate is under the objective
// for less than a share alpha of the time.
type Demand struct {
	Offered   float64 // λf, as in [Model]
	Objective float64 // b
}

// Validate says which field is out of range.
func (d Demand) Validate() error {
	return cmp.Or(checkOffered(d.Offered), checkRate("objective", d.Objective))
}

// EffectiveBandwidth returns (25), h = 1/(1/b + 1/λf).
func (d Demand) EffectiveBandwidth() float64 { return 1 / (1/d.Objective + 1/d.Offered) }

// Gain returns the statistical gain Nb/B: how many times more capacity it
// would take to give every source its objective at once.
func (d Demand) Gain(sources int, rate float64) float64 { return float64(sources) * d.Objective / rate }

// MeanRule returns (31), B = hN, the link rate for the mean criterion.
func (d Demand) MeanRule(sources int) (float64, error) {
	if err := d.check(sources); err != nil {
		return 0, err
	}
	return d.EffectiveBandwidth() * float64(sources), nil
}

// TailRule returns (32), B = h(N + γ + √(2γN + γ²)) with γ = q²h/(2λf), the link
// rate for the tail criterion. Here q is the normal quantile with alpha above
// it, and the root takes its sign. The rule is valid if [Demand.Heavy].
func (d Demand) TailRule(sources int, alpha float64) (float64, error) {
	if err := cmp.Or(d.check(sources), checkAlpha(alpha)); err != nil {
		return 0, err
	}
	n, h, q := float64(sources), d.EffectiveBandwidth(), quantile(alpha)
	gamma := q * q * h / (2 * d.Offered)
	return h * (n + gamma + math.Copysign(math.Sqrt(2*gamma*n+gamma*gamma), q)), nil
}

// Heavy reports condition (33), √N λf/b > q: that the rate from
// [Demand.TailRule] leaves the traffic heavy, as the rule assumes.
func (d Demand) Heavy(sources int, alpha float64) bool {
	return checkAlpha(alpha) == nil && math.Sqrt(float64(sources))*d.Offered/d.Objective > quantile(alpha)
}

// MeanSources returns ⌊B/h⌋, the inverse of [Demand.MeanRule].
func (d Demand) MeanSources(rate float64) (int, error) { return d.TailSources(rate, 0.5) }

// TailSources returns (36), N = ⌊B/h − q√(B/λf)⌋, the inverse of
// [Demand.TailRule]. It is 0 if the rule admits no source.
func (d Demand) TailSources(rate, alpha float64) (int, error) {
	if err := cmp.Or(d.Validate(), checkRate("link rate", rate), checkAlpha(alpha)); err != nil {
		return 0, err
	}
	n := whole(rate/d.EffectiveBandwidth() - quantile(alpha)*math.Sqrt(rate/d.Offered))
	if !(n < 1<<53) {
		return 0, fmt.Errorf("a link rate of %g admits more sources than can be counted", rate)
	}
	return int(max(n, 0)), nil
}

// MeanRate returns the least link rate at which the exact law meets the mean criterion (6).
func (d Demand) MeanRate(sources int) (float64, error) {
	return d.leastRate(sources, func(l Law) bool { return l.FlowRate() >= d.Objective })
}

// BoundRate returns the least link rate at which the exact law meets (8),
// which implies the mean criterion. The paper's Table II gives this one.
func (d Demand) BoundRate(sources int) (float64, error) {
	return d.leastRate(sources, func(l Law) bool { return l.FlowRateBound() >= d.Objective })
}

// TailRate returns the least link rate at which the exact law meets the tail criterion (7).
func (d Demand) TailRate(sources int, alpha float64) (float64, error) {
	if err := checkAlpha(alpha); err != nil {
		return 0, err
	}
	rate, err := d.leastRate(sources, func(l Law) bool { return l.Below(d.Objective) < alpha })
	if err != nil {
		return 0, err
	}
	// The tail jumps at whole B/b, and bisection stops a rounding error short of a jump.
	return max(rate, whole(rate/d.Objective)*d.Objective), nil
}

// leastRate bisects up to Nb, where every transfer always has its objective.
func (d Demand) leastRate(sources int, meets func(Law) bool) (float64, error) {
	if err := d.check(sources); err != nil {
		return 0, err
	}
	return numeric.Bisect(0, float64(sources)*d.Objective, func(rate float64) bool {
		law, err := Model{sources, rate, d.Offered}.Exact()
		return err == nil && meets(law)
	}), nil
}

func (d Demand) check(sources int) error { return cmp.Or(d.Validate(), checkSources(sources)) }

func checkAlpha(alpha float64) error {
	if alpha > 0 && alpha < 1 {
		return nil
	}
	return fmt.Errorf("the share of time under the objective is %g; give one between 0 and 1", alpha)
}

// quantile returns q such that a standard normal exceeds it with probability alpha.
func quantile(alpha float64) float64 { return -distuv.UnitNormal.Quantile(alpha) }
