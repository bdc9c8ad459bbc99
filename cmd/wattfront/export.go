package main

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// destination is where, and in what format, a command writes its result.
type destination struct{ format, path, fallback string }

const outputFlag = "output"

// namesFile reports whether a value of the output flag is a file, and not standard output.
func namesFile(output string) bool { return output != "" && output != "-" }

func destinationFlags(cmd *cobra.Command, fallback, formats string) *destination {
	d := &destination{fallback: fallback}
	cmd.Flags().StringVar(&d.format, "format", "", formats+" (default by the file's extension, or "+fallback+")")
	cmd.Flags().StringVarP(&d.path, outputFlag, "o", "", "the `file` to write (default standard output)")

	return d
}

const reportFormats = "pdf, html, xlsx, csv, json, svg, png or table"

func (d *destination) chosenFormat() string {
	extension := strings.TrimPrefix(filepath.Ext(d.path), ".")

	return cmp.Or(d.format, strings.ToLower(extension), d.fallback)
}

func (p *program) export(subject export.Subject, to *destination) error {
	file, err := export.Render(subject, to.chosenFormat())
	if err != nil {
		return err
	}

	p.warnIfAny(file.Warning)

	return p.deliver(file.Content, to)
}

func (p *program) deliver(content []byte, to *destination) error {
	if namesFile(to.path) {
		return os.WriteFile(to.path, content, 0o666)
	}

	_, err := p.out.Write(content)

	return err
}

func (p *program) exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export ID", Short: "Write a run as a report, a chart or data", Args: cobra.ExactArgs(1),
		Long: "Write a run as a report, a chart or data. A report is on one plan.\n" +
			"CSV and JSON hold the whole run, or with a cut or the target that one plan.",
		Example: "  wattfront export 7 -o report.pdf\n  wattfront export 7 --cut 20 -o cut.pdf",
	}

	to := destinationFlags(cmd, "json", reportFormats)

	cmd.RunE = p.withPlan(planFlags(cmd), func(ctx context.Context, a *app.App, plan tradeoff.Answer) error {
		session, err := a.SessionBaseline(ctx, plan.Run)
		if err != nil {
			return err
		}

		return p.export(export.OfRun(ctx, plan, session, a.Margins), to)
	})

	return cmd
}

func (p *program) compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "compare ID...", Short: "Compare 2 to 8 saved runs",
		Long: "Compare 2 to 8 saved runs against one baseline: their session's, or else the first run's.\n" +
			"With a target, or at their session's, each is solved there and they are ranked.",
		Example: "  wattfront compare 7 8 --cut 20\n  wattfront compare 7 8 9 -o comparison.xlsx",
	}

	to := destinationFlags(cmd, "table", reportFormats)

	flags := &edits[app.Terms]{flags: cmd.Flags()}
	targetFlags(cmd, flags, func(t *app.Terms) *run.Target { return &t.Target })
	flags.number("emission", "E", "with no target, read costs off the fronts at this emission, in the first run's unit",
		func(t *app.Terms, v float64) { t.Level = &v })

	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		ids, err := parseIDs(args...)
		if err != nil {
			return err
		}

		var terms app.Terms
		flags.applyTo(&terms)

		comparison, err := a.Compare(ctx, ids, terms)
		if err != nil {
			return err
		}

		return p.export(export.OfComparison(comparison), to)
	})

	return cmd
}
