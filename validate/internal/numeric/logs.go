// Package numeric holds the numerical tools that the papers' formulas share.
// The simulator cannot import it, so a formula shares no code with its check.
package numeric

import "math"

// LogAdd returns log(exp(a) + exp(b)) without overflow.
func LogAdd(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log1p(math.Exp(b-a))
}

// LogFactorial returns log(n!).
func LogFactorial(n float64) float64 {
	x, _ := math.Lgamma(n + 1)
	return x
}

// LogChoose returns the logarithm of the binomial coefficient, for 0 ≤ k ≤ n.
func LogChoose(n, k float64) float64 {
	return LogFactorial(n) - LogFactorial(k) - LogFactorial(n-k)
}
