package sim

import (
	"cmp"
	"math"

	"github.com/weir/weir/traffic"
)

// maxFootprint is the most memory that one replication may need, in bytes.
const maxFootprint = 16 << 30

// Rough costs, in bytes, with room for the collector.
const (
	bytesPerFluidFlow  = 200
	bytesPerConnection = 1500
	bytesPerPacket     = 32
	bytesPerChannel    = 32
	bytesPerInput      = 256
)

// footprint returns roughly how many bytes one replication of n needs.
func (n Network) footprint() float64 {
	bytes, _ := n.footprintAndCause()
	return bytes
}

// footprintAndCause also returns the key that asks for the most.
func (n Network) footprintAndCause() (bytes float64, cause string) {
	n = n.WithDefaults()
	largest := 0.0
	need := func(path string, b float64) {
		if bytes += b; b > largest {
			largest, cause = b, path
		}
	}
	packets := n.Level == PacketLevel
	for _, s := range n.Sources {
		path, perFlow := "sources."+s.Name, float64(bytesPerFluidFlow)
		if _, open := n.asBursts(s); packets && !open {
			perFlow = bytesPerConnection
			need(path+".rtt", bytesPerPacket*n.inFlight(s))
		}
		if r, ok := s.Traffic.(traffic.Renewal); ok {
			need(path+".interarrival", perFlow*n.visitors(s, r))
		}
		need(path+".count", perFlow*float64(s.Traffic.Flows()))
		if _, greedy := s.Traffic.(traffic.Greedy); greedy && packets && s.TCP.ReceiverWindow == 0 {
			for _, i := range n.Path(s) { // such flows fill any buffer
				need("links."+n.Links[i].Name+".buffer", bytesPerPacket*float64(n.Links[i].Buffer))
			}
		}
	}
	for _, l := range n.Links {
		if packets {
			need("links."+l.Name+".channels", bytesPerChannel*float64(l.Channels))
			need("links."+l.Name+".inputs", bytesPerInput*float64(l.Inputs))
		}
	}
	return bytes, cause
}

// inFlight returns the packets that s has under way at its greatest rate.
func (n Network) inFlight(s Source) float64 {
	rate := n.narrowest(s)
	if r, ok := s.Traffic.(traffic.Renewal); ok {
		rate = r.Load()
	} else if s.Peak > 0 {
		rate = min(rate, s.Peak*float64(s.Traffic.Flows()))
	}
	return rate * s.RTT.At(0.5) / s.TCP.SegmentBits()
}

// visitors returns the mean number of visits under way in an empty network.
func (n Network) visitors(s Source, r traffic.Renewal) float64 {
	each := traffic.Mean(r.Size) / n.SoloRate(s)
	if r.Idle != nil && r.Transfers > 1 {
		each += traffic.Mean(r.Idle)
	}
	return r.TransferRate() * each
}

// checkRunnable refuses a valid network that would exhaust the machine.
func (n Network) checkRunnable() error {
	bytes, cause := n.footprintAndCause()
	err := require(bytes <= maxFootprint && !math.IsNaN(bytes), cause,
		"a run would need about %.3g GB of memory, and the limit is %d GiB; scale the network down, or solve it by formula",
		bytes/1e9, maxFootprint>>30)
	for _, s := range n.Sources {
		if _, greedy := s.Traffic.(traffic.Greedy); greedy && n.Level == PacketLevel && s.TCP.ReceiverWindow == 0 {
			err = cmp.Or(err, n.checkLimited(s))
		}
	}
	return err
}

// checkLimited refuses greedy flows whose windows nothing would ever check,
// because they queue without loss at edge routers.
func (n Network) checkLimited(s Source) error {
	path := n.Path(s)
	l := n.Links[path[0]]
	sent := s.peak() * float64(s.Traffic.Flows())
	endless := len(path) == 1 && l.Inputs > 0 && l.Inputs <= max(l.Channels, 1) && sent > float64(l.Inputs)*l.Rate
	return require(!endless, "links."+l.Name+".inputs",
		"with no more inputs than channels nothing is lost, so greedy flows queue without end at the edge routers; "+
			"give more inputs, or none, or a tcp.receiver_window")
}
