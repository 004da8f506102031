package cqn

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Law is a distribution of Q, the number of transfers under way.
type Law struct {
	model      Model
	idle, busy float64   // P(Q = 0) and P(Q > 0), each to its full precision
	first      int       // the value of Q that given[0] belongs to, at least 1
	given      []float64 // (5), the law given Q > 0
}

// Exact returns the law (1): P(Q = n) is proportional to (λ/μ)ⁿ/(N − n)!.
//
// It walks out from the mode until the terms underflow, so nothing overflows,
// tails keep their relative precision down to 1e-280, and the cost grows as √N.
func (m Model) Exact() (Law, error) {
	if err := m.Validate(); err != nil {
		return Law{}, err
	}
	const underflow = 1e-300
	idlers := m.idlers()
	mode := min(int(m.HeavyMean())+1, m.Sources)

	terms := append(make([]float64, 0, min(m.Sources, 1024)), 1)
	first := mode
	for term := 1.0; first > 1 && term > underflow; first-- {
		term *= idlers / float64(m.Sources-first+1)
		terms = append(terms, term)
	}
	slices.Reverse(terms)
	for n, term := mode, 1.0; n < m.Sources && term > underflow; n++ {
		term *= float64(m.Sources-n) / idlers
		terms = append(terms, term)
	}
	floats.Scale(1/floats.Sum(terms), terms)

	odds := 0.0 // of an empty link
	if first == 1 {
		odds = terms[0] * idlers / float64(m.Sources)
	}
	return Law{m, 1 / (1 + 1/odds), 1 / (1 + odds), first, terms}, nil
}

// Span returns the range of n ≥ 1 outside which P(Q = n | Q > 0) is less than least.
func (l Law) Span(least float64) (low, high int) {
	i, j := 0, len(l.given)-1
	for i < j && l.given[i] < least {
		i++
	}
	for j > i && l.given[j] < least {
		j--
	}
	return l.first + i, l.first + j
}

// Prob returns P(Q = n).
func (l Law) Prob(n int) float64 {
	if n == 0 {
		return l.idle
	}
	return l.busy * l.ProbBusy(n)
}

// ProbBusy returns (5), P(Q = n | Q > 0): the probability that a transfer's rate is B/n.
func (l Law) ProbBusy(n int) float64 {
	if i := n - l.first; i >= 0 && i < len(l.given) {
		return l.given[i]
	}
	return 0
}

// Tail returns P(Q > k). Tail(0) is the share of time in which the link is busy.
func (l Law) Tail(k int) float64 {
	if k < 0 {
		return 1
	}
	return l.busy * l.tailBusy(k)
}

// tailBusy returns P(Q > k | Q > 0).
func (l Law) tailBusy(k int) float64 {
	if k < l.first {
		return 1
	}
	return min(floats.Sum(l.given[min(k-l.first, len(l.given)-1)+1:]), 1)
}

// Mean returns E[Q].
func (l Law) Mean() float64 { return l.busy * l.meanBusy() }

func (l Law) meanBusy() float64 {
	sum := 0.0
	for i, p := range l.given {
		sum += p * float64(l.first+i)
	}
	return sum
}

// FlowRate returns E[B/Q | Q > 0], the mean rate of one transfer in criterion (6).
func (l Law) FlowRate() float64 {
	sum := 0.0
	for i, p := range l.given {
		sum += p / float64(l.first+i)
	}
	return l.model.Rate * sum
}

// FlowRateBound returns B/E[Q | Q > 0], the lower bound on [Law.FlowRate] in
// criterion (8). By Little's law it is also the mean size over the mean transfer time.
func (l Law) FlowRateBound() float64 { return l.model.Rate / l.meanBusy() }

// Below returns (9), P(B/Q < b | Q > 0), for b > 0.
func (l Law) Below(b float64) float64 { return l.tailBusy(l.model.Fit(b)) }
