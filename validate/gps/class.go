package gps

import (
	"math"
	"slices"
)

// Class is some of the transfers in a [Queue], such as those of one
// application. By Proposition 1, each transfer under way belongs to it
// independently, with a probability equal to its share of the load.
type Class struct {
	queue Queue
	share float64
}

// Class returns the transfers that offer the given part of the load.
func (q Queue) Class(load float64) Class {
	switch {
	case load >= q.load:
		return q.All()
	case load > 0:
		return Class{q, load / q.load}
	}
	return Class{q, 0}
}

// All returns the class of every transfer.
func (q Queue) All() Class { return Class{q, 1} }

// MeanActive returns the mean number under way (Proposition 2).
func (c Class) MeanActive() float64 { return c.share * c.queue.MeanActive() }

// MeanRate returns the time-average rate of one transfer while the class has
// any. This is Proposition 3, but for the empty state, which the paper counts
// as served at the peak rate.
func (c Class) MeanRate() float64 {
	return min(c.whileActive(Queue.rateWeight, c.queue.Rate(1)), c.queue.Rate(1))
}

// Below returns the share of that time in which the rate is under objective.
func (c Class) Below(objective float64) float64 {
	q := c.queue
	switch {
	case objective > q.Rate(1)*(1+slack):
		return 1
	case !(objective > 0):
		return 0
	}
	most := max(q.places, Link{Capacity: q.link.congestedRate()}.places(objective))
	return min(c.whileActive(func(q Queue) float64 { return q.weightOver(most) }, 0), 1)
}

// whileActive returns the mean of a function of X while the class is active,
// given its weighted sum over k ≥ 1, and its value at 1. The states in which
// the class is absent have the weights of a queue without its load, so these
// are taken away.
func (c Class) whileActive(sum func(Queue) float64, alone float64) float64 {
	q := c.queue
	if q.ratio() < 1e-100 {
		return alone
	}
	share := c.resolvableShare()
	others := newQueue(q.link, q.peak, q.load*(1-share))
	scale := math.Exp(-share * q.offered())
	return max(sum(q)-scale*sum(others), 0) / (q.weightOver(0) - scale*others.weightOver(0))
}

// resolvableShare keeps a tiny class from vanishing in rounding. What it sees
// while active changes by less than 1e-7 below this share.
func (c Class) resolvableShare() float64 {
	return max(c.share, 1e-7/max(c.queue.MeanActive(), 1), 1e-14)
}

// ActiveLaw returns the distribution of the number under way (Proposition 1).
// It fails if that spreads over too many values to list.
func (c Class) ActiveLaw() (Law, error) {
	q, s := c.queue, c.share
	low, high, err := q.span(s)
	if err != nil {
		return Law{}, err
	}
	a, r := q.offered(), q.ratio()
	first := math.Exp(q.logWeight(q.places + 1))
	probs := make([]float64, 0, high-low+1)
	congested := 0.0
	for j := low; j <= high; j++ {
		// The congested states, thinned, have the generating function
		// first·y^(N+1)/(1 − r·y) with y = 1 − s + s·z. Hence this recursion.
		congested = (r*s*congested + first*binomial(j, q.places+1, s)) / (q.headroom() + r*s)
		free := 0.0
		if j <= q.places {
			free = math.Exp(logPoisson(j, s*a)) * poissonAtMost(q.places-j, (1-s)*a)
		}
		probs = append(probs, free+congested)
	}
	return countLaw(low, probs), nil
}

// RateLaw returns the distribution of the rate of one transfer while the class
// has any (Proposition 3). It fails as ActiveLaw does.
func (c Class) RateLaw() (Law, error) {
	q := c.queue
	if q.ratio() < 1e-100 {
		return Law{[]float64{q.Rate(1)}, []float64{1}}, nil
	}
	low, high, err := q.span(1)
	if err != nil {
		return Law{}, err
	}
	logAbsent := math.Log1p(-c.resolvableShare())
	law := Law{make([]float64, 0, high-low+1), make([]float64, 0, high-low+1)}
	for k := max(low, 1); k <= high; k++ {
		law.add(q.Rate(k), -math.Expm1(float64(k)*logAbsent)*math.Exp(q.logWeight(k)))
	}
	slices.Reverse(law.Values)
	slices.Reverse(law.Probs)
	return law.normalized(), nil
}
