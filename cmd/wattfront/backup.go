package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
)

func (p *program) backupCommand() *cobra.Command {
	return &cobra.Command{
		Use: "backup FILE", Short: "Copy the database to a new file, even while it is served", Args: cobra.ExactArgs(1),
		Long: "Copy the database to a new file, even while it is served. The copy is itself a database: name it with --db.",
		RunE: p.withApp(func(ctx context.Context, a *app.App, args []string) error {
			if err := a.Store.Backup(ctx, args[0]); err != nil {
				return err
			}
			p.note("Copied %s to %s.", p.dbPath, args[0])
			return nil
		}),
	}
}
