package overrun

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// maxCells bounds the length of the lattice that holds the law of Λ, and
	// maxClassCells the lengths of the classes' own lattices together.
	maxCells      = 1 << 19
	maxClassCells = 1 << 21

	// unlikely is the probability allowed for the rounding errors to add up to
	// more than their bound.
	unlikely = 1e-10
)

// onLattice returns the sum in (3), as enumerate does, with each class's total
// rounded to a lattice.
func onLattice(laws []binomial, tilt, limit float64) Bracket {
	step := latticeStep(laws)
	var r rounding
	cells := make([]cells, len(laws))
	for i, law := range laws {
		cells[i] = r.round(law, step)
	}
	sum := convolveAll(cells)

	// A total that is x on the lattice is truly within x ± margin.
	margin, doubt := r.margin()
	doubt += sum.lost
	b := Bracket{Low: -doubt, High: doubt}
	for i, p := range sum.probs {
		excess := r.origin + float64(sum.first+i)*step - limit
		if excess > margin {
			b.Low += p * math.Exp(-tilt*(excess+margin))
		}
		if excess > 0 {
			b.Value += p * math.Exp(-tilt*excess)
		}
		if excess > -margin {
			b.High += p * math.Exp(-tilt*max(excess-margin, 0))
		}
	}
	return b
}

// latticeStep returns the greatest step of which every peak is a multiple, or
// a fixed fraction of the range of Λ if that step would be too fine to afford.
func latticeStep(laws []binomial) float64 {
	var spans, squares, largest float64
	for _, law := range laws {
		spans += law.span()
		squares += law.span() * law.span()
		largest = max(largest, law.peak)
	}
	// Spans add as standard deviations do, once they are many.
	finest := max(math.Sqrt(squares)/maxCells, spans/maxClassCells)

	step := largest
	for _, law := range laws {
		for rest := law.peak; rest > 1e-9*largest; {
			step, rest = rest, math.Abs(math.Remainder(step, rest))
		}
		if step < finest {
			return 2 * finest
		}
		step = largest / math.Round(largest/step) // sheds the error of Euclid's steps
	}
	return step
}

// rounding keeps account of the errors made in rounding the classes' totals.
type rounding struct {
	origin  float64 // the total that cell 0 stands for, with the mean error put back
	worst   float64 // the most that the errors can add up to, about their mean
	squares float64 // the sum of the squares of their ranges
}

// round puts a law on the lattice.
func (r *rounding) round(law binomial, step float64) cells {
	probs := make([]float64, int(math.Round(law.span()/step))+1)
	var mean, least, most float64
	for i, p := range law.probs {
		rate := float64(i) * law.peak
		cell := math.Round(rate / step)
		probs[int(cell)] += p
		err := rate - cell*step
		mean, least, most = mean+p*err, min(least, err), max(most, err)
	}
	r.origin += law.total(0) + mean
	r.worst += max(most-mean, mean-least)
	r.squares += (most - least) * (most - least)
	return cells{probs: probs, lost: law.lost()}.trimmed()
}

// margin returns a bound on the sum of the errors, and the probability that it
// fails. The errors are independent, so with many classes Hoeffding's
// inequality is much tighter than the worst case.
func (r *rounding) margin() (margin, doubt float64) {
	if likely := math.Sqrt(r.squares * math.Log(2/unlikely) / 2); likely < r.worst {
		return likely, unlikely
	}
	return r.worst, 0
}

// cells is a law on the whole numbers.
type cells struct {
	first int // the number that probs[0] belongs to
	probs []float64
	lost  float64 // bounds the mass that has been cut off
}

// trimmed cuts off the ends that the noise of a Fourier transform would drown.
func (c cells) trimmed() cells {
	const noise = 1e-13
	i, j := 0, len(c.probs)
	for mass := c.probs[i]; mass < noise; mass += c.probs[i] {
		i++
	}
	for mass := c.probs[j-1]; mass < noise; mass += c.probs[j-1] {
		j--
	}
	cut := math.Abs(floats.Sum(c.probs[:i])) + math.Abs(floats.Sum(c.probs[j:]))
	return cells{c.first + i, c.probs[i:j], c.lost + cut}
}
