package overrun

import (
	"cmp"
	"fmt"
	"math"
)

// ChernoffFactor returns (16), exp(−s*ΔC − ΔC²/(2μ″)): about how much the
// Chernoff bound is multiplied by when the capacity grows by delta. It needs
// delta > −s*μ″.
func (s Saddle) ChernoffFactor(delta float64) (float64, error) {
	if err := s.checkShift(delta); err != nil {
		return 0, err
	}
	return math.Exp(s.exponentShift(delta)), nil
}

// CoefficientFactor returns (17), s*/(s* + ΔC/μ″): the same for
// [Saddle.Coefficient]. The product of the two factors is the thesis's Q(ΔC).
func (s Saddle) CoefficientFactor(delta float64) (float64, error) {
	if err := s.checkShift(delta); err != nil {
		return 0, err
	}
	return s.Tilt / (s.Tilt + delta/s.Variance), nil
}

func (s Saddle) exponentShift(delta float64) float64 {
	return -s.Tilt*delta - delta*delta/(2*s.Variance)
}

func (s Saddle) checkShift(delta float64) error {
	if least := -s.Tilt * s.Variance; !(delta > least) || math.IsInf(delta, 1) {
		return fmt.Errorf("a change in capacity of %g is out of reach; give a finite one above %g", delta, least)
	}
	return nil
}

// Curve gives P(Λ > C + delta) near one capacity C, or an error where it cannot
// reach. The effects of changing the sources follow from it, as a source that
// is sending just takes its peak from the capacity left to the others.
type Curve func(delta float64) (float64, error)

// ExactCurve returns the curve of [Population.Exact].
func (p Population) ExactCurve(capacity float64) Curve {
	return func(delta float64) (float64, error) {
		b, err := p.Exact(capacity + delta)
		return b.Value, err
	}
}

// AsymptoticCurve returns (18): (10) at the capacity, times Q(ΔC).
func (p Population) AsymptoticCurve(capacity float64) Curve {
	s, err := p.Saddle(capacity)
	return func(delta float64) (float64, error) {
		factor, errShift := s.CoefficientFactor(delta)
		if err := cmp.Or(err, errShift); err != nil {
			return 0, err
		}
		return probability(math.Exp(s.Exponent+s.exponentShift(delta))*s.Coefficient()*factor, delta)
	}
}

// GaussianCurve returns (23): (12) at the capacity, less ΔC times the normal
// density at C + ΔC/2. It is meant for a small ΔC that leaves the capacity
// above the mean.
func (p Population) GaussianCurve(capacity float64) Curve {
	base, err := p.Gaussian(capacity)
	mean, variance := p.Moments()
	return func(delta float64) (float64, error) {
		if err != nil {
			return 0, err
		}
		gap := capacity + delta/2 - mean
		return probability(base-delta*math.Exp(-gap*gap/(2*variance))/math.Sqrt(2*math.Pi*variance), delta)
	}
}

func probability(p, delta float64) (float64, error) {
	if p >= 0 && p <= 1 {
		return p, nil
	}
	return 0, fmt.Errorf("a change in capacity of %g is out of reach: the approximation gives no probability", delta)
}

// Added returns (20), p(P(Λ > C − r) − P(Λ > C)): how much one more source,
// which sends at peak with probability on, adds to the probability of overrun.
func (f Curve) Added(on, peak float64) (float64, error) {
	if err := (Class{1, on, peak}).Validate(); err != nil {
		return 0, err
	}
	before, errBefore := f(0)
	sending, errSending := f(-peak)
	if err := cmp.Or(errBefore, errSending); err != nil {
		return 0, err
	}
	return on * (sending - before), nil
}

// Burstier returns (19): how much the probability of overrun grows when one
// source keeps its mean rate, but sends gamma times as fast. The curve is that
// of all the other sources. It needs gamma ≥ on.
func (f Curve) Burstier(on, peak, gamma float64) (float64, error) {
	before, errBefore := f.Added(on, peak)
	after, errAfter := f.Added(on/gamma, peak*gamma)
	if err := cmp.Or(errBefore, errAfter); err != nil {
		return 0, err
	}
	return after - before, nil
}

// AddedTwo returns the probability of overrun after two like sources are added,
// P₂, between those after one source of twice the peak that sends with
// probability on², (21), or on, (22). The upper bound holds where the curve is
// convex, as it is in the upper tail of many sources.
func (f Curve) AddedTwo(on, peak float64) (Bracket, error) {
	before, errBefore := f(0)
	single, errSingle := f.Added(on, peak)
	double, errDouble := f.Added(on, 2*peak)
	if err := cmp.Or(errBefore, errSingle, errDouble); err != nil {
		return Bracket{}, err
	}
	low := before + on*double
	return Bracket{Low: low, Value: low + 2*(1-on)*single, High: before + double}, nil
}
