package validate

import "github.com/weir/weir/sim"

// Func makes a [Formula] of a function that gives one metric, in base units.
// The function returns an error for a network that it does not cover.
func Func(name string, metric sim.Metric, value func(sim.Network) (float64, error)) Formula {
	return funcFormula{name, metric, value}
}

type funcFormula struct {
	name   string
	metric sim.Metric
	value  func(sim.Network) (float64, error)
}

func (f funcFormula) Name() string { return f.name }

func (f funcFormula) Predict(n sim.Network) (Prediction, error) {
	value, err := f.value(n)
	if err != nil {
		return Prediction{}, err
	}
	p := Prediction{Caveats: []string{"its assumptions are not stated"}}
	p.Add(f.metric, value)
	return p, nil
}
