package numeric

import "math"

// Root returns the zero of an increasing, finite f in [lo, hi] to about 14
// digits, or the nearer end if it has none there. It is false position with the
// Illinois rule, and bisects whenever three steps have not halved the bracket:
// a smooth f takes a fifth of the evaluations of [Bisect].
func Root(lo, hi float64, f func(x float64) float64) float64 {
	fLo, fHi := f(lo), f(hi)
	switch {
	case fLo >= 0:
		return lo
	case fHi <= 0:
		return hi
	}
	width, last := hi-lo, 0.0
	for step := 1; hi-lo > 1e-14*max(math.Abs(lo), math.Abs(hi)); step++ {
		x := lo + (hi-lo)*(fLo/(fLo-fHi))
		if step%4 == 0 && hi-lo > width/2 || !(lo < x && x < hi) {
			x = lo + (hi-lo)/2
		}
		if step%4 == 0 {
			width = hi - lo
		}
		y := f(x)
		if y == 0 || !(lo < x && x < hi) {
			return x
		}
		if y < 0 {
			lo, fLo = x, y
		} else {
			hi, fHi = x, y
		}
		// An end that has stood for two steps counts for half.
		if y < 0 && last < 0 {
			fHi /= 2
		} else if y > 0 && last > 0 {
			fLo /= 2
		}
		last = y
	}
	return lo + (hi-lo)/2
}
