package app

import (
	"context"

	"github.com/wattfront/wattfront/internal/run"
)

// Plan validates a request and returns its run, neither stored nor solved.
func (a *App) Plan(ctx context.Context, req run.Request) (*run.Run, error) {
	base, err := a.resolve(ctx, req.Case)
	if err != nil {
		return nil, err
	}
	return run.New(ctx, req, base)
}

// Submit validates a request and queues its run.
func (a *App) Submit(ctx context.Context, req run.Request) (*run.Run, error) {
	r, err := a.Plan(ctx, req)
	if err != nil {
		return nil, err
	}
	defer a.Runner.Wake()
	return r, a.Store.AddRuns(ctx, r)
}

// Run returns a run, with its progress if it is being solved.
func (a *App) Run(ctx context.Context, id int64) (*run.Run, error) {
	progress := a.Runner.Progress(id)
	r, err := a.Store.Run(ctx, id)
	if err == nil && !r.Status.Ended() {
		r.Progress = progress
	}
	return r, err
}
