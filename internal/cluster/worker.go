package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/pareto"
)

type worker struct {
	*Link
	hello
	solve   runner.Solve
	welcome atomic.Bool
}

// Work solves the server's runs, so many at once, until ctx ends or the server
// refuses this worker. It waits for a server that is not there.
func Work(ctx context.Context, link *Link, lanes int, solve runner.Solve) error {
	host, _ := os.Hostname() // the name is only for the log
	return (&worker{Link: link, hello: hello{ID: rand.Text(), Host: host, Build: build(), Lanes: lanes}, solve: solve}).work(ctx)
}

func (w *worker) work(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	var lanes sync.WaitGroup
	defer lanes.Wait()
	defer stop()
	for range w.Lanes {
		lanes.Go(func() { w.lane(ctx) })
	}
	for first := true; first || sleep(ctx, helloEvery); first = false {
		reply, err := ask[hello, welcome](ctx, w.conn, helloSubject, w.hello)
		switch was := w.welcome.Swap(err == nil && reply.Refusal == ""); {
		case reply.Refusal != "":
			return errors.New("refused: " + reply.Refusal)
		case w.conn.IsClosed():
			return errors.Join(errors.New("NATS closed the connection"), w.conn.LastError())
		case err == nil && !was:
			slog.Info("joined the server", "lanes", w.Lanes)
		case err != nil && (was || first) && ctx.Err() == nil:
			slog.Warn("waiting for the server", "error", err)
		}
	}
	return nil
}

func (w *worker) lane(ctx context.Context) {
	for ctx.Err() == nil {
		if !w.welcome.Load() || w.next(ctx) != nil {
			sleep(ctx, reportEvery)
		}
	}
}

// next waits a moment for a job, and does it.
func (w *worker) next(ctx context.Context) error {
	waiting, stop := context.WithTimeout(ctx, lease/2)
	defer stop()
	consumer, err := w.js.Consumer(waiting, streamName, consumerName)
	if err != nil {
		return err
	}
	objects, err := w.js.ObjectStore(waiting, bucketName)
	if err != nil {
		return err
	}
	message, err := consumer.Next(jetstream.FetchContext(waiting))
	if err != nil {
		return err
	}
	// From the first report on, the server watches over the job, so the queue may forget it.
	job := &assignment{worker: w, news: report{Token: string(message.Data()), Worker: w.ID}}
	reply, err := job.report(ctx)
	if err != nil {
		return err
	}
	if err := message.Ack(); err != nil || reply == drop {
		return err
	}
	if err = job.do(ctx, objects); err != nil && ctx.Err() == nil {
		slog.Warn("run given up", "error", err)
	}
	return err
}

// assignment is a job that a worker has taken.
type assignment struct {
	*worker
	mu   sync.Mutex
	news report
}

func (a *assignment) update(change func(*report)) report {
	a.mu.Lock()
	defer a.mu.Unlock()
	change(&a.news)
	return a.news
}

func (a *assignment) report(ctx context.Context) (order, error) {
	return ask[report, order](ctx, a.conn, reportSubject, a.update(func(*report) {}))
}

// do solves the run and reports on it, until the server has its outcome or no longer wants it.
func (a *assignment) do(ctx context.Context, objects jetstream.ObjectStore) error {
	ctx, abandon := context.WithCancel(ctx)
	solving, stopSolving := context.WithCancel(ctx)
	defer stopSolving()
	var producer sync.WaitGroup
	defer producer.Wait()
	defer abandon()
	produced := make(chan error, 1)
	producer.Go(func() { produced <- a.produce(ctx, solving, objects) })
	for heard, done := time.Now(), false; time.Since(heard) < lease; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case err := <-produced:
			if done = true; err != nil {
				return err
			}
			a.update(func(r *report) { r.Done = true })
		case <-time.After(reportEvery):
		}
		switch reply, err := a.report(ctx); {
		case err != nil:
			continue
		case done || reply == drop:
			return nil
		case reply == cancel:
			stopSolving()
		}
		heard = time.Now()
	}
	return errors.New("the server has gone silent")
}

func (a *assignment) produce(ctx, solving context.Context, objects jetstream.ObjectStore) error {
	token := a.update(func(*report) {}).Token
	fetching, stop := context.WithTimeout(ctx, transferTime)
	defer stop()
	r, err := getJSON[run.Run](fetching, objects, token)
	if err != nil {
		return err
	}
	out, err := a.solve(solving, &r, func(p pareto.Progress) { a.update(func(r *report) { r.Progress = p }) })
	if err != nil {
		return err
	}
	slog.Info("run ended", "run", r.ID, "status", out.Status, "seconds", out.Seconds)
	sending, stop := context.WithTimeout(ctx, transferTime)
	defer stop()
	return putJSON(sending, objects, outcomeName(token), out)
}
