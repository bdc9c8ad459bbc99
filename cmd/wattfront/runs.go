package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
)

func (p *program) runsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "runs", Short: "List the saved runs", Args: cobra.NoArgs}
	format := formatFlag(cmd, "csv")
	cmd.RunE = p.withApp(func(ctx context.Context, a *app.App, _ []string) error {
		list, err := a.Store.Runs(ctx)
		if err != nil {
			return err
		}
		return writeList(p.out, *format, list, report.RunList(list))
	})
	return cmd
}

func loadRun(ctx context.Context, a *app.App, text string) (*run.Run, error) {
	id, err := parseID(text)
	if err != nil {
		return nil, err
	}
	return a.Run(ctx, id)
}

func (p *program) showCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "show ID", Short: "Print a saved run", Args: cobra.ExactArgs(1)}
	format, point := formatFlag(cmd, "csv"), cmd.Flags().Int("point", 0, "the point whose dispatch to print (default the compromise)")
	cmd.RunE = p.withApp(func(ctx context.Context, a *app.App, args []string) error {
		r, err := loadRun(ctx, a, args[0])
		if err != nil {
			return err
		}
		if !cmd.Flags().Changed("point") {
			*point = r.Compromise
		} else if *point < 0 || *point >= len(r.Points) {
			return dispatch.Invalid("point", "run %d has %d points, numbered from 0", r.ID, len(r.Points))
		}
		return p.writeRun(r, *format, *point)
	})
	return cmd
}
