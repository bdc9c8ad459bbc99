// Package runner solves queued runs in the background. The queue is the
// database, so a run that is accepted outlives the process.
package runner

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/wattfront/wattfront/internal/metrics"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/pareto"
)

// singleLanes is how many runs that are in no batch are solved at once. They have
// lanes of their own and share the cores, so a quick run never waits for a study.
const singleLanes = 4

// ErrCancelled is the cause with which a user's Cancel ends a solve's context.
var ErrCancelled = errors.New("cancelled by the user")

// Solve computes a run's outcome, here or elsewhere. After an error the run is queued again.
type Solve func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error)

// Here solves runs in this process, each on so many cores; 0 is all.
func Here(cores int) Solve {
	return func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
		return r.Solve(ctx, cores, progress), nil
	}
}

// Runner takes runs from the queue and saves their outcomes.
type Runner struct {
	store   *store.Store
	metrics *metrics.Metrics
	serving atomic.Bool

	mu     sync.Mutex
	active map[int64]*job
	grown  chan struct{} // closed, and replaced, when the queue grows
}

type job struct {
	cancel   context.CancelCauseFunc
	ended    chan struct{}
	progress pareto.Progress
}

// New returns a runner that does nothing until [Runner.Serve] is called.
func New(s *store.Store, m *metrics.Metrics) *Runner {
	return &Runner{store: s, metrics: m, active: map[int64]*job{}, grown: make(chan struct{})}
}

// Serve calls each source of lanes, and waits for all to return, which they do when
// ctx ends. A run that this interrupts starts again, and gives the same points,
// when the database is next served.
func (r *Runner) Serve(ctx context.Context, sources ...func(context.Context)) error {
	if err := r.store.Requeue(context.WithoutCancel(ctx)); err != nil {
		return err
	}

	r.serving.Store(true)

	var group sync.WaitGroup
	for _, source := range sources {
		group.Go(func() { source(ctx) })
	}
	group.Wait()
	return r.store.Requeue(context.WithoutCancel(ctx))
}

// IsServing reports whether [Runner.Serve] has been called, so that a run which is queued will be solved.
func (r *Runner) IsServing() bool { return r.serving.Load() }

// LocalLanes solves runs on this machine until ctx ends.
func (r *Runner) LocalLanes(ctx context.Context) {
	var group sync.WaitGroup
	for range singleLanes {
		group.Go(func() { r.Lane(ctx, nil, store.Singles, Here(0)) })
	}
	for range max(runtime.GOMAXPROCS(0), 2) {
		group.Go(func() { r.Lane(ctx, nil, store.Batches, Here(2)) })
	}
	group.Wait()
}

// Wake tells the runner that the queue has grown.
func (r *Runner) Wake() {
	r.locked(func() {
		close(r.grown)
		r.grown = make(chan struct{})
	})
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

// Cancel stops a run, which keeps the points found so far, and waits until those are saved.
// A run that has ended stays as it is.
func (r *Runner) Cancel(ctx context.Context, id int64) error { return r.cancel(ctx, id, nil) }

// CancelWithin is Cancel for a page, which shows a run's progress.
// It waits no longer than so long for a large run to be saved.
func (r *Runner) CancelWithin(ctx context.Context, id int64, wait time.Duration) error {
	return r.cancel(ctx, id, time.After(wait))
}

func (r *Runner) cancel(ctx context.Context, id int64, impatient <-chan time.Time) error {
	var j *job
	r.locked(func() { j = r.active[id] })

	if j != nil {
		j.cancel(ErrCancelled)

		select {
		case <-j.ended:
		case <-impatient:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}

	_, err := r.store.Finish(ctx, id, &run.Outcome{Status: run.Cancelled, Front: pareto.Front{Points: []pareto.Point{}}})
	return err
}
