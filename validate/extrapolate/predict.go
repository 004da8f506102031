package extrapolate

import (
	"cmp"
	"fmt"
	"math"
)

// Options are the settings of [Predict].
type Options struct {
	Confidence float64 // of the interval; 0 means 0.95

	// LevelsOff says that y is known to tend to a limit as x grows, as it does
	// in the paper's scaling. Far beyond the points a line is then no candidate,
	// and the pole is taken to lie within one span of the points before the
	// first, unless they refute that. Without it, points that look flat may hide
	// a slope, and the interval widens in proportion to the distance.
	LevelsOff bool
}

// Prediction is the value at a target, and the curve that gives it.
type Prediction struct {
	Fit              Fit // the simplest that fits
	Value, Low, High float64

	// Fits holds each shape's least-squares fit, indexed by [Shape]. Unlike that
	// of Fit, its hyperbola may have a pole anywhere.
	Fits     [3]Fit
	Warnings []string
}

// Predict returns the value at x = target. It needs three different x, and four
// points if they have no standard errors.
//
// It takes the simplest shape that no other beats by more than noise would (a
// likelihood-ratio test at 5%), and never predicts across a pole. The interval
// holds the value of every constant, line and hyperbola that the points allow,
// so it includes the doubt about the shape as well as the noise.
func Predict(points []Point, target float64, o Options) (Prediction, error) {
	confidence := cmp.Or(o.Confidence, 0.95)
	if !(confidence > 0 && confidence < 1) {
		return Prediction{}, fmt.Errorf("the confidence is %g; give one between 0 and 1", confidence)
	}
	l, err := newLadder(points)
	if err != nil {
		return Prediction{}, err
	}
	t := l.position(target)
	if !(math.Abs(t) <= 1e12) {
		return Prediction{}, fmt.Errorf("the target is %g; give a finite one, within 1e12 times the span of the points", target)
	}

	curves := clearOfPoles(t)
	best := l.best(curves)
	n := l.noise(best.chi2)
	p := Prediction{Fits: [3]Fit{l.constant(), l.line(), l.hyperbola(l.bestAnywhere(best))}}
	p.checkShapes(l, n, best, target)

	far, levels := t > 2, false
	if o.LevelsOff && far {
		levelling := family{angleOf(-1), curves.hi}
		if c := l.best(levelling); n.excuses(c.chi2, best.chi2, 1) {
			curves, best, levels = levelling, c, true
		} else {
			p.warn("the points have not begun to level off; add some at larger x")
		}
	}
	p.Fit = p.simplest(l.hyperbola(best), n, !levels)
	if p.Fit.Shape == Line && (far || t < -1) {
		p.warn("a line fits the points, but nothing says that it holds as far as x = %.4g", target)
	}
	p.bound(l, curves, n.margin(1, confidence), target)
	return p, nil
}

// gap keeps a pole off the points themselves, in radians.
const gap = 1e-7

// clearOfPoles returns the curves that can predict at t: those with no pole
// among the points, nor within twice the distance from them to t.
func clearOfPoles(t float64) family {
	f := family{poleAtLast + gap, poleAtFirst - gap}
	if t > 1 {
		f.lo = max(f.lo, angleOf(2*t-1))
	} else if t < 0 {
		f.hi = min(f.hi, angleOf(2*t))
	}
	return f
}

// bestAnywhere returns the best of a curve and those with a pole anywhere.
func (l ladder) bestAnywhere(c curve) curve {
	c = better(c, l.best(family{poleAtLast + gap, poleAtFirst - gap}))
	return better(c, l.best(family{poleAtFirst + gap, math.Pi - gap}))
}

// checkShapes warns if the best curve that is clear of poles does not fit.
func (p *Prediction) checkShapes(l ladder, n noise, best curve, target float64) {
	if l.hasErrors && n.freedom > 0 {
		p.warn("no shape fits: the points scatter %.2g times as much as their standard errors allow, and the interval follows the scatter",
			n.misfit())
	}
	// Noise alone often puts a pole between two points, hence the stricter test.
	free := p.Fits[Hyperbola]
	if best.chi2-free.ChiSquare > l.noise(free.ChiSquare).margin(2, 1-significance/5) {
		p.warn("the best hyperbola has a pole at x = %.4g, in or near the range from %.4g to %.4g; the prediction uses a worse fit that has none there",
			-free.C, min(l.first, target), max(l.last(), target))
	}
}

// simplest returns the first shape that no later one beats.
func (p *Prediction) simplest(hyperbola Fit, n noise, lineAllowed bool) Fit {
	constant, line := p.Fits[Constant], p.Fits[Line]
	switch {
	case n.aboutLine(line.ChiSquare).excuses(constant.ChiSquare, line.ChiSquare, 1) && n.excuses(constant.ChiSquare, hyperbola.ChiSquare, 2):
		return constant
	case lineAllowed && n.excuses(line.ChiSquare, hyperbola.ChiSquare, 1):
		return line
	}
	return hyperbola
}

// bound sets the value and the interval, which holds the chosen fit's too.
func (p *Prediction) bound(l ladder, curves family, margin, target float64) {
	t := l.position(target)
	p.Value = p.Fit.At(target)
	low, high := l.reach(curves, margin, t)
	half := math.Sqrt(margin / l.total)
	p.Low, p.High = min(low, p.Value-half), max(high, p.Value+half)
}

func (p *Prediction) warn(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}
