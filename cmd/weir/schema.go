package main

import (
	"github.com/spf13/cobra"

	"github.com/weir/weir/scenarios"
)

func newSchema() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenario files, for an editor",
		Example: `  weir schema > weir.schema.json
  # then start a scenario with this line:
  # yaml-language-server: $schema=weir.schema.json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(scenarios.Schema())
			return asFailure(err)
		},
	}
}
