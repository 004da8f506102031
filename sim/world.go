package sim

import (
	"errors"

	"github.com/weir/weir/traffic"
)

// world is one replication of a network: built empty at time zero, then advanced and read.
type world struct{}

// newWorld wires a valid network. It refuses, with a FieldError, one that is too large to run.
func newWorld(n Network, seed traffic.Seed) (*world, error) { return nil, errors.New("not wired") }

// advance runs up to the given time, or until it has handled so many more
// events, and reports whether it reached that time.
func (w *world) advance(until float64, events int64) (reached bool, err error) { return false, nil }

func (w *world) now() float64  { return 0 }
func (w *world) events() int64 { return 0 }

// horizon returns the latest time that the clock can hold.
func (w *world) horizon() float64 { return 0 }

// still reports whether nothing will ever happen, as with greedy fluid flows alone.
func (w *world) still() bool { return false }

// read returns the totals so far. It changes no later result.
func (w *world) read() reading { return reading{} }

// footprint returns roughly how many bytes one replication of n needs.
func (n Network) footprint() float64 { return 0 }
