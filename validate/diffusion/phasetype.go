package diffusion

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// PhaseType is the time to absorption of a Markov chain. Only its shape counts:
// it is rescaled to the mean that the model needs.
type PhaseType struct {
	Initial   []float64   // α, the probability of starting in each phase
	Generator [][]float64 // T, the rates among the phases
}

// phases is a checked PhaseType, kept sparse.
type phases struct {
	initial []float64
	leave   []float64 // the total rate out of each phase
	exit    []float64 // t = −T·1, the rate of absorption
	moves   []move    // in order of from
	cyclic  bool      // some move leads to an earlier phase
}

type move struct {
	from, to int
	rate     float64
}

// withMean checks p and rescales it.
func (p PhaseType) withMean(mean float64) (*phases, error) {
	bad := errors.New("it needs a phase-type law: probabilities that add up to 1, and a square generator that ends")
	k := len(p.Initial)
	if k == 0 || len(p.Generator) != k || floats.Min(p.Initial) < 0 || !(math.Abs(floats.Sum(p.Initial)-1) < 1e-9) {
		return nil, bad
	}
	ph := &phases{initial: p.Initial, leave: make([]float64, k), exit: make([]float64, k)}
	for i, row := range p.Generator {
		if len(row) != k || !(row[i] < 0 && floats.Sum(row) <= -slack*row[i]) {
			return nil, bad
		}
		ph.leave[i], ph.exit[i] = -row[i], max(-floats.Sum(row), 0)
		for j, rate := range row {
			if j != i && rate != 0 {
				ph.moves = append(ph.moves, move{i, j, rate})
				ph.cyclic = ph.cyclic || j < i
			}
		}
	}
	scale := floats.Sum(ph.sojourn()) / mean
	if positive("", scale) != nil || slices.ContainsFunc(ph.moves, func(m move) bool { return m.rate < 0 }) {
		return nil, bad
	}
	floats.Scale(scale, ph.leave)
	floats.Scale(scale, ph.exit)
	for i := range ph.moves {
		ph.moves[i].rate *= scale
	}
	return ph, nil
}

// sojourn returns α(−T)⁻¹, the mean time spent in each phase.
func (p *phases) sojourn() []float64 {
	v := slices.Clone(p.initial)
	p.resolve(0, v)
	return v
}

// resolve replaces the row vector v by v(uI − T)⁻¹, or by NaN if there is none.
func (p *phases) resolve(u float64, v []float64) {
	if p.cyclic {
		shifted := p.transposed()
		shifted.Scale(-1, shifted)
		for i := range v {
			shifted.Set(i, i, u+p.leave[i])
		}
		if x := mat.NewVecDense(len(v), v); x.SolveVec(shifted, x) != nil {
			floats.AddConst(math.NaN(), v)
		}
		return
	}
	moves := p.moves
	for i := range v {
		v[i] /= u + p.leave[i]
		for ; len(moves) > 0 && moves[0].from == i; moves = moves[1:] {
			v[moves[0].to] += v[i] * moves[0].rate
		}
	}
}

// cost returns roughly the operations of one call of resolve.
func (p *phases) cost() int {
	k := len(p.initial)
	if p.cyclic {
		return 500 + k*k*k
	}
	return 10 + k + len(p.moves)
}

// transposed returns Tᵀ.
func (p *phases) transposed() *mat.Dense {
	t := mat.NewDense(len(p.leave), len(p.leave), nil)
	for i, rate := range p.leave {
		t.Set(i, i, -rate)
	}
	for _, m := range p.moves {
		t.Set(m.to, m.from, m.rate)
	}
	return t
}
