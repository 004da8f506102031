package diffusion

import (
	"math"
	"slices"
)

const (
	// unseen is the probability below which no simulation would meet a state.
	unseen = 1e-12
	// maxTailPoints bounds the points that stand for a geometric tail.
	maxTailPoints = 1 << 16
)

// Counts lists the values of N, rising, with their probabilities. It leaves out
// those below 1e-12. A tail of more than 65,536 states is cut into that many
// equal runs, each shown at its middle.
func (l Law) Counts() (values, probs []float64) { return l.points(0, 1) }

// Rates is like [Law.Counts] for the rate of one transfer, given N > 0.
func (l Law) Rates() (values, probs []float64) {
	busy := l.Tail(0)
	if busy == 0 {
		return []float64{l.share(1)}, []float64{1}
	}
	values, probs = l.points(1, busy)
	kept := 0
	for i, n := range values {
		rate := l.share(int(n))
		if kept > 0 && rate >= values[kept-1] {
			probs[kept-1] += probs[i] // the uncongested states share one rate
			continue
		}
		values[kept], probs[kept] = rate, probs[i]
		kept++
	}
	values, probs = values[:kept], probs[:kept]
	slices.Reverse(values)
	slices.Reverse(probs)
	return values, probs
}

// points lists the states from least on, which have the probability total.
func (l Law) points(least int, total float64) (values, probs []float64) {
	for i, n := range l.counts {
		if p := l.probs[i] / total; n >= least && p >= unseen {
			values, probs = append(values, float64(n)), append(probs, p)
		}
	}
	left := l.tail.mass / total
	if left < unseen {
		return values, probs
	}
	logRatio := math.Log1p(-l.tail.gap)
	states := math.Floor(math.Log(unseen/left)/logRatio) + 1
	run := math.Ceil(states / maxTailPoints)
	part := -math.Expm1(run * logRatio)
	values, probs = slices.Grow(values, int(states/run)+1), slices.Grow(probs, int(states/run)+1)
	for k := 0.0; k < states; k += run {
		values = append(values, float64(l.tail.from)+k+math.Floor(run/2))
		probs = append(probs, left*part)
		left *= 1 - part
	}
	return values, probs
}
