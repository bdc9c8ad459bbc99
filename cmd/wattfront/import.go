package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

// fileOptions say how to read a case's file.
type fileOptions struct {
	casefile.Options
	// with names more files that hold the case's other tables.
	with []string
}

func fileFlags(cmd *cobra.Command) *edits[fileOptions] {
	type options = fileOptions
	e := &edits[options]{flags: cmd.Flags()}
	e.text("with", "FILE", "another file with the fuels, the demand or the B matrix; repeatable", func(o *options, v string) { o.with = append(o.with, v) })
	addEdit(e, "columns", "HEADER=KEY,...", "what columns mean, such as a=cost_quad,c=cost_const; #3 is the third column", parseChoices,
		func(o *options, v []casefile.Choice) { o.Choices = append(o.Choices, v...) })
	e.toggle("accept", "take the reading that is proposed for ambiguous columns", func(o *options, v bool) { o.Accept = v })
	e.text("decimal", "point|comma", "the file's decimal mark, where it is ambiguous", func(o *options, v string) { o.Decimal = v })
	e.number("base-mva", "MVA", "the whole file is per unit on this base", func(o *options, v float64) { o.BaseMVA = v })
	e.number("loss-scale", "X", "multiply the B matrix by this", func(o *options, v float64) { o.LossScale = v })
	e.text("pollutant", "NAME", "which of the file's pollutants to use (default CO2)", func(o *options, v string) { o.Pollutant = v })
	e.pair("emission-factor", "FUEL=X", "emission for each MWh of a fuel, a unit, or * for the rest, where the file has none", func(o *options, name string, v float64) {
		o.Factors = append(o.Factors, casefile.Factor{For: name, Value: v})
	})
	e.text("emission-unit", "LABEL", "the unit of emission, such as t/h", func(o *options, v string) { o.EmissionUnit = v })
	e.toggle("cost-only", "drop the file's emission data", func(o *options, v bool) { o.CostOnly = v })
	return e
}

func parseChoices(_, text string) (choices []casefile.Choice, err error) {
	for part := range strings.SplitSeq(text, ",") {
		column, key, ok := strings.Cut(part, "=")
		if !ok {
			return nil, errors.New("write it as HEADER=KEY, with commas between")
		}
		choices = append(choices, casefile.Choice{Column: strings.TrimSpace(column), Key: casefile.Key(strings.TrimSpace(key))})
	}
	return choices, nil
}

// readFile reads a file, or standard input for "-", up to one byte past the limit.
func (p *program) readFile(path string) (f casefile.File, err error) {
	source := p.in
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return f, dispatch.Invalid("", "%v", err)
		}
		defer func() { _ = file.Close() }() // it was only read
		f.Name, source = path, file
	}
	if f.Data, err = io.ReadAll(io.LimitReader(source, casefile.MaxBytes+1)); err != nil {
		return f, dispatch.Invalid("", "%v", err)
	}
	return f, casefile.CheckSize(int64(len(f.Data)))
}

// readCase reads a case from a file and those that go with it, and says what was noticed.
func (p *program) readCase(first casefile.File, o fileOptions) (*casefile.Reading, error) {
	files := []casefile.File{first}
	for _, path := range o.with {
		file, err := p.readFile(path)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	reading, err := casefile.Read(files, o.Options)
	if err != nil {
		return nil, err
	}
	for _, note := range reading.Notes {
		p.note("Note: %s", present.Printable(note))
	}
	p.warn(reading.Warnings)
	return reading, nil
}

// loadCase finds a case by its built-in name, or reads it from a file, or finds it by its stored name.
func (p *program) loadCase(ctx context.Context, name string, flags *edits[fileOptions], req run.Request) (*dispatch.Case, error) {
	c, builtIn := cases.Named(name)
	if info, err := os.Stat(name); !builtIn && (name == "-" || err == nil && !info.IsDir()) {
		return p.caseFromFile(name, flags, req)
	}
	if len(flags.changes) > 0 {
		return nil, dispatch.Invalid("case", "%q is not a file, so the flags for reading one do not apply", name)
	}
	if builtIn {
		return c, nil
	}
	err := p.withStored(ctx, func(a *app.App) (err error) {
		c, err = a.Case(ctx, name)
		return err
	})
	if errors.Is(err, store.ErrNotFound) {
		return nil, dispatch.Invalid("case", "%q is neither a case nor a file; 'wattfront cases' lists the cases", name)
	}
	return c, err
}

func (p *program) caseFromFile(path string, flags *edits[fileOptions], req run.Request) (*dispatch.Case, error) {
	file, err := p.readFile(path)
	if err != nil {
		return nil, err
	}
	o := fileOptions{Options: casefile.Options{Demand: req.Demand, NeedsDemand: true}}
	if flags.applyTo(&o); len(req.Demands) > 0 {
		o.Demand = &dispatch.Demand{MW: req.Demands[0]}
	}
	reading, err := p.readCase(file, o)
	if err != nil {
		return nil, err
	}
	return reading.Case, nil
}

func (p *program) importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import FILE...", Short: "Store a case from a file, or an exported run or session", Args: cobra.MinimumNArgs(1),
		Long: "Store a case from CSV, TSV, text, XLSX, MATPOWER .m, RTS-GMLC gen.csv or JSON, or store an exported run or session.\n" +
			"Further files hold the case's other tables. A FILE of - is standard input.",
		Example: "  wattfront import fleet.xlsx\n  wattfront import case118.m --emission-factor '*=0.6'\n  wattfront import table.csv --columns a=cost_quad,b=cost_linear,c=cost_const --print",
	}
	flags := fileFlags(cmd)
	flags.text("name", "NAME", "the case's name (default the file's)", func(o *fileOptions, v string) { o.Name = v })
	flags.number("demand", "MW", "the demand, in place of the file's", func(o *fileOptions, v float64) { o.Demand = &dispatch.Demand{MW: v} })
	show := cmd.Flags().Bool("print", false, "write the case as JSON and store nothing")
	replace := cmd.Flags().Bool("replace", false, "replace a stored case of the same name")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := p.readFile(args[0])
		if err != nil {
			return err
		}
		if run.IsExport(file.Data) {
			return p.importRuns(cmd.Context(), file.Data, *show)
		}
		o := fileOptions{with: args[1:]}
		flags.applyTo(&o)
		reading, err := p.readCase(file, o)
		switch {
		case err != nil:
			return err
		case *show:
			return p.exportCase(reading.Case, &destination{format: "json"})
		}
		return p.saveCase(cmd.Context(), reading.Case, *replace)
	}
	return cmd
}

func (p *program) saveCase(ctx context.Context, c *dispatch.Case, replace bool) error {
	a, err := p.openToAdd(ctx)
	if err != nil {
		return err
	}
	replaces := ""
	if replace {
		replaces = c.Name
	}
	if err := a.SaveCase(ctx, c, replaces); err != nil {
		return err
	}
	return p.say(fmt.Sprintf("Imported as %s: %s", c.Name, report.CaseFacts(c)))
}

func (p *program) importRuns(ctx context.Context, data []byte, show bool) error {
	if show {
		bundle, err := run.ParseExport(data)
		for k := 0; err == nil && k < len(bundle.Runs); k++ {
			err = p.exportCase(bundle.Runs[k].Case, &destination{format: "json"})
		}
		return err
	}
	a, err := p.openToAdd(ctx)
	if err != nil {
		return err
	}
	runs, err := a.ImportRuns(ctx, data)
	for k := 0; err == nil && k < len(runs); k++ {
		err = p.say(fmt.Sprintf("Imported as run %d.", runs[k].ID))
	}
	return err
}

func (p *program) exportCase(c *dispatch.Case, to *destination) error {
	file, err := export.RenderCase(c, to.chosenFormat())
	if err != nil {
		return err
	}
	return p.deliver(file.Content, to)
}
