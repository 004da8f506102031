package gps

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/weir/weir/validate/internal/numeric"
)

// logPoisson returns log P(Y = k) for Y Poisson with the given mean.
func logPoisson(k int, mean float64) float64 {
	x := float64(k)
	switch {
	case k == 0:
		return -mean
	case k < 1000 || mean < x/2:
		return x*math.Log(mean) - mean - numeric.LogFactorial(x)
	}
	// Stirling's series, with the large terms cancelled beforehand.
	return x*math.Log1p((mean-x)/x) + (x - mean) - math.Log(2*math.Pi*x)/2 - 1/(12*x) + 1/(360*x*x*x)
}

// poissonAtMost returns P(Y ≤ k).
func poissonAtMost(k int, mean float64) float64 {
	switch {
	case k < 0:
		return 0
	case mean == 0:
		return 1
	}
	return mathext.GammaIncRegComp(float64(k+1), mean)
}

// poissonOneTo returns P(1 ≤ Y ≤ k), to full precision however small the mean.
func poissonOneTo(k int, mean float64) float64 {
	if k < 1 || mean == 0 {
		return 0
	}
	return -math.Expm1(-mean) - mathext.GammaIncReg(float64(k+1), mean)
}

// binomial returns the probability of k successes in n trials.
func binomial(k, n int, p float64) float64 {
	if k > n {
		return 0
	}
	mean := float64(n)
	return math.Exp(logPoisson(k, mean*p) + logPoisson(n-k, mean*(1-p)) - logPoisson(n, mean))
}

// logTail returns the sum over j ≥ 1 of r^j/(n + j), for 0 ≤ r < 1.
func logTail(n int, r float64) float64 {
	sum, power := 0.0, 1.0
	if r > 0.5 && float64(n)*(1-r) < 4 {
		// Proposition 3's form, whose two terms cancel once r^n is small.
		for k := 1; k <= n; k++ {
			power *= r
			sum += power / float64(k)
		}
		return (-math.Log1p(-r) - sum) / power
	}
	for k := n + 1; power > 1e-17; k++ {
		power *= r
		sum += power / float64(k)
	}
	return sum
}
