package main

import (
	"cmp"
	"context"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/cluster"
	"github.com/wattfront/wattfront/internal/runner"
)

// team is what the flags say about other machines.
type team struct {
	cluster.Address
	tokenFile   string
	workersOnly bool
}

func natsFlags(cmd *cobra.Command) *team {
	t := &team{}

	flags := cmd.Flags()
	flags.StringVar(&t.URL, "nats", "", "the `URL` of the NATS server to join, such as nats://host:4222")
	flags.StringVar(&t.tokenFile, "nats-token-file", "", "a `file` that holds its token (default $WATTFRONT_NATS_TOKEN)")
	flags.StringVar(&t.Credentials, "nats-creds", "", "a NATS credentials `file`")
	flags.StringVar(&t.CA, "nats-ca", "", "use TLS, and trust the certificates in this `file`")
	flags.StringVar(&t.Cert, "nats-cert", "", "this side's TLS certificate `file`")
	flags.StringVar(&t.Key, "nats-key", "", "its key `file`")
	cmd.MarkFlagsRequiredTogether("nats-cert", "nats-key")

	return t
}

func teamFlags(cmd *cobra.Command) *team {
	t := natsFlags(cmd)

	flags := cmd.Flags()
	flags.StringVar(&t.Listen, "nats-listen", "",
		"open the embedded NATS server to workers at this `address`; it needs a token")
	flags.BoolVar(&t.workersOnly, "workers-only", false, "solve nothing here, and send every run to the workers")

	cmd.MarkFlagsMutuallyExclusive("nats", "nats-listen")

	return t
}

func (t *team) connect() (_ *cluster.Link, err error) {
	t.Token, err = secret("WATTFRONT_NATS_TOKEN", t.tokenFile)
	if err != nil {
		return nil, err
	}

	if t.Listen != "" && t.Token == "" {
		return nil, dispatch.Invalid("nats_listen",
			"workers must prove who they are; set WATTFRONT_NATS_TOKEN or --nats-token-file")
	}

	return cluster.Connect(t.Address)
}

// admitWorkers lets workers join a server, if its flags ask for any. It returns the function that ends that.
func (p *program) admitWorkers(ctx context.Context, a *app.App, t *team) (disconnect func(), err error) {
	isAlone := t.URL == "" && t.Listen == ""

	if isAlone && t.workersOnly {
		return nil, dispatch.Invalid("workers_only", "no worker could join; give --nats-listen or --nats too")
	}

	if isAlone {
		return func() {}, nil
	}

	link, err := t.connect()
	if err != nil {
		return nil, err
	}

	hub, err := cluster.NewHub(ctx, link)
	if err != nil {
		link.Close()
		return nil, err
	}

	a.UseWorkers(hub, t.workersOnly)

	if url := link.URL(); url != "" {
		p.note("Workers join at %s", url)
	} else {
		p.note("NATS does not answer yet. Workers can join once it does.")
	}

	return link.Close, nil
}

func (p *program) workerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "worker",
		Short:   "Solve a server's studies and demand lists on this machine",
		Example: "  WATTFRONT_NATS_TOKEN=... wattfront worker --nats nats://server:4222",
		Args:    cobra.NoArgs,
	}

	cmd.Flags().SortFlags = false
	t := natsFlags(cmd)
	lanes := cmd.Flags().Int("lanes", 0, "how many runs to solve at once (default one for each core)")
	log := logFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := log.start(p.log); err != nil {
			return err
		}

		return work(cmd.Context(), t, *lanes)
	}

	return cmd
}

func work(ctx context.Context, t *team, lanes int) error {
	if t.URL == "" || lanes < 0 || lanes > cluster.MostLanes {
		return dispatch.Invalid("",
			"give --nats with the address that the server printed, and at most %d --lanes", cluster.MostLanes)
	}

	link, err := t.connect()
	if err != nil {
		return err
	}
	defer link.Close()

	cores := runtime.GOMAXPROCS(0)
	lanes = cmp.Or(lanes, min(cores, cluster.MostLanes))

	return cluster.Work(ctx, link, lanes, runner.Here(max(cores/lanes, 2)))
}
