package overrun

import (
	"errors"
	"fmt"
	"math"
)

// Saddle is a population tilted by exp(s*Λ) so that its mean is the capacity.
// With μ(s) = ln E[exp(sΛ)], (1), that is where μ′(s*) = C.
type Saddle struct {
	Tilt     float64 // s*, per unit of rate
	Exponent float64 // μ(s*) − s*C, the logarithm of the Chernoff bound
	Variance float64 // μ″(s*), (2), the variance of the tilted total
}

// Saddle finds the saddle point, which exists for E[Λ] < C < [Population.Max].
func (p Population) Saddle(capacity float64) (Saddle, error) {
	if err := p.check(capacity); err != nil {
		return Saddle{}, err
	}
	if mean, _ := p.Moments(); capacity <= mean*(1+slack) {
		return Saddle{}, fmt.Errorf("it needs a mean rate below the capacity, and the mean is %.6g against %.6g", mean, capacity)
	}
	if p.Fits(capacity) {
		return Saddle{}, errors.New("the peaks together do not exceed the capacity, so there is no saddle point")
	}
	return p.saddle(capacity), nil
}

// saddle solves μ′(s) = C by Newton's method, halving the bracket whenever a
// step would leave it. It stays at s = 0 if the mean is not below the capacity.
func (p Population) saddle(capacity float64) Saddle {
	largest := 0.0
	for _, c := range p {
		if !c.silent() {
			largest = max(largest, c.Peak)
		}
	}
	s, low, high := 0.0, 0.0, math.Inf(1)
	for {
		mean, variance := p.tiltedMoments(s)
		if mean < capacity {
			low = s
		} else {
			high = s
		}
		next := s + (capacity-mean)/variance
		if reach := 2*s + 1/largest; math.IsInf(high, 1) {
			next = min(next, reach) // a rare source makes the first steps far too long
		} else if !(low < next && next < high) {
			next = low + (high-low)/2
		}
		if math.Abs(mean-capacity) <= 1e-15*capacity || !(low < next && next < high) {
			exponent, _ := p.exponent(s, capacity)
			return Saddle{s, min(exponent, 0), variance}
		}
		s = next
	}
}

// tiltedMoments returns μ′(s) and μ″(s).
func (p Population) tiltedMoments(s float64) (mean, variance float64) {
	for _, c := range p {
		if !c.silent() {
			on, off := c.tilt(s)
			mean += float64(c.Count) * on * c.Peak
			variance += float64(c.Count) * on * off * c.Peak * c.Peak
		}
	}
	return mean, variance
}

// tilt returns a source's tilted probabilities of sending and not, for s ≥ 0.
func (c Class) tilt(s float64) (on, off float64) {
	off = (1 - c.On) * math.Exp(-s*c.Peak)
	return c.On / (c.On + off), off / (c.On + off)
}

// pinned reports whether the tilt is so strong that the class is mostly sending
// and its μᵢ(s) is nearly s·r. Its peaks are then better taken from the capacity
// first, or μ(s) − sC would be the difference of two huge numbers.
func (c Class) pinned(s float64) bool {
	on, off := c.tilt(s)
	return s*c.Peak > 30 && on > off
}

// exponent returns μ(s) − sC, and the capacity less the peaks of the pinned classes.
func (p Population) exponent(s, capacity float64) (exponent, room float64) {
	room = capacity
	for _, c := range p {
		switch n, x := float64(c.Count), s*c.Peak; {
		case c.silent():
		case c.pinned(s):
			room -= n * c.Peak
			exponent += n * math.Log(c.On+(1-c.On)*math.Exp(-x))
		default:
			exponent += n * math.Log1p(c.On*math.Expm1(x))
		}
	}
	return exponent - s*room, room
}

// Chernoff returns exp(μ(s*) − s*C), which P(Λ > C) never exceeds. Half of it
// is (9), an upper bound on [Saddle.Saddlepoint].
func (s Saddle) Chernoff() float64 { return math.Exp(s.Exponent) }

// Saddlepoint returns (7), the Chernoff bound times exp(x²/2)·Φ(−x), where
// x = s*√μ″(s*). It is for many sources, none of which dominates.
func (s Saddle) Saddlepoint() float64 {
	x := s.Tilt * math.Sqrt(s.Variance)
	if x < 30 {
		return s.Chernoff() * (math.Exp(x*x/2) * math.Erfc(x/math.Sqrt2) / 2)
	}
	// The factors are about to overflow, but the series of their product is good to 2e-12.
	y := 1 / (x * x)
	return s.Asymptotic() * (1 - y*(1-3*y*(1-5*y*(1-7*y))))
}

// Coefficient returns 1/(s*√(2πμ″(s*))), the factor of the Chernoff bound in (10).
func (s Saddle) Coefficient() float64 { return 1 / (s.Tilt * math.Sqrt(2*math.Pi*s.Variance)) }

// Asymptotic returns (10), the Chernoff bound times [Saddle.Coefficient]. It is
// also (8), an upper bound on [Saddle.Saddlepoint]. It is meant for a capacity
// two standard deviations or more above the mean; near the mean it grows
// without limit, and is cut at 1.
func (s Saddle) Asymptotic() float64 { return min(s.Chernoff()*s.Coefficient(), 1) }
