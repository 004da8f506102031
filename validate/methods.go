package validate

import "slices"

// methods lists the built-in formulas, paper by paper.
func methods() []method {
	return slices.Concat(cqnMethods(), diffusionMethods(), gpsMethods(), overrunMethods(), switchMethods())
}

// RuleMethod gives a rate or a count outright, so only [Dimension] has it.
const RuleMethod = "cqn-rule"

// Methods returns the names of the built-in formulas that [Solve] tries.
func Methods() []string {
	var names []string
	for _, m := range methods() {
		names = append(names, m.name)
	}
	return names
}
