package tcp_test

import (
	"testing"

	"github.com/weir/weir/tcp"
)

// inRecovery returns a sender that had segments 1 to 10 in flight, and has just
// resent segment 1 on the third duplicate ACK.
func inRecovery(t *testing.T, v tcp.Variant) *peer {
	t.Helper()
	p := greedyPeer(t, tcp.Config{Variant: v, InitialWindow: 9})
	p.ack(1)
	p.expect(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
	p.duplicates(1, 2)
	p.expect()
	p.ack(1)
	p.expect(1)
	p.expectWindow(5, 5)
	return p
}

func TestFurtherDuplicatesInflateTheWindow(t *testing.T) {
	forEveryVariant(t, func(t *testing.T, v tcp.Variant) {
		p := inRecovery(t, v)
		p.duplicates(1, 2) // 5 + 3 + 2 only covers what is in flight
		p.expect()
		for seq := int64(11); seq < 15; seq++ {
			p.ack(1)
			p.expect(seq)
		}
		p.ack(11)
		p.expect(15)
		p.expectWindow(5, 5)
		if p.recoveries != 1 {
			t.Errorf("%d recoveries, want 1", p.recoveries)
		}
	})
}

func TestWindowOnLeavingRecoveryWithNothingInFlight(t *testing.T) {
	for variant, burst := range map[tcp.Variant][]int64{
		tcp.Reno{}:                  {11, 12, 13, 14, 15},
		tcp.NewReno{}:               {11, 12, 13, 14, 15},
		tcp.NewReno{Cautious: true}: {11, 12},
	} {
		t.Run(variant.String(), func(t *testing.T) {
			p := inRecovery(t, variant)
			p.ack(11)
			p.expect(burst...)
			p.expectWindow(float64(len(burst)), 5)
		})
	}
}

func TestRenoLeavesRecoveryOnAPartialAck(t *testing.T) {
	p := inRecovery(t, tcp.Reno{})
	p.ack(4)
	p.expect()
	p.expectWindow(5, 5)
	p.duplicates(4, 3)
	p.expect(4)
	p.expectWindow(2.5, 2.5)
}

func TestNewRenoMendsOneLossAPartialAck(t *testing.T) {
	p := inRecovery(t, tcp.NewReno{})
	p.duplicates(1, 4) // 1, 4 and 10 are lost
	p.expect(11, 12)
	p.ack(4) // a window of 12, less 3, plus 1
	p.expect(4, 13)
	p.duplicates(4, 3)
	p.expect(14, 15, 16)
	p.ack(10) // all but the last that was in flight
	p.expect(10, 17)
	p.ack(14)
	p.expect(18)
	p.expectWindow(5, 5)
	if p.recoveries != 1 {
		t.Errorf("%d recoveries, want 1", p.recoveries)
	}
}

func TestDuplicatesCountOnlyInARow(t *testing.T) {
	p := greedyPeer(t, tcp.Config{InitialWindow: 10})
	p.ack(1, 1, 1, 2, 2, 2, 1, 1, 1) // the last three are old
	if p.recoveries != 0 {
		t.Fatal("fast retransmit without three duplicates")
	}
	if p.ack(2); p.recoveries != 1 {
		t.Fatal("no fast retransmit on the third duplicate")
	}
}

func TestTimeoutGoesBackAndSlowStarts(t *testing.T) {
	forEveryVariant(t, func(t *testing.T, v tcp.Variant) {
		p := greedyPeer(t, tcp.Config{Variant: v, InitialWindow: 8})
		p.expectTimeout(second, 0)
		p.expectWindow(1, 4)
		p.ack(1)
		p.expect(1, 2)
		p.ack(6) // the receiver had 3 to 5
		p.expect(6, 7, 8)
		p.expectTimeout(2*second, 6)
		p.expectWindow(1, 2) // another segment, so ssthresh is lowered again
	})
}

func TestTimeoutEndsRecovery(t *testing.T) {
	forEveryVariant(t, func(t *testing.T, v tcp.Variant) {
		p := inRecovery(t, v)
		p.duplicates(1, 6)
		p.expectTimeout(second, 1)
		p.expectWindow(1, 2.5) // a lost retransmission halves it again
		p.duplicates(1, 2)
		p.expect()
		p.ack(3)
		p.expect(3, 4)
	})
}

func TestNoFastRetransmitForDataFromBeforeATimeout(t *testing.T) {
	for _, c := range []struct {
		variant    tcp.Variant
		next       int64
		recoveries int
	}{
		{tcp.NewReno{}, 5, 0},
		{tcp.NewReno{}, 10, 0}, // it covers recover, but no more
		{tcp.NewReno{}, 11, 1},
		{tcp.Reno{}, 5, 1},
	} {
		p := greedyPeer(t, tcp.Config{Variant: c.variant, InitialWindow: 10})
		p.expectTimeout(second, 0)
		p.ack(min(c.next, 10))
		if c.next > 10 {
			p.ack(c.next)
		}
		if p.duplicates(c.next, 6); p.recoveries != c.recoveries {
			t.Errorf("%v, duplicates of %d: %d recoveries, want %d", c.variant, c.next, p.recoveries, c.recoveries)
		}
	}
}

func TestNoSecondFastRetransmitForTheSameWindow(t *testing.T) {
	p := inRecovery(t, tcp.NewReno{})
	p.ack(11)
	p.take()
	p.duplicates(11, 4)
	p.expect()
	p.expectWindow(5, 5)
}

func TestThresholdHalvesWhatIsInFlightNotTheWindow(t *testing.T) {
	p := greedyPeer(t, tcp.Config{InitialWindow: 100, ReceiverWindow: 12})
	p.expectTimeout(second, 0)
	p.expectWindow(1, 6)
}
