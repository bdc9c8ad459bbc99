package runner

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"time"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/pareto"
)

// pause is how often the database is asked about what another process may have changed, or a failed write is tried again.
const pause = 500 * time.Millisecond

// Lane solves one run of a kind after another, until ctx ends or, between runs, closed does.
func (r *Runner) Lane(ctx context.Context, closed <-chan struct{}, kind store.Kind, solve Solve) {
	for ctx.Err() == nil {
		var grown <-chan struct{}
		r.locked(func() { grown = r.grown })
		select {
		case <-closed:
			return
		default:
		}
		id, err := r.store.Claim(ctx, kind)
		if id != 0 && err == nil {
			r.take(ctx, id, solve)
			continue
		}
		if err != nil && ctx.Err() == nil {
			slog.Error("the queue cannot be read", "error", err)
		}
		select {
		case <-ctx.Done():
		case <-grown:
		case <-time.After(2 * pause):
		}
	}
}

// take solves a run that has been claimed, and saves its outcome or gives it back.
func (r *Runner) take(serving context.Context, id int64, solve Solve) {
	ctx, cancel := context.WithCancelCause(serving)
	j := &job{cancel: cancel, ended: make(chan struct{})}
	r.locked(func() { r.active[id] = j })
	defer r.locked(func() {
		if r.active[id] == j { // once given back, it may be another lane's
			delete(r.active, id)
		}
		cancel(nil)
		close(j.ended)
	})
	go r.watch(ctx, id, cancel)
	report := func(p pareto.Progress) { r.locked(func() { j.progress = p }) }
	var out run.Outcome
	queued, err := r.store.Run(serving, id)
	if err == nil {
		out, err = guarded(ctx, solve, queued, report)
	}
	switch cancelled := errors.Is(context.Cause(ctx), ErrCancelled); {
	case err != nil && serving.Err() == nil && !cancelled:
		slog.Warn("run queued again", "run", id, "error", err)
		time.Sleep(pause)
		persist(ctx, id, report, func() error { return r.store.Release(serving, id) })
	case err == nil && (out.Status != run.Cancelled || cancelled):
		report(saving(&out))
		persist(ctx, id, report, func() error {
			saved, err := r.store.Finish(context.WithoutCancel(ctx), id, &out)
			if saved {
				r.metrics.RunEnded(string(out.Status), queued.Solver, out.Seconds)
				slog.Info("run ended", "run", id, "status", out.Status, "solver", queued.Solver, "points", len(out.Points), "seconds", out.Seconds)
			}
			return err
		})
	}
}

// guarded turns a panic into a failed run.
func guarded(ctx context.Context, solve Solve, r *run.Run, progress func(pareto.Progress)) (out run.Outcome, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			out.Fail(fmt.Errorf("the solver panicked: %v\n%s", cause, debug.Stack()))
		}
	}()
	return solve(ctx, r, progress)
}

// watch stops a solve whose run has been ended in the database, as the command line can do.
func (r *Runner) watch(ctx context.Context, id int64, cancel context.CancelCauseFunc) {
	for sleep(ctx) {
		if status, err := r.store.Status(ctx, id); err == nil && status.Ended() {
			cancel(ErrCancelled)
		}
	}
}

// persist repeats a write until it works or ctx ends, so that a disk that was full for a while loses nothing.
func persist(ctx context.Context, id int64, report func(pareto.Progress), write func() error) {
	err := write()
	if err != nil {
		slog.Error("the run cannot be saved yet", "run", id, "error", err)
		report(pareto.Progress{Stage: "Waiting to be saved. " + present.Sentence(err.Error()), Done: 1, Total: 1})
	}
	for err != nil && sleep(ctx) {
		err = write()
	}
}

// sleep pauses, and reports whether ctx is still alive.
func sleep(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(pause):
		return true
	}
}

// saving is the progress of a run whose solving has ended. A large one takes seconds to save.
func saving(out *run.Outcome) pareto.Progress {
	stage := "Saving"
	if out.Status == run.Cancelled {
		stage = "Cancelled. Saving the points that were found"
	}

	return pareto.Progress{Stage: stage, Done: 1, Total: 1, Front: out.Places()}
}
