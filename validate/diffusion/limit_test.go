package diffusion_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/weir/weir/validate/diffusion"
)

func TestDensitiesIntegrate(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 30 {
		rho, theta := 0.2+0.7*r.Float64(), 2*r.Float64()
		open := diffusion.Scaling{Gamma: theta + 1 + r.Float64(), Theta: theta}
		closed := diffusion.Scaling{Gamma: 6*r.Float64() - 3, Theta: theta}
		for edge, l := range map[float64]diffusion.Limit{
			open.Gamma:                    must(open.Open(0.5 + r.Float64())),
			closed.Gamma * math.Sqrt(rho): must(closed.OnOff(rho)),
		} {
			area := func(f func(float64) float64, from, to float64) float64 { return quad.Fixed(f, from, to, 200, nil, 0) }
			moment := func(x float64) float64 { return x * l.Density(x) }
			near(t, "continuity", l.Density(edge-1e-10), l.Density(edge), 1e-7)
			within(t, "congestion", area(l.Density, edge, 50), l.Congestion(), 1e-9)
			within(t, "mean", area(moment, -12, edge)+area(moment, edge, 50), l.Mean(), 1e-9)
			within(t, "headroom", edge*l.CDF(edge)-area(moment, -12, edge), l.Headroom(), 1e-9)
			for _, x := range []float64{edge - 0.7, edge + 0.7} {
				within(t, "CDF", area(l.Density, -12, edge)+math.Copysign(area(l.Density, min(x, edge), max(x, edge)), x-edge), l.CDF(x), 1e-9)
				within(t, "CDF + tail", l.CDF(x)+l.Tail(x), 1, 1e-12)
			}
		}
	}
}

func TestLimitsFarFromCriticalLoading(t *testing.T) {
	light := must(diffusion.Scaling{Gamma: 1000, Theta: 1}.Open(2))
	within(t, "light congestion", light.Congestion(), 0, 0)
	near(t, "light median", light.CDF(0), 0.5, 1e-9)
	heavy := must(diffusion.Scaling{Gamma: -1000}.OnOff(0.25))
	within(t, "heavy congestion", heavy.Congestion(), 1, 0)
	near(t, "heavy mean", heavy.Mean(), 1500, 1e-12)
}

// Each limit's errors must fall as 1/√n.
func TestLimitsApproachTheirChains(t *testing.T) {
	s := tableScaling()
	type pair struct {
		exact, rounded diffusion.Law
		limit          diffusion.Limit
		scale          float64
	}
	for name, solve := range map[string]func(n float64) pair{
		"Poisson": func(n float64) pair {
			l := must(s.Open(1))
			return pair{must(s.Node(n).Poisson(n)), must(l.OpenLaw(s.Node(n), n)), l, math.Sqrt(n)}
		},
		"GI/M/C": func(n float64) pair {
			l := must(s.Open(3))
			return pair{must(s.Node(n).QBD(n, hyper(5))), must(l.OpenLaw(s.Node(n), n)), l, math.Sqrt(n)}
		},
		"ON-OFF": func(n float64) pair {
			l, o := must(s.OnOff(0.2)), diffusion.OnOff{Sources: 5 * int(n), Ratio: 0.25}
			return pair{must(s.Node(n).OnOff(o)), must(l.OnOffLaw(s.Node(n), o)), l, math.Sqrt(5 * n)}
		},
	} {
		for _, n := range []float64{1e2, 1e4, 1e6} {
			p, unit := solve(n), 1/math.Sqrt(n)
			near(t, name+" congestion", p.limit.Congestion(), p.exact.Congestion(), unit)
			near(t, name+" mean", p.limit.Mean(), (p.exact.Mean()-n)/p.scale, 2*unit)
			within(t, name+" law", p.rounded.Tail(int(n)), p.exact.Tail(int(n)), unit/2)
			within(t, name+" rounded mean", p.rounded.Mean(), n+p.scale*p.limit.Mean(), 0.01)
			checkPoints(t, p.rounded)
		}
	}
}

func TestOverlap(t *testing.T) {
	const mean, shape = 3e6, 1.1
	sample := []float64{0, 1e6, 1e6, 10e6}
	for name, c := range map[string]struct {
		survival func(float64) float64
		want     float64
	}{
		"exponential": {func(x float64) float64 { return math.Exp(-x / mean) }, 0.5},
		"constant":    {func(x float64) float64 { return max(math.Copysign(1, mean-x), 0) }, 1},
		"uniform":     {func(x float64) float64 { return max(1-x/(2*mean), 0) }, 2. / 3},
		"Pareto": {
			func(x float64) float64 { return min(math.Pow(mean*(1-1/shape)/x, shape), 1) },
			(2*shape - 2) / (2*shape - 1),
		},
		"sample": {func(x float64) (s float64) {
			for _, v := range sample {
				s += max(math.Copysign(0.25, v-x), 0)
			}
			return s
		}, diffusion.SampleOverlap(sample)},
	} {
		within(t, name, diffusion.Overlap(c.survival, mean), c.want, 1e-9)
	}
}
