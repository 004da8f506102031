package engine

import (
	"math"
	"math/bits"
)

// wheel keeps timers out of the near heap until they are almost due. It cuts
// the coming time into slices of 2^shift ticks, and holds each slice's timers
// unsorted, so that adding one costs the same however many there are.
type wheel struct {
	edge   Time // where the first slice starts; earlier timers are in the near heap
	shift  uint
	slices [][]*Timer // circular; its length is a power of two, or zero when not in use
	count  int
}

func (w *wheel) slice(at Time) *[]*Timer {
	return &w.slices[int(at>>(w.shift&63))&(len(w.slices)-1)]
}

// add takes a timer that is due at or after the edge, if it is within reach.
func (w *wheel) add(t *Timer) bool {
	if (t.at-w.edge)>>(w.shift&63) >= Time(len(w.slices)) {
		return false
	}
	slice := w.slice(t.at)
	t.tier, t.slot = inWheel, int32(len(*slice))
	*slice = append(*slice, t)
	w.count++
	return true
}

func (w *wheel) remove(t *Timer) {
	slice := w.slice(t.at)
	n := len(*slice) - 1
	last := (*slice)[n]
	(*slice)[t.slot], last.slot = last, t.slot
	*slice = (*slice)[:n]
	w.count--
}

// refill moves the next slice that holds a timer into the empty near heap, and
// reports whether there was one.
func (s *Scheduler) refill() bool {
	w := &s.wheel
	for len(s.near) == 0 {
		if w.count == 0 {
			if len(s.far) == 0 {
				return false
			}
			w.edge = s.far[0].at >> w.shift << w.shift
		}
		slice := w.slice(w.edge)
		w.edge += 1 << w.shift
		w.count -= len(*slice)
		// Nothing in this loop waits for a load, so the timers' cache misses overlap.
		near := s.near
		for _, t := range *slice {
			t.tier = inNear
			near = append(near, entry{t.at, t.order, t})
		}
		*slice = (*slice)[:0]
		for i := range near {
			near.up(i, near[i])
		}
		s.near = near
		for len(s.far) > 0 && s.far[0].at < w.edge {
			t := s.far[0].timer
			s.far.remove(0)
			s.place(t)
		}
	}
	return true
}

// tuning records the last look at the density of events.
type tuning struct {
	at           Time
	events, next int64
}

const (
	fewTimers = 32      // a heap alone is faster up to here
	tuneEvery = 1 << 12 // events, at least
)

// tune fits the wheel to the number of timers and the pace of events.
func (s *Scheduler) tune() {
	timers := s.Pending()
	last := s.tuned
	s.tuned = tuning{s.now, s.events, s.events + int64(max(tuneEvery, 4*timers))}
	if s.events == last.events {
		return
	}
	if timers <= fewTimers {
		if len(s.wheel.slices) > 0 && timers <= fewTimers/2 {
			s.rebuild(wheel{edge: math.MaxInt64})
		}
		return
	}
	// Longer slices make a deeper heap, and more slices miss the cache more.
	perSlice := max(PerSlice, math.Sqrt(float64(timers))/SliceDiv)
	ticksPerEvent := float64(s.now-last.at) / float64(s.events-last.events)
	ideal := min(math.Log2(max(perSlice*ticksPerEvent, 1)), 56)
	size := 1 << bits.Len(uint(Reach*float64(timers)/perSlice))
	if math.Abs(ideal-float64(s.wheel.shift)) > 0.8 || size > len(s.wheel.slices) {
		shift := uint(math.Round(ideal))
		s.rebuild(wheel{edge: s.now >> shift << shift, shift: shift, slices: make([][]*Timer, size)})
	}
}

// rebuild moves every timer to its place around a new wheel.
func (s *Scheduler) rebuild(w wheel) {
	old, near, far := s.wheel, s.near, s.far
	s.wheel, s.near, s.far = w, nil, nil
	for _, e := range append(near, far...) {
		s.place(e.timer)
	}
	for _, slice := range old.slices {
		for _, t := range slice {
			s.place(t)
		}
	}
}

const (
	PerSlice = 3.0
	SliceDiv = 16.0
	Reach    = 4.0
)
