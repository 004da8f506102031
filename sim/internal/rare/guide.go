package rare

import "math"

// guide scores a state by roughly the logarithm of the losses that it leads to.
// A poor score costs time but biases nothing.
//
// The number of packets alone is a poor score for a buffer, which overflows in
// two phases: long packets hold up the channels, then many arrive behind them.
// With M ports, K channels and idle rate λ, put
//
//	r = K/(λ(M−K)),  θ = (r−1)(λ+1/r),  z = r(1+λ(r−1)).
//
// Split the queue anywhere. Give each packet ahead of the split a factor
// exp(θ·stored), each one behind it z, and either r instead of 1 or z while it is
// being received. The product is a martingale while the channels stay busy and
// nothing is lost. The score takes the split that makes it greatest.
type guide struct {
	floor             int       // the packets present when all is calm: their mean with no waiting, rounded down
	channels          []float64 // the score of so many busy channels
	logR, theta, logZ float64
	nearCalm          float64 // ≥ 1; corrects for the ease of falling back to the floor
	sizes             float64 // how far known sizes count, from 0 to 1
	holder            float64 // the worth of a place kept by a packet that is leaving
}

// newGuide needs more ports than channels, and a load under 1.
func newGuide(sw *Switch) guide {
	// odds is the rate at which n packets become fewer over that at which they become more.
	odds := func(n int) float64 { return float64(n) / (sw.IdleRate * float64(sw.Ports-n)) }
	r := odds(sw.Channels)
	g := guide{
		floor:    int(sw.offered()),
		channels: make([]float64, sw.Channels+1),
		logR:     math.Log(r),
		theta:    (r - 1) * (sw.IdleRate + 1/r),
		logZ:     math.Log(r * (1 + sw.IdleRate*(r-1))),
	}
	// The gambler's ruin: the chance of climbing from n is in proportion to the sum of the products of odds.
	share := 1.0 // of the last product in that sum
	for n := g.floor + 1; n < sw.Channels; n++ {
		growth := 1 + share*odds(n)
		g.channels[n+1] = g.channels[n] + math.Log(growth)
		share *= odds(n) / growth
	}
	g.nearCalm = max(share*r/(r-1), 1)
	g.sizes = 1
	return g
}

// top returns about the score at which packets are lost.
func (g *guide) top(sw *Switch) float64 {
	return g.channels[sw.Channels] + math.Log(g.nearCalm) + float64(sw.Places)*g.logZ
}

func (g *guide) score(s *state) float64 {
	score := g.channels[s.busy()]
	if len(s.late) == 0 {
		return score
	}
	ahead := -g.logR * float64(s.sending-s.holding) // the busy channels have been given r each
	for _, p := range s.late[:s.sending] {
		ahead += g.theta * p.stored
	}
	best := ahead
	for _, p := range s.late[s.sending:] {
		ahead += g.theta * p.stored
		if !p.receiving {
			ahead -= g.logZ
		}
		if ahead > best {
			best = ahead
		}
	}
	receiving := s.filling - s.holding
	queue := g.logR*float64(receiving) + g.logZ*float64(s.waiting()-receiving) + g.sizes*best + g.holder*float64(s.holding)
	if queue > 0 {
		queue += math.Log(g.nearCalm - (g.nearCalm-1)*math.Exp(-queue))
	}
	return score + queue
}

// patience returns how long the score may go unchecked, as it grows with the stored bits.
func (g *guide) patience(s *state) float64 {
	growth := s.filling - s.sending
	if growth <= 0 {
		return math.Inf(1)
	}
	return 0.5 / (g.theta * float64(growth))
}
