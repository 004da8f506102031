package numeric

// Bisect returns the least x in [lo, hi] at which holds is true, to the last
// bit. It must be false below some point and true from there up to hi.
func Bisect(lo, hi float64, holds func(x float64) bool) float64 {
	for {
		mid := lo + (hi-lo)/2
		switch {
		case !(lo < mid && mid < hi):
			return hi
		case holds(mid):
			hi = mid
		default:
			lo = mid
		}
	}
}
