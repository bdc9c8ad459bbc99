package app

import (
	"context"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
)

// StartStudy validates a request and queues its runs.
func (a *App) StartStudy(ctx context.Context, req study.Request) (*study.Study, []*run.Run, error) {
	base, err := a.resolve(ctx, req.Case)
	if err != nil {
		return nil, nil, err
	}

	s, runs, err := study.Plan(req, base)
	if err != nil {
		return nil, nil, err
	}

	if err := run.CheckWork(runs); err != nil {
		return nil, nil, err
	}

	defer a.runner.Wake()

	return s, runs, a.store.AddStudy(ctx, s, runs)
}

// SaveSolvedStudy stores a study whose runs the caller has solved, and sets the IDs.
func (a *App) SaveSolvedStudy(ctx context.Context, s *study.Study, runs []*run.Run) error {
	return a.store.AddStudy(ctx, s, runs)
}

// Studies lists the studies, newest first.
func (a *App) Studies(ctx context.Context) ([]study.Study, error) { return a.store.Studies(ctx) }

// Study returns a study.
func (a *App) Study(ctx context.Context, id int64) (study.Study, error) {
	return a.store.Study(ctx, id)
}

// Analyse measures the runs of a study that are done.
func (a *App) Analyse(ctx context.Context, s study.Study) (*study.Analysis, error) {
	ids, err := a.store.StudyRuns(ctx, s.ID)
	if err != nil {
		return nil, err
	}

	var runs []*run.Run

	for _, id := range ids {
		r, err := a.store.Run(ctx, id)
		if err != nil {
			return nil, err
		}

		// The runs share the reference's case, and no measure needs their plans.
		if len(runs) > 0 {
			r.Case = runs[0].Case
			r.Base = nil
			r.DropPlans()
		}

		runs = append(runs, r)
	}

	return study.Analyse(s, runs), nil
}

// CancelStudy stops a study. The runs that are done stay.
func (a *App) CancelStudy(ctx context.Context, id int64) error {
	running, err := a.store.CancelQueued(ctx, id)
	if err != nil {
		return err
	}

	for _, id := range running {
		if err := a.runner.Cancel(ctx, id); err != nil {
			return err
		}
	}

	return nil
}

// Check judges a claim on the case that it names. A request waits for the answer, so a slow front is refused.
func (a *App) Check(ctx context.Context, c claim.Claim) (*claim.Judgement, error) {
	base, err := a.resolve(ctx, c.Case)
	if err != nil {
		return nil, err
	}

	c.Patience = claim.RequestPatience

	return claim.Judge(ctx, c, base)
}
