package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/pareto"
)

// handout is one attempt to have a run solved elsewhere.
type handout struct {
	progress func(pareto.Progress)
	done     chan struct{}
	// worker is the first that reported, and the only one that is heard.
	worker string
	heard  time.Time
	order  order
}

func (h *Hub) hear(r report) order {
	h.mu.Lock()
	defer h.mu.Unlock()
	job := h.jobs[r.Token]
	if job == nil || h.workers[r.Worker] == nil || job.worker != "" && job.worker != r.Worker {
		return drop
	}
	job.worker, job.heard = r.Worker, time.Now()
	if job.progress(r.Progress); r.Done {
		close(job.done)
		delete(h.jobs, r.Token)
	}
	return job.order
}

// solve is the [runner.Solve] of a worker's lane.
func (h *Hub) solve(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (out run.Outcome, err error) {
	token, job := rand.Text(), &handout{progress: progress, done: make(chan struct{}), order: carryOn}
	var objects jetstream.ObjectStore
	h.locked(func() { objects, h.jobs[token] = h.objects, job })
	defer func() {
		h.locked(func() { delete(h.jobs, token) })
		tidying, stop := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer stop()
		_, _ = objects.Delete(tidying, token), objects.Delete(tidying, outcomeName(token)) // what stays expires
	}()
	if err := h.publish(ctx, objects, token, r); err != nil {
		return out, errors.Join(err, h.declare(ctx)) // an outside server may have restarted
	}
	if err := h.await(ctx, job); err != nil {
		return out, err
	}
	fetching, stop := context.WithTimeout(context.WithoutCancel(ctx), transferTime)
	defer stop()
	if out, err = getJSON[run.Outcome](fetching, objects, outcomeName(token)); err != nil {
		return out, err
	}
	if out.Status == run.Cancelled && ctx.Err() == nil {
		return out, errors.New("the worker stopped")
	}
	if err := r.Recheck(&out); err != nil {
		out.Fail(fmt.Errorf("a worker's result failed its recheck: %s", err.Error()))
	}
	return out, nil
}

func (h *Hub) publish(ctx context.Context, objects jetstream.ObjectStore, token string, r *run.Run) error {
	ctx, stop := context.WithTimeout(ctx, transferTime)
	defer stop()
	// A worker is told the problem, and nothing that people wrote about the run.
	if err := putJSON(ctx, objects, token, run.Run{ID: r.ID, Case: r.Case, Options: r.Options}); err != nil {
		return err
	}
	_, err := h.link.js.Publish(ctx, jobSubject, []byte(token))
	return err
}

// await waits for a job's outcome. After a Cancel it waits briefly, for the points found so far.
func (h *Hub) await(ctx context.Context, job *handout) (err error) {
	h.locked(func() { job.heard = time.Now() })
	ended, patience := ctx.Done(), (<-chan time.Time)(nil)
	for err == nil {
		select {
		case <-job.done:
			return nil
		case <-ended:
			if !errors.Is(context.Cause(ctx), runner.ErrCancelled) {
				return ctx.Err()
			}
			h.locked(func() { job.order = cancel })
			ended, patience = nil, time.After(4*reportEvery)
		case <-patience:
			return ctx.Err()
		case <-time.After(reportEvery):
			h.locked(func() {
				if time.Since(job.heard) > lease {
					err = errors.New("its worker has gone silent")
				}
			})
		}
	}
	return err
}
