package sim

import (
	"maps"
	"math"
	"slices"

	"github.com/weir/weir/engine"
	"github.com/weir/weir/traffic"
)

// world is one replication of a network: built empty at time zero, then advanced and read.
type world struct {
	scheduler *engine.Scheduler
	seed      traffic.Seed
	metrics   []Metric
	gauges    []gauge
	tracer    *tracer // if any
}

// gauge is a part of a world that keeps totals.
type gauge interface {
	report(*sheet)
}

// sheet collects the totals for a reading. A gauge may put down more than the
// network's metrics.
type sheet struct {
	reading
	totals map[Metric]ratio
}

func (s *sheet) put(q Quantity, owner string, num, den float64) {
	s.totals[q.Of(owner)] = ratio{num, den}
}

func (s *sheet) putLaw(q Quantity, owner string, law histogram) {
	if s.laws != nil {
		s.laws[q.Of(owner)] = law
	}
}

// newWorld wires a valid network. It refuses, with a FieldError, one that is too large to run.
func newWorld(n Network, seed traffic.Seed) (*world, error) { return newTracedWorld(n, seed, nil) }

func newTracedWorld(n Network, seed traffic.Seed, t *tracer) (*world, error) {
	if err := n.checkRunnable(); err != nil {
		return nil, err
	}
	w := &world{scheduler: engine.New(n.ticksPerSecond()), seed: seed, metrics: n.Metrics(), tracer: t}
	for _, part := range n.Parts() {
		if n.Level == PacketLevel {
			w.wirePackets(part)
		} else {
			w.wireFluid(part)
		}
	}
	return w, nil
}

// ticksPerSecond picks the clock: picoseconds for packets and nanoseconds for
// fluid, unless the network is too fast or too slow for them. One more source
// thus changes no other's times, short of such extremes.
func (n Network) ticksPerSecond() float64 {
	perSecond, shortest := 1e9, math.Inf(1)
	if n.Level == PacketLevel {
		perSecond = 1e12
	}
	for _, s := range n.Sources {
		shortest = min(shortest, n.shortestTime(s))
	}
	if math.IsInf(shortest, 1) {
		return perSecond
	}
	for shortest*perSecond < 1e4 && perSecond < 1e21 {
		perSecond *= 1000
	}
	for shortest*perSecond > 1e11 && perSecond > 1 {
		perSecond /= 1000
	}
	return perSecond
}

// shortestTime returns the mean of the shortest period that matters to s.
func (n Network) shortestTime(s Source) float64 {
	fastest := 0.0
	for _, i := range n.Path(s) {
		fastest = max(fastest, n.Links[i].Rate)
	}
	if p, ok := s.Traffic.(traffic.Ports); ok {
		return traffic.Mean(p.Size) / fastest
	}
	if n.Level == PacketLevel {
		return s.TCP.SegmentBits() / fastest
	}
	switch t := s.Traffic.(type) {
	case traffic.OnOff:
		return traffic.Mean(t.Size) / n.SoloRate(s)
	case traffic.Renewal:
		return traffic.Mean(t.Size) / n.SoloRate(s)
	case traffic.Bursts:
		return traffic.Mean(t.Busy)
	}
	return math.Inf(1)
}

// advance runs up to the given time, or until it has handled so many more
// events, and reports whether it reached that time.
func (w *world) advance(until float64, events int64) (reached bool, err error) {
	return w.scheduler.Run(w.scheduler.Ticks(until), events)
}

func (w *world) now() float64  { return w.scheduler.Seconds(w.scheduler.Now()) }
func (w *world) events() int64 { return w.scheduler.Events() }

// read returns the totals so far. It changes nothing that happens later.
func (w *world) read() reading { return w.readWith(map[Metric]histogram{}) }

// readWith leaves out the laws, which are most of the cost, if given nil for them.
func (w *world) readWith(laws map[Metric]histogram) reading {
	s := sheet{
		reading: reading{time: w.now(), events: w.events(), flowBits: map[Metric][]float64{}, laws: laws},
		totals:  map[Metric]ratio{},
	}
	for _, g := range w.gauges {
		g.report(&s)
	}
	s.ratios = make([]ratio, len(w.metrics))
	for i, m := range w.metrics {
		s.ratios[i] = s.totals[m]
	}
	maps.DeleteFunc(s.laws, func(m Metric, _ histogram) bool { return !slices.Contains(w.metrics, m) })
	return s.reading
}
