package diffusion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Law is the distribution over time of the number N of transfers at a node.
type Law struct {
	node   Node
	counts []int // rising; those of negligible probability are left out
	probs  []float64
	tail   geometric
}

// geometric is the states from some count on, each less likely than the one
// before by a fixed ratio.
type geometric struct {
	from int
	mass float64
	gap  float64 // 1 − ratio, which keeps its digits near saturation
}

// beyond returns the mass of the states above k.
func (g geometric) beyond(k int) float64 {
	if g.mass == 0 || k < g.from {
		return g.mass
	}
	return g.mass * math.Exp(float64(k+1-g.from)*math.Log1p(-g.gap))
}

// inverse returns the sum of P(n)/n. The series is slow near saturation, so it
// uses Σ σ^k/(a+k) = ∫ e^(−at)/(1 − σe^(−t)) dt, on which the trapezoid rule in
// log t is exact to rounding.
func (g geometric) inverse() float64 {
	if g.mass == 0 {
		return 0
	}
	const step = 0.25
	a, shrink, sum := float64(g.from), math.Exp(-step), 0.0
	for t := 40 / a; t > 1e-16*g.gap/a; t *= shrink {
		sum += t * math.Exp(-a*t) / (g.gap - (1-g.gap)*math.Expm1(-t))
	}
	return g.mass * g.gap * sum * step
}

func (l *Law) add(count int, weight float64) {
	if weight > 0 {
		l.counts, l.probs = append(l.counts, count), append(l.probs, weight)
	}
}

// normalized turns weights into probabilities.
func (l Law) normalized() Law {
	total := floats.Sum(l.probs) + l.tail.mass
	floats.Scale(1/total, l.probs)
	l.tail.mass /= total
	return l
}

// Prob returns P(N = k).
func (l Law) Prob(k int) float64 {
	if i, ok := slices.BinarySearch(l.counts, k); ok {
		return l.probs[i]
	}
	if k < l.tail.from {
		return 0
	}
	return l.tail.beyond(k-1) * l.tail.gap
}

// Tail returns P(N > k).
func (l Law) Tail(k int) float64 {
	i, _ := slices.BinarySearch(l.counts, k+1)
	return min(floats.Sum(l.probs[i:])+l.tail.beyond(k), 1)
}

// Congestion returns J² = P(N > C), (36).
func (l Law) Congestion() float64 { return l.Tail(l.node.fit()) }

// Mean returns E[N].
func (l Law) Mean() float64 {
	sum := 0.0
	for i, n := range l.counts {
		sum += float64(n) * l.probs[i]
	}
	if g := l.tail; g.mass > 0 {
		sum += g.mass * (float64(g.from) + (1-g.gap)/g.gap)
	}
	return sum
}

// Throughput returns E[r(N)], the mean rate of all transfers together.
func (l Law) Throughput() float64 {
	sum := l.tail.mass * l.node.congestedRate()
	for i, n := range l.counts {
		sum += float64(n) * l.share(n) * l.probs[i]
	}
	return sum
}

// Slowdown returns J¹ = E[N]/E[r(N)], the mean time of a transfer, (35).
func (l Law) Slowdown() float64 { return l.Mean() / l.Throughput() }

// share returns the rate of each of n transfers.
func (l Law) share(n int) float64 {
	if n == 0 || n <= l.node.fit() {
		return 1
	}
	return l.node.congestedRate() / float64(n)
}

// whileBusy conditions the mean of something that is 0 at N = 0 on N > 0. If
// the node is never seen busy, it returns the value for a lone transfer.
func (l Law) whileBusy(mean, alone float64) float64 {
	if busy := l.Tail(0); busy > 0 {
		return mean / busy
	}
	return alone
}

// FlowRate returns E[r(N)/N | N > 0], the time-average rate of one transfer.
func (l Law) FlowRate() float64 {
	sum := l.node.congestedRate() * l.tail.inverse()
	for i, n := range l.counts {
		if n > 0 {
			sum += l.share(n) * l.probs[i]
		}
	}
	return l.whileBusy(sum, l.share(1))
}

// Below returns P(r(N)/N < objective | N > 0), for an objective above 0.
func (l Law) Below(objective float64) float64 {
	most := max(l.node.fit(), whole(l.node.congestedRate()/objective))
	if most == 0 || objective > 1+slack {
		return 1
	}
	return min(l.whileBusy(l.Tail(most), 0), 1)
}
