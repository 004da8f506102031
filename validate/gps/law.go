package gps

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	negligible = 1e-13   // the probability that a law may leave out at each end
	maxSpan    = 1 << 17 // the most values that a law lists
)

// Law is a discrete distribution, without its negligible ends.
type Law struct {
	Values []float64 // rising
	Probs  []float64 // they add up to 1
}

// add appends a value, or adds to the last if that is the same.
func (l *Law) add(value, prob float64) {
	if n := len(l.Values); n > 0 && l.Values[n-1] == value {
		l.Probs[n-1] += prob
		return
	}
	l.Values, l.Probs = append(l.Values, value), append(l.Probs, prob)
}

func (l Law) normalized() Law {
	total := floats.Sum(l.Probs)
	for i := range l.Probs {
		l.Probs[i] /= total
	}
	return l
}

// countLaw returns the law with the given weights on low, low + 1, and so on.
func countLaw(low int, weights []float64) Law {
	values := make([]float64, len(weights))
	for i := range values {
		values[i] = float64(low + i)
	}
	return Law{values, weights}.normalized()
}

// poissonSpan returns the counts outside which a Poisson law is negligible, by
// Bernstein's inequality.
func poissonSpan(mean float64) (low, high int) {
	l := -math.Log(negligible)
	return int(max(mean-math.Sqrt(2*l*mean), 0)), int(mean+l/3+math.Sqrt(l*l/9+2*l*mean)) + 1
}

// span returns the counts outside which the law of a class with the given share
// of the load is negligible. They reach 1 at least.
func (q Queue) span(share float64) (low, high int, err error) {
	low, high = poissonSpan(share * q.offered())
	top := float64(min(high, q.places+1))
	if p := q.Congestion(); p > negligible {
		// A congested count is a binomial one plus a geometric one.
		_, high = poissonSpan(share * float64(q.places+1))
		decay := math.Log1p(q.headroom() / (q.ratio() * share))
		top = float64(min(high, q.places+1)) + math.Ceil(math.Log(p/negligible)/decay)
	}
	if top-float64(low) >= maxSpan {
		return 0, 0, fmt.Errorf("the number of transfers under way spreads over more than %d values", maxSpan)
	}
	return low, int(top), nil
}

// Visits returns the distribution of the number of visits in progress
// (Figure 9): those that are transferring, and an independent Poisson number
// with mean idle that are pausing.
func (c Class) Visits(idle float64) (Law, error) {
	if err := nonNegative("the mean number idle", idle); err != nil {
		return Law{}, err
	}
	active, err := c.ActiveLaw()
	if err != nil {
		return Law{}, err
	}
	low, high := poissonSpan(min(idle, maxSpan*maxSpan))
	if high-low >= maxSpan {
		return Law{}, fmt.Errorf("the number of idle visits spreads over more than %d values", maxSpan)
	}
	probs := make([]float64, len(active.Probs)+high-low)
	for k := low; k <= high; k++ {
		floats.AddScaled(probs[k-low:][:len(active.Probs)], math.Exp(logPoisson(k, idle)), active.Probs)
	}
	return countLaw(low+int(active.Values[0]), probs), nil
}
