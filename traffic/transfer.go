package traffic

import "github.com/weir/weir/engine"

// Transfer is a file that a flow wants carried. A flow has one at a time.
type Transfer struct {
	Flow     int     // numbered from 0 within its source, without gaps
	Position float64 // of the flow in an even spread from 0 to 1, as of RTTs
	Bits     float64
}

// Carrier moves transfers, and tells their [Generator] when each is done.
type Carrier interface {
	Carry(Transfer)
}

// Generator is a running source of transfers.
type Generator interface {
	// Done says that the transfer of a flow has ended.
	Done(flow int)
}

// Elastic is a source of transfers, which take as long as the network makes
// them: [OnOff] or [Renewal].
type Elastic interface {
	Source
	Start(*engine.Scheduler, Streams, Carrier) Generator
}

// Position spreads n flows evenly from 0 to 1, both included, and returns the
// place of flow i. A lone flow is in the middle.
func Position(i, n int) float64 {
	if n == 1 {
		return 0.5
	}
	return float64(i) / float64(n-1)
}
