package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

func (p *program) runsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "runs", Short: "List the saved runs", Args: cobra.NoArgs}
	var q store.Query
	format, flags := formatFlag(cmd, "csv"), cmd.Flags()
	flags.StringVar(&q.Search, "search", "", "`words` in the name, notes, case or decision")
	flags.StringVar(&q.Case, "case", "", "only runs of this case")
	flags.StringVar(&q.Solver, "solver", "", "only runs by this solver")
	flags.StringVar(&q.Status, "status", "", "queued, running, done, failed, cancelled or deleted")
	flags.StringVar(&q.Session, "session", "", "only runs in this session")
	flags.Int64Var(&q.Study, "study", 0, "the runs of the study with this `ID`, which are otherwise left out")
	flags.StringVar(&q.Sort, "sort", "newest", "newest, oldest, name, demand, cost or emission")
	flags.IntVar(&q.Limit, "limit", 0, "the most runs on a page (default all)")
	flags.IntVar(&q.Page, "page", 1, "the page to list")
	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, _ []string) error {
		list, _, err := a.Store.Runs(ctx, q)
		if err != nil {
			return err
		}
		if *format == "csv" {
			return writeList(p.out, *format, list, report.RunListData(list))
		}
		return writeList(p.out, *format, list, report.RunList(list))
	})
	return cmd
}

// withRun makes a command's action out of one on each run that the arguments name.
func (p *program) withRun(action func(context.Context, *app.App, *run.Run) error) func(*cobra.Command, []string) error {
	return p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		ids, err := parseIDs(args...)
		if err != nil {
			return err
		}
		runs, err := a.Runs(ctx, ids)
		for k := 0; err == nil && k < len(runs); k++ {
			err = action(ctx, a, runs[k])
		}
		return err
	})
}

// pointFlag adds --point, and returns a function that gives its value for a run.
func pointFlag(cmd *cobra.Command, usage string) func(*run.Run) (int, error) {
	point := cmd.Flags().Int("point", 0, usage+" (default the decision, or the compromise)")

	return func(r *run.Run) (int, error) {
		if !cmd.Flags().Changed("point") {
			return r.Chosen(), nil
		}

		return *point, r.CheckPoint(*point)
	}
}

func (p *program) showCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "show ID", Short: "Print a saved run", Args: cobra.ExactArgs(1)}
	format := formatFlag(cmd, "csv")
	pointOf := pointFlag(cmd, "the point whose dispatch to print")

	cmd.RunE = p.withRun(func(ctx context.Context, _ *app.App, r *run.Run) error {
		point, err := pointOf(r)
		if err != nil {
			return err
		}

		return p.writeRun(ctx, r, *format, point)
	})

	return cmd
}

func (p *program) editCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "edit ID...", Short: "Rename, annotate or move runs", Args: cobra.MinimumNArgs(1), Example: `  wattfront edit 7 8 --session "Winter peak"`}
	flags := &edits[run.Labels]{flags: cmd.Flags()}
	labelFlags(flags, func(l *run.Labels) *run.Labels { return l })
	cmd.MarkFlagsOneRequired("name", "notes", "session")
	cmd.RunE = p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error {
		flags.applyTo(&r.Labels)
		return a.Store.Label(ctx, r.ID, r.Labels)
	})
	return cmd
}

func (p *program) decideCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "decide ID", Short: "Record which of a run's points is chosen, and why", Args: cobra.ExactArgs(1)}
	var choice run.Choice
	point, withdraw := cmd.Flags().Int("point", 0, "the point's number"), cmd.Flags().Bool("withdraw", false, "remove the decision")
	cmd.Flags().StringVar((*string)(&choice.Rule), "rule", "", "pick the point by a rule: balanced (the default), fuzzy, topsis or knee")
	cmd.Flags().StringVar(&choice.Reason, "reason", "", "why")
	cmd.RunE = p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error {
		if *withdraw {
			return a.Store.SetDecision(ctx, r.ID, nil)
		}
		if cmd.Flags().Changed("point") {
			choice.Point = point
		}
		if err := a.Decide(ctx, r, choice); err != nil {
			return err
		}
		return p.say(report.ChoiceText(r))
	})
	return cmd
}

func (p *program) deleteCommand() *cobra.Command {
	return &cobra.Command{
		Use: "delete ID...", Short: "Delete runs; restore undoes it", Args: cobra.MinimumNArgs(1),
		RunE: p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error { return a.Delete(ctx, r.ID) }),
	}
}

func (p *program) restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use: "restore ID...", Short: "Bring deleted runs back", Args: cobra.MinimumNArgs(1),
		RunE: p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error { return a.Store.SetDeleted(ctx, r.ID, false) }),
	}
}
