package sim

import (
	"cmp"
	"math"

	"github.com/weir/weir/engine"
	"github.com/weir/weir/traffic"
)

// timescale is a rough guess at the pace of a network, from its description.
// It sets the least length of a run and allows for what a short one may have
// missed, and has no part in any estimate's value.
type timescale struct {
	settle    float64 // seconds to forget the empty start
	episode   float64 // seconds that a spell of overload lasts
	eventRate float64 // per simulated second
	backlog   float64 // seconds in which the queue of an open system relaxes
}

// with returns the timescale of two things that run side by side.
func (t timescale) with(u timescale) timescale {
	return timescale{max(t.settle, u.settle), max(t.episode, u.episode), t.eventRate + u.eventRate, max(t.backlog, u.backlog)}
}

// horizon returns the latest time that a replication of n can reach.
func (n Network) horizon() float64 { return float64(engine.Never-1) / n.ticksPerSecond() }

// timescale needs n's defaults spelt out.
func (n Network) timescale() (t timescale) {
	for _, s := range n.Sources {
		t = t.with(n.sourceTimescale(s))
	}
	var queues timescale
	for i := range n.Links {
		queues = queues.with(n.linkTimescale(i))
	}
	return timescale{t.settle + queues.settle, t.episode + queues.episode, t.eventRate, queues.backlog}
}

// relaxations is how many time constants a start takes to die away.
const relaxations = 4

// residual returns the mean of what is left of a period that is under way,
// E[X²]/2E[X], but no less than the mean, and finite.
func residual(d traffic.Dist) float64 {
	if d == nil {
		return 0
	}
	mean, scv := d.Moments()
	if mean == 0 {
		return 0
	}
	return mean * min(max((1+scv)/2, 1), 25)
}

func (n Network) sourceTimescale(s Source) timescale {
	s, _ = n.asBursts(s)
	capacity, flows := n.narrowest(s), float64(s.Traffic.Flows())
	alone := min(s.peak(), capacity)
	var t timescale
	var bitRate float64
	switch k := s.Traffic.(type) {
	case traffic.Greedy:
		bitRate = min(flows*alone, capacity)
		if n.Level == PacketLevel {
			t.settle = startSpread + n.windowTime(s, bitRate/flows)
		}
	case traffic.OnOff:
		size := traffic.Mean(k.Size)
		cycle := max(traffic.Mean(k.Idle)+size/alone, flows*size/capacity)
		t.episode = residual(k.Size) / alone
		t.settle = relaxations * max(residual(k.Idle)+t.episode, flows*residual(k.Size)/capacity)
		t.eventRate, bitRate = 2*flows/cycle, flows*size/cycle
	case traffic.Renewal:
		t.episode = residual(k.Size) / alone
		visit := t.episode
		if k.Transfers > 1 {
			visit = k.Transfers * (t.episode + residual(k.Idle))
		}
		t.settle = relaxations * (visit + residual(k.Interarrival))
		t.eventRate, bitRate = 2*k.TransferRate(), k.Load()
	case traffic.Bursts:
		t.episode = residual(k.Busy)
		t.settle = relaxations * (t.episode + residual(k.Idle))
		t.eventRate, bitRate = 2*flows/(traffic.Mean(k.Busy)+traffic.Mean(k.Idle)), flows*k.Activity()*s.Peak
	}
	if n.Level == PacketLevel {
		t.episode = cmp.Or(t.episode+s.RTT.Max, s.TCP.SegmentBits()/alone)
		t.settle += relaxations * s.RTT.Max
		t.eventRate += n.eventsPerPacket(s) * bitRate / s.TCP.SegmentBits()
	}
	return t
}

// windowTime returns how long TCP takes to open the window for a rate, at one
// segment a round trip, and to fill its share of the buffers.
func (n Network) windowTime(s Source, rate float64) float64 {
	buffered := 0.0
	for _, i := range n.Path(s) {
		buffered += float64(n.Links[i].Buffer) / float64(s.Traffic.Flows())
	}
	perSegment := s.TCP.SegmentBits() / rate
	window := s.RTT.At(0.5)/perSegment + buffered
	if s.TCP.ReceiverWindow > 0 {
		window = min(window, float64(s.TCP.ReceiverWindow))
	}
	rounds := window
	if s.TCP.DelayedACK > 0 {
		rounds *= 2
	}
	return rounds * max(s.RTT.Max, window*perSegment)
}

func (n Network) eventsPerPacket(s Source) float64 {
	events := 1.0
	if s.TCP.Pacing {
		events++
	}
	for _, i := range n.Path(s) {
		events += float64(1 + min(n.Links[i].Inputs, 1))
	}
	return events
}

// linkTimescale covers the filling of a buffer, and a link near capacity: that
// relaxes like an M/M/1 queue, in 1/(1 − √ρ)² service times.
func (n Network) linkTimescale(link int) (t timescale) {
	l := n.Links[link]
	load, variability, size := 0.0, 0.0, 0.0
	for _, s := range n.Sources {
		if r, ok := s.Traffic.(traffic.Renewal); ok && n.crosses(s, link) {
			load += r.Load()
			variability = max(variability, residual(r.Interarrival)/traffic.Mean(r.Interarrival))
			size = max(size, residual(r.Size))
		}
	}
	capacity := l.Capacity()
	if n.Level == FlowLevel {
		capacity *= l.Efficiency
	}
	if rho := load / capacity; rho > 0 {
		service, slack := (1+variability)/2*size/capacity, 1-math.Sqrt(min(rho, 1-1e-6))
		t.backlog, t.episode = service/(slack*slack), service/(1-min(rho, 1-1e-6))
		t.settle = t.backlog
	}
	if n.Level == PacketLevel {
		drain := n.drainTime(link)
		t.settle += relaxations * drain
		t.episode += drain
	}
	return t
}

// drainTime returns how long a link takes to send a full buffer.
func (n Network) drainTime(link int) float64 {
	l := n.Links[link]
	return float64(l.Buffer) * n.packetBits(link) / l.Capacity()
}
