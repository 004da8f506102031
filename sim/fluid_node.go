package sim

import (
	"github.com/weir/weir/engine"
	"github.com/weir/weir/switchmodel"
	"github.com/weir/weir/traffic"
)

// wireFluid builds a connected network at flow level.
func (w *world) wireFluid(n Network) {
	s := n.Sources[0]
	elastic, ok := s.Traffic.(traffic.Elastic)
	if !ok || len(n.Links) > 1 || len(n.Sources) > 1 || s.RTT.Min != s.RTT.Max {
		w.wireFluidNetwork(n)
		return
	}
	node := &fluidNode{clock: &w.scheduler.Clock, link: n.Links[0], source: s, solo: n.SoloRate(s)}
	node.sharing = switchmodel.NewProcessorSharing(w.scheduler, node.link.fluid(), s.peak(), node)
	node.generator = elastic.Start(w.scheduler, w.seed.Of(s.Name), node)
	w.gauges = append(w.gauges, node)
}

func (l Link) fluid() switchmodel.FluidLink {
	return switchmodel.FluidLink{Capacity: l.Capacity(), Efficiency: l.Efficiency}
}

// fluidNode is like transfers alone on one link, where max-min fairness is
// processor sharing.
type fluidNode struct {
	clock     *engine.Clock
	sharing   *switchmodel.ProcessorSharing
	generator traffic.Generator
	transfers transferLog // in ticks

	link   Link
	source Source
	solo   float64
}

func (f *fluidNode) Carry(t traffic.Transfer) {
	f.transfers.start(t.Flow, float64(f.clock.Now()), t.Bits)
	f.sharing.Add(t.Flow, t.Bits)
}

func (f *fluidNode) Finish(flow int) {
	f.transfers.finish(flow, float64(f.clock.Now()))
	f.generator.Done(flow)
}

func (f *fluidNode) report(s *sheet) {
	states := len(f.transfers.running) + 1
	active, rates := make(activity, 0, states), rateLog{objective: f.source.Objective, bins: make([]ratio, 0, states)}
	bits, congested := 0.0, 0.0
	for state := range f.sharing.Sojourns {
		active.spend(state.Active, state.Seconds)
		if state.Active == 0 {
			continue
		}
		bits += float64(state.Active) * state.Rate * state.Seconds
		bin := 0 // the peak rate; every lower one has a bin to itself
		if state.Congested {
			congested += state.Seconds
			bin = state.Active
		}
		rates.spend(bin, state.Rate, state.Seconds)
	}
	s.put(Utilization, f.link.Name, bits/f.link.Capacity(), s.time)
	s.put(Congestion, f.link.Name, congested, s.time)
	s.put(Throughput, f.source.Name, bits, s.time)
	active.report(s, f.source.Name)
	rates.report(s, f.source.Name)
	f.transfers.report(s, f.source.Name, f.clock.Seconds(1), f.solo)
}
