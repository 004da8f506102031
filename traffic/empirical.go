package traffic

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/stat"
)

// Empirical takes each of its Values with equal probability.
type Empirical struct {
	Values []float64
}

// Rand implements [Dist].
func (e Empirical) Rand(s *Stream) float64 { return e.Values[s.IntN(len(e.Values))] }

// Moments implements [Dist].
func (e Empirical) Moments() (mean, scv float64) {
	mean, variance := stat.PopMeanVariance(e.Values, nil)
	if mean == 0 {
		return 0, 0
	}
	return mean, variance / (mean * mean)
}

// Survival implements [Dist].
func (e Empirical) Survival(x float64) float64 {
	greater := 0
	for _, v := range e.Values {
		if v > x {
			greater++
		}
	}
	return float64(greater) / float64(len(e.Values))
}

// Validate implements [Dist].
func (e Empirical) Validate() error {
	if len(e.Values) == 0 {
		return errors.New("there are no values; give at least one")
	}
	for i, v := range e.Values {
		if atLeast("", v, 0) != nil {
			return atLeast(fmt.Sprintf("value %d", i+1), v, 0)
		}
	}
	return nil
}
