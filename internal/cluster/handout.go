package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/pareto"
)

// cancelPatience is how long a cancelled run waits for its worker to stop solving, for the points found so far.
const cancelPatience = 4 * reportEvery

// handout is one attempt to have a run solved elsewhere. The hub's lock guards it until it has ended.
type handout struct {
	token string
	// problem is the run's parcel, and outcome what has arrived of the answer's.
	problem, outcome []byte
	progress         func(pareto.Progress)

	// worker is the first that reported, and the only one that is heard.
	worker, host string
	heard        time.Time
	isSolved     bool
	// cancelled is when the user cancelled the run, if they have.
	cancelled time.Time

	// ended is closed when the outcome is whole, or there is a fault.
	ended chan struct{}
	fault error
}

// solve is the [runner.Solve] of a worker's lane.
func (h *Hub) solve(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
	parcel, err := h.handOut(ctx, r, progress)
	if err != nil && !h.link.IsConnected() {
		return run.Outcome{}, fmt.Errorf("%w: NATS is out of reach", runner.ErrInterrupted)
	}

	if err != nil {
		return run.Outcome{}, err
	}

	out, err := unpack[run.Outcome](parcel)
	if err != nil {
		return run.Outcome{}, fmt.Errorf("a worker's result cannot be read: %w", err)
	}

	if out.Status == run.Cancelled && ctx.Err() == nil {
		return run.Outcome{}, errors.New("its worker cancelled it unasked")
	}

	if err := r.Recheck(&out); err != nil {
		out.Fail(fmt.Errorf("a worker's result failed its recheck: %s", err.Error()))
	}

	return out, nil
}

// handOut has a worker solve a run, and returns the outcome's parcel.
func (h *Hub) handOut(ctx context.Context, r *run.Run, progress func(pareto.Progress)) ([]byte, error) {
	// A worker is told the problem, and nothing that people wrote about the run.
	problem, err := pack(run.Run{ID: r.ID, Case: r.Case, Options: r.Options})
	if err != nil {
		return nil, err
	}

	job := &handout{token: rand.Text(), problem: problem, progress: progress, ended: make(chan struct{})}

	h.locked(func() { h.jobs[job.token] = job })
	defer h.locked(func() { delete(h.jobs, job.token) })

	if err := h.offer(ctx, job.token); err != nil {
		return nil, err
	}

	h.await(ctx, job)

	if job.fault != nil && job.worker == "" && ctx.Err() == nil {
		_ = h.declare(ctx) // the queue may have lost its consumer; if this fails, so does the next offer
	}

	return job.outcome, job.fault
}

func (h *Hub) locked(work func()) {
	h.mu.Lock()
	defer h.mu.Unlock()

	work()
}

// offer puts a token in the queue, which it makes again if NATS has restarted.
func (h *Hub) offer(ctx context.Context, token string) error {
	if h.publish(ctx, token) == nil {
		return nil
	}

	if err := h.declare(ctx); err != nil {
		return err
	}

	return h.publish(ctx, token)
}

func (h *Hub) publish(ctx context.Context, token string) error {
	ctx, stop := context.WithTimeout(ctx, h.link.lease)
	defer stop()

	if _, err := h.link.current().js.Publish(ctx, jobSubject, []byte(token)); err != nil {
		return fmt.Errorf("offering it to the workers: %w", h.link.explain(err))
	}

	return nil
}

// await returns when a job has ended.
func (h *Hub) await(ctx context.Context, job *handout) {
	h.locked(func() { job.heard = time.Now() })

	interrupted := ctx.Done()

	for {
		select {
		case <-job.ended:
			return
		case <-interrupted:
			interrupted = nil
		case <-time.After(reportEvery):
		}

		h.locked(func() { h.review(ctx, job) })
	}
}

// review passes a Cancel on to a job, and ends one that is not worth waiting for. The caller holds the lock.
func (h *Hub) review(ctx context.Context, job *handout) {
	isCancelled := errors.Is(context.Cause(ctx), runner.ErrCancelled)
	if isCancelled && job.cancelled.IsZero() {
		job.cancelled = time.Now()
	}

	isSilent := time.Since(job.heard) > h.link.lease

	switch {
	case ctx.Err() != nil && !isCancelled:
		h.end(job, ctx.Err())
	case isCancelled && !job.isSolved && time.Since(job.cancelled) > cancelPatience:
		h.end(job, ctx.Err())
	case isSilent && job.worker == "":
		h.end(job, h.whyUntaken())
	case isSilent:
		h.end(job, fmt.Errorf("the worker on %s went silent, as one does that has run out of memory", job.host))
	}
}

// whyUntaken blames the workers only if none can read the queue. Otherwise they were busy, or have left.
func (h *Hub) whyUntaken() error {
	busy := fmt.Errorf("%w: no worker was free", runner.ErrInterrupted)
	why := busy

	for _, w := range h.workers {
		if w.Fault == "" {
			return busy
		}

		why = fmt.Errorf("the worker on %s cannot read the queue: %s", w.Host, w.Fault)
	}

	return why
}

// end ends a job, unless it has ended. The caller holds the lock.
func (h *Hub) end(job *handout, fault error) {
	if h.jobs[job.token] == nil {
		return
	}

	delete(h.jobs, job.token)

	job.fault = fault
	close(job.ended)
}

// jobOf returns a ticket's job, and takes the ticket as a sign of life. It is nil if the job is not that worker's.
// The caller holds the lock.
func (h *Hub) jobOf(t ticket) *handout {
	job := h.jobs[t.Token]
	if job == nil {
		return nil
	}

	if w := h.workers[t.Worker]; w != nil && job.worker == "" {
		job.worker = w.ID
		job.host = w.Host
	}

	if job.worker == "" || job.worker != t.Worker {
		return nil
	}

	job.heard = time.Now()

	return job
}

// hear answers a report.
func (h *Hub) hear(r report) order {
	h.mu.Lock()
	defer h.mu.Unlock()

	job := h.jobOf(r.ticket)

	switch {
	case job == nil:
		return drop
	case r.Leaving:
		h.end(job, fmt.Errorf("%w: the worker on %s was stopped", runner.ErrInterrupted, job.host))
		return drop
	case r.Fault != "":
		h.end(job, fmt.Errorf("the worker on %s gave it up: %s", job.host, r.Fault))
		return drop
	}

	job.isSolved = job.isSolved || r.Solved

	if r.Progress != nil {
		job.progress(*r.Progress)
	}

	if !job.cancelled.IsZero() {
		return cancel
	}

	return carryOn
}

// give answers a fetch.
func (h *Hub) give(f fetch) piece {
	most := h.link.pieceSize()

	h.mu.Lock()
	defer h.mu.Unlock()

	job := h.jobOf(f.ticket)
	if job == nil {
		return piece{}
	}

	return pieceOf(job.problem, f.Offset, most)
}

// receive answers a delivery.
func (h *Hub) receive(d delivery) order {
	h.mu.Lock()
	defer h.mu.Unlock()

	job := h.jobOf(d.ticket)
	if job == nil {
		return drop
	}

	job.isSolved = true
	job.outcome = d.addTo(job.outcome)

	if len(job.outcome) >= d.Size {
		h.end(job, nil)
	}

	return carryOn
}
