package peb

import "math"

// chain is a birth-death chain that is built state by state, as in Erlang's
// recursion. It stays normalized, so nothing overflows, and it stores no states.
type chain struct {
	top     float64 // probability of the last state
	birth   float64 // arrival rate in that state
	busy    float64 // mean number of busy channels
	offered float64 // mean arrival rate
}

func newChain(birth float64) chain { return chain{top: 1, birth: birth, offered: birth} }

// tiny is the least probability that is told from zero. Arithmetic on smaller
// ones is slow, and loses digits.
const tiny = 1e-305

// add appends a state with so many busy channels, and the given arrival rate.
func (c *chain) add(busy, birth float64) {
	odds := c.top * (c.birth / busy)
	if odds < tiny {
		odds = 0
	}
	old := 1 / (1 + odds)
	c.top = odds * old
	c.mix(old, c.top, busy, birth)
}

// repeat appends n states like the last one. They form a geometric series, so
// a large buffer costs no more than a small one.
func (c *chain) repeat(n int, busy float64) {
	if n == 0 || c.top == 0 {
		return
	}
	// The weights are top·r, …, top·rⁿ, summed here from the largest.
	count, logR := float64(n), math.Log(c.birth/busy)
	sum := count
	if logR != 0 {
		sum = math.Expm1(-count*math.Abs(logR)) / math.Expm1(-math.Abs(logR))
	}
	logOdds := math.Log(c.top*sum) + max(logR, count*logR)
	added := 1 / (1 + math.Exp(-logOdds))
	c.top = added / sum * math.Exp(min((count-1)*logR, 0))
	c.mix(1/(1+math.Exp(logOdds)), added, busy, c.birth)
}

// mix updates the means, given the probabilities of the old and added states.
func (c *chain) mix(old, added, busy, birth float64) {
	c.busy = old*c.busy + added*busy
	c.offered = old*c.offered + added*birth
	c.birth = birth
}

// loss returns the share of arrivals that find the last state, (25).
func (c chain) loss() float64 { return min(c.top*(c.birth/c.offered), 1) }

func (c chain) result(s Switch) Result {
	return Result{Loss: c.loss(), Utilization: min(c.busy/float64(s.Channels), 1)}
}
