// Package engine runs discrete events in order: a clock, a heap of timers, and
// delay lines. Events that are due at the same time run in the order in which
// they were scheduled, and none allocates.
package engine

// Time is a moment or a duration, in ticks of a [Clock]. Whole ticks add up
// exactly and tie exactly, however long a run is.
type Time int64

// Never is later than any clock gets. A sum of three times up to it is safe.
const Never Time = 1 << 61

// Clock is the present time, and the length of a tick. At a picosecond a tick
// it lasts 26 days, and at a nanosecond 73 years.
type Clock struct {
	now       Time
	perSecond float64
}

// Now returns the time of the event that is running.
func (c *Clock) Now() Time { return c.now }

// PerSecond returns the number of ticks in a second.
func (c *Clock) PerSecond() float64 { return c.perSecond }

// Seconds converts ticks to seconds.
func (c *Clock) Seconds(t Time) float64 { return float64(t) / c.perSecond }

// Ticks converts seconds to the nearest tick, and at most [Never].
func (c *Clock) Ticks(seconds float64) Time { return Floor(seconds*c.perSecond + 0.5) }

// After returns the time so many seconds from now.
func (c *Clock) After(seconds float64) Time { return c.now + c.Ticks(seconds) }

// Floor rounds a number of ticks that is not negative down to a Time, and at
// most [Never].
func Floor(ticks float64) Time {
	if ticks < float64(Never) {
		return Time(ticks)
	}
	return Never
}
