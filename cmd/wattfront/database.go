package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/store"
)

// database returns the path that --db names, or else WATTFRONT_DB, or else one in the user's data folder.
func (p *program) database() (string, error) {
	if path := cmp.Or(p.dbFlag, os.Getenv("WATTFRONT_DB")); path != "" {
		return path, nil
	}

	folder, err := dataFolder()
	if err != nil {
		return "", fmt.Errorf("%w; name a database with --db", err)
	}

	return filepath.Join(folder, "wattfront", "wattfront.db"), nil
}

func dataFolder() (string, error) {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.UserConfigDir()
	}

	if folder := os.Getenv("XDG_DATA_HOME"); folder != "" {
		return folder, nil
	}

	home, err := os.UserHomeDir()

	return filepath.Join(home, ".local", "share"), err
}

// openToAdd opens the database for a command that stores something new, and creates it if need be.
func (p *program) openToAdd(ctx context.Context) (*app.App, error) {
	if p.opened != nil {
		return p.opened, nil
	}

	path, err := p.database()
	if err != nil {
		return nil, err
	}

	p.opened, err = app.Open(ctx, path)

	return p.opened, err
}

// withStored runs an action on what is already stored. It creates no database: with none, nothing is stored.
func (p *program) withStored(ctx context.Context, action func(*app.App) error) error {
	path, err := p.database()
	if err != nil {
		return err
	}

	if !store.Missing(path) {
		a, err := p.openToAdd(ctx)
		if err != nil {
			return err
		}

		return action(a)
	}

	p.note("Note: there is no database at %s.", path)

	empty, err := app.Empty(ctx)
	if err != nil {
		return err
	}

	err = action(empty)
	closing := empty.Close()

	return cmp.Or(err, closing)
}

// appAction is the work of a command that needs the database.
type appAction func(ctx context.Context, a *app.App, args []string) error

// onStored makes a command's action out of one that reads or changes what is already stored.
func (p *program) onStored(action appAction) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		return p.withStored(cmd.Context(), func(a *app.App) error { return action(cmd.Context(), a, args) })
	}
}

// adding makes a command's action out of one that stores something new.
func (p *program) adding(action appAction) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		a, err := p.openToAdd(cmd.Context())
		if err != nil {
			return err
		}

		return action(cmd.Context(), a, args)
	}
}

// checkOutput refuses, before any work is done, an output file that would replace a database.
func (p *program) checkOutput(cmd *cobra.Command) error {
	output := cmd.Flags().Lookup(outputFlag)
	if output == nil || !namesFile(output.Value.String()) {
		return nil
	}

	database, _ := p.database() // with no data folder there is no default database to protect

	return store.CheckOutput(database, output.Value.String())
}
