package engine

import "math/bits"

// Heap is a 4-ary heap of values under keys that are not negative, with the
// least key on top. The zero value is empty.
type Heap[T any] struct {
	items   []keyed[T]
	touched uint64 // see Prefetcher
}

type keyed[T any] struct {
	key   uint64
	value T
}

// cachedItems is how many, from the top, can be expected in the nearest cache.
const cachedItems = 1024

// less returns 1 if a < b, and otherwise 0, without a branch.
func less(a, b uint64) int {
	_, borrow := bits.Sub64(a, b, 0)
	return int(borrow)
}

// Len returns the number of values.
func (h *Heap[T]) Len() int { return len(h.items) }

// Top returns the least key, and its value, of a heap that is not empty.
func (h *Heap[T]) Top() (key uint64, value T) { return h.items[0].key, h.items[0].value }

// All yields every key and value, in no order.
func (h *Heap[T]) All(yield func(uint64, T) bool) {
	for _, item := range h.items {
		if !yield(item.key, item.value) {
			return
		}
	}
}

// Push adds a value.
func (h *Heap[T]) Push(key uint64, value T) {
	h.items = append(h.items, keyed[T]{})
	items, i := h.items, len(h.items)-1
	for ; i > 0 && key < items[(i-1)>>2].key; i = (i - 1) >> 2 {
		items[i] = items[(i-1)>>2]
	}
	items[i] = keyed[T]{key, value}
}

// Pop removes the top of a heap that is not empty.
func (h *Heap[T]) Pop() {
	n := len(h.items) - 1
	last := h.items[n]
	h.items = h.items[:n]
	if n > 0 {
		h.ReplaceTop(last.key, last.value)
	}
}

// ReplaceTop is Pop and then Push, in one sift.
func (h *Heap[T]) ReplaceTop(key uint64, value T) {
	items, i := h.items, 0
	for first := 1; first < len(items); first = 4*i + 1 {
		// Far down, ask for all the grandchildren while the children are compared.
		if next := 4*first + 1; next > cachedItems && next+16 <= len(items) {
			g := (*[16]keyed[T])(items[next : next+16])
			h.touched += g[0].key + g[4].key + g[8].key + g[12].key + g[15].key
		}
		least := first
		if first+4 <= len(items) {
			c := (*[4]keyed[T])(items[first : first+4])
			left, right := less(c[1].key, c[0].key), 2+less(c[3].key, c[2].key)
			least += left + (right-left)&-less(min(c[2].key, c[3].key), min(c[0].key, c[1].key))
		} else {
			for j := first + 1; j < len(items); j++ {
				least += (j - least) & -less(items[j].key, items[least].key)
			}
		}
		if key <= items[least].key {
			break
		}
		items[i] = items[least]
		i = least
	}
	items[i] = keyed[T]{key, value}
}
