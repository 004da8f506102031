package gps

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/weir/weir/internal/reference"
	"github.com/weir/weir/validate/internal/numeric"
)

// twoSites is the paper's Figure 7 and Table III, in Mb/s.
func twoSites(backbone float64) ([]float64, []Site) {
	return []float64{backbone, 20, 10}, []Site{{[]int{0, 1}, 10, 1, 3}, {[]int{0, 2}, 6, 1, 6}}
}

// star is unlike sites with half-loaded access links, on a backbone so loaded.
func star(count int, use float64) (capacities []float64, sites []Site) {
	capacities = []float64{0}
	for i := range count {
		access := 10 + float64(i)
		capacities = append(capacities, access)
		capacities[0] += access / 2 / use
		sites = append(sites, Site{[]int{0, i + 1}, access / 2, 1 / float64(1+i%3), float64(2 + i%5)})
	}
	return capacities, sites
}

func TestVirtualLinksMatchReference(t *testing.T) {
	for _, row := range reference.Table(t, "two-sites") {
		for i, q := range must(VirtualLinks(twoSites(row.Float("backbone_mbps")))).Queues {
			site := fmt.Sprint(i + 1)
			near(t, "active"+site, q.MeanActive(), row.Float("fixed_point_active"+site), 1e-4)
			near(t, "rate"+site, q.All().MeanRate(), row.Float("fixed_point_rate"+site), 1e-4)
		}
	}
}

// The paper's row for 17.5 Mb/s is not the fixed point, and is left out.
func TestVirtualLinksGiveTablesIVAndV(t *testing.T) {
	for backbone, printed := range map[float64][4]float64{
		20: {4.110, 2.676, 2.73, 3.56}, 22.5: {3.642, 2.182, 2.89, 4.01}, 25: {3.492, 1.933, 2.94, 4.31},
		27.5: {3.440, 1.846, 2.96, 4.42}, 30: {3.422, 1.797, 2.97, 4.49},
	} {
		for i, q := range must(VirtualLinks(twoSites(backbone))).Queues {
			near(t, "Table IV", q.MeanActive(), printed[i], 0.01)
			near(t, "Table V", q.All().MeanRate(), printed[2+i], 0.01)
		}
	}
}

// carried sums the paper's (1) for two sites, state by state.
func carried(capacities []float64, sites []Site, queues []Queue) (traffic [2]float64, congestion float64) {
	var links []Link
	for _, c := range capacities {
		links = append(links, Link{Capacity: c})
	}
	for j := 0; j < 20 || queues[0].Prob(j) > 1e-12; j++ {
		for k := 0; k < 20 || queues[1].Prob(k) > 1e-12; k++ {
			a := must(MaxMin(links, []Flow{
				{sites[0].Route, j, sites[0].Weight, sites[0].Peak}, {sites[1].Route, k, sites[1].Weight, sites[1].Peak},
			}))
			p := queues[0].Prob(j) * queues[1].Prob(k)
			traffic[0] += p * float64(j) * a.Rates[0]
			traffic[1] += p * float64(k) * a.Rates[1]
			if a.Congested[0] {
				congestion += p
			}
		}
	}
	return traffic, congestion
}

func TestFixedPointCarriesEachLoad(t *testing.T) {
	for _, backbone := range []float64{16.5, 17.5, 25} {
		capacities, sites := twoSites(backbone)
		sites[0].Weight = 4.0 / 6
		f := must(VirtualLinks(capacities, sites))
		traffic, congestion := carried(capacities, sites, f.Queues)
		near(t, "site 1", traffic[0], 10, 1e-7)
		near(t, "site 2", traffic[1], 6, 1e-7)
		near(t, "backbone congestion", f.Congestion[0], congestion, 1e-7)
		near(t, "access congestion", f.Congestion[2], 1-f.Queues[1].Prob(0)-f.Queues[1].Prob(1), 1e-12)
	}
}

// algorithm1 returns the virtual links after so many steps of the paper's iteration.
func algorithm1(backbone float64, steps int) []Queue {
	capacities, sites := twoSites(backbone)
	queues := must(newNetwork(capacities, sites)).alone
	for range steps {
		traffic, _ := carried(capacities, sites, queues)
		for i, q := range queues {
			x := numeric.Bisect(0, 100, func(x float64) bool {
				sum := 0.0
				for k := range 400 {
					sum += min(float64(k)*q.peak, x) * q.Prob(k)
				}
				return sum >= traffic[i]
			})
			queues[i] = newQueue(Link{Capacity: x}, q.peak, q.load)
		}
	}
	return queues
}

func TestAlgorithm1ReachesTheSamePointOnlyUnderLighterLoad(t *testing.T) {
	miss := func(backbone float64, steps int) float64 {
		return worstError(algorithm1(backbone, steps), must(VirtualLinks(twoSites(backbone))).Queues)
	}
	if m := miss(20, 30); m > 1e-4 {
		t.Errorf("at 20 Mb/s it misses by %g", m)
	}
	if early, late := miss(17.5, 2), miss(17.5, 4); late < 10*early {
		t.Errorf("at 17.5 Mb/s it misses by %g, then by only %g", early, late)
	}
}

func TestSitesThatNeverLimitEachOtherKeepTheirLinks(t *testing.T) {
	capacities, sites := star(8, 0.5) // the backbone is the sum of the access links
	for i, q := range must(must(newNetwork(capacities, sites)).solve(effort{samples: 4096})).Queues {
		near(t, "virtual capacity", q.Capacity(), capacities[i+1], 0)
	}
}

// worstError returns the greatest relative difference in a mean number active.
func worstError(got, want []Queue) float64 {
	worst := 0.0
	for i, q := range got {
		worst = max(worst, math.Abs(q.MeanActive()/want[i].MeanActive()-1))
	}
	return worst
}

// againstEnumeration returns the error of sampling, and what it states.
func againstEnumeration(capacities []float64, sites []Site) (actual, stated float64) {
	n := must(newNetwork(capacities, sites))
	exact, sampled := must(n.solve(effort{states: 1 << 25})), must(n.solve(effort{samples: sampleSize(len(sites))}))
	return worstError(sampled.Queues, exact.Queues), sampled.Error
}

// againstConvolution does the same for 20 like sites. Together they carry the
// lesser of the backbone and their demands, and each has a twentieth of that.
func againstConvolution(use float64) (actual, stated float64) {
	const count, access, load = 20, 5, 2.5 // in peak rates
	backbone := count * load / use
	virtual := func(c float64) Queue { return newQueue(Link{Capacity: c}, 1, load) }
	exact := virtual(numeric.Bisect(load, access, func(c float64) bool {
		demand := make([]float64, access+1)
		for k := range access {
			demand[k] = virtual(c).Prob(k)
		}
		demand[access] = 1 - floats.Sum(demand)
		total := []float64{1}
		for range count {
			next := make([]float64, len(total)+access)
			for k, p := range demand {
				floats.AddScaled(next[k:][:len(total)], p, total)
			}
			total = next
		}
		traffic := 0.0
		for k, p := range total {
			traffic += p * min(float64(k), backbone)
		}
		return traffic <= count*load
	}))

	capacities, sites, want := []float64{backbone}, []Site{}, []Queue{}
	for i := range count {
		capacities, want = append(capacities, access), append(want, exact)
		sites = append(sites, Site{[]int{0, i + 1}, load, 1, 1})
	}
	f := must(VirtualLinks(capacities, sites))
	return worstError(f.Queues, want), f.Error
}

func TestSamplingIsAsGoodAsItStates(t *testing.T) {
	check := func(actual, stated float64) {
		t.Helper()
		if actual > 4*stated || stated > 0.005 {
			t.Errorf("the error is %g, with a stated standard error of %g", actual, stated)
		}
	}
	check(againstEnumeration(star(3, 0.8)))
	check(againstConvolution(0.9))

	capacities, sites := star(3, 0.8)
	sites[0].Load = 1e-6 // plain sampling would never see it active
	check(againstEnumeration(capacities, sites))
}

func TestVirtualLinksConvergeOnRandomNetworks(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	for i := range 150 {
		capacities, sites := make([]float64, 1+r.IntN(4)), make([]Site, 2+r.IntN(5))
		for j := range sites {
			route := r.Perm(len(capacities))[:1+r.IntN(len(capacities))]
			sites[j] = Site{route, logUniform(r, 0.01, 50), logUniform(r, 1, 20), logUniform(r, 0.05, 50) * float64(min(r.IntN(4), 1))}
			for _, l := range route {
				capacities[l] += sites[j].Load
			}
		}
		for l, load := range capacities {
			capacities[l] = max(load, 0.01) / (0.2 + 0.78*r.Float64())
		}
		n, small := must(newNetwork(capacities, sites)), effort{10000, 4096}
		f, err := n.solve(small)
		if err != nil {
			t.Fatalf("%v on %v: %v", sites, capacities, err)
		}
		for j, q := range f.Queues {
			if !(q.Capacity() > q.Load() && q.Capacity() <= n.alone[j].Capacity()) {
				t.Errorf("%v on %v: site %d has a virtual link of %g", sites, capacities, j, q.Capacity())
			}
		}
		if i < 10 && !reflect.DeepEqual(f, must(n.solve(small))) {
			t.Errorf("%v on %v: two runs differ", sites, capacities)
		}
	}
}

func TestVirtualLinksRefuseWhatTheyCannotSolve(t *testing.T) {
	for _, backbone := range []float64{math.NaN(), 0, 16, 16 + 1e-9} {
		if _, err := VirtualLinks(twoSites(backbone)); err == nil {
			t.Errorf("a backbone of %v was accepted", backbone)
		}
	}
	for _, sites := range [][]Site{nil, {{[]int{1}, 0.5, 1, 0}}, {{[]int{0}, 0, 1, 0}}} {
		if _, err := VirtualLinks([]float64{1}, sites); err == nil {
			t.Errorf("%v was accepted", sites)
		}
	}
}

func BenchmarkVirtualLinks(b *testing.B) {
	b.Run("paper", func(b *testing.B) {
		for b.Loop() {
			must(VirtualLinks(twoSites(17.5)))
		}
	})
	for _, count := range []int{20, 100} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				must(VirtualLinks(star(count, 0.95)))
			}
		})
	}
}

// BenchmarkSamplingError reports, in per cent, the errors that the manual lists.
func BenchmarkSamplingError(b *testing.B) {
	for _, c := range []struct {
		sites int
		use   float64
	}{{3, 0.8}, {3, 0.95}, {4, 0.8}, {20, 0.8}, {20, 0.95}, {20, 0.99}} {
		b.Run(fmt.Sprintf("%d sites at %g", c.sites, c.use), func(b *testing.B) {
			var actual, stated float64
			for b.Loop() {
				if c.sites == 20 {
					actual, stated = againstConvolution(c.use)
				} else {
					actual, stated = againstEnumeration(star(c.sites, c.use))
				}
			}
			b.ReportMetric(100*actual, "%error")
			b.ReportMetric(100*stated, "%stated")
		})
	}
}
