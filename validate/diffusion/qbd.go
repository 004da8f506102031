package diffusion

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/weir/weir/validate/internal/numeric"
)

// maxWork bounds the operations of [Node.QBD] to about a second's worth.
const maxWork = 1e8

// QBD returns the exact law for phase-type interarrival times and exponential
// sizes: the quasi-birth-death chain on (count, arrival phase). The load must
// be below βC.
//
// An arrival restarts the phase from α, so the rate matrices have rank one:
// π(k) = f(k−1)·v(k)/r(k), where f(k) is the rate of arrivals that find k, and
// v(k) is the law of the phase given N = k. The v(k) follow from the top down
// without a subtraction, and above C the law is geometric.
func (n Node) QBD(load float64, interarrival PhaseType) (Law, error) {
	if err := n.carries(load); err != nil {
		return Law{}, err
	}
	ph, err := interarrival.withMean(1 / load)
	if err != nil {
		return Law{}, err
	}
	// Arrivals are never faster than the fastest exit, so a Poisson law of that
	// mean bounds the counts that matter.
	reached, fastest := n, floats.Max(ph.exit)
	if bound := math.Ceil(fastest + 40*math.Sqrt(fastest) + 800); bound < n.Capacity {
		reached = Node{Capacity: bound, Efficiency: 1}
	}
	top, rate := reached.fit(), reached.congestedRate()
	phase, gap := ph.congested(rate)
	steps, err := ph.descend(top, phase)
	if err != nil {
		return Law{}, err
	}

	// The logarithms of the weights, relative to the flux into the lowest level.
	first := top - len(steps)
	logs, logFlux := make([]float64, 0, len(steps)+2), 0.0
	logs = append(logs, math.Inf(-1))
	if first == 0 {
		ph.resolve(0, phase)
		logs[0] = math.Log(floats.Sum(phase))
	}
	for i, step := range steps {
		logs = append(logs, logFlux-math.Log(float64(first+1+i)))
		logFlux += step
	}
	logs = append(logs, logFlux-math.Log(rate*gap))

	law, greatest := Law{node: n}, floats.Max(logs)
	for i, x := range logs[:len(logs)-1] {
		law.add(first+i, math.Exp(x-greatest))
	}
	if reached == n {
		law.tail = geometric{from: top + 1, mass: math.Exp(logs[len(logs)-1] - greatest), gap: gap}
	}
	return law.normalized(), nil
}

// congested returns the law of the phase in the levels that are served at one
// rate, and 1 − σ, where σ = A*(rate·(1 − σ)) is the ratio of their probabilities.
func (p *phases) congested(rate float64) (phase []float64, gap float64) {
	phase = make([]float64, len(p.initial))
	mass := func(gap float64) float64 {
		copy(phase, p.initial)
		p.resolve(rate*gap, phase)
		return floats.Sum(phase)
	}
	gap = numeric.Bisect(0, 1, func(gap float64) bool { return rate*mass(gap) <= 1 })
	floats.Scale(1/mass(gap), phase)
	return phase, gap
}

// descend takes phase from level top+1 down to level 1, or to where the levels
// are negligible. It returns log(f(k)/f(k−1)) for those passed, by rising k.
func (p *phases) descend(top int, phase []float64) ([]float64, error) {
	var steps []float64
	fresh := make([]float64, len(phase))
	fall, floor := 0.0, -math.Log(negligible)
	for k := top; k > 0 && fall < floor; k-- {
		if len(steps) > maxWork/p.cost() {
			return nil, errors.New("its chain has too many levels and phases here to be solved in seconds")
		}
		rate := float64(k)
		copy(fresh, p.initial)
		p.resolve(rate, fresh)
		p.resolve(rate, phase)
		ratio := floats.Dot(fresh, p.exit) / (rate * floats.Sum(phase))
		for i := range phase {
			phase[i] = rate * (fresh[i] + ratio*phase[i])
		}
		step := math.Log(ratio)
		steps, fall = append(steps, step), max(fall+step, 0)
	}
	slices.Reverse(steps)
	return steps, nil
}
