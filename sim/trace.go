package sim

import (
	"context"
	"errors"
)

// Flow names one flow of a source, counting from 0.
type Flow struct {
	Source string
	Index  int
}

// Event is one row of a trace.
type Event struct {
	Time     float64
	Flow     Flow
	Kind     string  // send, retransmit, ack, recovery, timeout, enqueue or drop
	Segment  int64   // for an ack, the next one expected
	Cwnd     float64 // in segments
	Ssthresh float64
	Link     string // of an enqueue or a drop
	Queue    int    // packets waiting there
}

// Trace runs the first replication of n for the given time, and hands every
// event of the chosen flows to emit, in order.
func Trace(ctx context.Context, n Network, seed uint64, duration float64, flows []Flow, emit func(Event) error) error {
	return errors.New("not wired")
}
