package sim

// reading is the totals of one replication since time zero. What happened
// between two readings is their difference.
type reading struct {
	time                       float64
	events, packets, transfers int64

	// ratios holds one entry for each of Network.Metrics. That of a Fairness
	// is zero: it comes from flowBits.
	ratios []ratio
	// flowBits holds the bits that each flow has delivered, by Fairness metric.
	flowBits map[Metric][]float64
	// laws holds the time spent at each value, by Active or FlowRate metric.
	laws map[Metric]histogram
}

// ratio is the two totals whose quotient is a metric. The denominator is time
// for a time average, packets offered for Loss, and so on.
type ratio struct {
	num, den float64
}

// histogram is the time spent in each bin, and the integral of the value over
// that time. A bin's number rises with its values.
type histogram map[int]ratio
