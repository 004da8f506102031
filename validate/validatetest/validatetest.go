// Package validatetest holds a formula to a simulation in a Go test.
package validatetest

import (
	"slices"
	"strings"
	"testing"

	"github.com/weir/weir/sim"
	"github.com/weir/weir/validate"
)

// Agrees simulates n, and fails the test unless every value of f that the run
// measures agrees with it to within the relative tolerance. An inconclusive
// verdict fails too, and so does a formula that gives nothing to judge.
//
// Unless o says otherwise, the run watches the metrics of f until their
// intervals are a fifth as wide as the tolerance. It depends on o.Seed alone,
// so the test gives the same result every time.
func Agrees(t testing.TB, f validate.Formula, n sim.Network, o sim.Options, tolerance float64) {
	t.Helper()
	solution, err := validate.SolveOwn(n, f)
	if err != nil {
		t.Errorf("%s: %v", f.Name(), err)
		return
	}
	p, applies := solution.Prediction(f.Name())
	if !applies {
		t.Errorf("%s does not apply: %s", f.Name(), solution.RuledOut[0].Reason)
		return
	}
	if len(p.Withheld) > 0 {
		t.Errorf("%s: %s", f.Name(), strings.Join(p.Warnings, "; "))
		return
	}
	measured := slices.DeleteFunc(n.Metrics(), func(m sim.Metric) bool {
		_, predicted := p.Value(m)
		return !predicted
	})
	if len(measured) == 0 {
		t.Errorf("%s gives none of the metrics %v", f.Name(), n.Metrics())
		return
	}
	result, err := sim.Run(t.Context(), n, aimed(o, measured, tolerance))
	if err != nil {
		t.Errorf("%s: %v", f.Name(), err)
		return
	}
	c := validate.Compare(solution, result, tolerance)
	for _, m := range measured {
		switch row, ok := c.Row(f.Name(), m); {
		case !ok:
			t.Errorf("%s: the run gave no estimate of %s", f.Name(), m)
		case row.Verdict != validate.Agrees:
			t.Errorf("%v", row)
		}
	}
}

// aimed fills in the options that make a verdict on the metrics likely.
func aimed(o sim.Options, metrics []sim.Metric, tolerance float64) sim.Options {
	if len(o.Watch) == 0 {
		o.Watch = metrics
	}
	if tolerance == 0 {
		tolerance = validate.DefaultTolerance
	}
	if o.Precision == 0 && o.Duration == 0 {
		o.Precision = tolerance / 5
	}
	return o
}
