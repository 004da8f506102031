package rare

import (
	"context"
	"math"

	"github.com/weir/weir/traffic"
)

// Loss estimates the share of packets that a switch loses, by splitting.
//
// Packets are lost only during a surge: a time in which more are present than
// the guide's floor. A plain run counts the packets offered and the surges, and
// keeps the first states of some. From those, a population of weighted copies
// climbs the guide's score level by level and counts what a surge loses.
type Loss struct {
	sw     Switch
	guide  guide
	copies int // the size of the population
}

// NewLoss returns nil if loss is impossible, or if the load is 1 or more, when it is not rare.
func NewLoss(sw Switch) *Loss {
	if sw.Ports <= sw.Channels || !(sw.offered() < float64(sw.Channels)*(1-1e-9)) {
		return nil
	}
	l := &Loss{sw: sw, guide: newGuide(&sw)}
	// Each level adds to the variance of the logarithm of a result. This keeps it small, and so the skew.
	l.copies = int(min(max(32*l.guide.top(&sw), 256), 8192))
	return l
}

// Sample does whole rounds until the events are spent, and at least one. If ctx
// is done first, it returns those that it finished.
//
// Rounds are independent and alike, so by Wald's identity stopping on their
// cost leaves E[Num]/E[Den] as it is.
func (l *Loss) Sample(ctx context.Context, stream *traffic.Stream, events int64) Sample {
	r := &round{Loss: l, ctx: ctx, stream: stream}
	var s Sample
	for s.Den == 0 || r.events < events {
		offered := r.findSurges()
		lost := r.climb()
		if ctx.Err() != nil {
			break
		}
		s.Num += lost
		s.Den += offered
	}
	s.Events = r.events
	return s
}

// round is the working memory of one sample.
type round struct {
	*Loss
	ctx     context.Context
	stream  *traffic.Stream
	events  int64
	stopped bool

	starts, arrivals population // at the level that copies leave, and at the next
	walker           state
}

// count counts an event, and reports whether to go on.
func (r *round) count() bool {
	if r.events++; r.events%4096 == 0 {
		r.stopped = r.ctx.Err() != nil
	}
	return !r.stopped
}

// overtime bounds a plain run that does not come back to its first state, as a
// multiple of the surges that it needs.
const overtime = 32

// findSurges runs the switch plainly, leaves the first states of surges in
// r.arrivals, and returns the packets offered.
//
// The run starts and ends with the floor's number of packets, all direct. As
// the switch has no memory there, the run is whole cycles and needs no warm-up.
func (r *round) findSurges() (offered float64) {
	s, floor := &r.walker, r.guide.floor
	s.copyFrom(&state{direct: floor})
	r.arrivals.clear()
	surges := 0
	for r.count() {
		rate := r.sw.arrivalRate(s)
		before := s.present()
		if _, arrived := r.sw.step(s, r.stream, rate, math.Inf(1)); arrived {
			offered++
		}
		if s.present() > floor && before == floor {
			surges++
			r.keepSurge(s, surges)
		}
		fresh := s.direct == floor && s.dumping == 0 && len(s.late) == 0
		if surges >= r.copies && fresh || surges >= overtime*r.copies && s.present() == floor {
			break
		}
	}
	for i := range r.arrivals.members {
		r.arrivals.members[i].weight = float64(surges) / float64(r.copies)
	}
	return offered
}

// keepSurge keeps each of the surges so far with the same probability.
func (r *round) keepSurge(s *state, surges int) {
	if surges <= r.copies {
		r.arrivals.add(s, 1, r.guide.score(s))
	} else if i := r.stream.IntN(surges); i < r.copies {
		r.arrivals.members[i].set(s, 1, r.guide.score(s))
	}
}

// levelGap is the rise in score from one level to the next.
const levelGap = 0.7

// climb follows the surges in r.arrivals to their ends, and returns the packets that they lose.
func (r *round) climb() (lost float64) {
	for len(r.arrivals.members) > 0 && !r.stopped {
		r.starts, r.arrivals = r.arrivals, r.starts
		r.arrivals.clear()
		weight, score := r.starts.summary()
		if weight < 1e-290 {
			break // a float64 holds little less
		}
		// Once most of the loss has been counted, fewer copies will do.
		copies := float64(r.copies) * min(1, 4*weight/(1-math.Exp(-r.guide.logZ))/lost)
		r.starts.resample(r.stream, copies, score, func(from *member, weight float64) {
			lost += r.walk(from, weight, score+levelGap)
		})
	}
	return lost
}

// fallGap is the fall in score at which half of the copies are given up. As it
// is well over ln 2, the doubled weights of the others add little variance.
const fallGap = 1.2

// walk runs a copy until its surge ends or its score reaches the level, when it
// joins r.arrivals. It returns the weighted loss on the way.
func (r *round) walk(from *member, weight, level float64) (lost float64) {
	s, score := &r.walker, from.score
	s.copyFrom(&from.state)
	low := level - levelGap - fallGap
	for score < level {
		if !r.count() {
			return lost
		}
		rate, full := r.sw.arrivalRate(s), r.sw.full(s)
		// At light load hardly a copy would see the next packet, so packets are hurried and the weight makes up for it.
		hurried := rate
		if !full && rate > 0 {
			hurried = max(rate, float64(s.busy())/4)
		}
		elapsed, arrived := r.sw.step(s, r.stream, hurried, r.guide.patience(s))
		if full {
			lost += weight * rate * elapsed // the expected number, which varies less than the count
		}
		if hurried > rate {
			weight *= math.Exp((hurried - rate) * elapsed)
			if arrived {
				weight *= rate / hurried
			}
		}
		if s.present() <= r.guide.floor {
			return lost
		}
		for score = r.guide.score(s); score < low; low -= fallGap {
			if r.stream.Float64() < 0.5 {
				return lost
			}
			weight *= 2
		}
	}
	r.arrivals.add(s, weight, score)
	return lost
}
