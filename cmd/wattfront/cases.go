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

	cmd.AddCommand(p.exportCaseCommand(), p.templateCommand(), p.deleteCaseCommand())

	return cmd
}

const caseFormats = "json, csv or xlsx"

func (p *program) exportCaseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export NAME",
		Short: "Write a case so that it imports unchanged",
		Args:  cobra.ExactArgs(1),
	}

	to := destinationFlags(cmd, "json", caseFormats)

	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		c, err := a.Case(ctx, args[0])
		if err != nil {
			return err
		}

		return p.exportCase(c, to)
	})

	return cmd
}

func (p *program) templateCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "template", Short: "Write a small case to fill in", Args: cobra.NoArgs}
	to := destinationFlags(cmd, "csv", caseFormats)

	cmd.RunE = func(*cobra.Command, []string) error { return p.exportCase(casefile.Template(), to) }

	return cmd
}

func (p *program) deleteCaseCommand() *cobra.Command {
	return &cobra.Command{
		Use: "delete NAME", Short: "Delete a stored case; its runs are kept", Args: cobra.ExactArgs(1),
		RunE: p.onStored(func(ctx context.Context, a *app.App, args []string) error {
			return a.DeleteCase(ctx, args[0])
		}),
	}
}
