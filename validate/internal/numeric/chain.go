package numeric

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// LogChain returns the logarithms of the stationary probabilities of a
// birth-death chain on 0..n, where ratio(i) = p(i+1)/p(i) is the birth rate in
// state i over the death rate in state i+1.
func LogChain(n int, ratio func(i int) float64) []float64 {
	logp := make([]float64, n+1)
	for i := range n {
		logp[i+1] = logp[i] + math.Log(ratio(i))
	}
	floats.AddConst(-floats.LogSumExp(logp), logp)
	return logp
}

// Exp returns the probabilities whose logarithms are logp.
func Exp(logp []float64) []float64 {
	p := make([]float64, len(logp))
	for i, x := range logp {
		p[i] = math.Exp(x)
	}
	return p
}
