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
	return cmp.Or(d.format, strings.ToLower(strings.TrimPrefix(filepath.Ext(d.path), ".")), d.fallback)
}

func (p *program) export(subject export.Subject, to *destination) error {
	file, err := export.Render(subject, to.chosenFormat())
	if err != nil {
		return err
	}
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
	cmd := &cobra.Command{Use: "export ID", Short: "Write a run as a report, a chart or data", Args: cobra.ExactArgs(1), Example: "  wattfront export 7 -o report.pdf"}
	to := destinationFlags(cmd, "json", reportFormats)
	cmd.RunE = p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error {
		return p.export(export.OfRun(ctx, r, a.Margins), to)
	})
	return cmd
}

func (p *program) compareCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "compare ID...", Short: "Compare 2 to 8 saved runs", Example: "  wattfront compare 7 8\n  wattfront compare 7 8 9 -o comparison.xlsx"}
	to, flags := destinationFlags(cmd, "table", reportFormats), &edits[*float64]{flags: cmd.Flags()}
	flags.number("emission", "E", "compare costs at this emission (default midway across what the fronts share)", func(level **float64, v float64) { *level = &v })
	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		ids, err := parseIDs(args...)
		if err != nil {
			return err
		}
		var level *float64
		flags.applyTo(&level)
		comparison, err := a.Compare(ctx, ids, level)
		if err != nil {
			return err
		}
		return p.export(export.OfComparison(comparison), to)
	})
	return cmd
}
