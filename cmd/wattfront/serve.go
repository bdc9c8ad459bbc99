package main

import (
	"context"
	"errors"
	"fmt"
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

const usualAddress = "127.0.0.1:8080"

// serving is what the flags of serve say.
type serving struct {
	addr         string
	passwordFile string
	proxied      bool
	team         *team
	log          *logging
}

func (p *program) serveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "serve", Short: "Serve the pages and the API", Args: cobra.NoArgs}

	var s serving

	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&s.addr, "addr", usualAddress, "the `address` to listen on")
	flags.StringVar(&s.passwordFile, "password-file", "",
		"a `file` that holds the password (default $WATTFRONT_PASSWORD)")
	flags.BoolVar(&s.proxied, "trusted-proxy", false,
		"only a reverse proxy can reach this server; with no password, it decides who may")

	s.team = teamFlags(cmd)
	s.log = logFlags(cmd)

	cmd.RunE = p.adding(func(ctx context.Context, a *app.App, _ []string) error { return p.serve(ctx, a, s) })

	return cmd
}

func (p *program) serve(ctx context.Context, a *app.App, s serving) error {
	access, local, err := s.access()
	if err != nil {
		return err
	}

	if err := s.log.start(p.log); err != nil {
		return err
	}

	lock, err := a.LockForServing()
	if err != nil {
		return err
	}
	defer func() { _ = lock.Release() }() // the end of the process lifts it too

	listener, err := net.ListenTCP("tcp", local)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	defer func() { _ = listener.Close() }() // serving closes it first

	disconnect, err := p.admitWorkers(ctx, a, s.team)
	if err != nil {
		return err
	}
	defer disconnect()

	url := "http://" + listener.Addr().String()
	lock.Announce(url)
	p.note("Runs are saved in %s", a.Path())

	if err := p.say("Wattfront is at " + url); err != nil {
		return err
	}

	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return a.Serve(ctx) })
	group.Go(func() error { return serveHTTP(ctx, listener, web.New(a, access)) })

	return group.Wait()
}

// access refuses an address that would let anyone in.
func (s serving) access() (web.Access, *net.TCPAddr, error) {
	local, err := net.ResolveTCPAddr("tcp", s.addr)
	if err != nil {
		return web.Access{}, nil, dispatch.Invalid("addr", "%v; write it as %s", err, usualAddress)
	}

	password, err := secret("WATTFRONT_PASSWORD", s.passwordFile)
	if err != nil {
		return web.Access{}, nil, err
	}

	isOpen := !local.IP.IsLoopback()
	if isOpen && password == "" && !s.proxied {
		return web.Access{}, nil, dispatch.Invalid("addr", "%s can be reached from other machines; "+
			"set WATTFRONT_PASSWORD or --password-file, or give --trusted-proxy if a proxy decides who gets in", s.addr)
	}

	return web.Access{Password: password, AnyHost: s.proxied || isOpen, Proxied: s.proxied}, local, nil
}

// secret reads a file, or else a variable. No flag takes a secret itself, since other users can see flags.
func secret(variable, file string) (string, error) {
	if file == "" {
		return strings.TrimSpace(os.Getenv(variable)), nil
	}

	data, err := os.ReadFile(file)
	if err != nil {
		return "", err
	}

	text := strings.TrimSpace(string(data))
	if text == "" {
		return "", dispatch.Invalid("", "%s is empty", file)
	}

	return text, nil
}

// serveHTTP serves until ctx ends, and then lets requests finish for a moment.
func serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       web.UploadTime,
		IdleTimeout:       2 * time.Minute,
	}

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
