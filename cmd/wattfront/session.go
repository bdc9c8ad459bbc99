package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
)

func (p *program) sessionCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "session", Aliases: []string{"sessions"}, Args: cobra.NoArgs,
		Short: "List, create, edit, report on or delete planning sessions",
	}

	format := formatFlag(cmd, "csv")

	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, _ []string) error {
		list, err := a.Sessions(ctx)
		if err != nil {
			return err
		}

		return writeList(p.out, *format, list, report.SessionList(list))
	})

	cmd.AddCommand(p.createSessionCommand(), p.editSessionCommand(), p.exportSessionCommand(), p.deleteSessionCommand())

	return cmd
}

// targetFlags adds the two ways to give a target. Either replaces any that there is.
func targetFlags[T any](cmd *cobra.Command, e *edits[T], target func(*T) *run.Target) {
	e.percent("cut", "the target, as a cut from the baseline",
		func(t *T, v float64) { *target(t) = run.Target{Cut: &v} })
	e.number("max-tonnes", "T", "the target, in tonnes for an hour or for a whole day plan",
		func(t *T, v float64) { *target(t) = run.Target{MaxTonnes: &v} })

	cmd.MarkFlagsMutuallyExclusive("cut", "max-tonnes")
}

func sessionFlags(cmd *cobra.Command) *edits[run.Session] {
	e := &edits[run.Session]{flags: cmd.Flags()}

	e.text("notes", "TEXT", "the session's notes", func(s *run.Session, v string) { s.Notes = v })
	targetFlags(cmd, e, func(s *run.Session) *run.Target { return &s.Target })

	return e
}

func (p *program) createSessionCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "create NAME", Short: "Create a session", Args: cobra.ExactArgs(1)}
	flags := sessionFlags(cmd)

	cmd.RunE = p.adding(func(ctx context.Context, a *app.App, args []string) error {
		session := run.Session{Name: args[0]}
		flags.applyTo(&session)

		return a.SaveSession(ctx, &session)
	})

	return cmd
}

func (p *program) editSessionCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "edit NAME", Short: "Change a session's name, notes, target or baseline", Args: cobra.ExactArgs(1),
		Example: `  wattfront session edit "Winter peak" --cut 20 --baseline 7`,
	}

	flags := sessionFlags(cmd)
	flags.text("name", "TEXT", "the new name", func(s *run.Session, v string) { s.Name = v })
	flags.whole("baseline", "the run whose cheapest plan is the baseline; 0 is the first",
		func(s *run.Session, v int) { s.BaselineRun = int64(v) })
	flags.toggle("no-target", "remove the target", func(s *run.Session, v bool) {
		if v {
			s.Target = run.Target{}
		}
	})

	cmd.RunE = p.withSession(func(ctx context.Context, a *app.App, s run.Session) error {
		flags.applyTo(&s)

		return a.SaveSession(ctx, &s)
	})

	return cmd
}

func (p *program) exportSessionCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export NAME", Aliases: []string{"show"}, Short: "Write a session's report or data", Args: cobra.ExactArgs(1),
	}

	to := destinationFlags(cmd, "table", reportFormats)

	cmd.RunE = p.withSession(func(ctx context.Context, a *app.App, s run.Session) error {
		bundle, err := a.Bundle(ctx, s)
		if err != nil {
			return err
		}

		stand := func() (*compare.Standings, error) { return a.Standings(ctx, s, app.UntilDone) }

		return p.export(export.OfSession(ctx, bundle, stand, a.Margins), to)
	})

	return cmd
}

func (p *program) deleteSessionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "delete NAME", Short: "Delete a session and its notes; its runs are kept", Args: cobra.ExactArgs(1),
		RunE: p.withSession(func(ctx context.Context, a *app.App, s run.Session) error {
			return a.DeleteSession(ctx, s.ID)
		}),
	}
}

func (p *program) withSession(
	action func(context.Context, *app.App, run.Session) error,
) func(*cobra.Command, []string) error {
	return p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		session, err := a.SessionNamed(ctx, args[0])
		if err != nil {
			return err
		}

		return action(ctx, a, session)
	})
}
