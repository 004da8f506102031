package engine

// wheel keeps timers out of the near heap until they are almost due. It cuts
// the coming time into slices of 2^shift ticks, and holds each slice's timers
// unsorted, so that adding one costs the same however many there are.
type wheel struct {
	edge     Time // where the first slice starts; earlier timers are in the near heap
	shift    uint
	slices   [][]*Timer // circular; its length is a power of two, or zero when not in use
	count    int
	prefetch bool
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
		if w.prefetch {
			s.prefetch(near)
		}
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
