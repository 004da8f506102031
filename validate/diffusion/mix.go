package diffusion

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// mixProcess is the diffusion of Theorem 4 in terms of the total x and the mix y.
//
// For sizes (α, T) of mean 1, let q = α(−T)⁻¹ be the phases' shares of the
// load. The row vector of scaled counts has the drift xT below γ and
// xT + (x − γ + θ)α above, and the covariance (c²ₐ − 1)αᵀα − TᵀD − DT, with
// D = diag(q). The mix is that vector less x·q, in K − 1 coordinates. Then
//
//	dx = (h(x) − b·y) dt + noise,   dy = (Ay + h(x)e) dt + noise,
//
// where h is the one-phase drift (24), and only h is not linear. The coordinates
// make y standard normal if h is left out.
type mixProcess struct {
	a        *mat.Dense
	b, e     []float64
	cross    []float64 // the covariance of y's noise with x's
	variance float64   // of x's noise
	spread   float64   // bounds the peakedness, on both sides of γ
}

func newMixProcess(arrivalSCV float64, size *phases) (mixProcess, error) {
	k := len(size.initial)
	process := mixProcess{variance: 1 + arrivalSCV, spread: max(arrivalSCV, 1)}
	if k == 1 {
		return process, nil
	}
	shares, drift := size.sojourn(), size.transposed()
	initial, ones := mat.NewVecDense(k, size.initial), mat.NewVecDense(k, slices.Repeat([]float64{1}, k))
	service := product(drift, mat.NewDiagDense(k, shares))
	var noise mat.Dense
	noise.Outer(arrivalSCV-1, initial, initial)
	noise.Sub(&noise, service)
	noise.Sub(&noise, service.T())

	toMix, fromMix := mat.NewDense(k-1, k, nil), mat.NewDense(k, k-1, nil)
	for i := range k - 1 {
		floats.AddConst(-shares[i], toMix.RawRowView(i))
		toMix.Set(i, i, 1-shares[i])
		fromMix.Set(i, i, 1)
		fromMix.Set(k-1, i, -1)
	}
	root, ok := stationaryRoot(product(toMix, drift, fromMix), product(toMix, &noise, toMix.T()))
	var inverse mat.TriDense
	if !ok || inverse.InverseTri(root) != nil {
		return process, errors.New("it needs every phase of the sizes to be visited")
	}
	toMix, fromMix = product(&inverse, toMix), product(fromMix, root)

	process.a = product(toMix, drift, fromMix)
	process.b = mat.Col(nil, 0, product(fromMix.T(), mat.NewVecDense(k, size.exit)))
	process.e = mat.Col(nil, 0, product(toMix, initial))
	process.cross = mat.Col(nil, 0, product(toMix, &noise, ones))
	return process, nil
}

// stationaryRoot returns the Cholesky factor of the V that solves AV + VAᵀ + Σ = 0.
func stationaryRoot(a, noise *mat.Dense) (*mat.TriDense, bool) {
	d, _ := a.Dims()
	identity := mat.NewDiagDense(d, slices.Repeat([]float64{1}, d))
	var left, right mat.Dense
	left.Kronecker(a, identity)
	right.Kronecker(identity, a)
	left.Add(&left, &right)
	left.Scale(-1, &left)
	var v mat.VecDense
	var cholesky mat.Cholesky
	if v.SolveVec(&left, mat.NewVecDense(d*d, noise.RawMatrix().Data)) != nil ||
		!cholesky.Factorize(mat.NewSymDense(d, v.RawVector().Data)) {
		return nil, false
	}
	var root mat.TriDense
	cholesky.LTo(&root)
	return &root, true
}

func product(factors ...mat.Matrix) *mat.Dense {
	var m mat.Dense
	m.Product(factors...)
	return &m
}
