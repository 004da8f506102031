// Package peb holds the models of Wong and others, "Towards a Bufferless
// Optical Internet": the loss of a DWDM switch under a given load, and the load
// at which greedy TCP flows settle. Equation numbers are the paper's. Time is
// counted in packet times, so that μ = 1.
package peb

import "fmt"

// Switch is one output trunk, and the input ports that send to it.
type Switch struct {
	Inputs   int // M
	Channels int // K
	Buffer   int // B, the waiting places that the channels share
}

// Result is what a model says of a switch.
type Result struct {
	Loss        float64 // 0 if it is below about 1e-300
	Utilization float64
}

// Model is an open-loop model, such as [PEB]. Its load is offered per channel,
// A = Mλ/(K(λ+μ)) by (13), where 1/λ is a port's mean idle time; 0 < A ≤ M/K.
type Model func(s Switch, load float64) (Result, error)

// MaxLoad returns the load of ports that never idle.
func (s Switch) MaxLoad() float64 { return float64(s.Inputs) / float64(s.Channels) }

// activity returns the share of time in which a port is busy, p̂ of (14).
func (s Switch) activity(load float64) float64 { return min(load/s.MaxLoad(), 1) }

// idle returns a port's mean idle time, kept off zero so that λ is finite.
func (s Switch) idle(load float64) float64 { return max(s.MaxLoad()/load-1, 1e-100) }

// lossless reports whether every port has a channel to itself.
func (s Switch) lossless() bool { return s.Inputs <= s.Channels }

// leastLoad keeps a port's idle time finite.
const leastLoad = 1e-100

func (s Switch) check(load float64) error {
	if s.Inputs < 1 || s.Channels < 1 || s.Buffer < 0 {
		return fmt.Errorf("it needs 1 or more inputs and channels and 0 or more places, not %d, %d and %d",
			s.Inputs, s.Channels, s.Buffer)
	}
	if !(load >= leastLoad && load <= s.MaxLoad()*(1+1e-12)) {
		return fmt.Errorf("it needs a load from %g up to inputs/channels = %g, not %g", leastLoad, s.MaxLoad(), load)
	}
	return nil
}
