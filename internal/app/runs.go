package app

import (
	"cmp"
	"context"

	"github.com/wattfront/wattfront/internal/run"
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

// ListedRun is [App.Run] for an action on a whole run. It refuses an answer to another.
func (a *App) ListedRun(ctx context.Context, id int64) (*run.Run, error) {
	r, err := a.Run(ctx, id)
	if err != nil {
		return nil, err
	}

	return r, r.CheckListed()
}

// Runs returns several listed runs, in the order given.
func (a *App) Runs(ctx context.Context, ids []int64) ([]*run.Run, error) {
	var runs []*run.Run

	for _, id := range ids {
		r, err := a.ListedRun(ctx, id)
		if err != nil {
			return nil, err
		}

		runs = append(runs, r)
	}

	return runs, nil
}

// Decide records which of a run's plans is chosen, and why. It returns the run as it then is.
func (a *App) Decide(ctx context.Context, r *run.Run, choice run.Choice) (*run.Run, error) {
	holder, err := a.holderOf(ctx, r, &choice)
	if err != nil {
		return nil, err
	}

	decision, err := holder.Decide(choice)
	if err != nil {
		return nil, err
	}

	if err := a.Store.SetDecision(ctx, holder.ID, decision); err != nil {
		return nil, err
	}

	return a.RunToRead(ctx, cmp.Or(r.AnswerTo, r.ID))
}

// holderOf solves for a choice of a cut or of the target, turns it into one of a point, and returns that point's run.
func (a *App) holderOf(ctx context.Context, r *run.Run, choice *run.Choice) (*run.Run, error) {
	if err := choice.Check(); err != nil {
		return nil, err
	}

	if choice.Cut == nil && !choice.AtTarget {
		return r, nil
	}

	plan, err := a.Select(ctx, r, *choice, UntilDone)
	*choice = run.Choice{Point: &plan.Point, Reason: choice.Reason}

	return plan.Holder, err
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
