package app

import (
	"context"
	"fmt"

	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/store"
)

// Workers solve runs on other machines.
type Workers interface {
	// Lanes gives them a runner's runs of one kind, until ctx ends.
	Lanes(ctx context.Context, r *runner.Runner, kind store.Kind)
	// Count is how many there are now, and IsConnected whether any could join.
	Count() int
	IsConnected() bool
}

// UseWorkers gives workers the runs of studies and lists, or with only, every run. It comes before [App.Serve].
func (a *App) UseWorkers(w Workers, only bool) {
	a.workers = w
	a.workersOnly = only

	a.metrics.Gauge("workers", "Workers that are connected.", func() float64 { return float64(w.Count()) })
}

// LockForServing fails if another server has the database.
func (a *App) LockForServing() (*store.ServerLock, error) { return a.store.LockForServing() }

// Serve solves queued runs until ctx ends.
func (a *App) Serve(ctx context.Context) error {
	ofWorkers := func(kind store.Kind) func(context.Context) {
		return func(ctx context.Context) { a.workers.Lanes(ctx, a.runner, kind) }
	}

	switch {
	case a.workers == nil:
		return a.runner.Serve(ctx, a.runner.LocalLanes)
	case a.workersOnly:
		return a.runner.Serve(ctx, ofWorkers(store.Any))
	}

	return a.runner.Serve(ctx, a.runner.LocalLanes, ofWorkers(store.Batches))
}

// HoldUp says why no queued run can start. It is empty if they can.
func (a *App) HoldUp() string {
	switch {
	case !a.workersOnly:
		return ""
	case !a.workers.IsConnected():
		return "the server leaves all solving to workers, and has lost NATS, which links it to them; " +
			"it keeps trying, and its log has the cause"
	case a.workers.Count() == 0:
		return "no worker is connected, and the server leaves all solving to workers; " +
			"start one with the command “wattfront worker”"
	}

	return ""
}

// checkNotHeldUp fails if waiting for a queued run might never end.
func (a *App) checkNotHeldUp() error {
	if why := a.HoldUp(); why != "" {
		return fmt.Errorf("%w: %s", ErrHeldUp, why)
	}

	return nil
}

// Health fails if the server cannot do its job. Otherwise it returns what is amiss, if anything is.
// A server that only lacks workers is healthy, since restarting it would not help.
func (a *App) Health(ctx context.Context) (amiss string, err error) {
	if _, err := a.store.Unfinished(ctx); err != nil {
		return "", err
	}

	switch {
	case a.workers == nil || a.workers.IsConnected():
		return "", nil
	case a.workersOnly:
		return "", a.checkNotHeldUp()
	}

	return "NATS is out of reach, so every run is solved here; the server's log has the cause", nil
}
