package sim

import (
	"github.com/weir/weir/engine"
	"github.com/weir/weir/traffic"
)

// openFlows returns the flows of a source that ignores congestion. They differ
// only in their input, so beyond a point they are shared.
func (p *packetSource) openFlows(count int) []*flow {
	distinct := 1
	for _, l := range p.route {
		if l.link.Inputs > 0 || p.tracer != nil {
			distinct = count
		}
	}
	p.addFlows(distinct)
	flows := make([]*flow, count)
	for i := range flows {
		flows[i] = p.flows[i%distinct]
	}
	return flows
}

// startPorts feeds the first link directly: ports are its input wavelengths.
func (p *packetSource) startPorts(t traffic.Ports, streams traffic.Streams) {
	flows, first := p.openFlows(t.Count), p.first
	t.Start(p.scheduler, streams, first.link.Channels, first.link.Rate, func(i int, bits float64) {
		first.trunk.Receive(packet{Bits: bits, Label: label{flow: flows[i]}})
	})
}

// startBursts has each busy source send full segments at its peak rate.
func (p *packetSource) startBursts(t traffic.Bursts, streams traffic.Streams) {
	bits := p.source.TCP.SegmentBits()
	gap, phases := max(p.scheduler.Ticks(bits/p.source.Peak), 1), streams("phase")
	senders := make([]burstSender, t.Count)
	for i, f := range p.openFlows(t.Count) {
		s := &senders[i]
		*s = burstSender{engine.Timer{Handler: s}, f, bits, gap, engine.Time(phases.Int64N(int64(gap)))}
	}
	t.Start(p.scheduler, streams, func(i, change int) {
		p.adjust(change)
		senders[i].toggle(change > 0)
	})
}

type burstSender struct {
	timer engine.Timer
	flow  *flow
	bits  float64
	gap   engine.Time
	// next is when the next packet is due or, while idle, how much more busy
	// time it needs. So short bursts, too, send at exactly the peak rate.
	next engine.Time
}

func (s *burstSender) toggle(busy bool) {
	scheduler := s.flow.source.scheduler
	if busy {
		s.next += scheduler.Now()
		scheduler.Set(&s.timer, s.next)
	} else {
		s.next -= scheduler.Now()
		scheduler.Stop(&s.timer)
	}
}

func (s *burstSender) Fire() {
	p := s.flow.source
	s.next += s.gap
	p.scheduler.Set(&s.timer, s.next)
	p.first.trunk.Enter(int(s.flow.index), packet{Bits: s.bits, Label: label{flow: s.flow}})
}
