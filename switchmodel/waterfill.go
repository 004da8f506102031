package switchmodel

import (
	"math"
	"slices"
)

// sharedLink is a link during water-filling.
type sharedLink struct {
	FluidLink
	demand float64 // the peaks of its active flows
	rigid  float64 // those of its rigid flows alone
	spare  float64 // what no settled class has taken
	weight float64 // of the flows whose rate is not settled
}

// fill gives every class its weighted max-min rate. A common level rises, with
// each flow at weight × level, and a flow settles when it reaches its peak or
// one of its links fills.
func (m *MaxMin) fill() {
	m.measureDemand()
	unsettled := m.unsettled[:0]
	for _, c := range m.classes {
		switch {
		case c.flows == 0:
		case c.Rigid:
			m.settle(c, c.Peak*m.passes(c))
		default:
			unsettled = append(unsettled, c)
		}
	}
	m.unsettled = unsettled

	for len(unsettled) > 0 {
		level, bottleneck := m.firstToFill(unsettled)
		rest := unsettled[:0]
		for _, c := range unsettled {
			if c.Peak <= c.Weight*level {
				m.settle(c, c.Peak)
			} else {
				rest = append(rest, c)
			}
		}
		if len(rest) == len(unsettled) { // otherwise the links have more to give
			rest = rest[:0]
			for _, c := range unsettled {
				if slices.Contains(c.Route, bottleneck) {
					m.settle(c, c.Weight*level)
				} else {
					rest = append(rest, c)
				}
			}
		}
		unsettled = rest
	}
}

func (m *MaxMin) measureDemand() {
	for i := range m.links {
		m.links[i].demand, m.links[i].rigid = 0, 0
	}
	for _, c := range m.classes {
		if c.flows == 0 {
			continue
		}
		demand := float64(c.flows) * c.Peak
		for _, i := range c.Route {
			m.links[i].demand += demand
			if c.Rigid {
				m.links[i].rigid += demand
			}
		}
	}
	for i := range m.links {
		m.links[i].spare = m.links[i].usable(m.links[i].demand)
	}
}

// passes returns the share of a rigid class's traffic that its route delivers.
func (m *MaxMin) passes(c *Class) float64 {
	share := 1.0
	for _, i := range c.Route {
		l := &m.links[i]
		share = min(share, l.usable(l.demand)/l.rigid)
	}
	return share
}

// firstToFill returns the link that fills at the lowest level, and that level.
func (m *MaxMin) firstToFill(unsettled []*Class) (level float64, link int) {
	for i := range m.links {
		m.links[i].weight = 0
	}
	for _, c := range unsettled {
		for _, i := range c.Route {
			m.links[i].weight += float64(c.flows) * c.Weight
		}
	}
	level = math.Inf(1)
	for i := range m.links {
		if l := &m.links[i]; l.weight > 0 && l.spare < level*l.weight {
			level, link = l.spare/l.weight, i
		}
	}
	return max(level, 0), link
}

func (m *MaxMin) settle(c *Class, rate float64) {
	c.rate = rate
	for _, i := range c.Route {
		m.links[i].spare -= float64(c.flows) * rate
	}
}
