package sim

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// crew does the work of one run on several cores, and reports its progress.
// No result depends on who does what, or when.
type crew struct {
	workers int
	report  func(Progress)

	mu       sync.Mutex
	progress Progress
	expected float64 // events in the whole run
}

func newCrew(o Options) *crew {
	return &crew{workers: cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), report: o.Progress}
}

// each calls job with the numbers below count, at most limit at a time, until
// ctx ends. It returns the error of the first number that fails.
func (c *crew) each(ctx context.Context, count, limit int, job func(i int) error) error {
	var next atomic.Int64
	var failed atomic.Bool
	errs := make([]error, count)
	work := func() {
		for ctx.Err() == nil && !failed.Load() {
			i := int(next.Add(1) - 1)
			if i >= count {
				return
			}
			if errs[i] = job(i); errs[i] != nil {
				failed.Store(true)
			}
		}
	}
	var others sync.WaitGroup
	for range min(c.workers, count, limit) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return cmp.Or(errs...)
}

// expect sets the best guess of the events in the whole run.
func (c *crew) expect(events float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.expected = events
}

// add counts events that were simulated.
func (c *crew) add(events int64) {
	if c.report == nil || events == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress.Events += events
	share := min(float64(c.progress.Events)/max(c.expected, 1), 0.99)
	c.progress.Fraction = max(c.progress.Fraction, share)
	c.report(c.progress)
}

// finish reports that the run is complete.
func (c *crew) finish() {
	if c.report != nil {
		c.report(Progress{Events: c.progress.Events, Fraction: 1})
	}
}
