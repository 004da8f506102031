package peb

import "github.com/weir/weir/validate/internal/numeric"

// PEB is the packet Engset model with a buffer, (5) to (8). With i packets in
// the switch, more arrive at the rate (M − min(i, K))λ*, where the idle time
// 1/λ* = 1/λ + P/μ includes the time that a port spends discarding.
func PEB(s Switch, load float64) (Result, error) { return s.withDiscarding(load, s.engset) }

// EB is the Engset model with a buffer, (9) to (11): [PEB] with λ* = λ. It
// overstates a high loss. With no buffer it is Engset's formula.
func EB(s Switch, load float64) (Result, error) {
	if err := s.check(load); err != nil {
		return Result{}, err
	}
	return s.engset(1 / s.idle(load)).result(s), nil
}

// WZ is Wong and Zukerman's model: [PEB] with the arrival rate (M − i)λ* in
// every state, as if a port fell silent while its packet waits. It needs
// B ≪ M − K, and loses nothing once K + B ≥ M.
func WZ(s Switch, load float64) (Result, error) { return s.withDiscarding(load, s.silenced) }

// MMKB is the M/M/K/(K+B) queue, (12): the limit of [PEB] as M grows at a
// fixed load. It needs M ≫ K + B.
func MMKB(s Switch, load float64) (Result, error) {
	if err := s.check(load); err != nil {
		return Result{}, err
	}
	rate := load * float64(s.Channels)
	c := newChain(rate)
	for i := 1; i <= s.Channels && c.top > 0; i++ {
		c.add(float64(i), rate)
	}
	c.repeat(s.Buffer, float64(s.Channels))
	return c.result(s), nil
}

// engset returns the chain (6), in which each idle port sends at the given rate.
func (s Switch) engset(rate float64) chain {
	c := s.ports(min(s.Channels, s.Inputs), rate)
	if !s.lossless() {
		c.repeat(s.Buffer, float64(s.Channels))
	}
	return c
}

// silenced returns the chain of [WZ].
func (s Switch) silenced(rate float64) chain {
	return s.ports(s.Channels+min(s.Buffer, s.Inputs-s.Channels), rate)
}

// ports returns the chain on 0..last, in which every packet holds its port.
func (s Switch) ports(last int, rate float64) chain {
	c := newChain(float64(s.Inputs) * rate)
	for i := 1; i <= last && c.top > 0; i++ {
		c.add(float64(min(i, s.Channels)), float64(s.Inputs-i)*rate)
	}
	return c
}

// withDiscarding solves (5) together with the loss of a chain. A greater loss
// makes the ports slower and so the chain's loss less, which brackets the answer.
func (s Switch) withDiscarding(load float64, build func(rate float64) chain) (Result, error) {
	if err := s.check(load); err != nil {
		return Result{}, err
	}
	idle := s.idle(load)
	at := func(loss float64) chain { return build(1 / (idle + loss)) }
	most := at(0).loss()
	loss := numeric.Root(at(most).loss(), most, func(loss float64) float64 { return loss - at(loss).loss() })
	return at(loss).result(s), nil
}
