// Package overrun is the mathematics of Simmons, "Analysis of Rate Assignments
// in a Rate-Based Flow Control Scheme": the probability P(Λ > C) that the total
// rate Λ of independent on-off sources exceeds the capacity C of a link.
//
// It has the exact probability, the thesis's approximations, and the effects of
// a change in capacity or in a source. Equation numbers are the thesis's.
// Rates may be in any one unit.
package overrun

import (
	"errors"
	"fmt"
	"math"
)

// slack is the relative margin by which a total must exceed the capacity, so
// that rounding does not make an overrun of peaks that just fill the link.
const slack = 1e-12

// Class is like sources, each of which sends at its peak rate or not at all.
type Class struct {
	Count int
	On    float64 // p, the probability that a source is sending
	Peak  float64 // r
}

// Validate says which field is out of range.
func (c Class) Validate() error {
	switch {
	case c.Count < 0:
		return fmt.Errorf("the count is %d; give 0 or more", c.Count)
	case !(c.On >= 0 && c.On <= 1):
		return fmt.Errorf("the probability of sending is %g; give one from 0 to 1", c.On)
	case !(c.Peak > 0) || math.IsInf(c.Peak, 1):
		return fmt.Errorf("the peak is %g; give a finite rate above zero", c.Peak)
	}
	return nil
}

func (c Class) silent() bool { return c.Count == 0 || c.On == 0 }

// Population is the sources that feed one link.
type Population []Class

// Validate says which class is out of range.
func (p Population) Validate() error {
	for i, c := range p {
		if err := c.Validate(); err != nil {
			return fmt.Errorf("class %d: %w", i, err)
		}
	}
	if most := p.Max(); math.IsInf(most*most, 1) {
		return errors.New("the peaks are too large to add up; give them in a larger unit")
	}
	return nil
}

// Moments returns the mean and variance of Λ.
func (p Population) Moments() (mean, variance float64) {
	for _, c := range p {
		n := float64(c.Count)
		mean += n * c.On * c.Peak
		variance += n * c.On * (1 - c.On) * c.Peak * c.Peak
	}
	return mean, variance
}

// Max returns the greatest value that Λ takes.
func (p Population) Max() float64 {
	sum := 0.0
	for _, c := range p {
		if !c.silent() {
			sum += float64(c.Count) * c.Peak
		}
	}
	return sum
}

// Fits reports whether the link is never overrun, even with every source sending.
func (p Population) Fits(capacity float64) bool { return p.Max() <= capacity*(1+slack) }

// Gaussian returns (12), Φ((E[Λ] − C)/√var[Λ]). It is meant for a capacity
// within about two standard deviations of the mean.
func (p Population) Gaussian(capacity float64) (float64, error) {
	if err := p.check(capacity); err != nil {
		return 0, err
	}
	mean, variance := p.Moments()
	if variance == 0 {
		return 0, errors.New("it needs a total rate that varies, and this one is constant")
	}
	return math.Erfc((capacity-mean)/math.Sqrt(2*variance)) / 2, nil
}

func (p Population) check(capacity float64) error {
	if math.IsNaN(capacity) || math.IsInf(capacity, 0) {
		return fmt.Errorf("the capacity is %g; give a finite one", capacity)
	}
	return p.Validate()
}
