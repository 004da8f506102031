package batch

import (
	"sync"

	"github.com/weir/weir/sim"
)

// Meter adds up the progress of some runs, which count alike.
type Meter struct {
	mu     sync.Mutex
	report func(share float64)
	runs   int
	done   float64 // in runs
}

// NewMeter returns a meter that reports from one goroutine at a time.
func NewMeter(runs int, report func(share float64)) *Meter { return &Meter{report: report, runs: runs} }

// Follow returns the function that is told how far one more run has come.
func (m *Meter) Follow() func(sim.Progress) {
	last := 0.0
	return func(p sim.Progress) {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.done += p.Fraction - last
		last = p.Fraction
		m.report(m.done / float64(m.runs))
	}
}
