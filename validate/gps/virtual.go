package gps

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/weir/weir/validate/internal/numeric"
)

// Site is Poisson visits whose transfers all take one route.
type Site struct {
	Route  []int   // indices of links
	Load   float64 // data offered per unit of time
	Weight float64 // of each transfer; 1/RTT for TCP
	Peak   float64 // of each transfer; 0 means no limit
}

// FixedPoint is a network seen as one virtual link for each site.
type FixedPoint struct {
	Queues []Queue // each site on its virtual link

	// Limited is the share of time in which each site gets less than it would
	// alone, and Congestion that in which each link is congested. A share
	// below Resolution is known only to be small.
	Limited, Congestion []float64
	Resolution          float64

	// Sampled says that there were too many states to enumerate. Then Error is
	// the greatest relative standard error that sampling leaves in a site's
	// mean number active. It says nothing of the approximation's own error.
	Sampled bool
	Error   float64
}

// VirtualLinks approximates sites that share links of the given capacities by
// weighted max-min fairness (section IV). It takes the sites' counts X to be
// independent, each that of a [Queue] on a virtual link, and finds the virtual
// capacities at which the real links carry every site's load:
//
//	E[φᵢ(X)] = ρᵢ,
//
// where φ is the [MaxMin] allocation. That is the fixed point of Algorithm 1,
// which itself diverges under heavy load; Newton's method finds it here. The
// same input always gives the same result.
func VirtualLinks(capacities []float64, sites []Site) (FixedPoint, error) {
	n, err := newNetwork(capacities, sites)
	if err != nil {
		return FixedPoint{}, err
	}
	return n.solve(effort{states: maxEntries / 2 / len(sites), samples: sampleSize(len(sites))})
}

// network is a checked input of VirtualLinks.
type network struct {
	links []Link
	flows []Flow  // one for each site
	alone []Queue // each site on the narrowest link of its route
}

func newNetwork(capacities []float64, sites []Site) (network, error) {
	if len(sites) == 0 {
		return network{}, errors.New("there are no sites; give one or more")
	}
	var n network
	for i, c := range capacities {
		if err := positive("capacity", c); err != nil {
			return network{}, fmt.Errorf("link %d: %w", i, err)
		}
		n.links = append(n.links, Link{Capacity: c})
	}
	loads := make([]float64, len(capacities))
	for i, s := range sites {
		if err := n.add(s, loads); err != nil {
			return network{}, fmt.Errorf("site %d: %w", i, err)
		}
	}
	for i, load := range loads {
		if load >= capacities[i] {
			return network{}, fmt.Errorf("link %d: a load of %g has no steady state on a capacity of %g", i, load, capacities[i])
		}
	}
	return n, nil
}

// add appends a site, and adds its load to the links' loads.
func (n *network) add(s Site, loads []float64) error {
	f := Flow{Route: s.Route, Weight: s.Weight, Peak: s.Peak}
	if err := cmp.Or(f.check(len(n.links)), positive("load", s.Load)); err != nil {
		return err
	}
	narrowest := math.Inf(1)
	for _, l := range s.Route {
		narrowest = min(narrowest, n.links[l].Capacity)
		loads[l] += s.Load
	}
	q, err := NewQueue(Link{Capacity: narrowest}, s.Peak, s.Load)
	n.flows, n.alone = append(n.flows, f), append(n.alone, q)
	return err
}

// traffic returns the rate of k transfers together.
func (q Queue) traffic(k int) float64 {
	if k == 0 {
		return 0
	}
	return float64(k) * q.Rate(k)
}

// narrowed returns q on the link, no wider than its own, that holds the given
// mean number of transfers.
func (q Queue) narrowed(mean float64) Queue {
	if mean <= q.MeanActive() {
		return q
	}
	on := func(capacity float64) Queue { return newQueue(Link{Capacity: capacity}, q.peak, q.load) }
	return on(numeric.Bisect(q.load, q.Capacity(), func(c float64) bool { return on(c).MeanActive() <= mean }))
}

// describe returns the result for virtual links at which t balances.
func (n network) describe(t *table, queues []Queue, b balance) FixedPoint {
	f := FixedPoint{
		Queues:     queues,
		Limited:    make([]float64, len(queues)),
		Congestion: make([]float64, len(n.links)),
		Resolution: 1000 * maxUncovered,
		Sampled:    t.sampled(),
	}
	demand := make([]float64, len(n.links))
	for s, w := range b.weights {
		counts, rates := t.state(s)
		clear(demand)
		for i, k := range counts {
			if k == 0 {
				continue
			}
			if rates[i] < n.alone[i].traffic(int(k))*(1-1e-9) {
				f.Limited[i] = min(f.Limited[i]+w, 1)
			}
			for _, l := range n.flows[i].Route {
				demand[l] += float64(k) * n.alone[i].peak
			}
		}
		for l, link := range n.links {
			if link.congestedBy(demand[l]) {
				f.Congestion[l] = min(f.Congestion[l]+w, 1)
			}
		}
	}
	if f.Sampled {
		f.Resolution = 400 / float64(len(b.weights)) // 400 hits give about 5%
		f.Error = n.samplingError(t, b)
	}
	return f
}
