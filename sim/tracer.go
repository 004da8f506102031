package sim

import (
	"cmp"
	"slices"

	"github.com/weir/weir/engine"
	"github.com/weir/weir/tcp"
)

// tracer turns what happens to the chosen flows into events.
type tracer struct {
	flows []Flow
	held  []Event // senders run ahead of the clock, so these are not yet in order
}

// follows reports whether a flow is traced. A nil tracer follows none.
func (t *tracer) follows(source string, index int) bool {
	return t != nil && slices.Contains(t.flows, Flow{source, index})
}

// flush emits, in order, the events up to now.
func (t *tracer) flush(now float64, emit func(Event) error) error {
	slices.SortStableFunc(t.held, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	done := 0
	for ; done < len(t.held) && t.held[done].Time <= now; done++ {
		if err := emit(t.held[done]); err != nil {
			return err
		}
	}
	t.held = slices.Delete(t.held, 0, done)
	return nil
}

func (t *tracer) send(f *flow, seg tcp.Segment) {
	if seg.Resent {
		t.atSender(EventRetransmit, f, seg.Seq)
	} else {
		t.atSender(EventSend, f, seg.Seq)
	}
}

// ack has the sender take an ACK. Its row shows the state after it, but comes
// before the rows of what it causes.
func (t *tracer) ack(f *flow, next int64, at engine.Time) {
	f.sender.CatchUp(at)
	row := len(t.held)
	f.sender.Receive(next, at)
	t.held = slices.Insert(t.held, row, f.event(EventAck, next))
}

func (t *tracer) atSender(kind string, f *flow, seq int64) {
	t.held = append(t.held, f.event(kind, seq))
}

func (t *tracer) atLink(kind string, p packet, l *packetLink) {
	e := p.Label.flow.event(kind, p.Label.seq)
	e.Time, e.Cwnd, e.Ssthresh = p.Label.flow.source.now(), 0, 0
	e.Link, e.Queue = l.link.Name, l.trunk.Waiting()
	t.held = append(t.held, e)
}

func (f *flow) event(kind string, seq int64) Event {
	e := Event{Flow: Flow{f.source.source.Name, int(f.index)}, Kind: kind}
	if f.source.stack != nil {
		state := f.sender.State()
		e.Time, e.Segment, e.Cwnd, e.Ssthresh = state.Now, f.sender.Offset(seq), state.Cwnd, state.Ssthresh
	}
	return e
}
