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
	"github.com/wattfront/wattfront/internal/store"
)

// team is what the flags say about other machines.
type team struct {
	cluster.Address
	tokenFile   string
	workersOnly bool
}

func natsFlags(cmd *cobra.Command) *team {
	t, flags := &team{}, cmd.Flags()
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
	cmd.Flags().StringVar(&t.Listen, "nats-listen", "", "open the embedded NATS server to workers at this `address`; it needs a token")
	cmd.Flags().BoolVar(&t.workersOnly, "workers-only", false, "solve nothing here, and send every run to the workers")
	cmd.MarkFlagsMutuallyExclusive("nats", "nats-listen")
	return t
}

func (t *team) connect() (_ *cluster.Link, err error) {
	if t.Token, err = secret("WATTFRONT_NATS_TOKEN", t.tokenFile); err != nil {
		return nil, err
	}
	if t.Listen != "" && t.Token == "" {
		return nil, dispatch.Invalid("nats_listen", "workers must prove who they are; set WATTFRONT_NATS_TOKEN or --nats-token-file")
	}
	return cluster.Connect(t.Address)
}

// gatherLanes returns the sources of a server's lanes, and the function that ends their connection.
func (p *program) gatherLanes(ctx context.Context, a *app.App, t *team) (lanes []func(context.Context), disconnect func(), err error) {
	kind := store.Any
	if !t.workersOnly {
		lanes, kind = append(lanes, a.Runner.LocalLanes), store.Batches
	}
	switch alone := t.URL+t.Listen == ""; {
	case alone && t.workersOnly:
		return nil, nil, dispatch.Invalid("workers_only", "no worker could join; give --nats-listen or --nats too")
	case alone:
		return lanes, func() {}, nil
	}
	link, err := t.connect()
	if err != nil {
		return nil, nil, err
	}
	hub, err := cluster.NewHub(ctx, link, a.Runner, kind)
	if err != nil {
		link.Close()
		return nil, nil, err
	}
	a.Metrics.Gauge("workers", "Workers that are connected.", func() float64 { return float64(hub.Workers()) })
	p.note("Workers join at %s", link.URL())
	return append(lanes, hub.Lanes), link.Close, nil
}

func (p *program) workerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "worker", Short: "Solve a server's studies and demand lists on this machine", Args: cobra.NoArgs,
		Example: "  WATTFRONT_NATS_TOKEN=... wattfront worker --nats nats://server:4222",
	}
	cmd.Flags().SortFlags = false
	t, lanes, startLog := natsFlags(cmd), cmd.Flags().Int("lanes", 0, "how many runs to solve at once (default one for each core)"), p.logFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if t.URL == "" || *lanes < 0 || *lanes > 256 {
			return dispatch.Invalid("", "give --nats with the address that the server printed, and at most 256 --lanes")
		}
		if err := startLog(); err != nil {
			return err
		}
		link, err := t.connect()
		if err != nil {
			return err
		}
		defer link.Close()
		count := cmp.Or(*lanes, min(runtime.GOMAXPROCS(0), 256))
		return cluster.Work(cmd.Context(), link, count, runner.Here(max(runtime.GOMAXPROCS(0)/count, 2)))
	}
	return cmd
}
