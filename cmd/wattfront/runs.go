package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

func (p *program) runsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "runs", Short: "List the saved runs", Args: cobra.NoArgs}
	format := formatFlag(cmd, "csv")

	var q app.Query

	flags := cmd.Flags()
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
		list, _, err := a.ListRuns(ctx, q)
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
		if err != nil {
			return err
		}

		for _, r := range runs {
			if err := action(ctx, a, r); err != nil {
				return err
			}
		}

		return nil
	})
}

// planFlags adds the flags that choose one of a run's plans.
func planFlags(cmd *cobra.Command) *edits[run.Choice] {
	e := &edits[run.Choice]{flags: cmd.Flags()}

	e.whole("point", "choose a point by its number (default the decision, or the compromise)",
		func(c *run.Choice, v int) { c.Point = &v })
	e.percent("cut", "choose the cheapest plan that emits this much less than the baseline",
		func(c *run.Choice, v float64) { c.Cut = &v })
	e.toggle("at-target", "choose the cheapest plan that meets the target of the run's session",
		func(c *run.Choice, v bool) { c.AtTarget = v })

	return e
}

// withPlan is [program.withRun] for an action on the plan that the flags choose.
func (p *program) withPlan(
	flags *edits[run.Choice], action func(context.Context, *app.App, tradeoff.Answer) error,
) func(*cobra.Command, []string) error {
	return p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error {
		var choice run.Choice
		flags.applyTo(&choice)

		plan, err := a.Select(ctx, r, choice, app.UntilDone)
		if err != nil {
			return err
		}

		return action(ctx, a, plan.Answer)
	})
}

func (p *program) showCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "show ID", Short: "Print a saved run", Args: cobra.ExactArgs(1)}
	format := formatFlag(cmd, "csv")

	cmd.RunE = p.withPlan(planFlags(cmd), func(ctx context.Context, _ *app.App, plan tradeoff.Answer) error {
		return p.writeRun(ctx, plan, *format)
	})

	return cmd
}

func (p *program) editCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "edit ID...", Short: "Rename, annotate or move runs", Args: cobra.MinimumNArgs(1),
		Example: `  wattfront edit 7 8 --session "Winter peak"`,
	}

	flags := &edits[run.Labels]{flags: cmd.Flags()}
	labelFlags(flags, func(l *run.Labels) *run.Labels { return l })
	cmd.MarkFlagsOneRequired("name", "notes", "session")

	cmd.RunE = p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error {
		flags.applyTo(&r.Labels)
		return a.Label(ctx, r.ID, r.Labels)
	})

	return cmd
}

func (p *program) decideCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "decide ID", Short: "Record which of a run's plans is chosen, and why", Args: cobra.ExactArgs(1),
		Example: `  wattfront decide 7 --cut 20 --reason "It meets the permit"`,
	}

	flags := planFlags(cmd)
	flags.flags.Lookup("point").Usage = "choose a point by its number"
	flags.text("rule", "NAME", "choose a point by a rule: balanced (the default), fuzzy, topsis or knee",
		func(c *run.Choice, v string) { c.Rule = pareto.Rule(v) })
	flags.text("reason", "TEXT", "why", func(c *run.Choice, v string) { c.Reason = v })

	withdraw := cmd.Flags().Bool("withdraw", false, "remove the decision")

	cmd.RunE = p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error {
		if *withdraw {
			return a.WithdrawDecision(ctx, r.ID)
		}

		var choice run.Choice
		flags.applyTo(&choice)

		decided, err := a.Decide(ctx, r, choice)
		if err != nil {
			return err
		}

		session, err := a.SessionBaseline(ctx, decided)
		if err != nil {
			return err
		}

		return p.say(report.Decided(decided, session)...)
	})

	return cmd
}

func (p *program) deleteCommand() *cobra.Command {
	return &cobra.Command{
		Use: "delete ID...", Short: "Delete runs; restore undoes it", Args: cobra.MinimumNArgs(1),
		RunE: p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error {
			session, err := a.SessionBaseline(ctx, r)
			if err != nil {
				return err
			}

			p.warnIfAny(report.LeavingWarning(r, session))

			return a.Delete(ctx, r.ID)
		}),
	}
}

func (p *program) restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use: "restore ID...", Short: "Bring deleted runs back", Args: cobra.MinimumNArgs(1),
		RunE: p.withRun(func(ctx context.Context, a *app.App, r *run.Run) error { return a.Restore(ctx, r.ID) }),
	}
}
