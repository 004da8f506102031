package diffusion

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// moments is the forward equation of a mixProcess for u(x), the integrals of
// the density against the Hermite polynomials in y up to some degree:
//
//	J′ = (relax + h·push)u,   J = (h + carry)u − variance·u′/2.
//
// The first element of u is the density of x.
type moments struct {
	size               int
	relax, push, carry *mat.Dense
	variance           float64
}

// degrees names a product of Hermite polynomials, one in each coordinate of y.
type degrees [MaxPhases - 1]int

// basis lists the products in d coordinates up to a total degree, 1 first.
func basis(d, degree int) []degrees {
	if d == 0 {
		return []degrees{{}}
	}
	var list []degrees
	for last := range degree + 1 {
		for _, m := range basis(d-1, degree-last) {
			m[d-1] = last
			list = append(list, m)
		}
	}
	return list
}

// project rests on H′ₘ = √m·Hₘ₋₁ and y·Hₘ = √(m+1)·Hₘ₊₁ + √m·Hₘ₋₁.
func (p mixProcess) project(list []degrees) moments {
	n := len(list)
	index := make(map[degrees]int, n)
	for i, m := range list {
		index[m] = i
	}
	square := func() *mat.Dense { return mat.NewDense(n, n, nil) }
	eq := moments{n, square(), square(), square(), p.variance}
	for row, m := range list {
		for i := range p.b {
			if m[i] == 0 {
				continue
			}
			lower, root := m, math.Sqrt(float64(m[i]))
			lower[i]--
			eq.push.Set(row, index[lower], root*p.e[i])
			eq.carry.Set(row, index[lower], root*(p.cross[i]-p.b[i]))
			eq.carry.Set(index[lower], row, -root*p.b[i])
			for j := range p.b {
				other := lower
				other[j]++
				eq.relax.RawRowView(row)[index[other]] += p.a.At(i, j) * root * math.Sqrt(float64(other[j]))
			}
		}
	}
	return eq
}
