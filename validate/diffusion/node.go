// Package diffusion holds the mathematics of Das and Srikant, "Diffusion
// Approximations for a Single Node Accessed by Congestion-Controlled Sources":
// the exact chains, their limits under critical loading, and the peakedness
// approximation. It adds the exact law for phase-type arrivals. Equation
// numbers are the paper's.
//
// Rates are in units of one flow's peak, and times in units of the mean time
// that a transfer takes at that peak.
package diffusion

import (
	"fmt"
	"math"
)

const (
	// maxFlows bounds a population or a load, and so the memory of a law.
	maxFlows = 1e9
	// maxCount stands for any count too great to be reached.
	maxCount = 1 << 52
	// slack lets a whole number of peaks fit in spite of rounding.
	slack = 1e-12
	// negligible is the probability below which a state is left out.
	negligible = 1e-300
)

// Node is a link under modified processor sharing: n transfers together get
// the rate n while n ≤ Capacity, and Efficiency·Capacity otherwise, (31).
type Node struct {
	Capacity   float64 // C, which need not be whole
	Efficiency float64 // β, above 0 and at most 1
}

// fit returns the most transfers that leave the node uncongested.
func (n Node) fit() int { return whole(n.Capacity) }

// congestedRate returns βC.
func (n Node) congestedRate() float64 { return n.Efficiency * n.Capacity }

// whole rounds x down, unless only rounding has kept it from the next number.
func whole(x float64) int { return int(min(x*(1+slack), maxCount)) }

func (n Node) validate() error {
	if !(n.Efficiency > 0 && n.Efficiency <= 1) {
		return fmt.Errorf("the efficiency is %g; give a value above 0 and at most 1", n.Efficiency)
	}
	return positive("the capacity", n.Capacity)
}

// carries checks that the node is stable under an open load.
func (n Node) carries(load float64) error {
	switch err := n.validate(); {
	case err != nil:
		return err
	case !(load > 0 && load <= maxFlows):
		return fmt.Errorf("it needs a load above 0 and up to %g peaks, and this one is %g", maxFlows, load)
	case load >= n.congestedRate():
		return fmt.Errorf("it needs a load below the %.6g peaks that the congested link delivers, and this one is %.6g",
			n.congestedRate(), load)
	}
	return nil
}

func positive(name string, x float64) error {
	if x > 0 && !math.IsInf(x, 1) {
		return nil
	}
	return fmt.Errorf("%s is %g; it must be finite and above 0", name, x)
}

// Scaling places a node relative to its load n: C = n + γ√n and β = 1 − θ/√n,
// (17). For ON-OFF sources n is Sρ, (3).
type Scaling struct {
	Gamma, Theta float64
}

// Node returns the node that has this scaling at a load.
func (s Scaling) Node(load float64) Node {
	root := math.Sqrt(load)
	return Node{Capacity: load + s.Gamma*root, Efficiency: 1 - s.Theta/root}
}

// Scaling is the inverse of [Scaling.Node].
func (n Node) Scaling(load float64) Scaling {
	root := math.Sqrt(load)
	return Scaling{Gamma: (n.Capacity - load) / root, Theta: (1 - n.Efficiency) * root}
}

func (s Scaling) validate() error {
	if sum := s.Gamma + s.Theta; math.IsNaN(sum) || math.IsInf(sum, 0) || s.Theta < 0 {
		return fmt.Errorf("γ is %g and θ is %g; both must be finite, and θ not negative", s.Gamma, s.Theta)
	}
	return nil
}

// stable checks that an open limit has a steady state.
func (s Scaling) stable() error {
	if s.Gamma <= s.Theta {
		return fmt.Errorf("it needs γ > θ for a steady state, and they are %.4g and %.4g", s.Gamma, s.Theta)
	}
	return s.validate()
}
