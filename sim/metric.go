package sim

import (
	"slices"
	"strings"

	"github.com/weir/weir/traffic"
)

// Quantity is something measured of a link or a source.
type Quantity string

// The quantities of a link.
const (
	Utilization Quantity = "utilization" // bits carried over capacity
	Loss        Quantity = "loss"        // packets discarded over packets offered
	Congestion  Quantity = "congestion"  // share of time in which the active flows' peaks exceed capacity
	Queue       Quantity = "queue"       // mean packets waiting
	Delay       Quantity = "delay"       // mean wait of a packet that is sent
)

// The quantities of a source.
const (
	Active       Quantity = "active"        // time-average number of transfers under way
	Throughput   Quantity = "throughput"    // bits per second delivered for the first time
	FlowRate     Quantity = "flow_rate"     // time-average rate of one transfer, while there is one
	Below        Quantity = "below"         // share of that time in which the rate is under the objective
	TransferTime Quantity = "transfer_time" // mean time of a transfer
	Slowdown     Quantity = "slowdown"      // that time over the mean time alone at the peak rate
	Timeouts     Quantity = "timeouts"      // per flow and second
	Fairness     Quantity = "fairness"      // Jain's index of the flows' throughputs
)

// Unit is the base unit of a value.
type Unit string

// The units.
const (
	Number        Unit = ""
	Seconds       Unit = "s"
	Bits          Unit = "b"
	BitsPerSecond Unit = "b/s"
	PerSecond     Unit = "1/s"
)

// Unit returns the unit in which q is given.
func (q Quantity) Unit() Unit {
	switch q {
	case Delay, TransferTime:
		return Seconds
	case Throughput, FlowRate:
		return BitsPerSecond
	case Timeouts:
		return PerSecond
	}
	return Number
}

// IsShare reports whether q lies between 0 and 1.
func (q Quantity) IsShare() bool {
	return slices.Contains([]Quantity{Utilization, Loss, Congestion, Below, Fairness}, q)
}

// Of returns the metric q of the link or source with the given name.
func (q Quantity) Of(name string) Metric { return Metric(name + "." + string(q)) }

// Metric names a quantity of one link or source, such as "t1.utilization".
type Metric string

// Owner returns the name of the link or source.
func (m Metric) Owner() string { return string(m[:max(strings.LastIndexByte(string(m), '.'), 0)]) }

// Quantity returns what is measured.
func (m Metric) Quantity() Quantity { return Quantity(m[strings.LastIndexByte(string(m), '.')+1:]) }

// Metrics lists what a run of the valid network n measures, in order.
func (n Network) Metrics() []Metric {
	var metrics []Metric
	add := func(name string, quantities []Quantity) {
		for _, q := range quantities {
			metrics = append(metrics, q.Of(name))
		}
	}
	for i, l := range n.Links {
		add(l.Name, n.linkQuantities(i))
	}
	for _, s := range n.Sources {
		add(s.Name, n.sourceQuantities(s))
	}
	return metrics
}

func (n Network) linkQuantities(link int) []Quantity {
	used, varies, ports := false, false, false
	for _, s := range n.Sources {
		if n.crosses(s, link) {
			used = true
			switch s.Traffic.(type) {
			case traffic.OnOff, traffic.Renewal, traffic.Bursts:
				varies = true
			case traffic.Ports:
				ports = true // packets are not active flows
			}
		}
	}
	switch {
	case !used:
		return nil
	case n.Level == FlowLevel:
		return []Quantity{Utilization, Congestion}
	case varies && !ports:
		return []Quantity{Utilization, Loss, Congestion, Queue, Delay}
	}
	return []Quantity{Utilization, Loss, Queue, Delay}
}

func (n Network) sourceQuantities(s Source) []Quantity {
	var list []Quantity
	add := func(wanted bool, quantities ...Quantity) {
		if wanted {
			list = append(list, quantities...)
		}
	}
	packets := n.Level == PacketLevel
	switch s.Traffic.(type) {
	case traffic.OnOff, traffic.Renewal:
		add(true, Active, Throughput, FlowRate)
		add(s.Objective > 0, Below)
		add(true, TransferTime, Slowdown)
		add(packets, Timeouts)
	case traffic.Greedy:
		add(true, Throughput, FlowRate)
		add(!packets && s.Objective > 0, Below)
		add(packets, Timeouts)
		add(true, Fairness)
	case traffic.Bursts:
		add(true, Active, Throughput)
	case traffic.Ports:
		add(true, Throughput)
	}
	return list
}
