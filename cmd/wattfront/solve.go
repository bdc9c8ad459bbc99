package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

func (p *program) solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "solve CASE", Short: "Compute a case's front and save the run", Args: cobra.ExactArgs(1),
		Long: "Compute a case's front and save the run. CASE is a built-in or stored name, a file, a folder or a zip.\n\n" +
			solverHelp() + "\n" + additionHelp(),
		Example: "  wattfront solve eed-40\n" +
			"  wattfront solve fleet.csv --demand 1600 --cut 20\n" +
			"  wattfront solve fleet.json --demand 900 --solver exact --format json",
	}

	flags := requestFlags(cmd)
	profilePath := profileFlag(cmd)
	out := solveOutputFlags(cmd)
	reading := fileFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		req := run.NewRequest()
		flags.applyTo(&req)

		if reading.options(fileOptions{}).availability != "" {
			shareDate := func(o *casefile.ProfileOptions) { o.SharesDate = true }
			reading.load.changes = append(reading.load.changes, shareDate)
		}

		profile, err := p.readProfile(*profilePath, reading.load, &req)
		if err != nil {
			return err
		}

		reading.profile = profile

		base, err := p.loadCase(cmd.Context(), args[0], reading, req)
		if err != nil {
			return err
		}

		if profile != nil {
			profile.GiveTo(base)
		}

		if profile != nil && !isCaseFile(args[0]) {
			p.checkDemand(base)
		}

		return p.solve(cmd.Context(), req, base, out)
	}

	return cmd
}

func (p *program) whatIfCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "what-if ID", Aliases: []string{"repeat"}, Args: cobra.ExactArgs(1),
		Short: "Solve a saved run's inputs again, with any changes",
		Long: "Solve a saved run's inputs again. Flags replace its options, and what-ifs add to its own.\n" +
			"With no flags, or as 'repeat ID', it gives the same points.\n\n" + additionHelp(),
		Example: "  wattfront what-if 7 --fuel-price gas=+50% --retire \"Coal 2\"\n" +
			"  wattfront what-if 7 --add wind,mw=200,capacity-factor=35 --cut 20\n" +
			"  wattfront what-if 7 --demands 9000,9500,10000",
	}

	flags := requestFlags(cmd)
	profilePath := profileFlag(cmd)
	reading := loadFlags(cmd)
	out := solveOutputFlags(cmd)

	cmd.RunE = p.withRun(func(ctx context.Context, _ *app.App, r *run.Run) error {
		req := r.NextRequest()
		if *profilePath != "" {
			req.Demand = nil
		}

		flags.applyTo(&req)

		profile, err := p.readProfile(*profilePath, reading, &req)
		if err != nil {
			return err
		}

		base := req.Case.Whole.Clone()

		switch {
		case profile != nil:
			profile.GiveTo(base)
			p.checkDemand(base)
		case len(reading.changes) > 0:
			return dispatch.Invalid("profile", "the flags for reading a load need --profile FILE")
		}

		return p.solve(ctx, req.After(r), base, out)
	})

	return cmd
}

// solveOutput says what to do with the runs that a command solves.
type solveOutput struct {
	format *string
	noSave *bool
}

func solveOutputFlags(cmd *cobra.Command) solveOutput {
	return solveOutput{
		format: formatFlag(cmd, "csv"),
		noSave: cmd.Flags().Bool("no-save", false, "do not save the run"),
	}
}

func (p *program) solve(ctx context.Context, req run.Request, base *dispatch.Case, out solveOutput) error {
	runs, err := run.Plan(req, base)
	if err != nil {
		return err
	}

	save := !*out.noSave
	if save {
		// It is better to fail before the work than after it.
		if _, err := p.openToAdd(ctx); err != nil {
			return err
		}
	}

	p.warn(runs[0].Warnings)
	p.warnIfAny(run.LongWait(runs...))

	var saving error

	for _, r := range runs {
		if err := p.solveRun(ctx, r); err != nil {
			return err
		}

		if !save {
			continue
		}

		if err := p.saveRun(ctx, r); err != nil {
			saving = err
		}
	}

	// The result is written even if it could not be saved.
	writing := p.writeSolved(ctx, req, runs, *out.format)

	return cmp.Or(writing, saving)
}

func (p *program) solveRun(ctx context.Context, r *run.Run) error {
	show, finish := p.progressBar()
	r.Outcome = r.Solve(ctx, 0, func(at pareto.Progress) { show(report.Stage(at), at.Done, at.Total) })

	finish()

	if err := r.Err(); err != nil {
		return err
	}

	p.warn(r.Proof.Faults)
	p.warnOfOverloads(r.Overloads)

	return nil
}

// saveRun leaves a run that it cannot save with no ID.
func (p *program) saveRun(ctx context.Context, r *run.Run) error {
	if err := p.opened.SaveSolved(ctx, r); err != nil {
		r.ID = 0
		return err
	}

	p.note("Saved as run %d.", r.ID)

	return nil
}

// writeSolved writes one run in full. Of a list of demands or solvers it writes the findings, or the data.
func (p *program) writeSolved(ctx context.Context, req run.Request, runs []*run.Run, format string) error {
	if len(req.Demands)+len(req.Solvers) == 0 {
		return p.writeRun(ctx, tradeoff.At(runs[0], runs[0].Compromise), format)
	}

	if format != "table" {
		return writeList(p.out, format, runs, report.FrontsData(runs))
	}

	var findings []string
	for _, r := range runs {
		findings = append(findings, report.Title(r)+", "+r.Options.Method()+": "+report.Finding(r))
	}

	return p.say(findings...)
}
