package switchmodel

import (
	"math"

	"github.com/weir/weir/engine"
)

// Class is the flows of a [MaxMin] network that always have the same rate.
type Class struct {
	Route    []int // indices of links
	Weight   float64
	Peak     float64 // may be +Inf, unless Rigid
	Rigid    bool    // its flows take their peak first, and the others share what is left
	Finisher Finisher

	flows int
	rate  float64
	clock virtualClock
}

// Flows returns the number of active flows.
func (c *Class) Flows() int { return c.flows }

// Rate returns the rate of each active flow.
func (c *Class) Rate() float64 { return c.rate }

// MaxMin is links that classes of flows share by weighted max-min fairness. An
// event costs time in the classes and links, and O(log n) in the transfers.
type MaxMin struct {
	timer     engine.Timer // for the next transfer to end
	ending    *Class       // whose it is
	scheduler *engine.Scheduler
	changed   engine.Time
	changing  func()
	classes   []*Class
	links     []sharedLink
	unsettled []*Class // scratch
}

// NewMaxMin returns a network with no active flows. It calls changing just
// before any rate changes.
func NewMaxMin(s *engine.Scheduler, links []FluidLink, classes []*Class, changing func()) *MaxMin {
	m := &MaxMin{scheduler: s, changing: changing, classes: classes}
	for _, l := range links {
		m.links = append(m.links, sharedLink{FluidLink: l})
	}
	m.timer.Handler = (*maxMinEnd)(m)
	return m
}

// Add starts a transfer in a class.
func (m *MaxMin) Add(c *Class, flow int, bits float64) {
	m.advance()
	c.clock.add(flow, bits)
	c.flows++
	m.share()
}

// Adjust adds to each of some classes so many flows with no end of their own,
// or takes them away.
func (m *MaxMin) Adjust(flows int, classes ...*Class) {
	m.advance()
	for _, c := range classes {
		c.flows += flows
	}
	m.share()
}

// Congested reports whether the peaks of a link's flows exceed its capacity.
func (m *MaxMin) Congested(link int) bool { return m.links[link].Congested(m.links[link].demand) }

func (m *MaxMin) advance() {
	m.changing()
	now := m.scheduler.Now()
	elapsed := m.scheduler.Seconds(now - m.changed)
	for _, c := range m.classes {
		c.clock.served += elapsed * c.rate
	}
	m.changed = now
}

// share sets every rate, and the timer for the transfer that then ends first.
func (m *MaxMin) share() {
	m.fill()
	soonest := math.Inf(1)
	for _, c := range m.classes {
		if c.clock.ends.Len() > 0 && c.rate > 0 {
			if left := c.clock.left() / c.rate; left < soonest {
				soonest, m.ending = left, c
			}
		}
	}
	if math.IsInf(soonest, 1) {
		m.scheduler.Stop(&m.timer)
		return
	}
	m.scheduler.Set(&m.timer, m.scheduler.After(soonest))
}

type maxMinEnd MaxMin

func (e *maxMinEnd) Fire() {
	m, c := (*MaxMin)(e), e.ending
	m.advance()
	flow := c.clock.pop()
	c.flows--
	m.share()
	c.Finisher.Finish(flow)
}
