package validate

import "github.com/weir/weir/sim"

// Distance is how far a formula's law lies from the simulated one.
type Distance struct {
	Metric sim.Metric `json:"metric"`
	Method string     `json:"method"`
	// Value is Kolmogorov's distance: the greatest gap between the two
	// distribution functions, from 0 to 1. Simulated rates are kept in bins, so
	// rates within 1.6% of each other count as the same.
	Value float64 `json:"value"`
}

// rateBin is the relative width of the widest bin of a simulated law of rates.
const rateBin = 1.0 / 64

func lawDistance(simulated, predicted sim.Law) float64 {
	slack := roundoff
	if simulated.Metric.Quantity() == sim.FlowRate {
		slack = rateBin
	}
	return min(max(greatestLead(simulated, predicted, slack), greatestLead(predicted, simulated, slack)), 1)
}

// greatestLead returns the greatest A(x) − B(x·(1+slack)) of two distribution functions.
func greatestLead(a, b sim.Law, slack float64) float64 {
	var lead, gap float64
	j := 0
	for i, x := range a.Values {
		gap += a.Probs[i]
		for ; j < len(b.Values) && b.Values[j] <= x*(1+slack); j++ {
			gap -= b.Probs[j]
		}
		lead = max(lead, gap)
	}
	return lead
}
