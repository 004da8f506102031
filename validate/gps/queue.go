package gps

import (
	"cmp"
	"fmt"
	"math"
)

// maxPlaces bounds capacity over peak, and with it the length of every sum.
const maxPlaces = 1e9

// Queue is the steady state of a link that transfers with one peak rate c share
// equally (section II). With N = ⌊C/c⌋, a = ρ/c and r = ρ/(ηC), the number
// under way has the product form
//
//	P(X = k) ∝ a^k/k!            for k ≤ N
//	P(X = k) ∝ a^N/N! · r^(k−N)  for k > N.
//
// It holds for Poisson visits with any sizes and pauses. C need not be a
// multiple of c, nor the efficiency η be 1, as they are in the paper.
type Queue struct {
	link       Link
	peak, load float64
	places     int     // N
	total      float64 // of all the weights
}

// NewQueue returns the queue that is offered so much data per unit of time,
// which must be less than a congested link delivers. A peak of 0 means no limit.
func NewQueue(link Link, peak, load float64) (Queue, error) {
	if err := cmp.Or(link.check(), nonNegative("peak", peak), nonNegative("load", load)); err != nil {
		return Queue{}, err
	}
	if load >= link.congestedRate() {
		return Queue{}, fmt.Errorf("a load of %g has no steady state on a link that delivers %g", load, link.congestedRate())
	}
	if link.Capacity/limit(peak) > maxPlaces {
		return Queue{}, fmt.Errorf("it takes a capacity of at most %g peak rates, and this is %g", maxPlaces, link.Capacity/peak)
	}
	return newQueue(link, limit(peak), load), nil
}

func newQueue(link Link, peak, load float64) Queue {
	q := Queue{link: link, peak: peak, load: load, places: link.places(peak)}
	q.total = poissonAtMost(q.places, q.offered()) + q.weightOver(q.places)
	return q
}

// Capacity returns that of the link.
func (q Queue) Capacity() float64 { return q.link.Capacity }

// Load returns ρ, which is also the mean traffic carried (Proposition 3).
func (q Queue) Load() float64 { return q.load }

// Rate returns the rate of each of k transfers, for k ≥ 1.
func (q Queue) Rate(k int) float64 {
	if k <= q.places {
		return q.peak
	}
	return q.link.congestedRate() / float64(k)
}

// Prob returns P(X = k) (Proposition 1).
func (q Queue) Prob(k int) float64 {
	if k < 0 {
		return 0
	}
	return min(math.Exp(q.logProb(k)), 1)
}

// Congestion returns P(X > N), the share of time in which the peaks add up to
// more than the capacity.
func (q Queue) Congestion() float64 { return q.over(q.places) }

// Full returns P(X ≥ N), the paper's B. It is Erlang's C formula if the
// capacity is a multiple of the peak and the efficiency is 1.
func (q Queue) Full() float64 { return min(q.Prob(q.places)+q.Congestion(), 1) }

// MeanActive returns E[X] (Proposition 2).
func (q Queue) MeanActive() float64 {
	a := q.offered()
	return a*poissonAtMost(q.places-1, a)/q.total + q.Congestion()*(float64(q.places)+1/q.headroom())
}

// TransferTime returns the mean time that a transfer of the given size takes,
// size·E[X]/ρ.
func (q Queue) TransferTime(size float64) float64 {
	if q.load == 0 {
		return size / q.Rate(1)
	}
	return size * q.MeanActive() / q.load
}

// TrafficSCV returns the variance over the squared mean of the rate that the
// link carries, or 0 if it carries nothing. Where Full is Erlang's formula, it
// is Proposition 3's (c/ρ)(1 − B).
func (q Queue) TrafficSCV() float64 {
	if q.load == 0 {
		return 0
	}
	// By detailed balance, E[T(X)²] = ρ·E[T(X + 1)].
	next := q.link.congestedRate() * q.Full()
	if q.places > 0 {
		a := q.offered()
		next += q.peak * (a*poissonAtMost(q.places-2, a) + poissonAtMost(q.places-1, a)) / q.total
	}
	return max(next/q.load-1, 0)
}

// offered returns a.
func (q Queue) offered() float64 { return q.load / q.peak }

// ratio returns r.
func (q Queue) ratio() float64 { return q.load / q.link.congestedRate() }

// headroom returns 1 − r.
func (q Queue) headroom() float64 { return (q.link.congestedRate() - q.load) / q.link.congestedRate() }

// logWeight returns the logarithm of the product form times e^−a, which makes
// it a Poisson probability up to N, and so keeps it in range.
func (q Queue) logWeight(k int) float64 {
	if k <= q.places {
		return logPoisson(k, q.offered())
	}
	return logPoisson(q.places, q.offered()) + float64(k-q.places)*math.Log(q.ratio())
}

func (q Queue) logProb(k int) float64 { return q.logWeight(k) - math.Log(q.total) }

// weightOver returns the weight of the states above k, for k = 0 or k ≥ N.
func (q Queue) weightOver(k int) float64 {
	if k < q.places {
		return poissonOneTo(q.places, q.offered()) + q.weightOver(q.places)
	}
	return math.Exp(q.logWeight(k+1)) / q.headroom()
}

// over returns P(X > k), for k = 0 or k ≥ N.
func (q Queue) over(k int) float64 { return min(q.weightOver(k)/q.total, 1) }

// rateWeight returns the sum over k ≥ 1 of Rate(k) times the weight of k.
func (q Queue) rateWeight() float64 {
	sum := 0.0
	if q.places > 0 {
		sum = q.peak * poissonOneTo(q.places, q.offered())
	}
	if w := math.Exp(q.logWeight(q.places)); w > 0 {
		sum += q.link.congestedRate() * w * logTail(q.places, q.ratio())
	}
	return sum
}
