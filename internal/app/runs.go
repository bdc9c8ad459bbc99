package app

import (
	"cmp"
	"context"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/pareto"
)

// Query picks runs for a list.
type Query = store.Query

// StatusDeleted is the status of a [Query] for the runs that are deleted.
const StatusDeleted = store.StatusDeleted

// Sorts lists the orders of a [Query], the default first.
func Sorts() []store.Sort { return store.Sorts }

// Submit validates a request and queues its runs: all of them, or none.
func (a *App) Submit(ctx context.Context, req run.Request) ([]*run.Run, error) {
	base, err := a.resolve(ctx, req.Case)
	if err != nil {
		return nil, err
	}

	runs, err := run.Plan(req, base)
	if err != nil {
		return nil, err
	}

	if err := run.CheckWork(runs); err != nil {
		return nil, err
	}

	defer a.runner.Wake()

	return runs, a.store.AddRuns(ctx, runs...)
}

// SaveSolved stores a run that the caller has solved, and sets its ID.
func (a *App) SaveSolved(ctx context.Context, r *run.Run) error { return a.store.AddRuns(ctx, r) }

// ListRuns returns one page of the runs that match, and reports whether there is another.
func (a *App) ListRuns(ctx context.Context, q Query) (page []run.Summary, more bool, err error) {
	return a.store.Runs(ctx, q)
}

// Status returns how far a run has come.
func (a *App) Status(ctx context.Context, id int64) (run.Status, error) {
	return a.store.Status(ctx, id)
}

// Run returns a run, with its progress if it is being solved or cannot start.
func (a *App) Run(ctx context.Context, id int64) (*run.Run, error) {
	progress := a.runner.Progress(id)

	r, err := a.store.Run(ctx, id)
	if err != nil || r.Status.Ended() {
		return r, err
	}

	r.Progress = progress

	if why := a.HoldUp(); why != "" && r.Status == run.Queued {
		r.Progress = &pareto.Progress{Stage: "Waiting: " + why}
	}

	return r, nil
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

	if err := a.store.SetDecision(ctx, holder.ID, decision); err != nil {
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

// WithdrawDecision removes a run's decision, if it has one.
func (a *App) WithdrawDecision(ctx context.Context, id int64) error {
	return a.store.SetDecision(ctx, id, nil)
}

// Label renames, annotates and moves a run.
func (a *App) Label(ctx context.Context, id int64, labels run.Labels) error {
	return a.store.Label(ctx, id, labels)
}

// Cancel stops a run, which keeps the points found so far. At a glance, it does not wait for a large one to be saved.
func (a *App) Cancel(ctx context.Context, id int64, patience Patience) error {
	if patience == Glance {
		return a.runner.CancelWithin(ctx, id, glance/2)
	}

	return a.runner.Cancel(ctx, id)
}

// Restore undoes [App.Delete].
func (a *App) Restore(ctx context.Context, id int64) error { return a.store.SetDeleted(ctx, id, false) }

// Delete hides a run until it is restored, and stops it if it has not ended.
func (a *App) Delete(ctx context.Context, id int64) error {
	if err := a.runner.Cancel(ctx, id); err != nil {
		return err
	}

	return a.store.SetDeleted(ctx, id, true)
}

// ImportRuns rechecks and stores an exported run or session.
func (a *App) ImportRuns(ctx context.Context, data []byte) ([]*run.Run, error) {
	bundle, err := run.ParseExport(data)
	if err != nil {
		return nil, err
	}

	return bundle.Runs, a.store.Import(ctx, bundle)
}
