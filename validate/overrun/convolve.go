package overrun

import (
	"math/bits"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// convolveAll returns the law of the sum of independent laws.
func convolveAll(laws []cells) cells { return transforms{}.sum(laws) }

// transforms keeps the Fourier transform of each length, which is as costly to
// set up as to use.
type transforms map[int]*fourier.FFT

// sum joins halves, which keeps all but the last few convolutions short.
func (t transforms) sum(laws []cells) cells {
	if len(laws) == 1 {
		return laws[0]
	}
	a, b := t.sum(laws[:len(laws)/2]), t.sum(laws[len(laws)/2:])
	return cells{a.first + b.first, t.convolve(a.probs, b.probs), a.lost + b.lost}.trimmed()
}

func (t transforms) convolve(a, b []float64) []float64 {
	n := len(a) + len(b) - 1
	size := 1 << bits.Len(uint(n-1))
	if size/4*3 >= n {
		size = size / 4 * 3
	}
	// Three transforms cost about as much as this many products for each cell.
	const transformCost = 200
	if occupied(a)*len(b) < transformCost*size {
		sum := make([]float64, n)
		for i, p := range a {
			if p != 0 {
				floats.AddScaled(sum[i:i+len(b)], p, b)
			}
		}
		return sum
	}

	if t[size] == nil {
		t[size] = fourier.NewFFT(size)
	}
	fft, padded := t[size], make([]float64, size)
	copy(padded, a)
	product := fft.Coefficients(nil, padded)
	clear(padded)
	copy(padded, b)
	cmplxs.Mul(product, fft.Coefficients(nil, padded))
	sum := fft.Sequence(padded, product)[:n]
	floats.Scale(1/float64(size), sum)
	return sum
}

func occupied(probs []float64) int {
	return floats.Count(func(p float64) bool { return p != 0 }, probs)
}
