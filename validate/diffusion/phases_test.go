package diffusion_test

import (
	"math"
	"strings"
	"testing"

	"github.com/weir/weir/internal/reference"
	"github.com/weir/weir/validate/diffusion"
)

// disguised is the exponential law in two phases: both end at the rate 1.
func disguised() diffusion.PhaseType {
	return diffusion.PhaseType{Initial: []float64{0.8, 0.2}, Generator: [][]float64{{-3, 2}, {0.5, -1.5}}}
}

func TestPhasesMeetTheClosedForms(t *testing.T) {
	for _, s := range []diffusion.Scaling{tableScaling(), {Gamma: 2.5}, {Gamma: 0.05}} {
		for _, c := range []struct {
			name string
			scv  float64
			size diffusion.PhaseType
		}{
			{"one phase", 5, coxian(1, 0)},
			{"one phase, constant arrivals", 0, coxian(1, 0)},
			{"exponential in two phases", 5, disguised()},
			{"Poisson, hyperexponential", 1, hyper(10)},
			{"Poisson, Coxian", 1, coxian(3, 0.6)},
		} {
			got, want := must(s.Phases(c.scv, c.size)), must(s.Open((1+c.scv)/2))
			within(t, c.name+": mean", got.Mean, want.Mean(), 1e-4*(1+want.Mean()))
			near(t, c.name+": congestion", got.Congestion, want.Congestion(), 1e-4)
		}
	}
}

// Near saturation the work is exponential with mean (c²ₐ + c²ₛ)/2(γ − θ), and
// each transfer holds (1 + c²ₛ)/2 of it.
func TestPhasesInHeavyTraffic(t *testing.T) {
	const gamma = 1e-3
	for sizeSCV, size := range map[float64]diffusion.PhaseType{10: hyper(10), 1. / 3: coxian(3, 1)} {
		got := must(diffusion.Scaling{Gamma: gamma}.Phases(5, size))
		near(t, "mean", got.Mean, (5+sizeSCV)/(1+sizeSCV)/gamma, diffusion.PhaseTolerance)
	}
}

// Far from congestion the node is GI/GI/∞, whose variance is the peakedness (38).
func TestPhasesHaveThePeakedness(t *testing.T) {
	const load, z = 1e4, 1 + 4*0.625 // Erlang-2 sizes have the overlap 5/8
	s := diffusion.Scaling{Gamma: 9}
	values, probs := must(must(s.Phases(5, coxian(2, 1))).OpenLaw(s.Node(load), load)).Counts()
	variance := 0.0
	for i, n := range values {
		variance += (n - load) * (n - load) * probs[i]
	}
	near(t, "variance", variance/load, z, diffusion.PhaseTolerance)
}

// x̄ at n is off by a multiple of 1/√n, so 2x̄(100) − x̄(25) estimates the limit.
func TestPhasesAgainstTableII(t *testing.T) {
	rows := reference.Table(t, "mps-h2-both")
	for i := 0; i < len(rows); i += 3 {
		small, large := rows[i], rows[i+1]
		limit := must(scalingOf(small).Phases(small.Float("arrival_scv"), hyper(small.Float("size_scv"))))
		z := diffusion.Peakedness(small.Float("arrival_scv"), hyperOverlap(small.Float("size_scv")))
		heuristic := must(scalingOf(small).Open(z))
		t.Logf("Theorem 4: mean %.3f, congestion %.4f; (37): %.3f, %.4f",
			limit.Mean, limit.Congestion, heuristic.Mean(), heuristic.Congestion())
		const halfWidth = "slowdown_half_width_95"
		want := 20*(large.Float("slowdown")-1) - 5*(small.Float("slowdown")-1)
		within(t, "mean", limit.Mean, want, 20*large.Float(halfWidth)+5*small.Float(halfWidth))
	}
}

func TestPhasesAreTheLimitOfTheExactChain(t *testing.T) {
	s, arrivals := diffusion.Scaling{Gamma: 2, Theta: 0.5}, hyper(3)
	limit := must(s.Phases(3, hyper(4)))
	heuristic := must(s.Open(diffusion.Peakedness(3, hyperOverlap(4))))
	// A line in 1/√n through n = 16 and 64 leaves an error of order 1/√(16·64).
	var mean, congestion float64
	for _, p := range []struct{ n, weight float64 }{{16, -1}, {64, 2}} {
		active, congested := twoPhaseChain(s.Node(p.n), p.n, arrivals, hyper(4))
		mean += p.weight * (active - p.n) / math.Sqrt(p.n)
		congestion += p.weight * congested
	}
	t.Logf("chain %.4f %.4f; Theorem 4 %.4f %.4f; (37) %.4f %.4f",
		mean, congestion, limit.Mean, limit.Congestion, heuristic.Mean(), heuristic.Congestion())
	near(t, "mean", limit.Mean, mean, 1./32)
	near(t, "congestion", limit.Congestion, congestion, 1./32)
}

// twoPhaseChain solves the node with hyperexponential arrivals and sizes by
// Gauss-Seidel on (arrival phase, count of each kind of size).
func twoPhaseChain(node diffusion.Node, load float64, arrivals, size diffusion.PhaseType) (active, congestion float64) {
	side := int(load/2+9*math.Sqrt(load)) + 10
	p := make([][2]float64, (side+2)*(side+2))
	at := func(i, j int) *[2]float64 { return &p[(i+1)*(side+2)+j+1] }
	arrive := [2]float64{-load * arrivals.Generator[0][0], -load * arrivals.Generator[1][1]}
	finish := func(kind, count, total int) float64 {
		rate := -size.Generator[kind][kind] * float64(count)
		if float64(total) > node.Capacity {
			rate *= node.Efficiency * node.Capacity / float64(total)
		}
		return rate
	}
	flux := func(i, j int) float64 { return at(i, j)[0]*arrive[0] + at(i, j)[1]*arrive[1] }
	at(int(load/2), int(load/2))[0] = 1
	for range 60 * int(load) {
		var total float64
		active, congestion = 0, 0
		for i := range side {
			for j := range side {
				in := size.Initial[0]*flux(i-1, j) + size.Initial[1]*flux(i, j-1)
				out, first, second := finish(0, i, i+j)+finish(1, j, i+j), finish(0, i+1, i+j+1), finish(1, j+1, i+j+1)
				for a := range 2 {
					next := (in*arrivals.Initial[a] + at(i+1, j)[a]*first + at(i, j+1)[a]*second) / (out + arrive[a])
					at(i, j)[a] = 0.9*next + 0.1*at(i, j)[a]
					total += next
					active += float64(i+j) * next
					if float64(i+j) > node.Capacity {
						congestion += next
					}
				}
			}
		}
		active, congestion = active/total, congestion/total
	}
	return active, congestion
}

func TestPhasesRefuse(t *testing.T) {
	for want, c := range map[string]struct {
		s    diffusion.Scaling
		scv  float64
		size diffusion.PhaseType
	}{
		"steady state":    {diffusion.Scaling{Gamma: 1, Theta: 1}, 2, hyper(2)},
		"up to 6 phases":  {tableScaling(), 2, coxian(7, 1)},
		"must be finite":  {tableScaling(), math.Inf(1), hyper(2)},
		"to be visited":   {tableScaling(), 2, coxian(2, 0)},
		"phase-type law":  {tableScaling(), 2, diffusion.PhaseType{}},
		"does not settle": {tableScaling(), 0, coxian(6, 1)},
	} {
		if _, err := c.s.Phases(c.scv, c.size); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
