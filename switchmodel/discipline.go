package switchmodel

// Discipline describes which packets a trunk discards: [DropTail], [DropFront]
// or [RED].
type Discipline interface {
	// Validate says which parameter is out of range.
	Validate() error
	// rule sets the discipline up for one trunk.
	rule(TrunkSpec) rule
}

// rule is a discipline at work.
type rule struct {
	early     earlyDropper // if any
	fromFront bool         // when no place is free, discard the oldest packet, not the newest
}

// earlyDropper may discard a packet although there is room for it.
type earlyDropper interface {
	// drops is asked on each arrival. If idle is positive, a channel has been
	// idle for so many seconds since the last.
	drops(waiting int, idle float64) bool
}

// DropTail discards a packet that finds no place.
type DropTail struct{}

// Validate implements [Discipline].
func (DropTail) Validate() error { return nil }

func (DropTail) rule(TrunkSpec) rule { return rule{} }
