package sim

import (
	"github.com/weir/weir/engine"
	"github.com/weir/weir/switchmodel"
	"github.com/weir/weir/tcp"
)

// minBacklog is the least queue, in segments, at which an access link counts as backed up.
const minBacklog = 100

// flow is one sender, its access link, and its receiver.
//
// A packet costs two events: its ACK's predecessor reaching the sender, and
// itself reaching the first link. What the links' delays leave of the RTT lies
// on the way back, which no sender can tell from any other split.
type flow struct {
	acks   engine.Line[int64] // from the receiver to the sender
	sender tcp.Sender

	access  switchmodel.Channel
	backlog engine.Time // at which the access link is backed up
	source  *packetSource
	index   int32
	traced  bool

	uplink    engine.Line[packet] // from the access link to the first link
	arrived   engine.Time         // the last packet, at the receiver
	returning engine.Time         // an ACK's way back
	receiver  tcp.Receiver

	shareAtOpen float64
}

func (f *flow) init(source *packetSource, index int) {
	f.source, f.index = source, int32(index)
	f.traced = source.tracer.follows(source.source.Name, index)
	if source.stack != nil {
		f.acks.Init(source.scheduler, f)
		f.uplink.Init(source.scheduler, (*uplinkEnd)(f))
		f.sender.Init(source.stack, f)
		f.receiver.Init(source.stack, f)
	}
}

// open starts a connection, with the RTT at the given position of the source's range.
func (f *flow) open(position, bits float64) {
	p := f.source
	rtt, back := p.source.RTT.At(position), p.scheduler.Ticks(p.source.RTT.At(position)+p.ackTime)
	for _, l := range p.route {
		back -= l.delay
	}
	f.returning = max(back, 0)
	f.backlog = p.scheduler.Ticks(max(rtt, minBacklog*p.source.TCP.SegmentBits()/p.source.peak()))
	f.acks.Clear() // of the last connection
	p.adjust(+1)
	f.shareAtOpen = p.share
	f.sender.Open(&f.receiver, bits)
}

// Send implements [tcp.Wire].
func (f *flow) Send(seg tcp.Segment, at engine.Time) (backedUp bool) {
	if f.traced {
		f.source.tracer.send(f, seg)
	}
	start, end := f.access.Send(at, seg.Bits*f.source.ticksPerBit)
	f.uplink.Push(end, packet{Bits: seg.Bits, Label: label{f, seg.Seq}})
	return start-at > f.backlog
}

type uplinkEnd flow

func (f *uplinkEnd) Receive(p packet) { f.source.first.trunk.Enter(int(f.index), p) }

// deliver hands over a packet that arrives at the given time.
func (f *flow) deliver(p packet, at engine.Time) {
	f.source.packets++
	if f.source.stack == nil {
		f.source.bits += p.Bits
		return
	}
	// A short last segment on another channel does not overtake the one before.
	f.arrived = max(f.arrived, at)
	f.receiver.Receive(p.Label.seq, f.arrived)
}

// Ack implements [tcp.Wire].
func (f *flow) Ack(next int64, at engine.Time) { f.acks.Push(at+f.returning, next) }

// Lost implements [tcp.Wire].
func (f *flow) Lost(seq int64, timeout bool) {
	kind := EventRecovery
	if timeout {
		f.source.timeouts++
		kind = EventTimeout
	}
	if f.traced {
		f.source.tracer.atSender(kind, f, seq)
	}
}

// Receive takes an ACK at the sender.
func (f *flow) Receive(ack int64) {
	p := f.source
	if p.generator == nil && !f.traced {
		f.sender.Receive(ack) // a greedy flow has nothing more to record
		return
	}
	if f.sender.Done() {
		return
	}
	before := f.sender.Acked()
	if f.traced {
		p.tracer.ack(f, ack)
	} else {
		f.sender.Receive(ack)
	}
	p.rateBits += (f.sender.Acked() - before) / float64(p.flowsActive)
	if f.sender.Done() {
		p.finish(f)
	}
}
