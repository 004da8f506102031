package diffusion

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/weir/weir/validate/internal/numeric"
)

// Poisson returns the exact law for Poisson arrivals, the chain (15) and (16).
// The load is λ/μ, and must be below βC. The law holds for any distribution of
// sizes (section IV).
func (n Node) Poisson(load float64) (Law, error) {
	if err := n.carries(load); err != nil {
		return Law{}, err
	}
	fit := n.fit()
	logWeight := func(k int) float64 { return float64(k)*math.Log(load) - numeric.LogFactorial(float64(k)) }
	free := stretch{
		last: fit, mode: min(int(load), fit),
		ratio: func(k int) float64 { return load / float64(k+1) },
	}
	law := Law{node: n}
	law.addStretch(free, 1)
	spare := n.congestedRate() - load
	law.tail = geometric{
		from: fit + 1,
		mass: math.Exp(logWeight(fit)-logWeight(free.mode)) * load / spare,
		gap:  spare / n.congestedRate(),
	}
	return law.normalized(), nil
}

// OnOff is a fixed population in which each source idles, then transfers a file.
type OnOff struct {
	Sources int     // S
	Ratio   float64 // λ/μ: a transfer's mean time at the peak over the mean idle time; +Inf with no idling
}

// Activity returns ρ = λ/(λ+μ), the share of time that a source is on when it
// has its peak.
func (o OnOff) Activity() float64 { return 1 / (1 + 1/o.Ratio) }

// Load returns Sρ.
func (o OnOff) Load() float64 { return float64(o.Sources) * o.Activity() }

func (o OnOff) validate() error {
	if o.Sources < 1 || o.Sources > maxFlows {
		return fmt.Errorf("it needs from 1 to %g sources, and there are %d", maxFlows, o.Sources)
	}
	if !(o.Ratio > 0) {
		return fmt.Errorf("λ/μ is %g; it must be above 0", o.Ratio)
	}
	return nil
}

// OnOff returns the exact law for ON-OFF sources, the chain (1) and (2). It
// holds for any distributions of sizes and idle times. With β < 1 it can have
// two modes, one on each side of C.
func (n Node) OnOff(o OnOff) (Law, error) {
	if err := cmp.Or(n.validate(), o.validate()); err != nil {
		return Law{}, err
	}
	law := Law{node: n}
	if math.IsInf(o.Ratio, 1) {
		law.add(o.Sources, 1)
		return law, nil
	}
	sources, fit, rate := float64(o.Sources), min(n.fit(), o.Sources), n.congestedRate()
	births := func(k int) float64 { return (sources - float64(k)) * o.Ratio }
	logWeight := func(k int) float64 {
		return float64(k)*math.Log(o.Ratio) - numeric.LogFactorial(sources-float64(k)) -
			numeric.LogFactorial(float64(min(k, fit))) - float64(max(k-fit, 0))*math.Log(rate)
	}
	free := stretch{
		last: fit, mode: min(int((sources+1)*o.Activity()), fit),
		ratio: func(k int) float64 { return births(k) / float64(k+1) },
	}
	if fit == o.Sources {
		law.addStretch(free, 1)
		return law.normalized(), nil
	}
	congested := stretch{
		first: fit + 1, last: o.Sources, mode: int(max(math.Ceil(sources-rate/o.Ratio), float64(fit+1))),
		ratio: func(k int) float64 { return births(k) / rate },
	}
	lead := logWeight(congested.mode) - logWeight(free.mode)
	law.addStretch(free, math.Exp(min(-lead, 0)))
	law.addStretch(congested, math.Exp(min(lead, 0)))
	return law.normalized(), nil
}

// stretch is a run of states whose probabilities fall away from one mode.
type stretch struct {
	first, last, mode int
	ratio             func(k int) float64 // P(k+1)/P(k)
}

// addStretch walks outwards from the mode, which has the given weight. Nothing
// can overflow, and the work grows with the law's width, not with the population.
func (l *Law) addStretch(s stretch, weight float64) {
	start := len(l.counts)
	l.add(s.mode, weight)
	for k, w := s.mode-1, weight; k >= s.first && w > negligible; k-- {
		w /= s.ratio(k)
		l.add(k, w)
	}
	slices.Reverse(l.counts[start:])
	slices.Reverse(l.probs[start:])
	for k, w := s.mode, weight; k < s.last && w > negligible; k++ {
		w *= s.ratio(k)
		l.add(k+1, w)
	}
}
