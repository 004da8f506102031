package diffusion

import (
	"cmp"
	"fmt"
	"math"

	"github.com/weir/weir/validate/internal/numeric"
)

// Limit is the steady state of a one-dimensional diffusion limit x. Its density
// is continuous: normal up to the edge of congestion, and normal or exponential
// beyond.
type Limit struct {
	edge            float64
	free, congested piece
}

// Open returns the limit of x = (N − n)/√n for renewal arrivals of peakedness
// z > 0 and γ > θ. It is (20) for Poisson arrivals (z = 1), and (26) for
// exponential sizes (z = (1 + c²ₐ)/2); with z from (38) it is the heuristic (37).
func (s Scaling) Open(z float64) (Limit, error) {
	if err := cmp.Or(s.stable(), positive("the peakedness", z)); err != nil {
		return Limit{}, err
	}
	return join(s.Gamma, z, piece{slope: (s.Gamma - s.Theta) / z}), nil
}

// OnOff returns the limit of x = (N − Sρ)/√S for ON-OFF sources of activity
// 0 < ρ < 1, (10) to (13).
func (s Scaling) OnOff(rho float64) (Limit, error) {
	if !(rho > 0 && rho < 1) {
		return Limit{}, fmt.Errorf("it needs sources that are on for only a part of the time, and ρ is %g", rho)
	}
	if err := s.validate(); err != nil {
		return Limit{}, err
	}
	edge, centre := s.Gamma*math.Sqrt(rho), (s.Theta-s.Gamma)*(1-rho)/math.Sqrt(rho)
	return join(edge, rho*(1-rho), piece{slope: (edge - centre) / (1 - rho), curve: 1 / (1 - rho)}), nil
}

// join puts a centred normal density before the edge, and makes both pieces
// meet there, (12), with a total of 1, (13).
func join(edge, variance float64, congested piece) Limit {
	free := piece{slope: -edge / variance, curve: 1 / variance}
	logOdds := congested.logArea() - free.logArea()
	free.logMass, congested.logMass = -numeric.LogAdd(0, logOdds), -numeric.LogAdd(0, -logOdds)
	return Limit{edge, free, congested}
}

// Density returns p(x).
func (l Limit) Density(x float64) float64 {
	if x < l.edge {
		return l.free.density(l.edge - x)
	}
	return l.congested.density(x - l.edge)
}

// CDF returns the probability of x or less.
func (l Limit) CDF(x float64) float64 {
	if x < l.edge {
		return l.free.beyond(l.edge - x)
	}
	return 1 - l.Tail(x)
}

// Tail returns the probability of more than x.
func (l Limit) Tail(x float64) float64 {
	if x < l.edge {
		return min(l.Congestion()+l.free.within(l.edge-x), 1)
	}
	return l.congested.beyond(x - l.edge)
}

// Congestion returns the probability beyond the edge: (23), (41) or (46).
func (l Limit) Congestion() float64 { return math.Exp(l.congested.logMass) }

// Mean returns x̄, (39).
func (l Limit) Mean() float64 {
	free := math.Exp(l.free.logMass)
	return l.Congestion()*(l.edge+l.congested.mean()) - free*l.free.shift()
}

// Headroom returns the mean distance of x below the edge, counting 0 above it:
// the scaled capacity that lies idle.
func (l Limit) Headroom() float64 { return math.Exp(l.free.logMass) * l.free.mean() }

// piece is a density proportional to exp(−slope·d − curve·d²/2) at a distance
// d ≥ 0 from the edge.
type piece struct {
	slope, curve float64
	logMass      float64
}

// logArea returns the logarithm of the integral of exp(−slope·d − curve·d²/2).
func (p piece) logArea() float64 {
	if p.curve == 0 {
		return -math.Log(p.slope)
	}
	root := math.Sqrt(p.curve)
	return logMills(p.slope/root) - math.Log(root)
}

func (p piece) density(d float64) float64 {
	if p.curve == 0 {
		return p.slope * p.beyond(d)
	}
	root := math.Sqrt(p.curve)
	u := p.slope/root + d*root
	return root * math.Exp(p.logMass-u*u/2-logRootTwoPi-logQ(p.slope/root))
}

// logShare returns the logarithm of the share of the piece that lies beyond d.
func (p piece) logShare(d float64) float64 {
	if p.curve == 0 {
		return -p.slope * d
	}
	root := math.Sqrt(p.curve)
	return min(logQ(p.slope/root+d*root)-logQ(p.slope/root), 0)
}

func (p piece) beyond(d float64) float64 { return math.Exp(p.logMass + p.logShare(d)) }

func (p piece) within(d float64) float64 { return -math.Exp(p.logMass) * math.Expm1(p.logShare(d)) }

// shift returns how far the cut at the edge moves the mean of a normal piece.
func (p piece) shift() float64 { return math.Exp(-p.logArea()) / p.curve }

// mean returns the mean distance from the edge.
func (p piece) mean() float64 {
	if p.curve == 0 {
		return 1 / p.slope
	}
	return p.shift() - p.slope/p.curve
}

const (
	logRootTwoPi = 0.9189385332046728
	// farTail is where Q nears underflow, and its series is exact to 1e-14.
	farTail = 35
)

// logQ returns the logarithm of the standard normal tail.
func logQ(x float64) float64 {
	switch {
	case x > farTail:
		return logMills(x) - x*x/2 - logRootTwoPi
	case x < 0:
		return math.Log1p(-math.Erfc(-x/math.Sqrt2) / 2)
	}
	return math.Log(math.Erfc(x/math.Sqrt2) / 2)
}

// logMills returns the logarithm of Mills's ratio, the normal tail over the density.
func logMills(x float64) float64 {
	if x > farTail {
		w := 1 / (x * x)
		return math.Log1p(-w*(1-3*w*(1-5*w*(1-7*w*(1-9*w))))) - math.Log(x)
	}
	return logQ(x) + x*x/2 + logRootTwoPi
}
