package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

func (p *program) solveCommand() *cobra.Command {
	req := run.NewRequest()
	cmd := &cobra.Command{
		Use: "solve CASE", Short: "Compute a case's front and save the run", Args: cobra.ExactArgs(1),
		Long:    "Compute a case's front and save the run. CASE is a built-in or stored name, or a file.\n\n" + solverHelp(),
		Example: "  wattfront solve eed-40\n  wattfront solve fleet.json --demand 900 --solver ecga --format json",
	}
	cmd.Flags().StringVar(&req.Solver, "solver", "", "the method (default bsa)")
	requestFlags(cmd.Flags(), &req)
	format, noSave := formatFlag(cmd, "csv"), cmd.Flags().Bool("no-save", false, "do not save the run")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		base, err := p.loadCase(ctx, args[0])
		if err != nil {
			return err
		}
		r, err := run.New(ctx, req, base)
		if err != nil {
			return err
		}
		return p.solve(ctx, r, *format, !*noSave)
	}
	return cmd
}

func (p *program) solve(ctx context.Context, r *run.Run, format string, save bool) error {
	if save {
		if _, err := p.app(ctx); err != nil { // better to fail before the work than after it
			return err
		}
	}
	for _, warning := range r.Warnings {
		p.note("Warning: %s", warning)
	}
	show, finish := p.progressBar()
	r.Outcome = r.Solve(ctx, 0, func(at pareto.Progress) { show(at.Stage, at.Done, at.Total) })
	finish()
	if err := r.Err(); err != nil {
		return err
	}
	var saving error
	if save {
		if saving = p.opened.Store.AddRuns(ctx, r); saving == nil {
			p.note("Saved as run %d.", r.ID)
		}
	}
	// The result is written even if it could not be saved.
	if err := p.writeRun(r, format, r.Compromise); err != nil {
		return err
	}
	return saving
}

// loadCase finds a case by its built-in name, or reads it from a file.
func (p *program) loadCase(_ context.Context, name string) (*dispatch.Case, error) {
	if c, ok := cases.Named(name); ok {
		return c, nil
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, dispatch.Invalid("case", "%q is neither a case nor a file that can be read; 'wattfront cases' lists the cases", name)
	}
	return dispatch.ParseCase(data)
}
