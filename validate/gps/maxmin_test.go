package gps

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMaxMinGivesTableI(t *testing.T) {
	for _, count := range []int{20, 30} {
		a := must(MaxMin([]Link{{Capacity: 200}, {Capacity: 100}}, []Flow{
			{Route: []int{0, 1}, Count: count, Weight: 0.5},
			{Route: []int{0}, Count: count, Weight: 1},
			{Route: []int{1}, Count: count, Weight: 1},
		}))
		for i, want := range []float64{100.0 / 3, 500.0 / 3, 200.0 / 3} {
			near(t, "rate", float64(count)*a.Rates[i], want, 1e-14)
		}
	}
}

func randomFlows(r *rand.Rand) ([]Link, []Flow) {
	links, flows := make([]Link, 1+r.IntN(6)), make([]Flow, 1+r.IntN(12))
	draw := func() float64 { return logUniform(r, 0.01, 100) }
	if r.IntN(2) == 0 {
		draw = func() float64 { return float64(1 + r.IntN(3)) } // for ties
	}
	for i := range links {
		links[i] = Link{4 * draw(), min(0.5+r.Float64(), 1)}
	}
	for i := range flows {
		route := r.Perm(len(links))[:1+r.IntN(len(links))]
		flows[i] = Flow{route, r.IntN(4), draw(), draw() * float64(min(r.IntN(5), 1))}
	}
	return links, flows
}

// These two properties define the allocation.
func TestMaxMinIsFeasibleAndGivesEveryFlowABottleneck(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for range 5000 {
		links, flows := randomFlows(r)
		a := must(MaxMin(links, flows))
		full, highest := make([]bool, len(links)), make([]float64, len(links))
		for l, link := range links {
			carried, demand := 0.0, 0.0
			for i, f := range flows {
				if f.Count > 0 && slices.Contains(f.Route, l) {
					carried += float64(f.Count) * a.Rates[i]
					demand += float64(f.Count) * limit(f.Peak)
					highest[l] = max(highest[l], a.Rates[i]/f.Weight)
				}
			}
			capacity := link.Capacity
			if demand > capacity {
				capacity *= link.Efficiency
			}
			if carried > capacity*(1+1e-9) || a.Congested[l] != (demand > link.Capacity) {
				t.Fatalf("link %d of %v is wrong in %v for %v", l, links, a, flows)
			}
			near(t, "carried", a.Carried[l], carried, 1e-12)
			full[l] = carried > capacity*(1-1e-9)
		}
		for i, f := range flows {
			rate := a.Rates[i]
			bottleneck := func(l int) bool { return full[l] && rate/f.Weight > highest[l]*(1-1e-9) }
			if f.Count > 0 && (rate > limit(f.Peak) || rate < limit(f.Peak) && !slices.ContainsFunc(f.Route, bottleneck)) {
				t.Fatalf("flow %d of %v has no bottleneck in %v on %v", i, flows, a, links)
			}
		}
	}
}

func TestMaxMinRefusesBadInput(t *testing.T) {
	for _, f := range []Flow{
		{nil, 1, 1, 0}, {[]int{1}, 1, 1, 0}, {[]int{0, 0}, 1, 1, 0}, {[]int{0}, -1, 1, 0},
		{[]int{0}, 1, 0, 0}, {[]int{0}, 1, 1e-320, 0}, {[]int{0}, 2, 1e308, 0}, {[]int{0}, 1, 1, math.NaN()},
	} {
		if _, err := MaxMin([]Link{{Capacity: 1}}, []Flow{f}); err == nil {
			t.Errorf("%+v was accepted", f)
		}
	}
	if _, err := MaxMin([]Link{{}}, nil); err == nil {
		t.Error("a link without capacity was accepted")
	}
}

func BenchmarkMaxMinMillion(b *testing.B) {
	links := []Link{{Capacity: 6e5}, {Capacity: 4e5}}
	routes := [][]int{{0, 1}, {0}, {1}}
	flows := make([]Flow, 1e6)
	for i := range flows {
		flows[i] = Flow{routes[i%3], 1, 1 / (1 + 1e-5*float64(i)), 1.2}
	}
	for b.Loop() {
		must(MaxMin(links, flows))
	}
}
