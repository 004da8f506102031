package extrapolate

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// significance is the chance that a test rejects a shape that is right.
const significance = 0.05

// noise is the scale on which differences in χ² are judged.
type noise struct {
	variance float64 // of a weighted residual
	freedom  float64 // with which the scatter gave it; 0 if the standard errors did
}

// noise trusts the points' standard errors, unless there are none or the best
// curve, which has the given χ², misses the points by more than they allow.
func (l ladder) noise(chi2 float64) noise {
	spare := float64(len(l.points) - Hyperbola.coefficients())
	n := noise{variance: 1}
	if !l.hasErrors || spare > 0 && chi2 > (distuv.ChiSquared{K: spare}).Quantile(1-significance/5) {
		n = noise{chi2 / spare, spare}
	}
	// Points that lie just on a curve still differ from it by rounding.
	const rounding = 1e-22
	n.variance = max(n.variance, rounding*(l.flatChi2+l.total*l.mean*l.mean))
	return n
}

// aboutLine returns the noise by which to judge a slope. If it comes from the
// scatter, that about the line has one more degree of freedom: with four points,
// a single one would excuse almost anything.
func (n noise) aboutLine(chi2 float64) noise {
	if n.freedom == 0 {
		return n
	}
	return noise{max(chi2, n.variance*n.freedom) / (n.freedom + 1), n.freedom + 1}
}

// margin returns the fall in χ² that so many needless coefficients stay within,
// with the given probability.
func (n noise) margin(coefficients, probability float64) float64 {
	if n.freedom == 0 {
		return n.variance * distuv.ChiSquared{K: coefficients}.Quantile(probability)
	}
	return n.variance * coefficients * distuv.F{D1: coefficients, D2: n.freedom}.Quantile(probability)
}

// excuses reports whether noise explains why a curve with so many fewer
// coefficients has the greater χ².
func (n noise) excuses(simple, general, fewer float64) bool {
	return simple-general <= n.margin(fewer, 1-significance)
}

// misfit returns the scatter over that which the standard errors allow.
func (n noise) misfit() float64 { return math.Sqrt(n.variance) }
