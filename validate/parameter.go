package validate

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/weir/weir/sim"
)

// Parameter is a number from which the caller builds a network. Raising it
// must raise either capacities (rates, buffers, channels) or counts, not both.
type Parameter struct {
	Start float64 // the value that gives the network of the search
	// At returns the network at a value, and any formulas that depend on that
	// value: always the same ones, in the same order.
	At func(x float64) (sim.Network, []Formula, error)
}

// dial finds the field that follows the parameter, by moving it once.
func (p *Parameter) dial(n sim.Network, name string) (dial, error) {
	before := dials(n)
	x, after, err := p.nudge()
	if err != nil || len(after) != len(before) {
		return dial{}, errors.Join(fmt.Errorf("cannot vary %s: at %g the network is not like the one at %g", name, x, p.Start), err)
	}
	var moved []dial
	for i, d := range before {
		if after[i].start == d.start {
			continue
		}
		if (after[i].start > d.start) != (x > p.Start) || len(moved) > 0 && (moved[0].field == "count") != (d.field == "count") {
			return dial{}, fmt.Errorf("cannot vary %s: it must raise either capacities or counts; vary a key such as %s", name, d.key())
		}
		moved = append(moved, d)
	}
	if len(moved) == 0 {
		return dial{}, fmt.Errorf("cannot vary %s: it sets no rate, buffer, channels or count; vary a key such as %s", name, before[0].key())
	}
	d := moved[0]
	d.parameter, d.name, d.start, d.fraction = p, name, p.Start, p.Start != math.Trunc(p.Start)
	if d.start < 0 || d.start == 0 && !d.whole() {
		return dial{}, fmt.Errorf("cannot vary %s from %g; set it above zero", name, p.Start)
	}
	return d, d.checkSteps()
}

// checkSteps refuses a parameter of which only some values are valid, as when a
// count is a tenth of it. A search would take each gap for the end of the range.
func (d dial) checkSteps() (err error) {
	step := d.start * math.Pi / 1e5
	if d.whole() {
		step = 1
	}
	for _, x := range []float64{d.start - step, d.start + step} {
		if _, _, err = d.at(x); err == nil {
			return nil
		}
	}
	return fmt.Errorf("cannot vary %s, as not all its values are valid; put round() in the expression, or vary a key such as %s\n%w",
		d.name, dial{field: d.field, owner: d.owner}.key(), err)
}

// nudge returns another value of the parameter, and the dials there.
func (p *Parameter) nudge() (x float64, there []dial, err error) {
	for _, x = range []float64{max(2*p.Start, 1), p.Start + 1, p.Start - 1, p.Start / 2} {
		var n sim.Network
		if n, _, err = p.At(x); err == nil {
			if err = n.Validate(); err == nil {
				return x, dials(n), nil
			}
		}
	}
	return x, nil, err
}

// parameterFor returns the value of the parameter that gives the field a value
// and changes nothing else, if the field is a multiple of it.
func (d dial) parameterFor(field float64) (float64, error) {
	own, _ := findDial(d.network, dial{field: d.field, owner: d.owner}.key()) // d was made from it
	factor := own.start / d.start
	x := field / factor
	if d.whole() {
		x = math.Floor(x)
	}
	n, _, err := d.at(x)
	if err == nil {
		there, _ := findDial(n, own.key())
		if math.Abs(there.start/x/factor-1) < roundoff && reflect.DeepEqual(n, own.withField(there.start)) {
			return x, nil
		}
	}
	return 0, fmt.Errorf("it gives %s outright; vary that", own.key())
}
