package cluster

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/pareto"
)

// errDropped ends a job that the server no longer wants.
var errDropped = errors.New("the server has taken the run back")

// assignment is a job that a worker has taken.
type assignment struct {
	*worker
	ticket

	// progress is nil if the latest has been reported.
	progress atomic.Pointer[pareto.Progress]
	isSolved atomic.Bool
}

// do solves the run and delivers its outcome, or tells the server why it cannot.
func (a *assignment) do(ctx context.Context) {
	var lastWord report

	err := a.produceAndReport(ctx)

	switch {
	case err == nil || errors.Is(err, errDropped):
		return
	case ctx.Err() != nil:
		lastWord.Leaving = true
	default:
		slog.Warn("run given up", "error", err)
		lastWord.Fault = err.Error()
	}

	_, _ = a.send(context.WithoutCancel(ctx), lastWord) // if this is lost, the server notices the silence
}

func (a *assignment) produceAndReport(ctx context.Context) error {
	var reporter sync.WaitGroup
	defer reporter.Wait()

	working, abandon := context.WithCancelCause(ctx)
	defer abandon(nil)

	solving, stopSolving := context.WithCancel(working)
	defer stopSolving()

	reporter.Go(func() { abandon(a.keepReporting(working, stopSolving)) })

	err := a.produce(working, solving)
	if err != nil && working.Err() != nil {
		return context.Cause(working)
	}

	return err
}

// keepReporting obeys the server's orders, until ctx ends or there is a reason to abandon the job.
func (a *assignment) keepReporting(ctx context.Context, stopSolving func()) error {
	heard := time.Now()

	for runner.Sleep(ctx, reportEvery) {
		reply, err := a.send(ctx, report{Progress: a.progress.Swap(nil), Solved: a.isSolved.Load()})

		switch {
		case err != nil && time.Since(heard) > a.link.lease:
			return fmt.Errorf("the server does not hear its reports: %w", err)
		case err != nil:
			continue
		case reply == drop:
			return errDropped
		case reply == cancel:
			stopSolving()
		}

		heard = time.Now()
	}

	return ctx.Err()
}

func (a *assignment) send(ctx context.Context, r report) (order, error) {
	r.ticket = a.ticket

	return ask[report, order](ctx, a.link, reportSubject, r)
}

// produce delivers the outcome. If only solving is stopped, that has the points found so far.
func (a *assignment) produce(ctx, solving context.Context) error {
	r, err := a.fetchRun(ctx)
	if err != nil {
		return fmt.Errorf("fetching the run: %w", err)
	}

	out, err := a.solve(solving, &r, func(p pareto.Progress) { a.progress.Store(&p) })
	if err != nil {
		return err
	}

	if ctx.Err() != nil {
		return ctx.Err()
	}

	slog.Info("run ended", "run", r.ID, "status", out.Status, "seconds", out.Seconds)
	a.isSolved.Store(true)

	if err := a.deliver(ctx, &out); err != nil {
		return fmt.Errorf("sending the result: %w", err)
	}

	return nil
}

func (a *assignment) fetchRun(ctx context.Context) (run.Run, error) {
	var parcel []byte

	for {
		p, err := carry[fetch, piece](ctx, a.worker, fetchSubject, fetch{a.ticket, len(parcel)})
		if err != nil {
			return run.Run{}, err
		}

		if p.Size == 0 {
			return run.Run{}, errDropped
		}

		parcel = p.addTo(parcel)
		if len(parcel) >= p.Size {
			return unpack[run.Run](parcel)
		}
	}
}

func (a *assignment) deliver(ctx context.Context, out *run.Outcome) error {
	parcel, err := pack(out)
	if err != nil {
		return err
	}

	front := out.Places()

	for sent := 0; sent < len(parcel); {
		stage := fmt.Sprintf("The worker is sending the result: %d%%", 100*sent/len(parcel))
		a.progress.Store(&pareto.Progress{Stage: stage, Done: 1, Total: 1, Front: front})

		p := pieceOf(parcel, sent, a.link.pieceSize())

		reply, err := carry[delivery, order](ctx, a.worker, deliverySubject, delivery{a.ticket, p})
		if err != nil {
			return err
		}

		if reply == drop {
			return errDropped
		}

		sent += len(p.Data)
	}

	return nil
}

// carry is [ask] for a piece. It waits its turn on the link, and tries again for as long as a lease.
func carry[Question, Answer any](ctx context.Context, w *worker, subject string, q Question) (a Answer, err error) {
	select {
	case w.inFlight <- struct{}{}:
		defer func() { <-w.inFlight }()
	case <-ctx.Done():
		return a, ctx.Err()
	}

	deadline := time.Now().Add(w.link.lease)

	for {
		a, err = ask[Question, Answer](ctx, w.link, subject, q)
		if err == nil || time.Now().After(deadline) || !runner.Sleep(ctx, reportEvery) {
			return a, err
		}
	}
}
