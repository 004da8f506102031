package overrun

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// maxSources keeps a class's law, whose length grows as √N, to a few megabytes.
const maxSources = 1_000_000_000

// Bracket is a probability, and bounds on it.
type Bracket struct {
	Low, Value, High float64
}

// Exact returns P(Λ > C) by convolving the classes' binomial laws. The true
// value lies in the bracket, rounding aside.
//
// The laws are first tilted to the saddle point, which by (3) changes nothing
// but brings the totals that matter to the centre, however rare they are. With
// few classes or few sources every total is enumerated, whatever the peaks.
// Otherwise the totals are put on a lattice. If the peaks have a common step
// that is not too fine, that loses nothing. If not, each class's total is
// rounded, and the bracket widens by what that could change.
func (p Population) Exact(capacity float64) (Bracket, error) {
	if err := p.check(capacity); err != nil {
		return Bracket{}, err
	}
	if p.Fits(capacity) {
		return Bracket{}, nil
	}
	p, err := p.merged()
	if err != nil {
		return Bracket{}, err
	}
	limit := capacity * (1 + slack)
	if len(p) == 0 || limit < 0 {
		return Bracket{1, 1, 1}, nil // nothing fits in a negative capacity
	}
	tilt := p.saddle(limit).Tilt
	exponent, room := p.exponent(tilt, limit)
	laws := make([]binomial, len(p))
	for i, c := range p {
		laws[i] = c.binomial(tilt)
		if c.pinned(tilt) {
			laws[i].first -= c.Count
		}
	}

	var b Bracket
	if left, right, ok := split(laws); ok {
		b = enumerate(left, right, tilt, room)
	} else {
		b = onLattice(laws, tilt, room)
	}
	untilt := func(x float64) float64 { return min(max(x, 0)*math.Exp(exponent), 1) }
	return Bracket{untilt(b.Low), untilt(b.Value), untilt(b.High)}, nil
}

// merged returns the classes that send, in order of peak, with like ones joined.
func (p Population) merged() (Population, error) {
	p = slices.DeleteFunc(slices.Clone(p), Class.silent)
	slices.SortFunc(p, func(a, b Class) int { return cmp.Or(cmp.Compare(a.Peak, b.Peak), cmp.Compare(a.On, b.On)) })
	merged, sources := p[:0], 0
	for _, c := range p {
		if c.Count > maxSources-sources {
			return nil, tooMany()
		}
		sources += c.Count
		if i := len(merged) - 1; i >= 0 && merged[i].Peak == c.Peak && merged[i].On == c.On {
			merged[i].Count += c.Count
		} else {
			merged = append(merged, c)
		}
	}
	return merged, nil
}

// Law returns the binomial law of how many of the class are sending: probs[i]
// is the probability of first + i. Terms under 1e-30 of the greatest are left out.
func (c Class) Law() (first int, probs []float64, err error) {
	if err := c.Validate(); err != nil {
		return 0, nil, err
	}
	if c.Count > maxSources {
		return 0, nil, tooMany()
	}
	law := c.binomial(0)
	return law.first, law.probs, nil
}

func tooMany() error { return fmt.Errorf("it takes no more than %d sources", maxSources) }

// binomial is the tilted law of how many of a class are sending.
type binomial struct {
	peak  float64
	first int // the number that probs[0] belongs to
	probs []float64
}

// negligible is the fraction of its mode at which a binomial law is cut off.
const negligible = 1e-30

// lost bounds the mass that cutting a binomial law leaves out. The law is
// log-concave, so beyond the cut its terms fall at least geometrically.
func (b binomial) lost() float64 { return negligible * float64(len(b.probs)) }

// total returns the rate of the class that probs[i] belongs to.
func (b binomial) total(i int) float64 { return float64(b.first+i) * b.peak }

// span returns the distance from the least total to the greatest.
func (b binomial) span() float64 { return float64(len(b.probs)-1) * b.peak }

// binomial walks out from the mode, so that nothing overflows.
func (c Class) binomial(tilt float64) binomial {
	on, off := c.tilt(tilt)
	odds := on / off
	mode := min(int(math.Floor(float64(c.Count+1)*on)), c.Count)

	probs := append(make([]float64, 0, min(c.Count+1, 512)), 1)
	first := mode
	for term := 1.0; first > 0 && term > negligible; first-- {
		term *= float64(first) / (float64(c.Count-first+1) * odds)
		probs = append(probs, term)
	}
	slices.Reverse(probs)
	for k, term := mode, 1.0; k < c.Count && term > negligible; k++ {
		term *= float64(c.Count-k) * odds / float64(k+1)
		probs = append(probs, term)
	}
	floats.Scale(1/floats.Sum(probs), probs)
	return binomial{c.Peak, first, probs}
}
