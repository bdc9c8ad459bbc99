package main

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
)

func (p *program) importCommand() *cobra.Command {
	return &cobra.Command{
		Use: "import FILE", Short: "Store an exported run or session", Args: cobra.ExactArgs(1),
		RunE: p.withApp(func(ctx context.Context, a *app.App, args []string) error {
			data, err := os.ReadFile(args[0])
			if err != nil {
				return err
			}
			runs, err := a.ImportRuns(ctx, data)
			for k := 0; err == nil && k < len(runs); k++ {
				err = p.say(fmt.Sprintf("Imported as run %d.", runs[k].ID))
			}
			return err
		}),
	}
}
