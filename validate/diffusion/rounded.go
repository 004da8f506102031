package diffusion

import (
	"cmp"
	"errors"
	"math"
	"sort"
)

// maxStates bounds the counts in a law that is read off a density.
const maxStates = 2e6

// OpenLaw returns the law of N = n + x√n at a node with the load n, for a limit
// from [Scaling.Open]. N is rounded to the nearest count, and cut at 0.
func (l Limit) OpenLaw(n Node, load float64) (Law, error) {
	if err := cmp.Or(n.carries(load), positive("the decay of the limit's tail", l.congested.slope)); err != nil {
		return Law{}, err
	}
	r, last := rounding{l.CDF, l.Tail, load, math.Sqrt(load)}, n.fit()+1
	law, err := r.law(n, last)
	if err != nil {
		return Law{}, err
	}
	law.tail = geometric{from: last + 1, mass: r.above(last), gap: -math.Expm1(-l.congested.slope / r.scale)}
	return law.normalized(), nil
}

// OnOffLaw returns the law of N = Sρ + x√S at a node, for a limit from
// [Scaling.OnOff]. N is rounded to the nearest count, and cut at 0 and S.
func (l Limit) OnOffLaw(n Node, o OnOff) (Law, error) {
	if err := cmp.Or(n.validate(), o.validate()); err != nil {
		return Law{}, err
	}
	r := rounding{l.CDF, l.Tail, o.Load(), math.Sqrt(float64(o.Sources))}
	law, err := r.law(n, o.Sources-1)
	if err != nil {
		return Law{}, err
	}
	law.add(o.Sources, r.above(o.Sources-1))
	return law.normalized(), nil
}

// rounding turns a continuous x into the count nearest to centre + scale·x.
type rounding struct {
	cdf, tail     func(x float64) float64
	centre, scale float64
}

func (r rounding) upper(k int) float64 { return (float64(k) + 0.5 - r.centre) / r.scale }

func (r rounding) above(k int) float64 { return r.tail(r.upper(k)) }

// law returns the weights of the counts up to last. It follows the upper tail
// all the way, since rare congestion lies there, but not the lower.
func (r rounding) law(n Node, last int) (Law, error) {
	first := sort.Search(last, func(k int) bool { return r.cdf(r.upper(k)) > unseen })
	last = sort.Search(last, func(k int) bool { return r.above(k) < negligible })
	if last-first > maxStates {
		return Law{}, errors.New("its law spans too many counts to be listed")
	}
	law, left := Law{node: n}, 1.0
	for k := first; k <= last; k++ {
		above := r.above(k)
		law.add(k, left-above)
		left = above
	}
	return law, nil
}
