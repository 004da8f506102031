package peb

import (
	"fmt"
	"math"

	"github.com/weir/weir/validate/internal/numeric"
)

// GEM is Cohen's generalized Engset model, the chain on (i ports switching,
// j ports discarding). It is exact with no buffer and exponential sizes and
// idle times. By Little's law the loss is E[j] over the mean of i + j.
//
// The number of busy ports, i + j, is binomial, and the chain leaves out only
// the values that [Switch.busyRange] finds negligible.
func GEM(s Switch, load float64) (Result, error) {
	if err := s.check(load); err != nil {
		return Result{}, err
	}
	if s.Buffer > 0 {
		return Result{}, fmt.Errorf("it needs a switch with no buffer, not %d places", s.Buffer)
	}
	if s.lossless() {
		return Result{Utilization: min(load, 1)}, nil
	}
	g := gem{Switch: s, rate: 1 / s.idle(load)}
	g.least, g.most = s.busyRange(load)
	levels, width := g.most-max(g.least, s.Channels)+1, min(s.Channels, g.most-g.least)+1
	if states := float64(levels) * float64(width); states > maxStates {
		return Result{}, fmt.Errorf("its chain would have %.2g states, and the limit is %.2g", states, maxStates)
	}
	g.flow, g.exit = make([]float64, width), make([]float64, width)
	loss := min(g.meanDiscarding()/(load*float64(s.Channels)), 1)
	return Result{Loss: loss, Utilization: min(load*(1-loss), 1)}, nil
}

const (
	maxStates  = 2e8 // a few seconds' work
	negligible = 1e-20
)

// busyRange returns the numbers of busy ports beyond which the binomial law is
// negligible: below, against its mode, and above, against its greatest term
// among those that cause loss.
func (s Switch) busyRange(load float64) (least, most int) {
	rate := 1 / s.idle(load)
	ratio := func(n int) float64 { return float64(s.Inputs-n) * rate / float64(n+1) } // p(n+1)/p(n)
	least = min(int(float64(s.Inputs+1)*s.activity(load)), s.Inputs)
	most = max(least, s.Channels+1)
	for p := 1.0; least > 0 && p > negligible; least-- {
		p /= ratio(least - 1)
	}
	for p := 1.0; most < s.Inputs && p > negligible; most++ {
		p *= ratio(most)
	}
	return least, most
}

// gem solves the chain one level j at a time, from the top. A level is left
// upwards only from i = K, so the level above fixes π(K, j), and what remains
// is a tridiagonal system. No step subtracts, so rare states keep their digits.
type gem struct {
	Switch
	rate        float64 // λ
	least, most int     // the range of i + j

	// Both are indexed by K − i.
	flow []float64 // how the flow from the level above is spread; then π(i, j)/π(K, j)
	exit []float64 // the rate of leaving i upwards or for the level below
}

// meanDiscarding returns E[j].
func (g *gem) meanDiscarding() float64 {
	logMass, logMoment := math.Inf(-1), math.Inf(-1)
	logFull := 0.0 // of π(K, j), up to a constant
	inflow := 0.0  // from the level above, over π(K, j)
	for j := g.most - g.Channels; ; j-- {
		mass, leaving := g.solveLevel(j, inflow)
		logLevel := logFull + math.Log(mass)
		logMass = numeric.LogAdd(logMass, logLevel)
		if j > 0 {
			logMoment = numeric.LogAdd(logMoment, logLevel+math.Log(float64(j)))
		}
		if j == max(g.least-g.Channels, 0) {
			return math.Exp(logMoment - logMass)
		}
		// What goes down from j must come up from (K, j−1).
		up := g.birth(g.Channels + j - 1)
		logFull += math.Log(float64(j) * leaving / up)
		inflow = up / leaving
	}
}

// birth returns the arrival rate while n ports are busy.
func (g *gem) birth(n int) float64 { return float64(g.Inputs-n) * g.rate }

// solveLevel replaces flow, which holds the level above, with level j. It
// returns the level's mass, and that of its states that lead to the level
// below, both over π(K, j).
func (g *gem) solveLevel(j int, inflow float64) (mass, leaving float64) {
	k, lowest := g.Channels, max(g.least-j, 0)
	carried, lost := 0.0, 0.0 // what the states below pass up, and their chance of leaving the level first
	for i := lowest; i < k; i++ {
		birth, leak := g.birth(i+j), float64(j)+float64(i)*lost
		if i+j == g.least {
			leak = 0
		}
		g.exit[k-i] = birth + leak
		g.flow[k-i] = (inflow*g.flow[k-i] + carried) / g.exit[k-i]
		carried, lost = birth*g.flow[k-i], leak/g.exit[k-i]
	}
	g.flow[0], mass = 1, 1
	for i := k - 1; i >= lowest; i-- {
		g.flow[k-i] += g.flow[k-i-1] * (float64(i+1) / g.exit[k-i])
		leaving = mass
		mass += g.flow[k-i]
	}
	if lowest+j > g.least {
		leaving = mass
	}
	return mass, leaving
}
