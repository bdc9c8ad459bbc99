package main

import (
	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/store"
)

func (p *program) backupCommand() *cobra.Command {
	return &cobra.Command{
		Use: "backup FILE", Short: "Copy the database to a new file, even while it is served", Args: cobra.ExactArgs(1),
		Long: "Copy the database to a new file, even while it is served. The copy is itself a database: name it with --db.",
		RunE: func(cmd *cobra.Command, args []string) error {
			database, err := p.database()
			if err != nil {
				return err
			}

			if err := store.Backup(cmd.Context(), database, args[0]); err != nil {
				return err
			}

			p.note("Copied %s to %s.", database, args[0])

			return nil
		},
	}
}
