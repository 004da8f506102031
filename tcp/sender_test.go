package tcp_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/weir/weir/tcp"
)

func TestSlowStartThenCongestionAvoidance(t *testing.T) {
	p := greedyPeer(t, tcp.Config{InitialThreshold: 4})
	p.expect(0)
	p.ack(1)
	p.expect(1, 2)
	p.ack(3) // one segment an ACK, however much it covers
	p.expect(3, 4, 5)
	p.ack(4)
	p.expect(6, 7)
	p.expectWindow(4, 4)
	p.ack(5)
	p.expect(8)
	p.expectWindow(4.25, 4)
}

func TestReceiverWindowBoundsWhatIsInFlight(t *testing.T) {
	p := greedyPeer(t, tcp.Config{InitialWindow: 10, ReceiverWindow: 5})
	p.ack(1)
	p.expect(0, 1, 2, 3, 4, 5)
	p.duplicates(1, 20)
	p.expect(1)
}

func TestWindowHoldsWhileTheAccessLinkIsBackedUp(t *testing.T) {
	p := greedyPeer(t, tcp.Config{InitialThreshold: 100})
	p.backedUp = true
	p.ack(1, 2, 3)
	p.expectWindow(2, 100)
	p.backedUp = false
	p.ack(4, 5)
	p.expectWindow(3, 100)
}

func TestLastSegmentCarriesWhatIsLeft(t *testing.T) {
	for bits, want := range map[float64][]float64{
		2*segmentBits + 1000: {segmentBits, segmentBits, 1000},
		2 * segmentBits:      {segmentBits, segmentBits},
		segmentBits + 1:      {segmentBits, 328}, // a header and a byte
		0:                    {328},
	} {
		p := newPeer(t, tcp.Config{InitialWindow: 10}, bits)
		var got []float64
		sum, last := 0.0, int64(len(want)-1)
		for _, s := range p.take() {
			got, sum = append(got, s.Bits), sum+s.Bits
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%g bits went as %v, want %v", bits, got, want)
		}
		if p.ack(last); p.sender.Done() {
			t.Errorf("%g bits: done before the last ACK", bits)
		}
		if p.wait(second); len(p.sent) != 1 || p.sent[0].Segment != (tcp.Segment{Seq: last, Bits: want[last], Resent: true}) {
			t.Errorf("%g bits: resent %+v", bits, p.sent)
		}
		if p.ack(last + 1); !p.sender.Done() || p.sender.Acked() != sum {
			t.Errorf("%g bits: done is %t with %g bits acknowledged", bits, p.sender.Done(), p.sender.Acked())
		}
	}
}

func TestANewConnectionKeepsNothingOfTheLast(t *testing.T) {
	p := newPeer(t, tcp.Config{InitialWindow: 2, InitialThreshold: 50}, 3*segmentBits)
	p.wait(900 * ms)
	p.ack(1)
	p.expectTimeout(2700*ms, 1)
	p.ack(3)

	p.sender.Open(&p.receiver, 3*segmentBits)
	fresh := tcp.State{Cwnd: 2, Ssthresh: 50, FlightSize: 2, Now: 3.6}
	first := p.take()[0].Seq
	p.duplicates(3, 5)
	p.receiver.Receive(2, p.clock.Now())
	if got := p.sender.State(); got != fresh || p.sender.Offset(first) != 0 || p.sender.Acked() != 0 || len(p.sent)+len(p.acks) > 0 {
		t.Errorf("state %+v, sent %v and ACKs %v; want %+v and nothing else", got, p.sent, p.acks, fresh)
	}
	p.expectTimeout(second, first)
}

func TestPacingSpreadsAWindowOverTheRoundTrip(t *testing.T) {
	// Four segments go at once, with no sample yet. Their ACK sets the window to 5.
	five := func() tcp.Growth { return fixed(5) }
	for name, c := range map[string]struct {
		config tcp.Config
		gap    float64 // of the round trip
	}{
		"congestion avoidance": {tcp.Config{InitialThreshold: 2, Growth: five}, 1.0 / 5},
		"slow start":           {tcp.Config{}, 1.0 / 10},
		"receiver's window":    {tcp.Config{ReceiverWindow: 4, Growth: five}, 1.0 / 4},
	} {
		t.Run(name, func(t *testing.T) {
			c.config.Pacing, c.config.InitialWindow = true, 4
			p := greedyPeer(t, c.config)
			p.expectTimes(0, 0, 0, 0)
			p.wait(100 * ms)
			p.ack(4)
			p.sent = p.sent[:4]
			gap := p.clock.Ticks(0.1 * c.gap)
			p.expectTimes(100*ms, 100*ms+gap, 100*ms+2*gap, 100*ms+3*gap)
		})
	}
}

func TestJitterIsOneUniformWaitForAllThatMayGo(t *testing.T) {
	const jitter, rounds = 0.01, 2000
	p := greedyPeer(t, tcp.Config{Jitter: jitter, InitialWindow: 2, ReceiverWindow: 2})
	sum := 0.0
	for i := range int64(rounds) {
		pair := p.take()
		wait := p.clock.Seconds(pair[0].At - p.clock.Now())
		if wait < 0 || wait >= jitter || pair[1].At != pair[0].At {
			t.Fatalf("at %d ns, sent %+v", p.clock.Now(), pair)
		}
		sum += wait
		p.wait(100 * ms)
		p.ack(2*i + 2)
	}
	if mean, se := sum/rounds, jitter/math.Sqrt(12*rounds); math.Abs(mean-jitter/2) > 4*se {
		t.Errorf("mean wait %g s, want %g s", mean, jitter/2)
	}
}

// fixed is a growth rule with one answer.
type fixed float64

func (f fixed) Grow(tcp.State, int) float64 { return float64(f) }
func (f fixed) Threshold(tcp.State) float64 { return float64(f) }

func TestNoGrowthRuleCanStallASender(t *testing.T) {
	for _, w := range []float64{0, -3, math.NaN(), math.Inf(1)} {
		p := greedyPeer(t, tcp.Config{ReceiverWindow: 1, Growth: func() tcp.Growth { return fixed(w) }})
		p.ack(1)
		p.expect(0, 1)
		p.duplicates(1, 3)
		p.ack(2)
		p.expect(1, 2)
	}
}

func TestEachConnectionHasItsOwnGrowth(t *testing.T) {
	made := 0
	p := newPeer(t, tcp.Config{Growth: func() tcp.Growth { made++; return tcp.Standard{} }}, segmentBits)
	p.ack(1)
	if p.sender.Open(&p.receiver, segmentBits); made != 2 {
		t.Errorf("%d rules for 2 connections", made)
	}
}

func TestValidateNamesTheSetting(t *testing.T) {
	for _, c := range []tcp.Config{{}, {Header: tcp.None, MinRTO: tcp.None, Jitter: tcp.None, DelayedACK: 0.5}} {
		if err := c.Validate(); err != nil {
			t.Errorf("%+v: %v", c, err)
		}
	}
	for key, c := range map[string]tcp.Config{
		"payload":           {Payload: tcp.None},
		"whole numbers":     {Payload: 0.5},
		"header":            {Header: -2},
		"initial_window":    {InitialWindow: 1 << 30},
		"initial_threshold": {InitialThreshold: -1},
		"receiver_window":   {ReceiverWindow: -1},
		"min_rto":           {MinRTO: 61},
		"delayed_ack":       {DelayedACK: 0.6},
		"jitter":            {Jitter: math.NaN()},
	} {
		if err := c.Validate(); err == nil || !strings.Contains(err.Error(), key) {
			t.Errorf("%+v: got %v, want an error with %q", c, err, key)
		}
	}
}
