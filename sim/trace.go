package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/weir/weir/engine"
	"github.com/weir/weir/tcp"
	"github.com/weir/weir/traffic"
)

// Flow names one flow of a source, counting from 0.
type Flow struct {
	Source string
	Index  int
}

// The kinds of [Event].
const (
	EventSend       = "send"       // TCP hands over a new segment
	EventRetransmit = "retransmit" // or an old one
	EventAck        = "ack"        // an ACK reaches the sender
	EventRecovery   = "recovery"   // fast recovery starts
	EventTimeout    = "timeout"    // the retransmission timer expires
	EventEnqueue    = "enqueue"    // a link is sure to send a packet
	EventDrop       = "drop"       // a link discards one
)

// Event is one row of a trace. It shows the state after what happened.
type Event struct {
	Time     float64
	Flow     Flow
	Kind     string
	Segment  int64   // counted from 0 in each transfer; for an ack, the next one expected
	Cwnd     float64 // in segments, without fast recovery's inflation
	Ssthresh float64
	Link     string // of an enqueue or a drop
	Queue    int    // packets waiting there
}

// Trace runs the first replication of n, just as [Run] would with this seed,
// for the given time. It hands every event of the chosen flows to emit, in
// order, and stops at emit's first error.
func Trace(ctx context.Context, n Network, seed uint64, duration float64, flows []Flow, emit func(Event) error) error {
	if err := n.Validate(); err != nil {
		return err
	}
	if err := n.checkTrace(duration, flows); err != nil {
		return err
	}
	t := &tracer{flows: flows, emit: emit}
	w, err := newTracedWorld(n, traffic.Seed{Run: seed}, t)
	if err != nil {
		return err
	}
	t.scheduler = w.scheduler
	for reached := false; !reached && err == nil; {
		if err = ctx.Err(); err == nil {
			reached, err = w.advance(duration, 1<<16)
		}
	}
	return err
}

func (n Network) checkTrace(duration float64, flows []Flow) error {
	if n.Level != PacketLevel {
		return &FieldError{"level", errors.New("a trace shows packets; set the level to packet")}
	}
	if !(duration > 0) {
		return fmt.Errorf("cannot trace %g s; give a time above zero", duration)
	}
	for _, f := range flows {
		i := slices.IndexFunc(n.Sources, func(s Source) bool { return s.Name == f.Source })
		if i < 0 {
			return fmt.Errorf("cannot trace %q: there is no such source; try %q", f.Source, n.Sources[0].Name)
		}
		if count := n.Sources[i].Traffic.Flows(); f.Index < 0 || count > 0 && f.Index >= count {
			return fmt.Errorf("cannot trace flow %d of %s: its %d flows count from 0", f.Index, f.Source, count)
		}
	}
	return nil
}

// tracer turns what happens to the chosen flows into events.
type tracer struct {
	scheduler *engine.Scheduler
	flows     []Flow
	emit      func(Event) error
	failed    bool

	// The events that an ACK causes wait for it, as its own row needs the state after them.
	holding bool
	held    []Event
}

// follows reports whether a flow is traced. A nil tracer follows none.
func (t *tracer) follows(source string, index int) bool {
	return t != nil && slices.Contains(t.flows, Flow{source, index})
}

func (t *tracer) send(f *flow, seg tcp.Segment) {
	if seg.Resent {
		t.atSender(EventRetransmit, f, seg.Seq)
	} else {
		t.atSender(EventSend, f, seg.Seq)
	}
}

// ack has the sender take an ACK.
func (t *tracer) ack(f *flow, ack int64) {
	t.holding, t.held = true, t.held[:0]
	f.sender.Receive(ack)
	t.holding = false
	t.atSender(EventAck, f, ack)
	for _, e := range t.held {
		t.record(e)
	}
}

func (t *tracer) atSender(kind string, f *flow, seq int64) { t.record(t.event(kind, f, seq)) }

func (t *tracer) atLink(kind string, p packet, l *packetLink) {
	e := t.event(kind, p.Label.flow, p.Label.seq)
	e.Link, e.Queue = l.link.Name, l.trunk.Waiting()
	t.record(e)
}

func (t *tracer) event(kind string, f *flow, seq int64) Event {
	e := Event{Time: f.source.now(), Flow: Flow{f.source.source.Name, int(f.index)}, Kind: kind}
	if f.source.stack != nil {
		state := f.sender.State()
		e.Segment, e.Cwnd, e.Ssthresh = f.sender.Offset(seq), state.Cwnd, state.Ssthresh
	}
	return e
}

func (t *tracer) record(e Event) {
	switch {
	case t.holding:
		t.held = append(t.held, e)
	case !t.failed:
		if err := t.emit(e); err != nil {
			t.failed = true
			t.scheduler.Fail(err)
		}
	}
}
