package estimate

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Drift is the evidence that a metric changes with time.
type Drift struct {
	P    float64 // of seeing as much in a steady state
	Size float64 // of the change, relative to the metric
}

// Drift tests s for two shapes of change: a steady trend, and a first quarter
// that differs from the rest.
func (s Series) Drift() Drift {
	total, columns := s.Total(), cellsPerBatch
	test := acrossReplications
	if len(s) < enoughReplications {
		columns, test = wantedBatches, acrossTime
	}
	columns = min(columns, s.length())
	if !(total.Num > 0 && total.Den > 0) || columns < cellsPerBatch {
		return Drift{P: 1}
	}

	value, mean := total.Num/total.Den, total.Num/float64(len(s)*columns)
	rows := make([][]float64, len(s))
	for i, batches := range s.batches(columns) {
		rows[i] = make([]float64, columns)
		for j, b := range batches {
			rows[i][j] = b.residual(value) / mean
		}
	}
	trend, head := make([]float64, columns), make([]float64, columns)
	for j := range columns {
		trend[j] = float64(j) / float64(columns)
		if j < columns/4 {
			head[j] = 1
		}
	}
	a, b := test(rows, trend), test(rows, head)
	return Drift{P: min(2*min(a.P, b.P), 1), Size: max(a.Size, b.Size)}
}

// acrossReplications fits the shape to each row, and asks whether the slopes
// have mean zero. Correlation in time does not mislead it.
func acrossReplications(rows [][]float64, shape []float64) Drift {
	slopes := make([]float64, len(rows))
	for i, row := range rows {
		_, slopes[i] = stat.LinearRegression(shape, row, nil, false)
	}
	slope, deviation := stat.MeanStdDev(slopes, nil)
	return testSlope(slope, stat.StdErr(deviation, float64(len(rows))), len(rows)-1)
}

// acrossTime fits the shape to the mean row, and takes the noise from what is left.
func acrossTime(rows [][]float64, shape []float64) Drift {
	mean := make([]float64, len(shape))
	for _, row := range rows {
		for j, z := range row {
			mean[j] += z / float64(len(rows))
		}
	}
	offset, slope := stat.LinearRegression(shape, mean, nil, false)
	left := 0.0
	for j, z := range mean {
		z -= offset + slope*shape[j]
		left += z * z
	}
	n := float64(len(shape))
	return testSlope(slope, math.Sqrt(left/(n-2)/((n-1)*stat.Variance(shape, nil))), len(shape)-2)
}

func testSlope(slope, stdErr float64, df int) Drift {
	size := math.Abs(slope)
	if size < rounding {
		return Drift{P: 1}
	}
	t := min(size/stdErr, 1e9)
	return Drift{P: 2 * distuv.StudentsT{Sigma: 1, Nu: float64(df)}.Survival(t), Size: size}
}
