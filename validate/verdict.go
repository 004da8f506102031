package validate

import (
	"cmp"
	"math"

	"github.com/weir/weir/sim"
)

// DefaultTolerance is the relative error that a tolerance of zero stands for.
const DefaultTolerance = 0.05

// Verdict is what a simulation shows of a formula's value.
type Verdict string

// The verdicts.
const (
	Agrees       Verdict = "agrees"       // the whole interval of the error is within the tolerance
	Differs      Verdict = "differs"      // the whole interval is outside it
	Inconclusive Verdict = "inconclusive" // neither, or the interval cannot be trusted
)

// Judgement is a formula's value held against a simulation's estimate.
type Judgement struct {
	// Error is (formula − simulation) / simulation. It is infinite if the
	// simulation alone gave zero, and NaN if the event was never seen.
	Error float64
	// Low and High bound the error over the estimate's interval. One of them
	// may be infinite if that interval reaches zero.
	Low, High float64
	Verdict   Verdict
}

// Judge holds a value against an estimate, with a relative tolerance. An
// estimate in doubt is inconclusive. One of an unseen event is an upper bound,
// which can show that a value differs but never that it agrees.
func Judge(value float64, e sim.Estimate, tolerance float64) Judgement {
	tolerance = cmp.Or(tolerance, DefaultTolerance)
	j := Judgement{Error: relativeError(value, e.Value), Verdict: Inconclusive}
	low := max(e.Low, 0) // no metric is negative
	if e.Unseen {
		j.Error, low = math.NaN(), 0
	}
	// The error is monotone in the true value, so its extremes are at the ends.
	a, b := relativeError(value, low), relativeError(value, e.High)
	j.Low, j.High = min(a, b), max(a, b)
	switch {
	case e.Doubt != "":
	case j.Low > tolerance || j.High < -tolerance:
		j.Verdict = Differs
	case j.Low >= -tolerance && j.High <= tolerance && !e.Unseen:
		j.Verdict = Agrees
	}
	return j
}

func relativeError(value, truth float64) float64 {
	if value == truth {
		return 0 // also where both are zero
	}
	return (value - truth) / truth
}
