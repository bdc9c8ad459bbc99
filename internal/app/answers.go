package app

import (
	"context"
	"errors"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// answer returns a run's cheapest plan under a cap, which is solved only once.
// Where the queue is served it is queued, and may not have ended. Otherwise it is solved here and now.
func (a *App) answer(ctx context.Context, r *run.Run, most float64) (*run.Run, error) {
	r, err := a.ownerOf(ctx, r)
	if err != nil {
		return nil, err
	}

	id, err := a.store.Answer(ctx, r.ID, most)
	if err != nil {
		return nil, err
	}

	if id == 0 {
		id, err = a.addAnswer(ctx, r.NewAnswer(most))
		if err != nil {
			return nil, err
		}
	}

	answer, err := a.RunToRead(ctx, id)
	if err != nil || answer.Status.Ended() || a.runner.IsServing() {
		return answer, err
	}

	outcome := answer.Solve(ctx, 0, nil)
	if _, err := a.store.Finish(context.WithoutCancel(ctx), id, &outcome); err != nil {
		return nil, err
	}

	return a.RunToRead(ctx, id)
}

func (a *App) addAnswer(ctx context.Context, answer *run.Run) (int64, error) {
	defer a.runner.Wake()

	return a.store.AddAnswer(ctx, answer)
}

// await waits until some runs have ended, unless nothing can solve them.
func (a *App) await(ctx context.Context, ids ...int64) error {
	const pause = 20 * time.Millisecond

	for len(ids) > 0 {
		status, err := a.store.Status(ctx, ids[0])
		if err != nil {
			return err
		}

		if status.Ended() {
			ids = ids[1:]
			continue
		}

		if err := a.checkNotHeldUp(); err != nil {
			return err
		}

		if !runner.Sleep(ctx, pause) {
			return ctx.Err()
		}
	}

	return nil
}

// glance is how long a page waits for a solve, before it shows that the solve is under way.
const glance = time.Second

// Patience is how long an action waits for the plans that it has to solve for.
type Patience bool

// A page shows what is still being solved. A file cannot, so it waits.
const (
	Glance    Patience = false
	UntilDone Patience = true
)

func (a *App) awaitWith(ctx context.Context, patience Patience, ids ...int64) error {
	if patience == UntilDone {
		return a.await(ctx, ids...)
	}

	brief, stop := context.WithTimeout(ctx, glance)
	defer stop()

	err := a.await(brief, ids...)
	if brief.Err() == nil && !errors.Is(err, ErrHeldUp) {
		return err
	}

	return ctx.Err()
}

// Selection is the plan of a run that is shown, reported or decided on.
type Selection struct {
	tradeoff.Answer
	// Unsolved is the answer that was asked for, if it has no plan or none yet. The nearest point stands in for it.
	Unsolved *run.Run
}

// Select returns the plan of a run that a point, a cut or its session's target names, and solves for it if need be.
// With none of them it is the decision or the compromise, and has no plan if the run has no points.
// An answer to another run is shown on that run.
func (a *App) Select(ctx context.Context, r *run.Run, choice run.Choice, patience Patience) (Selection, error) {
	if err := choice.CheckPlan(); err != nil {
		return Selection{}, err
	}

	owner, err := a.ownerOf(ctx, r)

	switch {
	case err != nil:
		return Selection{}, err
	case choice.Cut != nil:
		return a.selectCut(ctx, owner, *choice.Cut, patience)
	case choice.AtTarget:
		return a.selectAtTarget(ctx, owner, patience)
	case choice.Point != nil && owner == r:
		return Selection{Answer: tradeoff.At(r, *choice.Point)}, r.CheckPoint(*choice.Point)
	case choice.Point != nil && *choice.Point != 0:
		return Selection{}, r.CheckPoint(*choice.Point)
	case owner != r:
		return a.selectAnswer(ctx, owner, r, patience)
	}

	return Selection{Answer: tradeoff.Usual(r)}, nil
}

// SelectAnswer returns the plan of an answer to a run, by the answer's ID.
func (a *App) SelectAnswer(ctx context.Context, r *run.Run, id int64, patience Patience) (Selection, error) {
	answer, err := a.RunToRead(ctx, id)
	if err != nil {
		return Selection{}, err
	}

	if answer.AnswerTo != r.ID {
		return Selection{}, dispatch.Invalid("answer", "%d is not a plan of run %d", id, r.ID)
	}

	return a.selectAnswer(ctx, r, answer, patience)
}

// selectAnswer lets the nearest point stand in for an answer with no plan, but only at a glance.
func (a *App) selectAnswer(ctx context.Context, r, answer *run.Run, patience Patience) (Selection, error) {
	answer, err := a.awaitAnswer(ctx, answer, patience)

	switch {
	case err != nil:
		return Selection{}, err
	case answer.Status == run.Done:
		return Selection{Answer: tradeoff.Under(r, answer)}, nil
	case patience == UntilDone && answer.Error == nil:
		return Selection{}, dispatch.Invalid("answer", "solving for this plan was cancelled; ask for it again")
	case patience == UntilDone:
		return Selection{}, answer.Err()
	}

	nearest := tradeoff.NearestPoint(r, *answer.Options.MaxEmission)

	return Selection{Answer: tradeoff.At(r, nearest), Unsolved: answer}, nil
}

// selectCut returns a run's cheapest plan that is a percentage below its baseline.
func (a *App) selectCut(ctx context.Context, r *run.Run, percent float64, patience Patience) (Selection, error) {
	most, err := cutLevel(r, percent)
	if err != nil {
		return Selection{}, err
	}

	outOfReach := func(reach dispatch.Reach) error {
		return dispatch.Invalid("cut", "%s", run.CutOutOfReach(percent, r.Baseline.Emission, reach))
	}

	if point, ok := r.PointUnder(most); ok {
		return Selection{Answer: tradeoff.At(r, point)}, nil
	}

	if reach, ok := r.Reach(); ok && run.RulesOut(reach, most) {
		return Selection{}, outOfReach(reach)
	}

	answer, err := a.answer(ctx, r, most)
	if err != nil {
		return Selection{}, err
	}

	selected, err := a.selectAnswer(ctx, r, answer, patience)

	failure := err
	if selected.Unsolved != nil && selected.Unsolved.Status.Ended() {
		failure = selected.Unsolved.Err()
	}

	if fault, ok := errors.AsType[*dispatch.InputError](failure); ok && fault.Reach != nil {
		return Selection{}, outOfReach(*fault.Reach)
	}

	return selected, err
}

func (a *App) awaitAnswer(ctx context.Context, answer *run.Run, patience Patience) (*run.Run, error) {
	if answer.Status.Ended() {
		return answer, nil
	}

	if err := a.awaitWith(ctx, patience, answer.ID); err != nil {
		return nil, err
	}

	return a.RunToRead(ctx, answer.ID)
}

// ownerOf returns the run that an answer answers, and any other run as it is.
func (a *App) ownerOf(ctx context.Context, r *run.Run) (*run.Run, error) {
	if r.AnswerTo == 0 {
		return r, nil
	}

	return a.RunToRead(ctx, r.AnswerTo)
}

func cutLevel(r *run.Run, percent float64) (float64, error) {
	if err := run.CheckCut(percent); err != nil {
		return 0, err
	}

	if r.Baseline == nil {
		return 0, dispatch.Invalid("cut", "run %d has no baseline to cut from; solve it again with a cut", r.ID)
	}

	return run.Target{Cut: &percent}.Level(r)
}
