package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/weir/weir/internal/batch"
	"github.com/weir/weir/internal/table"
	"github.com/weir/weir/scenarios"
)

// formatFlag is --format.
type formatFlag table.Format

func (f *formatFlag) String() string { return string(*f) }
func (f *formatFlag) Type() string   { return "FORMAT" }

func (f *formatFlag) Set(name string) error {
	format, err := table.ParseFormat(name)
	*f = formatFlag(format)
	return err
}

func (f *formatFlag) register(cmd *cobra.Command) {
	*f = formatFlag(table.Text)
	cmd.Flags().Var(f, "format", strings.Join(table.Formats(), ", "))
	complete(cmd, "format", table.Formats()...)
}

// output returns the command's standard output, in this format.
func (f formatFlag) output(cmd *cobra.Command) table.Output {
	to := cmd.OutOrStdout()
	return table.Output{To: to, Format: table.Format(f), Color: isTerminal(to) && knowsCodes() && os.Getenv("NO_COLOR") == ""}
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// knowsCodes reports whether the terminal takes ANSI codes, which an old Windows console does not.
func knowsCodes() bool { return os.Getenv("TERM")+os.Getenv("WT_SESSION") != "" }

// scenarioFlags is the flags that change a scenario as it is read.
type scenarioFlags struct {
	set     []string
	against []string
}

// register adds the flags, and the one argument SCENARIO.
func (f *scenarioFlags) register(cmd *cobra.Command) {
	cmd.Args, cmd.ValidArgsFunction = oneScenario, completeScenario
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "change a parameter, or a path such as run.seed: `KEY=VALUE`")
}

func (f *scenarioFlags) registerAgainst(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.against, "against", nil, "take predictions from a CSV `FILE`, matched by parameter")
}

func (f *scenarioFlags) load(cmd *cobra.Command, name string) (s *scenarios.Scenario, err error) {
	if r := replayOf(cmd); r != nil && r.folder.Subject != nil {
		return r.folder.Subject, nil
	}
	if name == "-" {
		s, err = scenarios.Read("stdin", cmd.InOrStdin(), f.set...)
	} else {
		s, err = scenarios.Load(name, f.set...)
	}
	for _, path := range f.against {
		if err == nil {
			s, err = s.Against(path)
		}
	}
	return s, err
}

// loadToRun also refuses a scenario that is too large to simulate.
func (f *scenarioFlags) loadToRun(cmd *cobra.Command, name string) (*scenarios.Scenario, error) {
	s, err := f.load(cmd, name)
	if err != nil {
		return nil, err
	}
	return s, batch.Fits(s)
}

func oneScenario(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return fmt.Errorf("give a scenario, as in: %s web-t1 (weir list names the built-in ones)", cmd.CommandPath())
	case len(args) > 1:
		return fmt.Errorf("give one scenario, not %q too; put quotes around a value with spaces", args[1])
	}
	return nil
}

func completeScenario(_ *cobra.Command, args []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var names []cobra.Completion
	for _, b := range scenarios.Builtins() {
		if strings.HasPrefix(b.Name, prefix) {
			names = append(names, cobra.CompletionWithDesc(b.Name, b.Description))
		}
	}
	return names, cobra.ShellCompDirectiveDefault // files, if no built-in fits
}

// complete has the shell offer the choices for a flag.
func complete(cmd *cobra.Command, flag string, choices ...string) {
	// It fails only for a flag that does not exist, which the tests would show.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// needless returns an error if a flag was given that only refines another, which was not.
func needless(cmd *cobra.Command, other string) (err error) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if strings.HasPrefix(f.Name, other+"-") {
			err = fmt.Errorf("--%s does nothing alone; add --%s FILE", f.Name, other)
		}
	})
	return err
}

func explainFlagError(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
	return fmt.Errorf("%w; %s", err, scenarios.Suggest("--"+unknown.GetSpecifiedName(), names))
}
