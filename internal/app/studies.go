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
	if err == nil {
		err = run.CheckWork(runs)
	}
	if err != nil {
		return nil, nil, err
	}

	defer a.Runner.Wake()

	return s, runs, a.Store.AddStudy(ctx, s, runs)
}

// Analyse measures the runs of a study that are done.
func (a *App) Analyse(ctx context.Context, s study.Study) (*study.Analysis, error) {
	ids, err := a.Store.StudyRuns(ctx, s.ID)
	if err != nil {
		return nil, err
	}
	runs := make([]*run.Run, len(ids))
	for k, id := range ids {
		if runs[k], err = a.Store.Run(ctx, id); err != nil {
			return nil, err
		}
		if k > 0 { // the runs share one case, and no measure needs their plans
			runs[k].Case, runs[k].Base = runs[0].Case, nil
			runs[k].DropPlans()
		}
	}
	return study.Analyse(s, runs), nil
}

// CancelStudy stops a study. The runs that are done stay.
func (a *App) CancelStudy(ctx context.Context, id int64) error {
	running, err := a.Store.CancelQueued(ctx, id)
	for k := 0; err == nil && k < len(running); k++ {
		err = a.Runner.Cancel(ctx, running[k])
	}
	return err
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
