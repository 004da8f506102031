package engine

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestHeapKeepsTheLeastOnTop(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	var h Heap[uint64]
	var sorted []uint64
	for step := range 20_000 {
		key, op := r.Uint64N(1000), r.IntN(5)
		switch growing := step/2000%2 == 0; {
		case h.Len() == 0 || op < 1 || growing && op < 3:
			h.Push(key, ^key)
			sorted = append(sorted, key)
		case op == 3:
			h.ReplaceTop(key, ^key)
			sorted[0] = key
		default:
			h.Pop()
			sorted = sorted[1:]
		}
		slices.Sort(sorted)
		if h.Len() != len(sorted) {
			t.Fatalf("step %d: %d values, want %d", step, h.Len(), len(sorted))
		}
		if h.Len() > 0 {
			if key, value := h.Top(); key != sorted[0] || value != ^key {
				t.Fatalf("step %d: top is %d (value %d), want %d", step, key, ^value, sorted[0])
			}
		}
	}
}
