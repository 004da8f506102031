package validate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/weir/weir/sim"
	"github.com/weir/weir/traffic"
)

// dial is the one field of a network that dimensioning turns.
type dial struct {
	network sim.Network // with its defaults spelt out
	field   string      // rate, buffer, channels or count
	index   int         // of the link or source
	owner   string      // its name
	start   float64     // the value in network
}

func dials(n sim.Network) []dial {
	n = n.WithDefaults()
	var list []dial
	for i, l := range n.Links {
		list = append(list, dial{n, "rate", i, l.Name, l.Rate}, dial{n, "channels", i, l.Name, float64(l.Channels)})
		if n.Level == sim.PacketLevel {
			list = append(list, dial{n, "buffer", i, l.Name, float64(l.Buffer)})
		}
	}
	for i, s := range n.Sources {
		if count := s.Traffic.Flows(); count > 0 {
			list = append(list, dial{n, "count", i, s.Name, float64(count)})
		}
	}
	return list
}

// findDial returns the dial whose key is, or alone ends in, the given one.
func findDial(n sim.Network, key string) (dial, error) {
	var keys []string
	var found []dial
	for _, d := range dials(n) {
		if d.key() == key {
			return d, nil
		}
		keys = append(keys, d.key())
		if strings.HasSuffix(strings.ToLower(d.key()), "."+strings.ToLower(key)) {
			found = append(found, d)
		}
	}
	if len(found) != 1 {
		return dial{}, fmt.Errorf("cannot vary %q; give one of %s", key, strings.Join(keys, ", "))
	}
	return found[0], nil
}

func (d dial) key() string {
	if d.field == "count" {
		return "sources." + d.owner + ".count"
	}
	return "links." + d.owner + "." + d.field
}

func (d dial) whole() bool { return d.field != "rate" }

func (d dial) unit() sim.Unit {
	if d.whole() {
		return sim.Number
	}
	return sim.BitsPerSecond
}

// spell gives a value of the dial for a message.
func (d dial) spell(x float64) string {
	if d.whole() {
		return fmt.Sprintf("%s = %.0f", d.field, x)
	}
	return fmt.Sprintf("%s = %.4g b/s", d.field, x)
}

// ends returns the values that ask most and least of the network, within a
// factor of the start.
func (d dial) ends(factor float64) (tight, ample float64) {
	most := min(factor*max(d.start, 4), max(1<<20, 16*d.start))
	switch d.field {
	case "rate":
		return d.start / factor, min(d.start*factor, math.MaxFloat64)
	case "buffer":
		return 0, most
	case "channels":
		return 1, most
	}
	return most, 1
}

// at returns the network with the dial turned to x. It may be invalid.
func (d dial) at(x float64) sim.Network {
	n := d.network
	n.Links, n.Sources = slices.Clone(n.Links), slices.Clone(n.Sources)
	switch d.field {
	case "rate":
		n.Links[d.index].Rate = x
	case "buffer":
		n.Links[d.index].Buffer = int(x)
	case "channels":
		n.Links[d.index].Channels = int(x)
	case "count":
		n.Sources[d.index].Traffic = withCount(n.Sources[d.index].Traffic, int(x))
	}
	return n
}

func withCount(source traffic.Source, count int) traffic.Source {
	switch s := source.(type) {
	case traffic.OnOff:
		s.Count = count
		return s
	case traffic.Greedy:
		s.Count = count
		return s
	case traffic.Bursts:
		s.Count = count
		return s
	case traffic.Ports:
		s.Count = count
		return s
	}
	return source
}

// followsLoad returns a warning if the traffic itself moves with the dial.
func (d dial) followsLoad() []string {
	for _, s := range d.network.Sources {
		ports, ok := s.Traffic.(traffic.Ports)
		if ok && ports.Idle == nil && d.field != "buffer" && (s.Name == d.owner || s.Route[0] == d.owner) {
			return []string{"the load of " + s.Name + " on each channel stays as given while the " + d.field +
				" varies; give idle instead of load to hold each port's traffic fixed"}
		}
	}
	return nil
}
