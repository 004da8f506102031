// Package extrapolate predicts a result far beyond the points that could be
// simulated, as in section IV of Wong and others, "Towards a Bufferless Optical
// Internet". It fits a constant, a line and a hyperbola by least squares, takes
// the simplest that fits, and bounds the prediction.
package extrapolate

import (
	"fmt"
	"math"
)

// Point is one measurement.
type Point struct {
	X, Y float64
	// StdErr is the standard error of Y. If no point has one, the noise is
	// judged from the scatter. Otherwise 0 stands for the least of the others.
	StdErr float64
}

// Shape is a family of curves.
type Shape int

// The shapes, simplest first.
const (
	Constant  Shape = iota // a
	Line                   // a + b·x
	Hyperbola              // a + b/(x + c)
)

func (s Shape) String() string {
	switch s {
	case Constant:
		return "constant"
	case Line:
		return "line"
	}
	return "hyperbola"
}

func (s Shape) coefficients() int { return int(s) + 1 }

// Fit is a curve, and how well it follows the points.
type Fit struct {
	Shape   Shape
	A, B, C float64

	StdErr      float64 // of the residuals: √(Σr²/(points − coefficients)), or 0 with no point to spare
	Correlation float64 // √(1 − Σr²/Σ(y − ȳ)²), weighted like the fit; 0 for a constant
	ChiSquare   float64 // Σ(r/Point.StdErr)², or Σr² for points with no StdErr
}

// At returns the curve's value at x.
func (f Fit) At(x float64) float64 {
	if f.Shape == Hyperbola {
		return f.A + f.B/(x+f.C)
	}
	return f.A + f.B*x
}

// String returns the curve as a formula, such as "0.702 + 0.0481/(x - 0.126)".
func (f Fit) String() string {
	term := func(x float64) string {
		if x < 0 {
			return fmt.Sprintf("- %.4g", -x)
		}
		return fmt.Sprintf("+ %.4g", math.Abs(x))
	}
	switch f.Shape {
	case Constant:
		return fmt.Sprintf("%.4g", f.A)
	case Line:
		return fmt.Sprintf("%.4g %s*x", f.A, term(f.B))
	}
	return fmt.Sprintf("%.4g %s/(x %s)", f.A, term(f.B), term(f.C))
}

// describe fills in how well f follows the points, given its χ².
func (l ladder) describe(f Fit, chi2 float64) Fit {
	f.ChiSquare = chi2
	if spare := len(l.points) - f.Shape.coefficients(); spare > 0 {
		sum := 0.0
		for _, p := range l.points {
			r := p.Y - f.At(p.X)
			sum += r * r
		}
		f.StdErr = math.Sqrt(sum / float64(spare))
	}
	if l.flatChi2 > chi2 {
		f.Correlation = math.Sqrt(1 - chi2/l.flatChi2)
	}
	return f
}

func (l ladder) constant() Fit { return l.describe(Fit{Shape: Constant, A: l.mean}, l.flatChi2) }

func (l ladder) line() Fit {
	c := l.curve(straight)
	slope := c.slope * c.basis(1) / l.span
	return l.describe(Fit{Shape: Line, A: c.at(0) - slope*l.first, B: slope}, c.chi2)
}

// hyperbola returns the coefficients of a curve.
func (l ladder) hyperbola(c curve) Fit {
	// A line is a hyperbola only in the limit, so stop just short of it.
	const leastBend = 1e-7
	if math.Abs(c.angle-straight) < leastBend {
		c = l.curve(straight + leastBend)
	}
	bend := c.sin - c.cos
	pole := -c.cos / bend
	return l.describe(Fit{
		Shape: Hyperbola,
		A:     c.at(0) + c.slope/bend,
		B:     c.slope / bend * pole * l.span,
		C:     -(l.first + pole*l.span),
	}, c.chi2)
}
