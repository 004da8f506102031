package batch

import "github.com/weir/weir/scenarios"

// Part is one scenario of a command's work. The work is a list of parts that is
// known before anything is simulated, so it can be kept, split and submitted.
type Part struct {
	Name     string // different for each part of the list
	Scenario *scenarios.Scenario
}
