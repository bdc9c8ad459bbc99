package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/web"
)

func (p *program) serveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "serve", Short: "Serve the pages and the API", Args: cobra.NoArgs}
	cmd.Flags().SortFlags = false
	addr := cmd.Flags().String("addr", "127.0.0.1:8080", "the `address` to listen on")
	passwordFile := cmd.Flags().String("password-file", "", "a `file` that holds the password (default $WATTFRONT_PASSWORD)")
	proxied := cmd.Flags().Bool("trusted-proxy", false, "only a reverse proxy can reach this server; with no password, it decides who may")
	team, startLog := teamFlags(cmd), p.logFlags(cmd)
	cmd.RunE = p.adding(func(ctx context.Context, a *app.App, _ []string) error {
		access, local, err := readAccess(*addr, *passwordFile, *proxied)
		if err := cmp.Or(err, startLog()); err != nil {
			return err
		}
		listener, err := net.ListenTCP("tcp", local)
		if err != nil {
			return fmt.Errorf("%w; choose another address with --addr", err)
		}
		defer func() { _ = listener.Close() }() // serving closes it first
		lanes, disconnect, err := p.gatherLanes(ctx, a, team)
		if err != nil {
			return err
		}
		defer disconnect()
		p.note("Runs are saved in %s", a.Store.Path())
		if err := p.say("Wattfront is at http://" + listener.Addr().String()); err != nil {
			return err
		}
		group, ctx := errgroup.WithContext(ctx)
		group.Go(func() error { return a.Runner.Serve(ctx, lanes...) })
		group.Go(func() error { return serveHTTP(ctx, listener, web.New(a, access)) })
		return group.Wait()
	})
	return cmd
}

// readAccess refuses an address that would let anyone in.
func readAccess(addr, passwordFile string, proxied bool) (access web.Access, local *net.TCPAddr, err error) {
	if local, err = net.ResolveTCPAddr("tcp", addr); err != nil {
		return access, nil, dispatch.Invalid("addr", "%v; write it as 127.0.0.1:8080", err)
	}
	access = web.Access{AnyHost: proxied || !local.IP.IsLoopback(), Proxied: proxied}
	access.Password, err = secret("WATTFRONT_PASSWORD", passwordFile)
	if err == nil && !local.IP.IsLoopback() && access.Password == "" && !proxied {
		err = dispatch.Invalid("addr", "%s can be reached from other machines; set WATTFRONT_PASSWORD or --password-file, or give --trusted-proxy if a proxy decides who gets in", addr)
	}
	return access, local, err
}

// secret reads a file, or else a variable. No flag takes a secret itself, since other users can see flags.
func secret(variable, file string) (string, error) {
	if file == "" {
		return strings.TrimSpace(os.Getenv(variable)), nil
	}
	data, err := os.ReadFile(file)
	if text := strings.TrimSpace(string(data)); err != nil || text != "" {
		return text, err
	}
	return "", dispatch.Invalid("", "%s is empty", file)
}

// logFlags returns the function that starts the log as its flags ask.
func (p *program) logFlags(cmd *cobra.Command) func() error {
	format := cmd.Flags().String("log-format", "text", "`text` or json")
	name := cmd.Flags().String("log-level", "info", "debug, `info`, warn or error")
	return func() error {
		var level slog.Level
		switch options := (&slog.HandlerOptions{Level: &level}); {
		case level.UnmarshalText([]byte(*name)) != nil:
			return dispatch.Invalid("log_level", "%q is not a level; choose debug, info, warn or error", *name)
		case *format == "json":
			slog.SetDefault(slog.New(slog.NewJSONHandler(p.log, options)))
		case *format == "text":
			slog.SetDefault(slog.New(slog.NewTextHandler(p.log, options)))
		default:
			return dispatch.Invalid("log_format", "%q is not a format; choose text or json", *format)
		}
		return nil
	}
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
