package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/report"
)

func (p *program) casesCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "cases", Short: "List the cases", Args: cobra.NoArgs}
	format := formatFlag(cmd, "csv")
	cmd.RunE = p.withApp(func(ctx context.Context, a *app.App, _ []string) error {
		list, err := a.Cases(ctx)
		if err != nil {
			return err
		}
		return writeList(p.out, *format, list, report.CaseList(list))
	})
	return cmd
}
