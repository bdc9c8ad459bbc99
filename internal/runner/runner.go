// Package runner solves queued runs in the background. The queue is the
// database, so a run that is accepted outlives the process.
package runner

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/pareto"
)

// lanes is how many runs are solved at once. They share the cores, so a quick
// run does not wait for a long one to end.
const lanes = 4

var errCancelled = errors.New("cancelled by the user")

// Runner takes runs from the queue and saves their outcomes.
type Runner struct {
	store *store.Store
	wake  chan struct{}

	mu     sync.Mutex
	active map[int64]*job
}

type job struct {
	cancel   context.CancelCauseFunc
	ended    chan struct{}
	progress pareto.Progress
}

// New returns a runner that does nothing until [Runner.Serve] is called.
func New(s *store.Store) *Runner {
	return &Runner{store: s, wake: make(chan struct{}, lanes), active: map[int64]*job{}}
}

// Serve solves queued runs until ctx ends. A run that this interrupts starts
// again, and gives the same points, when the database is next served.
func (r *Runner) Serve(ctx context.Context) error {
	if err := r.store.Requeue(context.WithoutCancel(ctx)); err != nil {
		return err
	}
	var group sync.WaitGroup
	for range lanes {
		group.Go(func() { r.lane(ctx) })
	}
	group.Wait()
	return r.store.Requeue(context.WithoutCancel(ctx))
}

// Wake tells the runner that the queue has grown.
func (r *Runner) Wake() {
	for range lanes {
		select {
		case r.wake <- struct{}{}:
		default:
		}
	}
}

func (r *Runner) lane(ctx context.Context) {
	for ctx.Err() == nil {
		id, err := r.store.Claim(ctx)
		if err == nil && id != 0 {
			err = r.solve(ctx, id)
		}
		if err != nil && ctx.Err() == nil {
			slog.Error("queue", "run", id, "error", err)
		}
		if err != nil || id == 0 {
			select {
			case <-ctx.Done():
			case <-r.wake:
			case <-time.After(time.Second):
			}
		}
	}
}

func (r *Runner) solve(serving context.Context, id int64) error {
	ctx, cancel := context.WithCancelCause(serving)
	j := &job{cancel: cancel, ended: make(chan struct{})}
	r.locked(func() { r.active[id] = j })
	defer r.locked(func() {
		delete(r.active, id)
		cancel(nil)
		close(j.ended)
	})
	queued, err := r.store.Run(serving, id)
	if err != nil || queued.Status.Ended() {
		return err
	}
	out := queued.Solve(ctx, 0, func(p pareto.Progress) { r.locked(func() { j.progress = p }) })
	if out.Status == run.Cancelled && !errors.Is(context.Cause(ctx), errCancelled) {
		return nil
	}
	_, err = r.store.Finish(context.WithoutCancel(ctx), id, &out)
	return err
}

func (r *Runner) locked(work func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	work()
}

// Progress returns the state of a run that is being solved, or nil.
func (r *Runner) Progress(id int64) (p *pareto.Progress) {
	r.locked(func() {
		if j := r.active[id]; j != nil {
			p = new(j.progress)
		}
	})
	return p
}

// Cancel stops a run, which keeps the points found so far. A run that has ended stays as it is.
func (r *Runner) Cancel(ctx context.Context, id int64) error {
	var j *job
	r.locked(func() { j = r.active[id] })
	if j != nil {
		j.cancel(errCancelled)
		select {
		case <-j.ended:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	_, err := r.store.Finish(ctx, id, &run.Outcome{Status: run.Cancelled, Front: pareto.Front{Points: []pareto.Point{}}})
	return err
}
