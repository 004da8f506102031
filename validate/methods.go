package validate

import "slices"

// methods lists the built-in formulas, paper by paper.
func methods() []method {
	return slices.Concat(cqnMethods(), diffusionMethods(), gpsMethods(), overrunMethods(), switchMethods())
}
