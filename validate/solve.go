package validate

import "github.com/weir/weir/sim"

// Solution is what the formulas say of one network.
type Solution struct {
	Predictions []Prediction `json:"predictions"`
	RuledOut    []Exclusion  `json:"ruled_out,omitempty"`
}

// Exclusion says why a formula does not apply.
type Exclusion struct {
	Method string `json:"method"`
	Reason string `json:"reason"`
}

// Solve evaluates every built-in formula that fits n, then the caller's own.
func Solve(n sim.Network, own ...Formula) (Solution, error) {
	if err := n.Validate(); err != nil {
		return Solution{}, err
	}
	var s Solution
	add := func(name string, p Prediction, err error) {
		if err != nil {
			s.RuledOut = append(s.RuledOut, Exclusion{name, err.Error()})
			return
		}
		p.Method = name
		s.Predictions = append(s.Predictions, p)
	}
	for _, part := range n.Parts() {
		for _, m := range methods() {
			p, err := m.predict(part)
			add(m.name, p, err)
		}
	}
	for _, f := range own {
		p, err := f.Predict(n.WithDefaults())
		add(f.Name(), p, err)
	}
	return s, nil
}
