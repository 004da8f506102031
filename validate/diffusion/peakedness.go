package diffusion

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Peakedness returns z = 1 + (c²ₐ − 1)·overlap, (38), for interarrival times
// with the squared coefficient of variation c²ₐ.
func Peakedness(arrivalSCV, overlap float64) float64 { return 1 + (arrivalSCV-1)*overlap }

// Overlap returns μ∫P(X > t)²dt of (38), to about 1e-9, for sizes X with the
// given mean. It is the mean of the lesser of two sizes over the mean of one:
// 1 for constant sizes and ½ for exponential ones. For a survival function with
// many steps use [SampleOverlap].
func Overlap(survival func(float64) float64, mean float64) float64 {
	// Beyond e^±28 means, Markov's inequality leaves less than 1e-12.
	const reach = 28.0
	f := func(logT float64) float64 {
		t := math.Exp(logT)
		s := survival(t * mean)
		return s * s * t
	}
	sum := 0.0
	for x := -reach; x < reach; x++ {
		sum += simpson(f, x, 1, f(x), f(x+0.5), f(x+1))
	}
	return min(sum, 1)
}

// simpson integrates f from x over a width, given its values at the start,
// middle and end. It halves the interval where f has a kink or a jump, which a
// fixed rule would blur.
func simpson(f func(float64) float64, x, width, start, middle, end float64) float64 {
	left, right := f(x+width/4), f(x+3*width/4)
	coarse := width / 6 * (start + 4*middle + end)
	fine := width / 12 * (start + 4*left + 2*middle + 4*right + end)
	if math.Abs(fine-coarse) > 1e-11 && width > 1e-12 {
		return simpson(f, x, width/2, start, left, middle) + simpson(f, x+width/2, width/2, middle, right, end)
	}
	return fine + (fine-coarse)/15
}

// SampleOverlap is [Overlap] for sizes drawn evenly from values, not all zero.
func SampleOverlap(values []float64) float64 {
	n := float64(len(values))
	var least, total float64
	for i, x := range slices.Sorted(slices.Values(values)) {
		least += x * (2*(n-float64(i)) - 1) // the pairs in which x is the lesser
		total += x
	}
	return least / (n * total)
}

// Performance is the paper's two measures of service.
type Performance struct {
	Slowdown   float64 // J¹, (35)
	Congestion float64 // J², (36)
}

// ScaledChain returns (40) and (41) for arrivals of peakedness z > 0. It solves
// the Poisson chain at the same load, with γ and θ divided by √z and C left
// real. This gives the "theory" columns of Tables I and II.
func (n Node) ScaledChain(load, z float64) (Performance, error) {
	if err := cmp.Or(n.carries(load), positive("the peakedness", z)); err != nil {
		return Performance{}, err
	}
	root := math.Sqrt(z)
	scaled := Node{Capacity: load + (n.Capacity-load)/root, Efficiency: 1 - (1-n.Efficiency)/root}
	law, err := scaled.Poisson(load)
	if err != nil {
		return Performance{}, fmt.Errorf("the chain scaled by a peakedness of %.4g has no steady state: %w", z, err)
	}
	return Performance{Slowdown: 1 + root*(law.Slowdown()-1), Congestion: law.Congestion()}, nil
}
