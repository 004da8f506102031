package sim

import (
	"math"
	"slices"

	"github.com/weir/weir/sim/internal/estimate"
	"github.com/weir/weir/traffic"
)

// trait is what is known of a metric before any run.
type trait struct {
	metric Metric
	limits estimate.Range
	// height is how high the metric stands during an episode that lasts so many
	// seconds. The two bound what an event that was not seen can add to it.
	height, episode float64
	backlog         float64 // see timescale
	heavy           string  // a key of infinite variance that bears on it
}

// traits describes each of n's metrics, in order.
func (n Network) traits() []trait {
	found := map[Metric]trait{}
	for _, part := range n.Parts() {
		scale := part.timescale()
		common := trait{episode: scale.episode, backlog: scale.backlog, heavy: part.heavyKey()}
		for i, l := range part.Links {
			for _, q := range part.linkQuantities(i) {
				found[q.Of(l.Name)] = part.linkTrait(common, i, q)
			}
		}
		for _, s := range part.Sources {
			for _, q := range part.sourceQuantities(s) {
				found[q.Of(s.Name)] = part.sourceTrait(common, s, q)
			}
		}
	}
	var traits []trait
	for _, m := range n.Metrics() {
		t := found[m]
		t.metric = m
		traits = append(traits, t)
	}
	return traits
}

func (n Network) linkTrait(t trait, link int, q Quantity) trait {
	t.limits.High, t.height = 1, 1
	switch l := n.Links[link]; q {
	case Loss:
		if n.channelForEach(link) {
			t.limits.High = 0
		}
	case Congestion:
		if !l.fluid().Congested(n.greatestDemand(link)) {
			t.limits.High = 0
		}
	case Queue:
		t.limits.High, t.height = float64(l.Buffer), float64(l.Buffer)
	case Delay:
		t.limits.High, t.height = math.Inf(1), n.drainTime(link)
	}
	return t
}

// channelForEach reports whether only ports feed a link, and no more than it has channels.
func (n Network) channelForEach(link int) bool {
	l, ports := n.Links[link], 0
	for _, s := range n.Sources {
		if !n.crosses(s, link) {
			continue
		}
		if _, ok := s.Traffic.(traffic.Ports); !ok || n.Path(s)[0] != link {
			return false
		}
		ports += s.Traffic.Flows()
	}
	return ports <= l.Channels
}

// leastRate returns a rate that no flow of s falls below, if it is alone in n.
func (n Network) leastRate(s Source) float64 {
	flows := float64(s.Traffic.Flows())
	if n.Level != FlowLevel || len(n.Sources) > 1 || flows == 0 || s.RTT.Min != s.RTT.Max {
		return 0
	}
	rate := s.peak()
	for _, l := range n.Links {
		if l.fluid().Congested(flows * s.peak()) {
			rate = min(rate, l.Efficiency*l.Capacity()/flows)
		}
	}
	return rate
}

// greatestDemand returns the sum of the peaks of all flows that can cross a link at once.
func (n Network) greatestDemand(link int) (demand float64) {
	for _, s := range n.Sources {
		if !n.crosses(s, link) {
			continue
		}
		if s, _ = n.asBursts(s); s.Traffic.Flows() == 0 {
			return math.Inf(1)
		}
		demand += float64(s.Traffic.Flows()) * s.peak()
	}
	return demand
}

func (n Network) sourceTrait(t trait, s Source, q Quantity) trait {
	s, _ = n.asBursts(s)
	flows, alone := float64(s.Traffic.Flows()), min(s.peak(), n.narrowest(s))
	t.limits.High, t.height = math.Inf(1), 1
	switch q {
	case Below:
		t.limits.High = 1
		if n.leastRate(s) >= s.Objective {
			t.limits.High = 0
		}
	case Fairness:
		t.limits.High = 1
	case Active:
		if flows > 0 {
			t.limits.High = flows
		}
	case Throughput:
		t.limits.High, t.height = n.narrowest(s), n.narrowest(s)
	case FlowRate:
		t.limits.High, t.height = alone, alone
	case TransferTime:
		t.height = t.episode
	case Slowdown:
		t.limits.Low = 1
	case Timeouts:
		t.height = 1 / t.episode // each flow times out once
	}
	return t
}

// heavyKey names a size or a time of infinite variance, if n has one.
func (n Network) heavyKey() string {
	type keyed struct {
		key  string
		dist traffic.Dist
	}
	for _, s := range n.Sources {
		var all []keyed
		switch t := s.Traffic.(type) {
		case traffic.OnOff:
			all = []keyed{{"size", t.Size}, {"idle", t.Idle}}
		case traffic.Renewal:
			all = []keyed{{"size", t.Size}, {"interarrival", t.Interarrival}}
			if t.Transfers > 1 {
				all = append(all, keyed{"idle", t.Idle})
			}
		case traffic.Bursts:
			all = []keyed{{"busy", t.Busy}, {"idle", t.Idle}}
		case traffic.Ports:
			all = []keyed{{"size", t.Size}, {"idle", t.Idle}}
		}
		heavy := func(k keyed) bool { return k.dist != nil && math.IsInf(traffic.SCV(k.dist), 1) }
		if i := slices.IndexFunc(all, heavy); i >= 0 {
			return "sources." + s.Name + "." + all[i].key
		}
	}
	return ""
}
