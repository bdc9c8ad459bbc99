// Package app holds the actions that the pages, the API and the command line share.
// It is their one way to the store and the runner.
package app

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/internal/metrics"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/store"
)

// App is one open database and the runner for its queue.
type App struct {
	store   *store.Store
	runner  *runner.Runner
	metrics *metrics.Metrics
	viewing *viewing

	// workers is nil if there can be none. With workersOnly, nothing is solved here.
	workers     Workers
	workersOnly bool
}

// Open opens the database at path. Queued runs are solved only during [App.Serve].
func Open(ctx context.Context, path string) (*App, error) {
	s, err := store.Open(ctx, path)
	if err != nil {
		return nil, err
	}

	return newApp(ctx, s), nil
}

// Empty returns an app that has nothing stored, and no file.
func Empty(ctx context.Context) (*App, error) {
	s, err := store.Empty(ctx)
	if err != nil {
		return nil, err
	}

	return newApp(ctx, s), nil
}

func newApp(ctx context.Context, s *store.Store) *App {
	m := metrics.New()
	m.Gauge("unfinished_runs", "Runs that are waiting or being solved.", func() float64 {
		count, err := s.Unfinished(context.WithoutCancel(ctx))
		if err != nil {
			return math.NaN()
		}

		return float64(count)
	})

	return &App{store: s, runner: runner.New(s, m), metrics: m, viewing: newViewing()}
}

// Path returns the database's file.
func (a *App) Path() string { return a.store.Path() }

// Metrics returns the figures that a server shows and adds to.
func (a *App) Metrics() *metrics.Metrics { return a.metrics }

// Close closes the database.
func (a *App) Close() error { return a.store.Close() }
