package sim

// Options says how long to run. The zero value of each field means its default.
type Options struct {
	Seed       uint64   // 0 is a seed like any other; scenario files default to 1
	Precision  float64  // relative half-width to reach
	Confidence float64  // of the intervals; 0.95 by default
	Watch      []Metric // those that Precision applies to
	Budget     int64    // events, so that no result depends on the clock

	// Each of these is found by the run unless it is given.
	Replications int
	Warmup       float64 // or NoWarmup
	Duration     float64 // measured time of one replication, after its warm-up

	// These change no result.
	Workers  int            // all cores by default
	Progress func(Progress) // called now and then, from one goroutine at a time
}

// NoWarmup, as [Options.Warmup], measures from time zero.
const NoWarmup = -1

// Progress is how far a run has come.
type Progress struct {
	Events   int64   // so far
	Fraction float64 // best guess of the share of the work that is done
}
