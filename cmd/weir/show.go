package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/weir/weir/scenarios"
)

func newShow() *cobra.Command {
	return &cobra.Command{
		Use:               "show NAME",
		Short:             "Print a built-in scenario, as a file to edit",
		Example:           "  weir show web-t1 > mine.yaml",
		Args:              oneScenario,
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			b, err := scenarios.LookupBuiltin(args[0])
			if err != nil {
				return err
			}
			_, err = io.WriteString(cmd.OutOrStdout(), b.Text)
			return asFailure(err)
		},
	}
}
