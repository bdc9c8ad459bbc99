package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
)

func (p *program) sessionCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "session", Aliases: []string{"sessions"}, Short: "List, create, edit, report on or delete planning sessions", Args: cobra.NoArgs}
	format := formatFlag(cmd, "csv")
	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, _ []string) error {
		list, err := a.Store.Sessions(ctx)
		if err != nil {
			return err
		}
		return writeList(p.out, *format, list, report.SessionList(list))
	})

	create := &cobra.Command{Use: "create NAME", Short: "Create a session", Args: cobra.ExactArgs(1)}
	notes := create.Flags().String("notes", "", "the session's notes")
	create.RunE = p.adding(func(ctx context.Context, a *app.App, args []string) error {
		return a.Store.SaveSession(ctx, &run.Session{Name: args[0], Notes: *notes})
	})

	edit := &cobra.Command{Use: "edit NAME", Short: "Rename a session or replace its notes", Args: cobra.ExactArgs(1)}
	flags := &edits[run.Session]{flags: edit.Flags()}
	flags.text("name", "TEXT", "the new name", func(s *run.Session, v string) { s.Name = v })
	flags.text("notes", "TEXT", "the new notes", func(s *run.Session, v string) { s.Notes = v })
	edit.RunE = p.withSession(func(ctx context.Context, a *app.App, s run.Session) error {
		flags.applyTo(&s)
		return a.Store.SaveSession(ctx, &s)
	})

	write := &cobra.Command{Use: "export NAME", Aliases: []string{"show"}, Short: "Write a session's report or data", Args: cobra.ExactArgs(1)}
	to := destinationFlags(write, "table", reportFormats)
	write.RunE = p.withSession(func(ctx context.Context, a *app.App, s run.Session) error {
		bundle, err := a.Bundle(ctx, s)
		if err != nil {
			return err
		}
		return p.export(export.OfSession(bundle), to)
	})

	cmd.AddCommand(create, edit, write, &cobra.Command{
		Use: "delete NAME", Short: "Delete a session and its notes; its runs are kept", Args: cobra.ExactArgs(1),
		RunE: p.withSession(func(ctx context.Context, a *app.App, s run.Session) error { return a.Store.DeleteSession(ctx, s.ID) }),
	})
	return cmd
}

func (p *program) withSession(action func(context.Context, *app.App, run.Session) error) func(*cobra.Command, []string) error {
	return p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		session, err := a.Store.SessionNamed(ctx, args[0])
		if err != nil {
			return err
		}
		return action(ctx, a, session)
	})
}
