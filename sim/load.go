package sim

import (
	"math"
	"slices"

	"github.com/weir/weir/traffic"
)

// checkLoad refuses an open system that surely has no steady state.
func (n Network) checkLoad() error {
	open := make([]float64, len(n.Links))
	for _, s := range n.Sources {
		if r, ok := s.Traffic.(traffic.Renewal); ok {
			for _, i := range n.Path(s) {
				open[i] += r.Load()
			}
		}
	}
	for i, taken := range n.takenByBursts() {
		l := n.Links[i]
		capacity := l.Capacity()
		if n.Level == FlowLevel {
			capacity *= l.Efficiency
		}
		// Rounding must not let a load of exactly 1 through.
		if load := open[i] + taken; open[i] > 0 && load >= capacity*(1-1e-12) {
			return require(false, "links."+l.Name+".rate",
				"arrivals offer %.6g b/s and the link delivers %.6g b/s, so transfers pile up without end; "+
					"raise the rate or lower the load", load, capacity)
		}
	}
	return nil
}

// burstLoad is the total rate that the sources which ignore congestion offer to a link.
type burstLoad struct {
	mean, variance, most float64
	paths                [][]int
}

// overrun bounds the mean excess over a capacity, for any law with these moments (Scarf's bound).
func (b burstLoad) overrun(capacity float64) float64 {
	if b.most <= capacity {
		return 0
	}
	room := capacity - b.mean
	return (math.Sqrt(b.variance+room*room) - room) / 2
}

// takenByBursts returns the least mean rate that such sources take of each link:
// what they offer, less what may be discarded there or elsewhere on their routes.
func (n Network) takenByBursts() []float64 {
	loads := make([]burstLoad, len(n.Links))
	for _, s := range n.Sources {
		if s, ok := n.asBursts(s); ok {
			path, on, all := n.Path(s), s.Traffic.(traffic.Bursts).Activity(), float64(s.Traffic.Flows())*s.Peak
			for _, i := range path {
				b := loads[i]
				loads[i] = burstLoad{b.mean + all*on, b.variance + all*s.Peak*on*(1-on), b.most + all, append(b.paths, path)}
			}
		}
	}
	taken := make([]float64, len(n.Links))
	for i, b := range loads {
		taken[i] = b.mean
		for _, j := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(b.paths...)))) {
			taken[i] = max(taken[i]-loads[j].overrun(n.Links[j].Capacity()), 0)
		}
	}
	return taken
}

// asBursts returns the fluid view of a source that ignores congestion.
func (n Network) asBursts(s Source) (Source, bool) {
	switch t := s.Traffic.(type) {
	case traffic.Bursts:
		return s, true
	case traffic.Ports:
		l := n.Links[n.Path(s)[0]]
		s.Peak = l.Rate
		s.Traffic = traffic.Bursts{Count: t.Count, Busy: scaled{t.Size, 1 / l.Rate}, Idle: t.IdleTime(l.Channels, l.Rate)}
		return s, true
	}
	return s, false
}

// scaled is a distribution times a factor.
type scaled struct {
	traffic.Dist
	factor float64
}

func (d scaled) Rand(s *traffic.Stream) float64 { return d.factor * d.Dist.Rand(s) }
func (d scaled) Survival(x float64) float64     { return d.Dist.Survival(x / d.factor) }

func (d scaled) Moments() (mean, scv float64) {
	mean, scv = d.Dist.Moments()
	return d.factor * mean, scv
}
