package traffic

import "cmp"

// Uniform is spread evenly between Min and Max, for 0 ≤ Min < Max.
type Uniform struct {
	Min, Max float64
}

// Rand implements [Dist].
func (u Uniform) Rand(s *Stream) float64 { return u.Min + (u.Max-u.Min)*s.Float64() }

// Moments implements [Dist].
func (u Uniform) Moments() (mean, scv float64) {
	mean = (u.Min + u.Max) / 2
	spread := (u.Max - u.Min) / mean
	return mean, spread * spread / 12
}

// Survival implements [Dist].
func (u Uniform) Survival(x float64) float64 { return min(max((u.Max-x)/(u.Max-u.Min), 0), 1) }

// Validate implements [Dist].
func (u Uniform) Validate() error {
	return cmp.Or(atLeast("min", u.Min, 0), above("max", u.Max, u.Min))
}
