package sim

import (
	"math"

	"github.com/weir/weir/sim/internal/estimate"
)

// The reasons to doubt an interval.
const (
	doubtDrift      = "still drifting"
	doubtUnsettled  = "too short to reach a steady state"
	doubtShort      = "too short for an interval"
	doubtCorrelated = "batches are correlated"
	doubtHeavy      = "infinite variance"
)

// finding is an estimate, and what the stopping rule needs to know of it.
type finding struct {
	Estimate
	measured   bool // its denominator was not empty
	correlated bool // its batches are not independent
	// width is the relative half-width that the run goes by, or +Inf.
	width float64
}

// guideMargin is how much narrower than the precision the guide must be. The
// interval itself is then seldom too wide, and so seldom decides when to stop.
const guideMargin = 1.2

// find estimates every metric from the records.
func (r *run) find(p *pool) []finding {
	seconds := 0.0
	for _, rec := range p.records {
		seconds += rec.Duration
	}
	findings := make([]finding, len(r.traits))
	for i, t := range r.traits {
		if t.metric.Quantity() == Fairness {
			findings[i] = r.findFairness(t, p)
		} else {
			findings[i] = r.findRatio(t, p.series(i), seconds)
		}
		findings[i].Metric = t.metric
	}
	return findings
}

func (r *run) findFairness(t trait, p *pool) finding {
	var indices []estimate.Index
	for _, rec := range p.records {
		if index := rec.Fairness[t.metric]; index.Value > 0 {
			indices = append(indices, index)
		}
	}
	if len(indices) == 0 {
		return finding{width: math.Inf(1)}
	}
	return r.findingOf(t, estimate.FitIndices(indices))
}

func (r *run) findRatio(t trait, s estimate.Series, seconds float64) finding {
	total := s.Total()
	if total.Den == 0 || seconds == 0 {
		return finding{width: math.Inf(1)}
	}
	fit := s.Fit()
	fit.Lean = leaning(t.metric.Quantity()) * math.Sqrt(t.backlog/seconds)
	f := r.findingOf(t, fit)

	// Episodes that were missed may yet take up this share of the time.
	missed := t.episode / seconds
	if t.metric.Quantity() == Loss {
		missed = max(missed, 1/total.Den)
	}
	missed = min(r.level.Unseen()*missed, 1)

	// Each sighting halves the allowance for episodes unlike those that were seen.
	allowance := func(usual float64) float64 {
		sightings, cells := s.Departures(usual)
		if 2*sightings >= cells {
			return 0
		}
		return math.Ldexp(missed, -sightings)
	}
	constant := allowance(f.Value) * f.Value
	low, high := f.Value-constant, f.Value+max(constant, allowance(t.limits.Low)*t.height)
	if !math.IsInf(t.limits.High, 1) {
		low = min(low, f.Value-allowance(t.limits.High)*f.Value)
	}
	f.Low, f.High = min(f.Low, max(low, t.limits.Low)), max(f.High, min(high, t.limits.High))
	f.Unseen = total.Num == 0 && f.High > 0
	f.width = max(f.width, f.relativeHalfWidth())
	return f
}

// leaning returns which way a rare, long backlog would move a quantity.
func leaning(q Quantity) float64 {
	switch q {
	case Active, TransferTime, Slowdown, Queue, Delay:
		return 1
	case FlowRate:
		return -1
	}
	return 0
}

// findingOf puts an interval around a fit.
func (r *run) findingOf(t trait, fit estimate.Fit) finding {
	for _, limit := range []float64{t.limits.Low, t.limits.High} {
		if math.Abs(fit.Value-limit) < 1e-12*limit && !math.IsInf(limit, 1) {
			fit.Value = limit
		}
	}
	if t.metric.Quantity().IsShare() {
		fit.Value = min(fit.Value, 1) // a packet that straddles a mark counts on one side
	}
	limits := estimate.Range{Low: min(t.limits.Low, fit.Value), High: max(t.limits.High, fit.Value)}
	f := finding{Estimate: Estimate{Metric: t.metric, Value: fit.Value}, measured: true, correlated: fit.Correlated}
	if fit.DF == 0 && limits.High > limits.Low {
		f.Low, f.High, f.Doubt, f.width = limits.Low, min(limits.High, 2*fit.Value), doubtShort, math.Inf(1)
		return f
	}
	if fit.StdErr == 0 {
		f.Low, f.High = fit.Value, fit.Value
		return f
	}
	interval := r.level.Interval(fit, limits)
	f.Low, f.High = interval.Low, interval.High
	if f.High > f.Low {
		f.width = max(f.relativeHalfWidth(), guideMargin*r.level.Quantile(fit.DF)*fit.Guide/fit.Value)
	}
	return f
}

func (e Estimate) relativeHalfWidth() float64 {
	if e.High == e.Low {
		return 0
	}
	return (e.High - e.Low) / 2 / e.Value
}
