package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// choiceFlag is a flag that takes one of a few words.
type choiceFlag struct {
	value   string
	allowed []string
}

func (f *choiceFlag) String() string { return f.value }
func (f *choiceFlag) Type() string   { return strings.Join(f.allowed, "|") }

func (f *choiceFlag) Set(value string) error {
	if !slices.Contains(f.allowed, value) {
		return errors.New("choose one of " + strings.Join(f.allowed, ", "))
	}

	f.value = value

	return nil
}

// formatFlag adds --format with the choices table, json and any more.
func formatFlag(cmd *cobra.Command, more ...string) *string {
	flag := &choiceFlag{"table", append([]string{"table", "json"}, more...)}
	cmd.Flags().Var(flag, "format", "how to write the result")

	return &flag.value
}

func (p *program) warn(warnings []string) {
	for _, warning := range warnings {
		p.note("Warning: %s", present.Printable(warning))
	}
}

// say writes lines to standard output.
func (p *program) say(lines ...string) error {
	for _, line := range lines {
		if _, err := fmt.Fprintln(p.out, present.Printable(line)); err != nil {
			return err
		}
	}

	return nil
}

// writeList writes a list as JSON or as its table.
func writeList[T any](w io.Writer, format string, list T, table present.Table) error {
	switch format {
	case "json":
		return export.JSONOf(list)(w)
	case "csv":
		return table.WriteCSV(w)
	}

	return table.WriteText(w)
}

// writeTables writes tables for reading, each after an empty line.
func (p *program) writeTables(tables ...present.Table) error {
	for _, t := range tables {
		if err := errors.Join(p.say(""), t.WriteText(p.out)); err != nil {
			return err
		}
	}

	return nil
}

// writeRun writes a run. The table format is about one of its plans.
func (p *program) writeRun(ctx context.Context, a tradeoff.Answer, format string) error {
	r := a.Run

	if format != "table" {
		return writeList(p.out, format, a.Data(), report.PointsData(a.Data()))
	}

	if len(r.Points) == 0 {
		return p.say(report.Title(r), present.Sentence(fmt.Sprint(r.Err())))
	}

	session, err := p.sessionOf(ctx, r)
	if err != nil {
		return err
	}

	if err := p.say(report.Brief(a, session)...); err != nil {
		return err
	}

	if err := p.writeTables(report.BriefTables(a)...); err != nil {
		return err
	}

	if report.IsSystem(r.Case) {
		if err := p.writeMarginsInShort(ctx, a); err != nil {
			return err
		}
	}

	return p.say("", strings.Join(report.Assumptions(r), " "))
}

// sessionOf returns the baseline and the target of a run's session. It is nil for a run that is in none, or not saved.
func (p *program) sessionOf(ctx context.Context, r *run.Run) (*compare.Standings, error) {
	if r.ID == 0 {
		return nil, nil
	}

	return p.opened.SessionBaseline(ctx, r)
}

// progressBar returns a function that shows progress, and one that clears it.
// They do nothing unless standard error is a terminal.
func (p *program) progressBar() (show func(stage string, done, total int), finish func()) {
	if file, ok := p.log.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return func(string, int, int) {}, func() {}
	}

	bar := progressbar.NewOptions(1,
		progressbar.OptionSetWriter(p.log),
		progressbar.OptionSetWidth(20),
		progressbar.OptionThrottle(50*time.Millisecond),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionClearOnFinish(),
	)

	// A bar that cannot be drawn is no reason to stop solving.
	show = func(stage string, done, total int) {
		bar.Describe(fmt.Sprintf("%-47s", stage))
		bar.ChangeMax(total + 1)
		_ = bar.Set(done)
	}

	return show, func() { _ = bar.Finish() }
}

// warnOfOverloads says how many lines a run's plans overload, if its case has a network that is not enforced.
func (p *program) warnOfOverloads(o *run.Overloads) {
	switch {
	case o == nil:
	case o.Any():
		p.warn([]string{o.Summary + " To keep within the limits, read the file with --network."})
	default:
		p.note("Note: %s", present.Printable(o.Summary))
	}
}

// warnIfAny prints a warning, unless it is empty.
func (p *program) warnIfAny(warning string) {
	if warning != "" {
		p.warn([]string{warning})
	}
}
