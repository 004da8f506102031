package traffic

import (
	"cmp"
	"math"
)

// OnOff is a fixed population in which each flow idles, then transfers a file.
type OnOff struct {
	Count      int
	Idle, Size Dist
}

// Flows implements [Source].
func (o OnOff) Flows() int { return o.Count }

// Validate implements [Source].
func (o OnOff) Validate() error {
	return cmp.Or(checkCount(o.Count), checkDist("idle", o.Idle), checkPositive("size", o.Size))
}

// Renewal is visits that arrive from outside. Each makes a geometric number of
// transfers, and idles between them.
type Renewal struct {
	Interarrival, Size Dist
	Transfers          float64 // mean number in a visit; 0 means 1
	Idle               Dist    // nil means no pause
}

// Flows implements [Source].
func (Renewal) Flows() int { return 0 }

// TransferRate returns the transfers offered per second.
func (r Renewal) TransferRate() float64 { return max(r.Transfers, 1) / Mean(r.Interarrival) }

// Load returns the bits offered per second.
func (r Renewal) Load() float64 { return r.TransferRate() * Mean(r.Size) }

// Validate implements [Source].
func (r Renewal) Validate() error {
	if t := cmp.Or(r.Transfers, 1); !(t >= 1) || math.IsInf(t, 1) {
		return keyErrorf("transfers", "a visit makes at least one; give a mean of 1 or more, not %g", t)
	}
	return cmp.Or(
		checkPositive("interarrival", r.Interarrival),
		checkPositive("size", r.Size),
		checkDist("idle", cmp.Or[Dist](r.Idle, Constant{})))
}

// Greedy is flows that never end.
type Greedy struct {
	Count int
}

// Flows implements [Source].
func (g Greedy) Flows() int { return g.Count }

// Validate implements [Source].
func (g Greedy) Validate() error { return checkCount(g.Count) }

// Bursts is rate-controlled sources, which send at their peak rate while busy
// whatever the network does.
type Bursts struct {
	Count      int
	Busy, Idle Dist
}

// Flows implements [Source].
func (b Bursts) Flows() int { return b.Count }

// Activity returns the share of time in which one source is busy.
func (b Bursts) Activity() float64 { return Mean(b.Busy) / (Mean(b.Busy) + Mean(b.Idle)) }

// Validate implements [Source].
func (b Bursts) Validate() error {
	return cmp.Or(checkCount(b.Count), checkPositive("busy", b.Busy), checkDist("idle", b.Idle))
}

// Ports is a switch's input wavelengths. Each receives a packet at the rate of
// one of the switch's channels, then idles. Give Load or Idle.
type Ports struct {
	Count int
	Size  Dist
	Load  float64 // offered per output channel, with exponential idle times
	Idle  Dist
}

// Flows implements [Source].
func (p Ports) Flows() int { return p.Count }

// IdleTime returns the distribution of a port's idle time in front of so many
// channels of the given rate. It needs Load·channels < Count.
func (p Ports) IdleTime(channels int, rate float64) Dist {
	if p.Idle != nil {
		return p.Idle
	}
	activity := p.Load * float64(channels) / float64(p.Count)
	return Exponential{Mean: Mean(p.Size) / rate * (1/activity - 1)}
}

// Validate implements [Source].
func (p Ports) Validate() error {
	if err := cmp.Or(checkCount(p.Count), checkPositive("size", p.Size)); err != nil {
		return err
	}
	switch {
	case p.Idle != nil && p.Load != 0:
		return keyErrorf("load", "it sets the idle time; give load or idle, not both")
	case p.Idle != nil:
		return checkDist("idle", p.Idle)
	case !(p.Load > 0):
		return keyErrorf("load", "give a load above 0, or an idle time")
	}
	return nil
}
