package diffusion_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/weir/weir/validate/diffusion"
	"github.com/weir/weir/validate/internal/numeric"
)

// logUniform spreads values evenly over the orders of magnitude.
func logUniform(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

func randomNode(r *rand.Rand) diffusion.Node {
	return diffusion.Node{Capacity: logUniform(r, 0.1, 300), Efficiency: min(0.3+r.Float64(), 1)}
}

// checkChain holds a law to the balance equations, solved state by state.
func checkChain(t *testing.T, law diffusion.Law, n diffusion.Node, states int, births func(int) float64) {
	t.Helper()
	rate := func(k int) float64 {
		if float64(k) <= n.Capacity {
			return float64(k)
		}
		return n.Efficiency * n.Capacity
	}
	p := numeric.Exp(numeric.LogChain(states, func(k int) float64 { return births(k) / rate(k+1) }))
	const objective = 0.61
	var mean, throughput, congestion, busy, flowRate, below float64
	for k := 1; k <= states; k++ {
		share := rate(k) / float64(k)
		mean += float64(k) * p[k]
		throughput += rate(k) * p[k]
		busy += p[k]
		flowRate += share * p[k]
		if float64(k) > n.Capacity {
			congestion += p[k]
		}
		if share < objective {
			below += p[k]
		}
	}
	near(t, "mean", law.Mean(), mean, 1e-8)
	near(t, "throughput", law.Throughput(), throughput, 1e-8)
	near(t, "flow rate", law.FlowRate(), flowRate/busy, 1e-8)
	within(t, "congestion", law.Congestion(), congestion, 1e-8*congestion+1e-280)
	within(t, "below", law.Below(objective), below/busy, 1e-8*below/busy+1e-40)
	within(t, "P(N = 2)", law.Prob(2), append(p, 0)[2], 1e-9)
	checkPoints(t, law)
}

func checkPoints(t *testing.T, law diffusion.Law) {
	t.Helper()
	counts, countProbs := law.Counts()
	rates, rateProbs := law.Rates()
	if !slices.IsSorted(counts) || !slices.IsSorted(rates) {
		t.Error("the values do not rise")
	}
	near(t, "sum over counts", floats.Sum(countProbs), 1, 1e-7)
	near(t, "sum over rates", floats.Sum(rateProbs), 1, 1e-7)
	near(t, "mean of counts", floats.Dot(counts, countProbs), law.Mean(), 1e-5)
	within(t, "mean of rates", floats.Dot(rates, rateProbs), law.FlowRate(), 1e-6)
}

func TestChainsBalance(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		n := randomNode(r)
		o := diffusion.OnOff{Sources: int(logUniform(r, 1, 2000)), Ratio: logUniform(r, 1e-3, 30)}
		checkChain(t, must(n.OnOff(o)), n, o.Sources, func(k int) float64 { return float64(o.Sources-k) * o.Ratio })

		load := n.Capacity * n.Efficiency * (1 - logUniform(r, 0.02, 0.999))
		poisson := func(int) float64 { return load }
		checkChain(t, must(n.Poisson(load)), n, 6000, poisson)
		checkChain(t, must(n.QBD(load, coxian(1, 0))), n, 6000, poisson)
		checkChain(t, must(n.QBD(load, disguised())), n, 6000, poisson)
	}
}

func TestQBDCarriesItsLoad(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		n := randomNode(r)
		n.Capacity *= logUniform(r, 1, 100)
		load := n.Capacity * n.Efficiency * logUniform(r, 1e-4, 0.999)
		for _, arrivals := range []diffusion.PhaseType{hyper(logUniform(r, 1, 1000)), coxian(1+r.IntN(20), r.Float64())} {
			near(t, "throughput", must(n.QBD(load, arrivals)).Throughput(), load, 1e-9)
		}
	}
}

// E₂/M/1 has σ = (2ρ/(2ρ + 1 − σ))², and E[N] = ρ/(1 − σ).
func TestQBDWithOneServer(t *testing.T) {
	const rho = 0.7
	sigma := (1 + 4*rho - math.Sqrt(1+8*rho)) / 2
	law := must(diffusion.Node{Capacity: 1, Efficiency: 1}.QBD(rho, coxian(2, 1)))
	near(t, "mean", law.Mean(), rho/(1-sigma), 1e-12)
	near(t, "idle", law.Prob(0), 1-rho, 1e-12)
}

func TestExtremes(t *testing.T) {
	const rho = 1 - 0x1p-30
	saturated := must(diffusion.Node{Capacity: 1, Efficiency: 1}.Poisson(rho))
	near(t, "mean near saturation", saturated.Mean(), rho/(1-rho), 1e-12)
	near(t, "rate near saturation", saturated.FlowRate(), -(1-rho)/rho*math.Log(1-rho), 1e-12)
	if counts, probs := saturated.Counts(); len(counts) > 70000 || math.Abs(floats.Sum(probs)-1) > 1e-9 {
		t.Errorf("%d points hold %g of the law", len(counts), floats.Sum(probs))
	}

	vast := diffusion.Node{Capacity: 1e30, Efficiency: 1}
	near(t, "mean on a vast link", must(vast.Poisson(3)).Mean(), 3, 1e-12)
	near(t, "QBD on a vast link", must(vast.QBD(3, hyper(9))).Mean(), 3, 1e-12)

	rare := must(diffusion.Node{Capacity: 1.01e6, Efficiency: 1}.Poisson(1e6))
	near(t, "rare congestion", rare.Congestion(), distuv.UnitNormal.CDF(-10), 0.25)

	always := must(diffusion.Node{Capacity: 4, Efficiency: 0.5}.OnOff(diffusion.OnOff{Sources: 8, Ratio: math.Inf(1)}))
	near(t, "rate with no idling", always.FlowRate(), 0.25, 0)
	near(t, "an objective just met", always.Below(0.25), 0, 0)

	tenths := must(diffusion.Node{Capacity: math.Nextafter(3, 0), Efficiency: 1}.OnOff(diffusion.OnOff{Sources: 3, Ratio: 1}))
	near(t, "peaks that just fit", tenths.Congestion(), 0, 0)
}

func TestBadInput(t *testing.T) {
	n := diffusion.Node{Capacity: 10, Efficiency: 0.9}
	endless := diffusion.PhaseType{Initial: []float64{1, 0}, Generator: [][]float64{{-1, 1}, {1, -1}}}
	for name, err := range map[string]error{
		"saturated":     failure(n.Poisson(9)),
		"NaN load":      failure(n.Poisson(math.NaN())),
		"no node":       failure(diffusion.Node{}.Poisson(1)),
		"no sources":    failure(n.OnOff(diffusion.OnOff{Ratio: 1})),
		"endless chain": failure(n.QBD(1, endless)),
		"ragged chain":  failure(n.QBD(1, diffusion.PhaseType{Initial: []float64{1}, Generator: [][]float64{{}}})),
		"z = 0":         failure(n.ScaledChain(5, 0)),
		"scaled away":   failure(n.ScaledChain(8.9, 0.01)),
		"γ = θ":         failure(diffusion.Scaling{Gamma: 1, Theta: 1}.Open(1)),
		"ρ = 1":         failure(tableScaling().OnOff(1)),
		"no limit":      failure(diffusion.Limit{}.OpenLaw(n, 5)),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func failure[T any](_ T, err error) error { return err }
