// Command wattfront shows what cleaner generation costs, in a browser or a terminal.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/internal/version"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// program is one invocation.
type program struct {
	in       io.Reader
	out, log io.Writer
	dbFlag   string
	opened   *app.App
}

// execute runs a command line and returns its exit status.
func execute(ctx context.Context, args []string, in io.Reader, out, log io.Writer) int {
	p, began := &program{in: in, out: out, log: log}, false
	root := &cobra.Command{
		Use: "wattfront", Short: "Wattfront shows what cleaner generation costs", Version: version.String(),
		SilenceUsage: true, SilenceErrors: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if err := cmp.Or(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups()); err != nil {
				return err
			}

			began = true

			return p.checkOutput(cmd)
		},
	}
	root.PersistentFlags().StringVar(&p.dbFlag, "db", "", "the database `file` (default $WATTFRONT_DB, or wattfront.db in your data folder)")
	root.AddCommand(p.commands()...)
	root.SetArgs(args)
	root.SetOut(out)
	root.SetErr(log)
	cmd, err := root.ExecuteContextC(ctx)
	if p.opened != nil {
		err = cmp.Or(err, p.opened.Close())
	}
	if err == nil {
		return 0
	}
	if !began {
		p.note("wattfront: %v\nRun '%s --help' for usage.", err, cmd.CommandPath())
		return 2
	}
	p.note("wattfront: %s", present.Printable(err.Error()))
	if _, bad := errors.AsType[*dispatch.InputError](err); bad || errors.Is(err, store.ErrNotFound) {
		return 2
	}
	return 1
}

func (p *program) commands() []*cobra.Command {
	return []*cobra.Command{
		p.serveCommand(), p.solveCommand(), p.whatIfCommand(), p.casesCommand(), p.runsCommand(), p.showCommand(),
		p.marginsCommand(), p.editCommand(), p.decideCommand(),
		p.deleteCommand(), p.restoreCommand(), p.compareCommand(), p.exportCommand(), p.importCommand(), p.sessionCommand(),
		p.studyCommand(), p.studiesCommand(), p.checkCommand(), p.backupCommand(), p.workerCommand(), p.versionCommand(),
	}
}

// note writes a line to standard error.
func (p *program) note(format string, args ...any) { _, _ = fmt.Fprintf(p.log, format+"\n", args...) }

func (p *program) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return p.say("wattfront " + version.String()) },
	}
}
