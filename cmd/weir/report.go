package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/weir/weir/internal/batch"
	"github.com/weir/weir/internal/report"
	"github.com/weir/weir/internal/slurm"
	"github.com/weir/weir/internal/store"
)

func newReport() *cobra.Command {
	var collect collectFlags
	var output string
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Write a folder's results as one HTML page",
		Long: `Write DIR/report.html, and print its path. It has the verdicts, where each formula
holds, the figures, and how to repeat the run. It needs no network and no other file.`,
		Example: "  weir report results\n  weir report results --partial --output so-far.html",
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := collect.open(cmd, args[0])
			if err != nil {
				return err
			}
			defer c.close()
			if err := c.require(cmd, -1); err != nil {
				return err
			}
			page, err := c.page(cmd)
			if err != nil {
				return err
			}
			if output == "" {
				output = filepath.Join(args[0], "report.html")
			}
			return writePage(cmd, page, output)
		},
	}
	takesFolder(cmd)
	collect.register(cmd)
	cmd.Flags().StringVar(&output, "output", "", "write the page to `FILE`, or - for standard output")
	cmd.Flags().Uint16("workers", 0, workersUsage)
	return cmd
}

func writePage(cmd *cobra.Command, page report.Page, path string) error {
	if path == "-" {
		return asFailure(page.Write(cmd.OutOrStdout()))
	}
	var html bytes.Buffer
	err := page.Write(&html)
	if err == nil {
		err = os.WriteFile(path, html.Bytes(), 0o666)
	}
	if err == nil {
		fmt.Fprintln(cmd.OutOrStdout(), path)
	}
	return asFailure(err)
}

func (c *collection) page(cmd *cobra.Command) (report.Page, error) {
	f := c.folder
	page := report.Page{Title: "weir " + strings.Join(f.Command, " "), Gaps: c.gaps(-1), Repeat: repeatCommands(f)}
	for _, o := range f.Origins {
		page.Origins = append(page.Origins, o.String())
	}
	switch {
	case !c.isStudy():
		page.Title = f.Parts[0].Scenario.Name()
	case f.Subject != nil:
		page.Title, page.Subject = "weir "+f.Command[0]+" "+f.Subject.Name(), string(f.Subject.Canonical())
	}
	if c.isStudy() && page.Gaps == "" {
		if err := c.evaluate(cmd, &page); err != nil {
			return page, failure{err}
		}
	}
	for i := range f.Parts {
		section, err := c.section(cmd, i)
		if err != nil {
			return page, err
		}
		page.Sections = append(page.Sections, section)
	}
	return page, nil
}

// evaluate puts on the page what a study prints and draws.
func (c *collection) evaluate(cmd *cobra.Command, page *report.Page) error {
	dir, err := os.MkdirTemp("", "weir-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // at worst, some figures stay behind

	var printed strings.Builder
	var flags []string
	if study, err := c.study(); err == nil && study.Flags().Lookup("plot") != nil {
		flags = append(flags, "--plot="+filepath.Join(dir, study.Name()+".svg"))
	}
	if err := c.replay(cmd, &printed, dir, flags...); err != nil {
		fmt.Fprintln(&printed, "weir:", err) // a failed reproduction is a result too
	}
	page.Printed = printed.String()
	return page.AddFigures(os.DirFS(dir))
}

func (c *collection) section(cmd *cobra.Command, part int) (*report.Section, error) {
	section, err := report.NewSection(c.folder.Parts[part])
	if err != nil {
		return nil, err
	}
	bar := startProgress(cmd.ErrOrStderr())
	defer bar.stop()
	b := batch.Batch{Scenario: c.folder.Parts[part].Scenario, Task: c.task(part), Workers: workers(cmd), Progress: bar.set}
	totals, err := b.Run(cmd.Context(), func(p batch.Point) error {
		section.Add(p)
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case cmd.Context().Err() != nil:
		return nil, failure{errors.New("interrupted; no report was written")}
	}
	return section, section.Close(totals)
}

func repeatCommands(f *store.Folder) string {
	words, comment := []string{"weir"}, ""
	for _, word := range f.Command {
		if word == "-" {
			word, comment = "scenario.yaml", "# With the scenario above saved as scenario.yaml, beside any files that it reads:\n"
		}
		words = append(words, slurm.Quote(word))
	}
	return comment + strings.Join(words, " ") + " --out again\nweir report again"
}
