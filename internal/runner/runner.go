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

// ErrInterrupted is wrapped by the error of a solve that went wrong through no fault of the run, the workers or
// their set-up: a worker was stopped, say. It is not counted as an attempt.
var ErrInterrupted = errors.New("it was interrupted")

// Solve computes a run's outcome, here or elsewhere. After an error the run is queued again, a few times.
type Solve func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error)

// Here solves runs in this process, each on so many cores; 0 is all. A panic fails its run alone.
func Here(cores int) Solve {
	return guarded(func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
		return r.Solve(ctx, cores, progress), nil
	})
}

// Runner takes runs from the queue and saves their outcomes.
type Runner struct {
	store   *store.Store
	metrics *metrics.Metrics
	serving atomic.Bool

	mu     sync.Mutex
	active map[int64]*job
	// attempts counts those that went wrong, of each run that has not ended.
	attempts map[int64]int
	// grown is closed, and replaced, when the queue grows.
	grown chan struct{}
}

// job is a run that a lane holds.
type job struct {
	id       int64
	solver   string
	cancel   context.CancelCauseFunc
	ended    chan struct{}
	progress atomic.Pointer[pareto.Progress]
}

func (j *job) report(p pareto.Progress) { j.progress.Store(&p) }

// New returns a runner that does nothing until [Runner.Serve] is called.
func New(s *store.Store, m *metrics.Metrics) *Runner {
	return &Runner{
		store:    s,
		metrics:  m,
		active:   map[int64]*job{},
		attempts: map[int64]int{},
		grown:    make(chan struct{}),
	}
}

func (r *Runner) begin(id int64, cancel context.CancelCauseFunc) *job {
	j := &job{id: id, cancel: cancel, ended: make(chan struct{})}
	j.report(pareto.Progress{})

	r.locked(func() { r.active[id] = j })

	return j
}

func (r *Runner) end(j *job) {
	r.mu.Lock()
	defer r.mu.Unlock()

	if r.active[j.id] == j { // once given back, it may be another lane's
		delete(r.active, j.id)
	}

	j.cancel(nil)
	close(j.ended)
}

// job returns nil for a run that no lane holds.
func (r *Runner) job(id int64) *job {
	r.mu.Lock()
	defer r.mu.Unlock()

	return r.active[id]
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
	defer group.Wait()

	for range singleLanes {
		group.Go(func() { r.Lane(ctx, nil, store.Singles, Here(0)) })
	}

	for range max(runtime.GOMAXPROCS(0), 2) {
		group.Go(func() { r.Lane(ctx, nil, store.Batches, Here(2)) })
	}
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
func (r *Runner) Progress(id int64) *pareto.Progress {
	j := r.job(id)
	if j == nil {
		return nil
	}

	return new(*j.progress.Load())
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
	if j := r.job(id); j != nil {
		j.cancel(ErrCancelled)

		select {
		case <-j.ended:
		case <-impatient:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}

	r.locked(func() { delete(r.attempts, id) })

	nothing := pareto.Front{Points: []pareto.Point{}}
	_, err := r.store.Finish(ctx, id, &run.Outcome{Status: run.Cancelled, Front: nothing})

	return err
}
