package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/weir/weir/internal/batch"
	"github.com/weir/weir/scenarios"
)

// keepFlags is the flags of a command whose work can be kept in a folder.
type keepFlags struct {
	out string
}

// register adds the flags, and --workers unless the command has it.
func (f *keepFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.out, "out", "", "keep finished work in the folder `DIR`; the same command resumes")
	if cmd.Flags().Lookup("workers") == nil {
		cmd.Flags().Uint16("workers", 0, "use `N` cores, which changes no result (default all)")
	}
}

// gather returns the points of each part, simulated and judged. The subject is
// the command's SCENARIO, if it has one. Return any error as it is.
func (f *keepFlags) gather(cmd *cobra.Command, _ *scenarios.Scenario, parts []batch.Part) ([][]batch.Point, error) {
	workers, err := cmd.Flags().GetUint16("workers")
	if err != nil {
		return nil, err
	}
	bar := startProgress(cmd.ErrOrStderr())
	defer bar.stop()
	points := make([][]batch.Point, len(parts))
	for i, part := range parts {
		b := batch.Batch{Scenario: part.Scenario, Task: batch.Compare(batch.Simulate), Workers: int(workers)}
		b.Progress = func(share float64) { bar.set((float64(i) + share) / float64(len(parts))) }
		totals, err := b.Run(cmd.Context(), func(p batch.Point) error {
			points[i] = append(points[i], p)
			return nil
		})
		if err != nil {
			return nil, err
		}
		if totals.Partial() {
			return nil, failure{fmt.Errorf("interrupted in %s", part.Name)}
		}
	}
	return points, nil
}
