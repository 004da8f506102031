package diffusion_test

import (
	"math"
	"testing"

	"github.com/weir/weir/internal/reference"
	"github.com/weir/weir/validate/diffusion"
)

// must panics on an error, which fails the test at the line that met it.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// near checks a relative error.
func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	within(t, what, got, want, tolerance*math.Abs(want))
}

func within(t *testing.T, what string, got, want, margin float64) {
	t.Helper()
	if !(math.Abs(got-want) <= margin) {
		t.Errorf("%s = %.10g, want %.10g ± %.2g", what, got, want, margin)
	}
}

// hyper returns the hyperexponential law with balanced means and mean 1.
func hyper(scv float64) diffusion.PhaseType {
	p := (1 + math.Sqrt((scv-1)/(scv+1))) / 2
	return diffusion.PhaseType{Initial: []float64{p, 1 - p}, Generator: [][]float64{{-2 * p, 0}, {0, -2 * (1 - p)}}}
}

func hyperOverlap(scv float64) float64 {
	p := hyper(scv).Initial
	return diffusion.Overlap(func(x float64) float64 {
		return p[0]*math.Exp(-2*p[0]*x) + p[1]*math.Exp(-2*p[1]*x)
	}, 1)
}

// coxian returns the law of Theorem 4; with p = 1 it is Erlang's.
func coxian(phases int, p float64) diffusion.PhaseType {
	ph := diffusion.PhaseType{Initial: make([]float64, phases)}
	ph.Initial[0] = 1
	for k := range phases {
		row := make([]float64, phases+1)
		row[k], row[k+1] = -1, p
		ph.Generator = append(ph.Generator, row[:phases])
	}
	return ph
}

func nodeOf(r reference.Row) diffusion.Node {
	return diffusion.Node{Capacity: r.Float("capacity"), Efficiency: r.Float("efficiency")}
}

func scalingOf(r reference.Row) diffusion.Scaling {
	return diffusion.Scaling{Gamma: r.Float("gamma"), Theta: r.Float("theta")}
}

// tableScaling is the scaling of the paper's Tables I and II.
func tableScaling() diffusion.Scaling { return diffusion.Scaling{Gamma: 1, Theta: 0.5} }

func TestReferenceChains(t *testing.T) {
	for _, r := range reference.Table(t, "mps-onoff") {
		law := must(nodeOf(r).OnOff(diffusion.OnOff{Sources: r.Int("sources"), Ratio: r.Float("lambda_over_mu")}))
		near(t, "ON-OFF mean", law.Mean(), r.Float("mean_active"), 1e-7)
		near(t, "ON-OFF congestion", law.Congestion(), r.Float("congestion"), 1e-7)
	}
	for _, r := range reference.Table(t, "mps-poisson") {
		law := must(nodeOf(r).Poisson(r.Float("load")))
		near(t, "Poisson mean", law.Mean(), r.Float("mean_active"), 1e-7)
		near(t, "Poisson congestion", law.Congestion(), r.Float("congestion"), 1e-7)
		if r["flow_rate"] != "" {
			near(t, "Poisson flow rate", law.FlowRate(), r.Float("flow_rate"), 1e-7)
		}
	}
	for _, r := range reference.Table(t, "mps-h2-arrivals") {
		law := must(scalingOf(r).Node(r.Float("n")).QBD(r.Float("n"), hyper(r.Float("arrival_scv"))))
		near(t, "QBD slowdown", law.Slowdown(), r.Float("slowdown"), 1e-5)
		near(t, "QBD congestion", law.Congestion(), r.Float("congestion"), 1e-5)
	}
}

func TestReferenceLimits(t *testing.T) {
	for _, r := range reference.Table(t, "diffusion-open") {
		limit := must(scalingOf(r).Open(r.Float("z")))
		near(t, "open mean", limit.Mean(), r.Float("mean_x"), 1e-7)
		near(t, "open congestion", limit.Congestion(), r.Float("congestion"), 1e-7)
	}
	for _, r := range reference.Table(t, "diffusion-onoff") {
		near(t, "ON-OFF congestion", must(scalingOf(r).OnOff(r.Float("rho"))).Congestion(), r.Float("congestion"), 1e-7)
	}
}

// The paper rounds C in a way that it does not state, hence the margins.
func TestTheoryColumns(t *testing.T) {
	for _, row := range []struct{ n, arrivalSCV, sizeSCV, z, slowdown, congestion float64 }{
		{25, 10, 1, 5.5, 2.8651, 0.7445}, {100, 10, 1, 5.5, 1.8773, 0.7324}, {900, 10, 1, 5.5, 1.2695, 0.7241},
		{25, 5, 1, 3, 1.8957, 0.6559}, {100, 5, 1, 3, 1.4080, 0.6380}, {900, 5, 1, 3, 1.1379, 0.6258},
		{25, 5, 10, 24. / 11, 1.6602, 0.5992}, {100, 5, 10, 24. / 11, 1.2722, 0.5774}, {900, 5, 10, 24. / 11, 1.0930, 0.5627},
		{25, 10, 5, 4, 2.3087, 0.7011}, {100, 10, 5, 4, 1.5785, 0.6862}, {900, 10, 5, 4, 1.1834, 0.6760},
	} {
		z := diffusion.Peakedness(row.arrivalSCV, hyperOverlap(row.sizeSCV))
		near(t, "z", z, row.z, 1e-9)
		j := must(tableScaling().Node(row.n).ScaledChain(row.n, z))
		t.Logf("%v: %.4f", row, j)
		near(t, "J¹", j.Slowdown, row.slowdown, 0.05)
		within(t, "J²", j.Congestion, row.congestion, 0.025)
	}
}
