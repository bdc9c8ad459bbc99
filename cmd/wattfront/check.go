package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells/text"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/run"
)

const checkHelp = `Recompute a claim and set it against the proven optimum.
FILE, or - for standard input, holds a dispatch. A front is a table with a cost and an emission for each point.
Give figures in the case's own units, with the digits that were printed: their rounding is allowed for.
The exit status is 0 whatever the verdict.`

const checkExamples = `  wattfront check eed-40 --cost 124187.87 --emission 233544.88
  wattfront check valve-3 --dispatch '300.27 400 149.73'
  wattfront check eed-40 --front front.csv -o check.pdf`

func (p *program) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check CASE [FILE]",
		Short:   "Check a published dispatch, a cost and an emission, or a whole front",
		Long:    checkHelp,
		Example: checkExamples,
		Args:    cobra.RangeArgs(1, 2),
	}

	flags := claimFlags(cmd)
	front := cmd.Flags().String("front", "", "a `file` with a front, as CSV, TSV, text or XLSX; - for standard input")
	to := destinationFlags(cmd, "table", reportFormats)
	reading := fileFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := export.CheckFormat(to.chosenFormat()); err != nil {
			return err
		}

		asked, err := p.readClaim(args[1:], *front)
		if err != nil {
			return err
		}

		flags.applyTo(&asked)

		base, err := p.loadCase(cmd.Context(), args[0], reading, run.Request{Demand: asked.Demand})
		if err != nil {
			return err
		}

		return p.writeJudgement(cmd.Context(), asked, base, to)
	}

	return cmd
}

func claimFlags(cmd *cobra.Command) *edits[claim.Claim] {
	flags := &edits[claim.Claim]{flags: cmd.Flags()}

	flags.text("dispatch", "'MW MW ...'", "each unit's output, in the case's order",
		func(c *claim.Claim, v string) { c.Dispatch = claim.Printed(v) })
	flags.text("cost", "C", "the claimed cost",
		func(c *claim.Claim, v string) { c.Cost = claim.Printed(v) })
	flags.text("emission", "E", "the claimed emission",
		func(c *claim.Claim, v string) { c.Emission = claim.Printed(v) })
	flags.number("demand", "MW", "the demand, in place of the case's own",
		func(c *claim.Claim, v float64) { c.Demand = &dispatch.Demand{MW: v} })

	return flags
}

// readClaim reads the files of a dispatch and of a front. There may be neither.
func (p *program) readClaim(dispatchPaths []string, frontPath string) (asked claim.Claim, err error) {
	for _, path := range dispatchPaths {
		file, err := p.readFile(path)
		if err != nil {
			return asked, err
		}

		decoded, _, err := text.Decode(file.Data)
		if err != nil {
			return asked, err
		}

		asked.Dispatch = claim.Printed(decoded)
	}

	if frontPath == "" {
		return asked, nil
	}

	file, err := p.readFile(frontPath)
	if err != nil {
		return asked, err
	}

	err = asked.SetFrontFile(file.Data)

	return asked, err
}

func (p *program) writeJudgement(ctx context.Context, asked claim.Claim, base *dispatch.Case, to *destination) error {
	judgement, err := claim.Judge(ctx, asked, base)
	if err != nil {
		return err
	}

	if export.Draws(to.chosenFormat()) {
		if err := judgement.AddReference(ctx, 0); err != nil {
			return err
		}
	}

	return p.export(export.OfJudgement(judgement), to)
}
