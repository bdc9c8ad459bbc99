package main

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
)

func (p *program) importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import FILE...", Short: "Store a case from a file, or an exported run or session",
		Args: cobra.MinimumNArgs(1),
		Long: "Store a case from CSV, TSV, text, XLSX, a MATLAB script, MATPOWER, pglib-uc, RTS-GMLC, PyPSA or JSON,\n" +
			"or store an exported run or session. Further files hold the case's load, fuels or B matrix.\n" +
			"A FILE may be a folder or a zip, and - is standard input.\n" +
			"Where a file leaves a number in doubt, the refusal names the flag that settles it.",
		Example: "  wattfront import fleet.xlsx\n" +
			"  wattfront import fleet.csv load.csv --date 2024-07-16\n" +
			"  wattfront import case118.m --network --emission-factor '*=0.6'\n" +
			"  wattfront import RTS_Data --date 2020-07-15\n" +
			"  wattfront import table.csv --columns a=cost_quad,b=cost_linear,c=cost_const --print",
	}

	flags := fileFlags(cmd)
	flags.text("name", "NAME", "the case's name (default the file's)", func(o *fileOptions, v string) { o.Name = v })
	flags.number("demand", "MW", "the demand, in place of the file's",
		func(o *fileOptions, v float64) { o.Demand = &dispatch.Demand{MW: v} })
	show := cmd.Flags().Bool("print", false, "write the case as JSON and store nothing")
	replace := cmd.Flags().Bool("replace", false, "replace a stored case of the same name")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := p.readFileOrFolder(args[0], readCaseOrExport)
		if err != nil {
			return err
		}

		isExport := run.IsExport(file.Data)

		switch {
		case isExport && len(args) > 1:
			return dispatch.Invalid("file", "%s is an exported run or session, which is whole; import it by itself",
				args[0])
		case isExport && *show:
			return p.printCasesOfExport(file.Data)
		case isExport:
			return p.importRuns(cmd.Context(), file.Data)
		}

		reading, err := p.readCase(file, flags.options(fileOptions{with: args[1:]}))
		if err != nil {
			return err
		}

		if err := p.showUnits(reading); err != nil {
			return err
		}

		if *show {
			p.describeSystem(reading.Case)

			return p.exportCase(reading.Case, &destination{format: "json"})
		}

		return p.saveCase(cmd.Context(), reading.Case, *replace)
	}

	return cmd
}

// readCaseOrExport has a higher limit for an export, which holds a plan for every point of every run.
func readCaseOrExport(source io.Reader) ([]byte, error) {
	const mostExportBytes = 500 << 20

	buffered := bufio.NewReader(source)

	start, _ := buffered.Peek(100) // a shorter file gives what it has
	if !run.BeginsLikeExport(start) {
		return readWithinLimit(buffered)
	}

	data, err := io.ReadAll(io.LimitReader(buffered, mostExportBytes+1))

	switch {
	case err != nil:
		return nil, dispatch.Invalid("", "%v", err)
	case len(data) > mostExportBytes:
		return nil, dispatch.Invalid("file", "the export is larger than the limit of 500 MB; "+
			"export its runs one by one, or copy the database with 'wattfront backup'")
	}

	return data, nil
}

// showUnits writes what a MWh costs and emits at each unit, or at each fuel of a large fleet, to standard error.
func (p *program) showUnits(reading *casefile.Reading) error {
	t := reading.Check.ShortTable(reading.Case)

	return t.WriteText(p.log)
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

func (p *program) importRuns(ctx context.Context, data []byte) error {
	a, err := p.openToAdd(ctx)
	if err != nil {
		return err
	}

	runs, err := a.ImportRuns(ctx, data)
	if err != nil {
		return err
	}

	for _, r := range runs {
		if err := p.say(fmt.Sprintf("Imported as run %d.", r.ID)); err != nil {
			return err
		}
	}

	return nil
}

func (p *program) printCasesOfExport(data []byte) error {
	bundle, err := run.ParseExport(data)
	if err != nil {
		return err
	}

	for _, r := range bundle.Runs {
		if err := p.exportCase(r.Case, &destination{format: "json"}); err != nil {
			return err
		}
	}

	return nil
}

func (p *program) exportCase(c *dispatch.Case, to *destination) error {
	file, err := export.RenderCase(c, to.chosenFormat())
	if err != nil {
		return err
	}

	return p.deliver(file.Content, to)
}
