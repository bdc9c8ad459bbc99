package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/web"
)

func (p *program) serveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "serve", Short: "Serve the pages and the API", Args: cobra.NoArgs}
	addr := cmd.Flags().String("addr", "127.0.0.1:8080", "the `address` to listen on")
	cmd.RunE = p.withApp(func(ctx context.Context, a *app.App, _ []string) error {
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", *addr)
		if err != nil {
			return fmt.Errorf("%w; choose another address with --addr", err)
		}
		p.note("Runs are saved in %s", p.dbPath)
		if err := p.say("Wattfront is at http://" + listener.Addr().String()); err != nil {
			return err
		}
		group, ctx := errgroup.WithContext(ctx)
		group.Go(func() error { return a.Runner.Serve(ctx) })
		group.Go(func() error { return serveHTTP(ctx, listener, web.New(a)) })
		return group.Wait()
	})
	return cmd
}

// serveHTTP serves until ctx ends, and then lets requests finish for a moment.
func serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{Handler: handler, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 5 * time.Minute, IdleTimeout: 2 * time.Minute}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
