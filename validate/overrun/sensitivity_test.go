package overrun

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEffectsMatchTheChangedPopulation(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for range 50 {
		p := random(r, 2, 40)
		capacity := above(p, 1+r.Float64())
		with := func(c Class) float64 { return must(append(p[:2:2], c).Exact(capacity)).Value }
		curve := p.ExactCurve(capacity)
		on, peak, gamma := r.Float64(), 3+r.Float64(), 1+r.Float64()
		one := with(Class{1, on, peak})

		near(t, "(20)", must(curve(0))+must(curve.Added(on, peak)), one, 1e-9)
		near(t, "(19)", one+must(curve.Burstier(on, peak, gamma)), with(Class{1, on / gamma, peak * gamma}), 1e-9)
		two := must(curve.AddedTwo(on, peak))
		near(t, "P₂", two.Value, with(Class{2, on, peak}), 1e-9)
		near(t, "(21)", two.Low, with(Class{1, on * on, 2 * peak}), 1e-9)
		near(t, "(22)", two.High, with(Class{1, on, 2 * peak}), 1e-9)
	}
}

func TestBurstierAndDoubledSourcesCostMore(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	for range 200 {
		p := random(r, 200, 10)
		on, peak := 0.01+0.5*r.Float64(), 0.1+3*r.Float64()
		for _, curve := range []Curve{p.AsymptoticCurve(above(p, 2+4*r.Float64())), p.GaussianCurve(above(p, 1+r.Float64()))} {
			inOrder(t, "(19)", must(curve.Burstier(on, peak, 0.6)), 0, must(curve.Burstier(on, peak, 2)))
			two := must(curve.AddedTwo(on, peak))
			inOrder(t, "(21), (22)", must(curve(0)), two.Low, two.Value, two.High)
		}
	}
}

func TestShiftsFollowTheirFormulas(t *testing.T) {
	// With activities symmetric about ½ at the saddle point μ‴ vanishes, and
	// only terms of the fourth order are left out of (16) and (17).
	p := Population{{10_000, 0.47, 1}}
	const capacity = 5000
	s := must(p.Saddle(capacity))
	for _, delta := range []float64{-50, -5, 0, 5, 50} {
		moved := must(p.Saddle(capacity + delta))
		near(t, "(16)", s.Chernoff()*must(s.ChernoffFactor(delta)), moved.Chernoff(), 1e-4)
		near(t, "(17)", s.Coefficient()*must(s.CoefficientFactor(delta)), moved.Coefficient(), 1e-4)
		near(t, "(18)", must(p.AsymptoticCurve(capacity)(delta)), moved.Asymptotic(), 1e-4)
		// The midpoint rule errs by about (ΔC/σ)³/100, here 1e-5.
		near(t, "(23)", must(p.GaussianCurve(4730)(delta/10)), must(p.Gaussian(4730+delta/10)), 1e-4)
	}
}

func TestCurvesRefuseWhatIsOutOfReach(t *testing.T) {
	p := Population{{1000, 0.5, 1}}
	curve := p.AsymptoticCurve(550)
	s := must(p.Saddle(550))
	failed := func(_ any, err error) bool { return err != nil }
	for name, refused := range map[string]bool{
		"(16) past the mean":       failed(s.ChernoffFactor(-60)),
		"(17) of NaN":              failed(s.CoefficientFactor(math.NaN())),
		"(18) above 1":             failed(curve(-49)),
		"(18) with no saddle":      failed(p.AsymptoticCurve(400)(0)),
		"(23) above 1":             failed(p.GaussianCurve(530)(-60)),
		"(19) busier than always":  failed(curve.Burstier(0.5, 1, 0.4)),
		"(20) with a huge peak":    failed(curve.Added(0.5, 60)),
		"(22) with a doubled peak": failed(curve.AddedTwo(0.5, 30)),
	} {
		if !refused {
			t.Errorf("%s was not refused", name)
		}
	}
}
