package engine

import "math/bits"

// entry repeats a timer's key, so that sifting reads no timer.
type entry struct {
	at    Time
	order uint64
	timer *Timer
}

// before returns 1 if a fires before b, and otherwise 0. Which of two events
// comes first is a coin toss to the processor, so it is computed, not branched on.
func before(a, b *entry) int {
	_, borrow := bits.Sub64(a.order, b.order, 0)
	_, borrow = bits.Sub64(uint64(a.at), uint64(b.at), borrow)
	return int(borrow)
}

// timerHeap is a 4-ary heap in which each timer knows its slot.
type timerHeap []entry

func (h *timerHeap) push(t *Timer) {
	*h = append(*h, entry{})
	h.up(len(*h)-1, entry{t.at, t.order, t})
}

// remove takes out the entry in slot i.
func (h *timerHeap) remove(i int) {
	n := len(*h) - 1
	last := (*h)[n]
	*h = (*h)[:n]
	if i < n {
		h.replace(i, last)
	}
}

// replace puts e in slot i, and moves it to where it belongs.
func (h timerHeap) replace(i int, e entry) {
	if i > 0 && before(&e, &h[(i-1)/4]) == 1 {
		h.up(i, e)
	} else {
		h.down(i, e)
	}
}

func (h timerHeap) up(i int, e entry) {
	for i > 0 {
		parent := (i - 1) >> 2
		if before(&e, &h[parent]) == 0 {
			break
		}
		h.put(i, h[parent])
		i = parent
	}
	h.put(i, e)
}

func (h timerHeap) down(i int, e entry) {
	for first := 4*i + 1; first < len(h); first = 4*i + 1 {
		least := first
		if first+4 <= len(h) {
			c := (*[4]entry)(h[first : first+4])
			left, right := before(&c[1], &c[0]), 2+before(&c[3], &c[2])
			least += left + (right-left)*before(&c[right&3], &c[left&3])
		} else {
			for j := first + 1; j < len(h); j++ {
				least += (j - least) * before(&h[j], &h[least])
			}
		}
		if before(&h[least], &e) == 0 {
			break
		}
		h.put(i, h[least])
		i = least
	}
	h.put(i, e)
}

func (h timerHeap) put(i int, e entry) {
	h[i] = e
	e.timer.slot = int32(i)
}
