// Package app holds the actions that the pages, the API and the command line share.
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
	Store   *store.Store
	Runner  *runner.Runner
	Metrics *metrics.Metrics
	viewing *viewing
}

// Open opens the database at path. Queued runs are solved only while the runner serves.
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
	return &App{Store: s, Runner: runner.New(s, m), Metrics: m, viewing: newViewing()}
}

// Close closes the database.
func (a *App) Close() error { return a.Store.Close() }
