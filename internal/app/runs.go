package app

import (
	"context"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

// Submit validates a request and queues its runs: all of them, or none.
func (a *App) Submit(ctx context.Context, req run.Request) ([]*run.Run, error) {
	base, err := a.resolve(ctx, req.Case)
	if err != nil {
		return nil, err
	}
	runs, err := run.Plan(req, base)
	if err == nil {
		err = run.CheckWork(runs)
	}
	if err != nil {
		return nil, err
	}
	defer a.Runner.Wake()
	return runs, a.Store.AddRuns(ctx, runs...)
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

// Runs returns several runs, in the order given.
func (a *App) Runs(ctx context.Context, ids []int64) ([]*run.Run, error) {
	runs := make([]*run.Run, len(ids))
	for k, id := range ids {
		var err error
		if runs[k], err = a.Run(ctx, id); err != nil {
			return nil, err
		}
	}
	return runs, nil
}

// Decide records which of a run's points is chosen, and why.
func (a *App) Decide(ctx context.Context, r *run.Run, choice run.Choice) error {
	decision, err := r.Decide(choice)
	if err != nil {
		return err
	}
	r.Decision = decision
	return a.Store.SetDecision(ctx, r.ID, decision)
}

// Delete hides a run until it is restored, and stops it if it has not ended.
func (a *App) Delete(ctx context.Context, id int64) error {
	if err := a.Runner.Cancel(ctx, id); err != nil {
		return err
	}
	return a.Store.SetDeleted(ctx, id, true)
}

// ImportRuns rechecks and stores an exported run or session.
func (a *App) ImportRuns(ctx context.Context, data []byte) ([]*run.Run, error) {
	bundle, err := run.ParseExport(data)
	if err != nil {
		return nil, err
	}
	return bundle.Runs, a.Store.Import(ctx, bundle)
}

// Compare compares saved runs, at an emission level or, with nil, at one that they share.
func (a *App) Compare(ctx context.Context, ids []int64, level *float64) (*compare.Comparison, error) {
	if err := compare.CheckIDs(ids); err != nil {
		return nil, err
	}
	runs, err := a.Runs(ctx, ids)
	if err != nil {
		return nil, err
	}
	return compare.New(runs, level)
}

// Bundle returns a session with its runs that have ended, oldest first.
func (a *App) Bundle(ctx context.Context, session run.Session) (*run.Bundle, error) {
	list, _, err := a.Store.Runs(ctx, store.Query{Session: session.Name, Sort: "oldest"})
	if err != nil {
		return nil, err
	}
	var ids []int64
	for _, r := range list {
		if r.Status.Ended() {
			ids = append(ids, r.ID)
		}
	}
	runs, err := a.Runs(ctx, ids)
	return &run.Bundle{Format: run.Format, Session: session, Runs: runs}, err
}
