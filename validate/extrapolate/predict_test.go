package extrapolate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// paperLadder returns the paper's rates, in Gb/s.
func paperLadder() []float64 { return []float64{0.4, 0.8, 1.2, 1.6, 2, 2.4, 4, 6, 8, 10} }

func paperUtilization() Fit { return Fit{Shape: Hyperbola, A: 0.702, B: 0.0481, C: -0.126} }

func pointsOn(f Fit, xs []float64, stdErr float64) []Point {
	points := make([]Point, len(xs))
	for i, x := range xs {
		points[i] = Point{x, f.At(x), stdErr}
	}
	return points
}

func predict(t *testing.T, points []Point, target float64, o Options) Prediction {
	t.Helper()
	p, err := Predict(points, target, o)
	if err != nil {
		t.Fatal(err)
	}
	if !(p.Low <= p.Value && p.Value <= p.High) || math.IsInf(p.High-p.Low, 0) {
		t.Fatalf("%v: %g is not in [%g, %g]", points, p.Value, p.Low, p.High)
	}
	return p
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s: got %.10g, want %.10g", what, got, want)
	}
}

func TestRecoversExactCurves(t *testing.T) {
	for _, want := range []Fit{
		paperUtilization(),
		{Shape: Hyperbola, A: -3.712, B: -0.117, C: 0.327},
		{Shape: Constant, A: 0.317},
		{Shape: Constant},
		{Shape: Line, A: 0.3, B: -0.002},
	} {
		for _, unit := range []float64{1, 1e9} {
			points := pointsOn(want, paperLadder(), 0)
			for i := range points {
				points[i].X *= unit
			}
			p := predict(t, points, 40*unit, Options{LevelsOff: want.Shape != Line})
			if p.Fit.Shape != want.Shape || (len(p.Warnings) > 0) != (want.Shape == Line) {
				t.Fatalf("%v: got %v, %q", want, p.Fit, p.Warnings)
			}
			near(t, "a", p.Fit.A, want.A, 1e-9)
			near(t, "c", p.Fit.C/unit, want.C, 1e-9)
			near(t, "value at 1", p.Fit.At(unit), want.At(1), 1e-9)
			near(t, "low", p.Low, want.At(40), 1e-6)
			near(t, "high", p.High, want.At(40), 1e-6)
		}
	}
}

func TestStatisticsOfALine(t *testing.T) {
	// By hand: Sxx = 5, Sxy = 4, Syy = 5, so Σr² = 1.8.
	line := predict(t, []Point{{X: 4, Y: 4}, {X: 1, Y: 1}, {X: 2, Y: 3}, {X: 3, Y: 2}}, 5, Options{}).Fits[Line]
	near(t, "a", line.A, 0.5, 1e-12)
	near(t, "b", line.B, 0.8, 1e-12)
	near(t, "standard error", line.StdErr, math.Sqrt(0.9), 1e-12)
	near(t, "correlation", line.Correlation, 0.8, 1e-12)
}

func TestWeights(t *testing.T) {
	p := predict(t, []Point{{1, 10, 1}, {2, 10, 0}, {3, 13, 2}, {4, 10, 2}}, 2, Options{})
	near(t, "weighted mean", p.Value, (10+10+13.0/4+10.0/4)/2.5, 1e-12)
	near(t, "χ²", p.Fit.ChiSquare, 2.25*0.09+2.7*2.7/4, 1e-12)
}

// TestCoverage counts how often the interval holds the truth. Where the points
// pin the hyperbola down it must do so 95% of the time; elsewhere the doubt
// about the shape may make it more.
func TestCoverage(t *testing.T) {
	const trials, noise = 1000, 0.003
	slack := 4 * math.Sqrt(0.95*0.05/trials)
	short := paperLadder()[:4]
	for name, c := range map[string]struct {
		truth          Fit
		xs             []float64
		stated         float64
		levels, pinned bool
	}{
		"hyperbola":            {paperUtilization(), paperLadder(), noise, true, true},
		"hyperbola, no errors": {paperUtilization(), paperLadder(), 0, false, true},
		"hyperbola, short":     {paperUtilization(), short, noise, true, true},
		"faint hyperbola":      {Fit{Shape: Hyperbola, A: 0.31, B: 0.006, C: 0.1}, short, noise, true, false},
		"constant":             {Fit{A: 0.317}, short, noise, true, false},
		"faint line":           {Fit{Shape: Line, A: 0.3, B: 0.002}, short, noise, false, false},
		"understated errors":   {paperUtilization(), paperLadder(), noise / 5, true, true},
	} {
		r := rand.New(rand.NewPCG(7, 11))
		covered, warned, width, square := 0.0, 0.0, 0.0, 0.0
		for range trials {
			points := pointsOn(c.truth, c.xs, c.stated)
			for i := range points {
				points[i].Y += noise * r.NormFloat64()
			}
			p, truth := predict(t, points, 40, Options{LevelsOff: c.levels}), c.truth.At(40)
			if p.Low <= truth && truth <= p.High {
				covered++
			}
			warned += float64(min(len(p.Warnings), 1))
			width += (p.High - p.Low) / 2
			square += (p.Value - truth) * (p.Value - truth)
		}
		share := covered / trials
		t.Logf("%-22s covers %.3f, half-width %.4f, rms error %.4f, warns %.3f", name, share, width/trials, math.Sqrt(square/trials), warned/trials)
		if share < 0.95-slack || c.pinned && share > 0.95+slack {
			t.Errorf("%s: the interval covers %.3f", name, share)
		}
	}
}

func TestALineIsNotFollowedFarWhenTheValueLevelsOff(t *testing.T) {
	truth := Fit{Shape: Hyperbola, A: 0.3, B: 0.05, C: 0.6}
	points := pointsOn(truth, paperLadder()[:4], 0.004)
	if p := predict(t, points, 40, Options{}); p.Fit.Shape != Line || p.Value > 0 || p.High < truth.At(40) {
		t.Errorf("with nothing known: %+v", p)
	}
	if p := predict(t, points, 2, Options{LevelsOff: true}); p.Fit.Shape != Line || len(p.Warnings) > 0 {
		t.Errorf("just beyond the points: %+v", p)
	}
	near(t, "far beyond them", predict(t, points, 40, Options{LevelsOff: true}).Value, truth.At(40), 1e-9)
}

func TestWarnings(t *testing.T) {
	zigzag := pointsOn(Fit{A: 1}, paperLadder(), 0.001)
	for i := range zigzag {
		zigzag[i].Y += 0.1 * float64(i%2)
	}
	for want, points := range map[string][]Point{
		"pole at x = 3,":         pointsOn(Fit{Shape: Hyperbola, A: 1, B: 1, C: -3}, paperLadder(), 0.001),
		"pole at x = 20,":        pointsOn(Fit{Shape: Hyperbola, A: 1, B: 1, C: -20}, paperLadder(), 0),
		"no shape fits":          zigzag,
		"not begun to level off": pointsOn(Fit{Shape: Line, A: 1, B: 1}, paperLadder(), 0.001),
		"nothing says":           pointsOn(Fit{Shape: Line, A: 1, B: 1}, paperLadder(), 0),
	} {
		p := predict(t, points, 40, Options{LevelsOff: true})
		if !strings.Contains(strings.Join(p.Warnings, "\n"), want) {
			t.Errorf("warnings %q lack %q", p.Warnings, want)
		}
		if pole := -p.Fit.C; p.Fit.Shape == Hyperbola && pole >= 0.4 && pole <= 40 {
			t.Errorf("%v predicts across its pole", p.Fit)
		}
	}
}

func TestAnyPointsGiveFiniteNumbers(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 5))
	for range 500 {
		points, scale := make([]Point, 4+r.IntN(6)), math.Pow(10, 40*r.Float64()-20)
		for i := range points {
			points[i] = Point{math.Exp(float64(i) * 3 * r.Float64()), scale * float64(r.IntN(3)), scale * float64(r.IntN(2)) * r.Float64()}
		}
		p := predict(t, points, 1000*r.NormFloat64(), Options{LevelsOff: r.IntN(2) == 0})
		if text := fmt.Sprintf("%#v", p); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
			t.Fatalf("%v: %s", points, text)
		}
	}
}

func TestBadInput(t *testing.T) {
	good := pointsOn(paperUtilization(), paperLadder(), 0)
	for _, c := range []struct {
		want               string
		points             []Point
		target, confidence float64
	}{
		{"0 different x", nil, 40, 0},
		{"2 different x", []Point{{1, 1, 1}, {1, 2, 1}, {2, 1, 1}, {2, 2, 1}}, 40, 0},
		{"judge the noise", good[:3], 40, 0},
		{"point 2", []Point{{1, 1, 0}, {2, math.Inf(-1), 0}}, 40, 0},
		{"point 1", []Point{{1, 1, -1}}, 40, 0},
		{"the target", good, math.NaN(), 0},
		{"the confidence", good, 40, 95},
	} {
		if _, err := Predict(c.points, c.target, Options{Confidence: c.confidence}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func ExamplePredict() {
	points := []Point{{0.4, 0.8775, 0.001}, {0.8, 0.7734, 0.001}, {1.6, 0.7346, 0.001}, {4, 0.7144, 0.001}}
	p, err := Predict(points, 40, Options{LevelsOff: true})
	fmt.Printf("%v %v: %.3f in [%.3f, %.3f] %v", p.Fit.Shape, p.Fit, p.Value, p.Low, p.High, err)
	// Output: hyperbola 0.7019 + 0.04818/(x - 0.1255): 0.703 in [0.701, 0.706] <nil>
}

// Four points leave one degree of freedom about a hyperbola, and these miss it.
func TestPointsThatRiseAreNoConstant(t *testing.T) {
	points := []Point{{10, 0.548, 0.004}, {20, 0.578, 0.0035}, {40, 0.677, 0.005}, {60, 0.717, 0.004}}
	p, err := Predict(points, 200, Options{LevelsOff: true})
	if err != nil || p.Fit.Shape == Constant || p.Value < 0.717 {
		t.Errorf("%v predicts %g; %v", p.Fit, p.Value, err)
	}
}
