package sim

import (
	"cmp"
	"math"

	"github.com/weir/weir/engine"
	"github.com/weir/weir/switchmodel"
	"github.com/weir/weir/traffic"
)

// maxClasses is the most RTTs that the transfers of one source are spread over
// at flow level, since each event visits every class.
const maxClasses = 64

// fluidNetwork is any connected network at flow level.
type fluidNetwork struct {
	clock     *engine.Clock
	sharing   *switchmodel.MaxMin
	links     []Link
	sources   []*fluidSource
	congested []float64 // seconds, by link
	tallied   engine.Time
}

// fluidSource is one source in it, with a class for each of its RTTs.
type fluidSource struct {
	network   *fluidNetwork
	classes   []*switchmodel.Class
	bits      []float64 // delivered, by class
	top       float64   // the greatest rate that a flow can have
	generator traffic.Generator
	active    activity
	rates     rateLog
	transfers transferLog // in ticks

	source Source
	solo   float64
}

func (w *world) wireFluidNetwork(n Network) {
	f := &fluidNetwork{clock: &w.scheduler.Clock, links: n.Links, congested: make([]float64, len(n.Links))}
	var links []switchmodel.FluidLink
	for _, l := range n.Links {
		links = append(links, l.fluid())
	}
	var classes []*switchmodel.Class
	for _, s := range n.Sources {
		source := f.newSource(n, s)
		f.sources, classes = append(f.sources, source), append(classes, source.classes...)
	}
	f.sharing = switchmodel.NewMaxMin(w.scheduler, links, classes, f.tally)
	for _, s := range f.sources {
		s.start(w.scheduler, w.seed.Of(s.source.Name))
	}
	w.gauges = append(w.gauges, f)
}

func (f *fluidNetwork) newSource(n Network, s Source) *fluidSource {
	s, rigid := n.asBursts(s)
	source := &fluidSource{
		network: f, source: s, solo: n.SoloRate(s), top: min(s.peak(), n.narrowest(s)),
		rates: rateLog{objective: s.Objective},
	}
	count := min(cmp.Or(s.Traffic.Flows(), maxClasses), maxClasses)
	if _, greedy := s.Traffic.(traffic.Greedy); greedy {
		count = s.Traffic.Flows()
	}
	if rigid || s.RTT.Min == s.RTT.Max {
		count = 1
	}
	route, shortest := n.Path(s), n.shortestRTT()
	for i := range count {
		position := traffic.Position(i, count)
		if s.Traffic.Flows() == 0 || s.Traffic.Flows() > count {
			position = (float64(i) + 0.5) / float64(count) // the middle of those that it stands for
		}
		source.classes = append(source.classes, &switchmodel.Class{
			Route: route, Weight: 1 / cmp.Or(s.RTT.At(position), shortest), Peak: s.peak(), Rigid: rigid, Finisher: source,
		})
	}
	source.bits = make([]float64, count)
	return source
}

// shortestRTT returns the RTT that weighs a source which has none.
func (n Network) shortestRTT() float64 {
	shortest := math.Inf(1)
	for _, s := range n.Sources {
		if s.RTT.Min > 0 {
			shortest = min(shortest, s.RTT.Min)
		}
	}
	if math.IsInf(shortest, 1) {
		return 1
	}
	return shortest
}

func (s *fluidSource) start(scheduler *engine.Scheduler, streams traffic.Streams) {
	sharing := s.network.sharing
	switch t := s.source.Traffic.(type) {
	case traffic.Elastic:
		s.generator = t.Start(scheduler, streams, s)
	case traffic.Greedy:
		sharing.Adjust(t.Count/len(s.classes), s.classes...)
	case traffic.Bursts:
		t.Start(scheduler, streams, func(_, change int) { sharing.Adjust(change, s.classes...) })
	}
}

func (s *fluidSource) Carry(t traffic.Transfer) {
	s.transfers.start(t.Flow, float64(s.network.clock.Now()), t.Bits)
	class := min(int(t.Position*float64(len(s.classes))), len(s.classes)-1)
	s.network.sharing.Add(s.classes[class], t.Flow, t.Bits)
}

func (s *fluidSource) Finish(flow int) {
	s.transfers.finish(flow, float64(s.network.clock.Now()))
	s.generator.Done(flow)
}

// tally adds the time since the rates last changed to the totals.
func (f *fluidNetwork) tally() {
	seconds := f.clock.Seconds(f.clock.Now() - f.tallied)
	if seconds == 0 {
		return
	}
	f.tallied = f.clock.Now()
	for i := range f.congested {
		if f.sharing.Congested(i) {
			f.congested[i] += seconds
		}
	}
	for _, s := range f.sources {
		s.tally(seconds)
	}
}

func (s *fluidSource) tally(seconds float64) {
	active := 0
	for _, c := range s.classes {
		active += c.Flows()
	}
	s.active.spend(active, seconds)
	for i, c := range s.classes {
		if c.Flows() > 0 {
			flowSeconds := float64(c.Flows()) * seconds
			s.bits[i] += c.Rate() * flowSeconds
			s.rates.spend(rateBin(c.Rate(), s.top), c.Rate(), flowSeconds/float64(active))
		}
	}
}

func (f *fluidNetwork) report(sh *sheet) {
	f.tally()
	carried := make([]float64, len(f.links))
	for _, s := range f.sources {
		bits := s.report(sh)
		for _, i := range s.classes[0].Route {
			carried[i] += bits
		}
	}
	for i, l := range f.links {
		sh.put(Utilization, l.Name, carried[i]/l.Capacity(), sh.time)
		sh.put(Congestion, l.Name, f.congested[i], sh.time)
	}
}

// report returns the bits delivered.
func (s *fluidSource) report(sh *sheet) (bits float64) {
	name := s.source.Name
	for _, b := range s.bits {
		bits += b
	}
	sh.put(Throughput, name, bits, sh.time)
	s.active.report(sh, name)
	s.rates.report(sh, name)
	s.transfers.report(sh, name, s.network.clock.Seconds(1), s.solo)
	if _, greedy := s.source.Traffic.(traffic.Greedy); greedy {
		// Its classes are all of one size, so their totals have its flows' index.
		sh.flowBits[Fairness.Of(name)] = append([]float64(nil), s.bits...)
	}
	return bits
}
