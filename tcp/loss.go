package tcp

import "github.com/weir/weir/engine"

// duplicate takes a duplicate ACK, by RFC 5681 section 3.2.
func (s *Sender) duplicate() {
	if s.recovering {
		s.inflation++ // step 4
		return
	}
	s.dupacks++
	if s.dupacks != dupThreshold || !s.stack.variant.believes(&s.window) {
		return
	}
	s.lowerThreshold() // step 2
	s.cwnd, s.inflation = s.ssthresh, dupThreshold
	s.recover, s.recovering, s.partialAck = s.high-1, true, false
	s.wire.Lost(s.una, false)
	s.transmit(s.una, s.now) // step 3
}

func (s *Sender) lowerThreshold() {
	rule := s.growth
	if rule == nil {
		rule = Standard{}
	}
	s.ssthresh = bounded(rule.Threshold(s.State()))
}

type expiry Sender

func (e *expiry) Fire() { (*Sender)(e).expire(e.stack.scheduler.Now()) }

// expire is the retransmission timeout. The sender goes back to the first
// unacknowledged segment, and slow-starts from there.
func (s *Sender) expire(at engine.Time) {
	s.now = at
	s.timer.Stop()
	if !s.timedOut { // RFC 5681 section 3.1: held if the timer has resent this segment before
		s.lowerThreshold()
	}
	s.cwnd, s.inflation, s.nxt = 1, 0, s.una
	s.recover = s.high - 1 // RFC 6582 step 4
	s.dupacks, s.recovering, s.timedOut = 0, false, true
	s.rtt.backOff(s.stack)
	s.wire.Lost(s.una, true)
	s.fillWindow() // RFC 6298 (5.4), (5.6)
}
