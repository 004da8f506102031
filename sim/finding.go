package sim

import (
	"math"
	"slices"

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
	measured bool // its denominator was not empty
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
	f := r.findingOf(t, s.Fit())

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
	f := finding{Estimate: Estimate{Metric: t.metric, Value: fit.Value}, measured: true}
	if fit.DF == 0 {
		f.Low, f.High, f.Doubt, f.width = limits.Low, min(limits.High, 2*fit.Value), doubtShort, math.Inf(1)
		return f
	}
	interval := r.level.Interval(fit, limits)
	f.Low, f.High = interval.Low, interval.High
	if f.High > f.Low {
		f.width = max(f.relativeHalfWidth(), guideMargin*r.level.Quantile(fit.DF)*fit.Guide/fit.Value)
	}
	if fit.Correlated {
		f.Doubt, f.width = doubtCorrelated, max(f.width, 1.5*r.Precision)
	}
	return f
}

func (e Estimate) relativeHalfWidth() float64 {
	if e.High == e.Low {
		return 0
	}
	return (e.High - e.Low) / 2 / e.Value
}

// effort returns how many times as long the run must be for f to reach the precision.
func (r *run) effort(f finding) float64 { return math.Pow(f.width/r.Precision, 2) }

// watched reports whether the precision applies to m.
func (r *run) watched(m Metric) bool {
	if len(r.Watch) > 0 {
		return slices.Contains(r.Watch, m)
	}
	return m.Quantity() != Timeouts && m.Quantity() != Fairness
}

// hopeless reports whether a metric that is only watched by default has had a
// fair share of the budget, and all of it would leave it ten times too wide.
func (r *run) hopeless(f finding, spent int64) bool {
	share := float64(spent) / float64(r.budget())
	return len(r.Watch) == 0 && share >= 1.0/16 && r.effort(f)*share > 100 && f.Value < r.rarity(f.Metric)
}

// rarity returns the value below which m is a rare event.
func (r *run) rarity(m Metric) float64 {
	i := slices.IndexFunc(r.traits, func(t trait) bool { return t.metric == m })
	return r.traits[i].height / 1000
}

// remaining returns how many times as long the plain run must be for every
// watched metric to reach the precision. It hands those that would take too
// long to a rare-event method, where there is one.
func (r *run) remaining(findings []finding, spent int64) (effort float64) {
	for _, f := range findings {
		if r.watched(f.Metric) && !r.handOver(f, spent) && !r.hopeless(f, spent) {
			effort = max(effort, r.effort(f))
		}
	}
	return effort
}

// The chances of a false alarm, over all metrics, in a test for drift.
const (
	suspectDrift = 0.05  // lengthens the warm-up
	certainDrift = 0.005 // keeps the run going, or puts its estimates in doubt
)

// drifting returns the metrics that change with time by more than a relative size.
func (r *run) drifting(p *pool, alarm, size float64) (metrics []Metric) {
	for i, t := range r.traits {
		if d := p.series(i).Drift(); d.P < alarm/float64(len(r.traits)) && d.Size > size {
			metrics = append(metrics, t.metric)
		}
	}
	return metrics
}

// stillDrifting returns the metrics whose drift is beyond doubt, and large enough to matter.
func (r *run) stillDrifting(p *pool) []Metric { return r.drifting(p, certainDrift, r.Precision/4) }
