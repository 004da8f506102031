package switchmodel

// Discipline describes which packets a link discards: [DropTail], [DropFront]
// or [RED].
type Discipline interface {
	// Validate says which parameter is out of range.
	Validate() error
}

// DropTail discards a packet that finds no place.
type DropTail struct{}

// Validate implements [Discipline].
func (DropTail) Validate() error { return nil }

// DropFront makes room for a packet by discarding the one that has waited longest.
type DropFront struct{}

// Validate implements [Discipline].
func (DropFront) Validate() error { return nil }

// RED is random early detection. The zero value is the automatic setting.
type RED struct {
	Min, Max float64 // thresholds on the average queue, in packets
	Weight   float64 // of the present queue in that average
	MaxP     float64 // the drop probability at Max; 0 means 0.1
	Abrupt   bool    // drop everything above Max, in place of the gentle rise up to 2·Max
}

// Validate implements [Discipline].
func (RED) Validate() error { return nil }

// Forwarding says when a packet gives up its waiting place.
type Forwarding int

// The forwarding rules.
const (
	Store      Forwarding = iota // once it starts to leave
	CutThrough                   // once it has also been wholly received
)
