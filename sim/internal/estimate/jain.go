package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Index is Jain's index of one replication.
type Index struct {
	Value    float64
	Variance float64 // of Value, by the jackknife
	DF       int     // of Variance
}

// Jain returns Jain's index, (Σx)²/(nΣx²), of what n flows gained from the
// first of their cumulative totals to the last. Its variance comes from leaving
// out each span between totals in turn. If no flow gained, Value is 0.
func Jain(totals [][]float64) Index {
	spans := len(totals) - 1
	gain := floats.SubTo(make([]float64, len(totals[0])), totals[spans], totals[0])
	index := Index{Value: jain(gain)}
	if spans < 2 {
		return index
	}
	without, rest := make([]float64, spans), make([]float64, len(gain))
	for i := range without {
		floats.Add(floats.SubTo(rest, gain, totals[i+1]), totals[i])
		without[i] = jain(rest)
	}
	index.DF = spans - 1
	index.Variance = stat.PopVariance(without, nil) * float64(index.DF)
	return index
}

func jain(x []float64) float64 {
	sum, squares := 0.0, 0.0
	for _, v := range x {
		sum += v
		squares += v * v
	}
	if squares == 0 {
		return 0
	}
	return min(sum*sum/(float64(len(x))*squares), 1)
}

// FitIndices estimates the mean of one or more indices: by their spread if
// there are enough, and otherwise by their own variances.
func FitIndices(indices []Index) Fit {
	values, variance, df := make([]float64, len(indices)), 0.0, 0
	for i, index := range indices {
		values[i] = index.Value
		variance += index.Variance
		df += index.DF
	}
	n := float64(len(indices))
	f := Fit{Value: stat.Mean(values, nil), StdErr: math.Sqrt(variance) / n, DF: df}
	if len(indices) >= fewestBatches {
		f.StdErr, f.DF = stat.StdErr(stat.StdDev(values, nil), n), len(indices)-1
	}
	f.Guide = f.StdErr
	return f
}
