package tcp

import "github.com/weir/weir/engine"

// fillWindow sends what the windows allow, after one random wait.
func (s *Sender) fillWindow() {
	k := s.stack
	limit := min(s.una+min(int64(s.cwnd)+s.inflation, k.receiverWindow), s.end)
	if s.nxt >= limit {
		return
	}
	at := s.now
	if k.jitter > 0 {
		at += engine.Time(k.jitter * k.stream.Float64())
	}
	for ; s.nxt < limit; s.nxt++ {
		s.transmit(s.nxt, at)
	}
}

// transmit sends one segment at the given time, or when pacing allows.
func (s *Sender) transmit(seq int64, at engine.Time) {
	if s.stack.pacing {
		at = s.pace(at)
	}
	seg := Segment{Seq: seq, Bits: s.Bits(seq), Resent: seq < s.high}
	if seg.Resent {
		s.rtt.resent()
	} else {
		s.high = seq + 1
		s.rtt.sent(seq, at)
	}
	if !s.timer.Running() {
		s.timer.Set(at + s.rtt.rto) // RFC 6298 (5.1)
	}
	s.backedUp = s.wire.Send(seg, at)
}

// pace books the next slot for a segment that is ready at the given time. Slots
// are SRTT/cwnd apart, and half that in slow start, where the window doubles in
// a round trip. Stamping a segment with its slot spares a timer.
func (s *Sender) pace(ready engine.Time) engine.Time {
	segments := s.cwnd // in the next round trip
	if s.cwnd < s.ssthresh {
		segments *= 2
	}
	if rwnd := float64(s.stack.receiverWindow); segments > rwnd { // cwnd goes on growing beyond it
		segments = rwnd
	}
	at := max(ready, s.nextSlot)
	s.nextSlot = at + engine.Time(s.rtt.srtt/segments)
	return at
}
