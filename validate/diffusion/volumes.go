package diffusion

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/mat"
)

// grid is points of x, with γ in the middle.
type grid struct {
	Scaling
	x []float64
}

// newGrid spaces cells evenly below γ. As many above it widen geometrically, to
// follow an exponential tail of any length.
func newGrid(s Scaling, spread float64, cells int) grid {
	deviation := math.Sqrt(spread)
	below, above := s.Gamma+6*deviation, 24*spread/(s.Gamma-s.Theta)
	first := min(deviation, above/8)
	x := make([]float64, 2*cells+1)
	for i := range cells + 1 {
		part := float64(i) / float64(cells)
		x[cells-i] = s.Gamma - part*below
		x[cells+i] = s.Gamma + first*math.Expm1(part*math.Log1p(above/first))
	}
	return grid{s, x}
}

// drift returns h(x), (24).
func (g grid) drift(x float64) float64 {
	if x < g.Gamma {
		return -x
	}
	return g.Theta - g.Gamma
}

// cell returns what the cell from point i to point i+1 adds to the balance of
// flux at its two ends: blocks[r][c] multiplies u at the end c in the balance of
// the end r. The part in h is Scharfetter and Gummel's, exact for one phase.
func (eq moments) cell(g grid, i int) (blocks [2][2]*mat.Dense) {
	width, h := g.x[i+1]-g.x[i], g.drift((g.x[i]+g.x[i+1])/2)
	backward := eq.variance / (2 * width)
	if peclet := h / backward; peclet != 0 {
		backward *= peclet / math.Expm1(peclet)
	}
	for c, weight := range [2]float64{backward + h, -backward} {
		var flux, opposite, source mat.Dense
		flux.Scale(0.5, eq.carry)
		for j := range eq.size {
			flux.RawRowView(j)[j] += weight
		}
		opposite.Scale(-1, &flux)
		blocks[0][c], blocks[1][c] = &flux, &opposite

		source.Scale(g.drift(g.x[i]+width*(0.25+0.5*float64(c))), eq.push)
		source.Add(&source, eq.relax)
		source.Scale(width/2, &source)
		blocks[c][c].Sub(blocks[c][c], &source)
	}
	return blocks
}

// sweep eliminates the points from one end of the grid up to meet. It returns
// the matrices that give u at each of them from u one point nearer to meet, and
// what they leave in the balance of meet.
func (eq moments) sweep(g grid, end, meet int) (back []*mat.Dense, rest *mat.Dense, err error) {
	step, outer, inner := 1, 0, 1
	if end > meet {
		step, outer, inner = -1, 1, 0
	}
	rest = mat.NewDense(eq.size, eq.size, nil)
	for i := end; i != meet; i += step {
		blocks := eq.cell(g, i-outer)
		rest.Add(rest, blocks[outer][outer])
		var next mat.Dense
		if next.Solve(rest, blocks[outer][inner]) != nil {
			return nil, nil, errSingular()
		}
		next.Scale(-1, &next)
		rest.Mul(blocks[inner][outer], &next)
		rest.Add(rest, blocks[inner][inner])
		back = append(back, &next)
	}
	return back, rest, nil
}

func errSingular() error {
	return errors.New("its equations are too nearly singular here to be solved")
}

// density returns that of x at the grid's points, with no flux through its ends.
func (eq moments) density(g grid) ([]float64, error) {
	meet, _ := slices.BinarySearch(g.x, 0) // near the mode, so that both sweeps are stable
	left, balance, err := eq.sweep(g, 0, meet)
	if err != nil {
		return nil, err
	}
	right, rest, err := eq.sweep(g, len(g.x)-1, meet)
	if err != nil {
		return nil, err
	}
	// Probability is conserved, so its balance is spare and can fix the scale.
	unit := make([]float64, eq.size)
	unit[0] = 1
	balance.Add(balance, rest)
	balance.SetRow(0, unit)
	var centre mat.VecDense
	if centre.SolveVec(balance, mat.NewVecDense(eq.size, unit)) != nil {
		return nil, errSingular()
	}
	above := unwind(right, &centre)
	slices.Reverse(above)
	p := slices.Concat(unwind(left, &centre), []float64{1}, above)
	floats.Scale(1/integrate.Trapezoidal(g.x, p), p)
	return p, nil
}

// unwind returns the density at the points that a sweep eliminated, in its order.
func unwind(back []*mat.Dense, u *mat.VecDense) []float64 {
	p := make([]float64, len(back))
	for i, m := range slices.Backward(back) {
		var next mat.VecDense
		next.MulVec(m, u)
		u, p[i] = &next, next.AtVec(0)
	}
	return p
}
