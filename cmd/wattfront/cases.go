package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/report"
)

func (p *program) casesCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "cases", Short: "List, export or delete cases", Args: cobra.NoArgs}
	format := formatFlag(cmd, "csv")
	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, _ []string) error {
		list, err := a.Cases(ctx)
		if err != nil {
			return err
		}
		return writeList(p.out, *format, list, report.CaseList(list))
	})

	const formats = "json, csv or xlsx"
	write := &cobra.Command{Use: "export NAME", Short: "Write a case so that it imports unchanged", Args: cobra.ExactArgs(1)}
	to := destinationFlags(write, "json", formats)
	write.RunE = p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		c, err := a.Case(ctx, args[0])
		if err != nil {
			return err
		}
		return p.exportCase(c, to)
	})

	template := &cobra.Command{Use: "template", Short: "Write a small case to fill in", Args: cobra.NoArgs}
	templateTo := destinationFlags(template, "csv", formats)
	template.RunE = func(*cobra.Command, []string) error { return p.exportCase(casefile.Template(), templateTo) }

	cmd.AddCommand(write, template, &cobra.Command{
		Use: "delete NAME", Short: "Delete a stored case; its runs are kept", Args: cobra.ExactArgs(1),
		RunE: p.onStored(func(ctx context.Context, a *app.App, args []string) error { return a.DeleteCase(ctx, args[0]) }),
	})
	return cmd
}
