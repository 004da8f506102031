package switchmodel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/weir/weir/engine"
)

// finishLog records when each flow finished.
type finishLog struct {
	s  *engine.Scheduler
	at map[int]float64
}

func newFinishLog() *finishLog { return &finishLog{engine.New(1e9), map[int]float64{}} }

func (l *finishLog) Finish(flow int) { l.at[flow] = l.s.Seconds(l.s.Now()) }

func (l *finishLog) runTo(t *testing.T, seconds float64) {
	if _, err := l.s.Run(l.s.Ticks(seconds), math.MaxInt64); err != nil {
		t.Fatal(err)
	}
}

func TestProcessorSharingByHand(t *testing.T) {
	// Two flows fit at their peak of 5. Three congest the link, and get 9/3 each.
	log := newFinishLog()
	ps := NewProcessorSharing(log.s, FluidLink{Capacity: 10, Efficiency: 0.9}, 5, log)
	ps.Add(0, 20)
	ps.Add(1, 11)
	log.runTo(t, 1)
	ps.Add(2, 16)
	log.runTo(t, 10)
	for flow, want := range []float64{4.8, 3, 5} {
		if math.Abs(log.at[flow]-want) > 1e-8 {
			t.Errorf("flow %d finished at %g, want %g", flow, log.at[flow], want)
		}
	}
	want := []Sojourn{{0, 0, false, 5}, {1, 5, false, 0.2}, {2, 5, false, 2.8}, {3, 3, true, 2}}
	if got := slices.Collect(ps.Sojourns); !slices.EqualFunc(got, want, func(a, b Sojourn) bool {
		return a.Active == b.Active && a.Rate == b.Rate && a.Congested == b.Congested && math.Abs(a.Seconds-b.Seconds) < 1e-8
	}) {
		t.Errorf("sojourns %v, want %v", got, want)
	}
}

func TestMaxMinOnOneLinkIsProcessorSharing(t *testing.T) {
	r, link := rand.New(rand.NewPCG(3, 3)), FluidLink{Capacity: 10, Efficiency: 0.8}
	a, b := newFinishLog(), newFinishLog()
	ps := NewProcessorSharing(a.s, link, 3, a)
	classes := []*Class{{Route: []int{0}, Weight: 2, Peak: 3, Finisher: b}, {Route: []int{0}, Weight: 2, Peak: 3, Finisher: b}}
	network := NewMaxMin(b.s, []FluidLink{link}, classes, func() {})
	now := 0.0
	for flow := range 2000 {
		now += r.ExpFloat64()
		bits := 7 * r.ExpFloat64()
		a.runTo(t, now)
		b.runTo(t, now)
		ps.Add(flow, bits)
		network.Add(classes[r.IntN(2)], flow, bits)
	}
	a.runTo(t, 2*now)
	b.runTo(t, 2*now)
	for flow := range 2000 {
		if a.at[flow] == 0 || math.Abs(a.at[flow]-b.at[flow]) > 1e-5 {
			t.Fatalf("flow %d finished at %g and at %g", flow, a.at[flow], b.at[flow])
		}
	}
}

// TestEveryFlowHasABottleneck checks the definition of weighted max-min
// fairness: a flow is at its peak, or has the highest level on some full link.
func TestEveryFlowHasABottleneck(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 2000 {
		links, classes := make([]FluidLink, 1+r.IntN(5)), make([]*Class, 1+r.IntN(6))
		for i := range links {
			links[i] = FluidLink{Capacity: 1 + 20*r.Float64(), Efficiency: 1}
		}
		for i := range classes {
			classes[i] = &Class{
				Route: r.Perm(len(links))[:1+r.IntN(len(links))], Weight: 0.1 + r.Float64(),
				Peak: []float64{math.Inf(1), 0.1 + 3*r.Float64()}[r.IntN(2)],
			}
		}
		network := NewMaxMin(engine.New(1), links, classes, func() {})
		for _, c := range classes {
			network.Adjust(1+r.IntN(4), c)
		}

		used, highest := make([]float64, len(links)), make([]float64, len(links))
		for _, c := range classes {
			for _, i := range c.Route {
				used[i] += float64(c.Flows()) * c.Rate() / links[i].Capacity
				highest[i] = max(highest[i], c.Rate()/c.Weight)
			}
		}
		for _, c := range classes {
			limited := c.Rate() == c.Peak || slices.ContainsFunc(c.Route, func(i int) bool {
				return used[i] > 1-1e-9 && c.Rate()/c.Weight > highest[i]*(1-1e-9)
			})
			if !limited || c.Rate() > c.Peak || slices.Max(used) > 1+1e-9 {
				t.Fatalf("class %+v on links used to %v", c, used)
			}
		}
	}
}

func TestRigidFlowsGoFirst(t *testing.T) {
	log := newFinishLog()
	rigid := &Class{Route: []int{0}, Weight: 1, Peak: 4, Rigid: true}
	elastic := &Class{Route: []int{0}, Weight: 1, Peak: math.Inf(1), Finisher: log}
	network := NewMaxMin(log.s, []FluidLink{{10, 1}}, []*Class{elastic, rigid}, func() {})
	network.Adjust(3, rigid)
	network.Add(elastic, 0, 6)
	if log.runTo(t, 5); math.Abs(rigid.Rate()-10.0/3) > 1e-12 || len(log.at) > 0 {
		t.Errorf("overrun: rigid flows get %g each, and transfers finished at %v", rigid.Rate(), log.at)
	}
	network.Adjust(-1, rigid)
	if log.runTo(t, 20); rigid.Rate() != 4 || math.Abs(log.at[0]-8) > 1e-8 {
		t.Errorf("rigid flows get %g each, and the transfer finished at %g; want 4 and 8", rigid.Rate(), log.at[0])
	}
}
