// Command wattfront shows what cleaner generation costs, in a browser or a terminal.
package main

import (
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
	// hasBegun says that the usage was right, so that an error is the command's own.
	hasBegun bool
}

// execute runs a command line and returns its exit status.
func execute(ctx context.Context, args []string, in io.Reader, out, log io.Writer) int {
	p := &program{in: in, out: out, log: log}

	root := p.rootCommand()
	root.SetArgs(args)

	cmd, err := root.ExecuteContextC(ctx)
	if p.opened != nil {
		err = errors.Join(err, p.opened.Close())
	}

	switch {
	case err == nil:
		return 0
	case !p.hasBegun:
		p.note("wattfront: %v\nRun '%s --help' for usage.", err, cmd.CommandPath())
		return 2
	}

	p.note("wattfront: %s", present.Printable(app.Explain(err).Error()))

	if _, isBad := errors.AsType[*dispatch.InputError](err); isBad || errors.Is(err, app.ErrNotFound) {
		return 2
	}

	return 1
}

func (p *program) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:               "wattfront",
		Short:             "Wattfront shows what cleaner generation costs",
		Version:           version.String(),
		SilenceUsage:      true,
		SilenceErrors:     true,
		PersistentPreRunE: p.begin,
	}

	root.PersistentFlags().StringVar(&p.dbFlag, "db", "",
		"the database `file` (default $WATTFRONT_DB, or wattfront.db in your data folder)")
	root.SetOut(p.out)
	root.SetErr(p.log)

	root.AddCommand(p.solveCommand(), p.whatIfCommand(), p.casesCommand(), p.importCommand())
	root.AddCommand(p.runsCommand(), p.showCommand(), p.marginsCommand(), p.compareCommand(), p.exportCommand())
	root.AddCommand(p.editCommand(), p.decideCommand(), p.deleteCommand(), p.restoreCommand(), p.sessionCommand())
	root.AddCommand(p.studyCommand(), p.studiesCommand(), p.checkCommand())
	root.AddCommand(p.serveCommand(), p.workerCommand(), p.healthCommand(), p.backupCommand(), p.versionCommand())

	return root
}

// begin comes before every command. It makes the checks of usage that cobra would make only afterwards.
func (p *program) begin(cmd *cobra.Command, _ []string) error {
	if err := cmd.ValidateRequiredFlags(); err != nil {
		return err
	}

	if err := cmd.ValidateFlagGroups(); err != nil {
		return err
	}

	p.hasBegun = true

	return p.checkOutput(cmd)
}

// note writes a line to standard error.
func (p *program) note(format string, args ...any) { _, _ = fmt.Fprintf(p.log, format+"\n", args...) }

func (p *program) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return p.say("wattfront " + version.String()) },
	}
}
