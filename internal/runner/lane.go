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

// pause is how often the database is asked what another process has changed, or a failed write is tried again.
const pause = 500 * time.Millisecond

// mostAttempts is how often solving a run may go wrong before the run fails.
const mostAttempts = 5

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

	j := r.begin(id, cancel)
	defer r.end(j)

	go r.watch(ctx, id, cancel)

	queued, err := r.store.Run(serving, id)
	if err != nil {
		r.retry(ctx, j, err)
		return
	}

	j.solver = queued.Solver

	out, err := guarded(solve)(ctx, queued, j.report)
	if err != nil {
		r.retry(ctx, j, err)
		return
	}

	// What a stopping server cuts short is solved again at its next start.
	if out.Status != run.Cancelled || errors.Is(context.Cause(ctx), ErrCancelled) {
		r.save(ctx, j, &out)
	}
}

// retry queues a run again, after a pause that doubles with each attempt. After the last, it fails the run.
// A run whose ctx has ended is left to what ended it: a Cancel, or the server's stopping.
func (r *Runner) retry(ctx context.Context, j *job, cause error) {
	if ctx.Err() != nil {
		return
	}

	wait := pause

	if !errors.Is(cause, ErrInterrupted) {
		attempts := r.countAttempt(j.id)
		if attempts >= mostAttempts {
			var out run.Outcome

			out.Fail(fmt.Errorf("all %d attempts went wrong; the last: %s", attempts, cause.Error()))
			r.save(ctx, j, &out)

			return
		}

		wait = pause << (attempts - 1)
	}

	slog.Warn("run queued again", "run", j.id, "error", cause)
	j.report(pareto.Progress{Stage: "Waiting to try again. " + present.Sentence(cause.Error()), Total: 1})

	if Sleep(ctx, wait) {
		persist(ctx, j, func() error { return r.store.Release(ctx, j.id) })
	}
}

func (r *Runner) countAttempt(id int64) int {
	r.mu.Lock()
	defer r.mu.Unlock()

	r.attempts[id]++

	return r.attempts[id]
}

func (r *Runner) save(ctx context.Context, j *job, out *run.Outcome) {
	j.report(saving(out))

	persist(ctx, j, func() error {
		saved, err := r.store.Finish(context.WithoutCancel(ctx), j.id, out)
		if saved {
			r.metrics.RunEnded(string(out.Status), j.solver, out.Seconds)
			slog.Info("run ended",
				"run", j.id, "status", out.Status, "solver", j.solver, "points", len(out.Points), "seconds", out.Seconds)
		}

		return err
	})

	r.locked(func() { delete(r.attempts, j.id) })
}

// guarded turns a panic into a failed run.
func guarded(solve Solve) Solve {
	return func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (out run.Outcome, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				out.Fail(fmt.Errorf("the solver panicked: %v\n%s", cause, debug.Stack()))
			}
		}()

		return solve(ctx, r, progress)
	}
}

// watch stops a solve whose run has been ended in the database, as the command line can do.
func (r *Runner) watch(ctx context.Context, id int64, cancel context.CancelCauseFunc) {
	for Sleep(ctx, pause) {
		if status, err := r.store.Status(ctx, id); err == nil && status.Ended() {
			cancel(ErrCancelled)
		}
	}
}

// persist repeats a write until it works or ctx ends, so that a disk that was full for a while loses nothing.
func persist(ctx context.Context, j *job, write func() error) {
	err := write()
	if err != nil && ctx.Err() == nil {
		slog.Error("the run cannot be saved yet", "run", j.id, "error", err)
		j.report(pareto.Progress{Stage: "Waiting to be saved. " + present.Sentence(err.Error()), Done: 1, Total: 1})
	}

	for err != nil && Sleep(ctx, pause) {
		err = write()
	}
}

// Sleep waits, and reports whether ctx is still alive.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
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
