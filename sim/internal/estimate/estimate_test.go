package estimate

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func unbounded() Range { return Range{0, math.Inf(1)} }

// autoregressive returns replications of a process with mean 100, in which
// each cell keeps the share phi of the last one's deviation.
func autoregressive(r *rand.Rand, replications int, phi float64) Series {
	s := make(Series, replications)
	for i := range s {
		x := r.NormFloat64()
		for range Cells(replications) {
			x = phi*x + math.Sqrt(1-phi*phi)*r.NormFloat64()
			s[i] = append(s[i], Ratio{100 + x, 1})
		}
	}
	return s
}

const trials = 4000

// frequency returns the share of the trials in which an event happens.
func frequency(event func(*rand.Rand) bool) float64 {
	r, count := rand.New(rand.NewPCG(1, 2)), 0
	for range trials {
		if event(r) {
			count++
		}
	}
	return float64(count) / trials
}

// slack is four standard errors of a frequency near p.
func slack(p float64) float64 { return 4 * math.Sqrt(p*(1-p)/trials) }

func covers(l Level, s Series, truth float64) bool {
	r := l.Interval(s.Fit(), Range{0, 1000})
	return r.Low <= truth && truth <= r.High
}

func TestFarFromLimitsTheIntervalIsStudents(t *testing.T) {
	s := Series{{{90_001, 1}}, {{90_002, 1}}, {{90_006, 1}}}
	got := NewLevel(0.95).Interval(s.Fit(), unbounded())
	half := 4.302653 * math.Sqrt(7.0/3)
	if math.Abs(got.Low-(90_003-half)) > 0.01*half || math.Abs(got.High-(90_003+half)) > 0.01*half {
		t.Errorf("got %v, want 90,003 ± %g", got, half)
	}
}

func TestACountGetsPoissonLimits(t *testing.T) {
	// The exact limits for a count of 5 are 1.623 and 11.668.
	l, f := NewLevel(0.95), Fit{Value: 5, StdErr: math.Sqrt(5), DF: 100_000}
	if got := l.Interval(f, Range{0, 1000}); math.Abs(got.Low-1.623) > 0.02 || math.Abs(got.High-11.668) > 0.02 {
		t.Errorf("above a limit: got %v", got)
	}
	f.Value = 995
	if got := l.Interval(f, Range{0, 1000}); math.Abs(got.High-998.377) > 0.02 || math.Abs(got.Low-988.332) > 0.02 {
		t.Errorf("below a limit: got %v", got)
	}
}

func TestOnlyTheOpenEndIsStretched(t *testing.T) {
	l, f := NewLevel(0.95), Fit{Value: 100, StdErr: 3, DF: 15}
	open, closed := l.Interval(f, unbounded()), l.Interval(f, Range{0, 1000})
	if open.Low != closed.Low || open.High-100 < 1.3*(closed.High-100) {
		t.Errorf("got %v with no upper limit, and %v with one", open, closed)
	}
}

func TestCoverageOfBatchMeans(t *testing.T) {
	l := NewLevel(0.95)
	for _, c := range []struct {
		replications int
		phi          float64
	}{{1, 0}, {1, 0.5}, {2, 0.7}, {4, 0.7}, {16, 0.99}} {
		got := frequency(func(r *rand.Rand) bool { return covers(l, autoregressive(r, c.replications, c.phi), 100) })
		if got < 0.935-slack(0.95) || got > 0.95+slack(0.95) {
			t.Errorf("%+v: coverage %.3f", c, got)
		}
	}
}

// Cells with more packets lose a greater share, so a mean of quotients would be biased.
func TestCoverageOfARatio(t *testing.T) {
	l := NewLevel(0.95)
	got := frequency(func(r *rand.Rand) bool {
		s := make(Series, 200)
		for i := range s {
			den := 1 + 2*r.Float64()
			s[i] = []Ratio{{den * den, den}}
		}
		return covers(l, s, 13.0/6)
	})
	if math.Abs(got-0.95) > slack(0.95) {
		t.Errorf("coverage %.3f", got)
	}
}

func TestGuideIsUnbiasedAndIndependentOfTheInterval(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	guides, errs := make([]float64, trials), make([]float64, trials)
	for i := range trials {
		f := autoregressive(r, 16, 0).Fit()
		guides[i], errs[i] = f.Guide*f.Guide, f.StdErr*f.StdErr
	}
	if mean, sd := stat.MeanStdDev(guides, nil); math.Abs(mean-1.0/64) > 4*stat.StdErr(sd, trials) {
		t.Errorf("mean square %g, want 1/64", mean)
	}
	if c := stat.Correlation(guides, errs, nil); math.Abs(c) > 4/math.Sqrt(trials) {
		t.Errorf("correlation %g", c)
	}
}

func TestCorrelatedBatchesAreNoticed(t *testing.T) {
	flagged := func(phi float64) float64 {
		return frequency(func(r *rand.Rand) bool { return autoregressive(r, 1, phi).Fit().Correlated })
	}
	if independent, walk := flagged(0), flagged(0.999); independent > 0.01 || walk < 0.75 {
		t.Errorf("flagged %.3f of independent runs, and %.3f of random walks", independent, walk)
	}
}

func TestDrift(t *testing.T) {
	for _, replications := range []int{1, 4, 16} {
		alarms := func(shape func(position float64) float64) float64 {
			return frequency(func(r *rand.Rand) bool {
				s := autoregressive(r, replications, 0)
				for _, cells := range s {
					for j := range cells {
						cells[j].Num += shape(float64(j) / float64(len(cells)))
					}
				}
				return s.Drift().P < 0.05
			})
		}
		steady := alarms(func(float64) float64 { return 0 })
		creep := alarms(func(x float64) float64 { return 3 * x })
		start := alarms(func(x float64) float64 { return -4 * math.Exp(-5*x) })
		if steady > 0.05+slack(0.05) || creep < 0.95 || start < 0.95 {
			t.Errorf("%d replications: alarms %.3f if steady, %.3f on a creep, %.3f on a slow start", replications, steady, creep, start)
		}
	}
}

func TestAConstantHasNoErrorAndNoDrift(t *testing.T) {
	for _, value := range []float64{0, 0.1, 1e300} {
		s := Series{make([]Ratio, 64)}
		for i := range s[0] {
			den := 1 + float64(i)/7
			s[0][i] = Ratio{value * den, den}
		}
		if f, d := s.Fit(), s.Drift(); f.StdErr != 0 || f.DF == 0 || f.Correlated || d.P != 1 {
			t.Errorf("%g: %+v, %+v", value, f, d)
		}
	}
}

func TestJain(t *testing.T) {
	if got := Jain([][]float64{{5, 0, 9}, {6, 2, 12}}); math.Abs(got.Value-36.0/42) > 1e-15 || got.DF != 0 {
		t.Errorf("got %+v, want 6/7 with no variance", got)
	}
	r := rand.New(rand.NewPCG(5, 6))
	values, variances := make([]float64, trials), make([]float64, trials)
	for i := range trials {
		totals := [][]float64{{0, 0}}
		for span := range 4 {
			totals = append(totals, []float64{totals[span][0] + 100 + r.NormFloat64(), totals[span][1] + 50 + r.NormFloat64()})
		}
		index := Jain(totals)
		values[i], variances[i] = index.Value, index.Variance
	}
	if ratio := stat.Mean(variances, nil) / stat.Variance(values, nil); math.Abs(ratio-1) > 4*math.Sqrt(3.0/trials) {
		t.Errorf("the jackknife gives %g times the true variance", ratio)
	}
}

func TestUnseenIsThePoissonLimit(t *testing.T) {
	if p := (distuv.Poisson{Lambda: NewLevel(0.95).Unseen()}).Prob(0); math.Abs(p-0.025) > 1e-12 {
		t.Errorf("at the limit, nothing is seen with probability %g", p)
	}
}
