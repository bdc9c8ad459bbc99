package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/wattfront/wattfront/internal/runner"
)

// hellosPerLease is how many signs of life a worker gives in the time that the server waits for one.
const hellosPerLease = 5

type worker struct {
	link  *Link
	hello hello
	solve runner.Solve

	isWelcome atomic.Bool
	// queueFault says why the queue could not be read at the last try, or is nil.
	queueFault atomic.Pointer[string]
	// inFlight has a place for each piece that may be on its way.
	inFlight chan struct{}
}

// Work solves the server's runs, so many at once, until ctx ends or the server
// refuses this worker. It waits for a server that is not there.
func Work(ctx context.Context, link *Link, lanes int, solve runner.Solve) error {
	return newWorker(link, lanes, solve).work(ctx)
}

func newWorker(link *Link, lanes int, solve runner.Solve) *worker {
	host, _ := os.Hostname() // the name is only for messages

	return &worker{
		link:     link,
		hello:    hello{build: thisBuild(), ID: rand.Text(), Host: host, Lanes: lanes},
		solve:    solve,
		inFlight: make(chan struct{}, piecesInFlight),
	}
}

func (w *worker) work(ctx context.Context) error {
	var lanes sync.WaitGroup
	defer lanes.Wait()

	ctx, stop := context.WithCancel(ctx)
	defer stop()

	for range w.hello.Lanes {
		lanes.Go(func() { w.lane(ctx) })
	}

	return w.keepGreeting(ctx)
}

// keepGreeting gives the server signs of life, until ctx ends or the server refuses this worker.
func (w *worker) keepGreeting(ctx context.Context) error {
	for isFirst := true; ctx.Err() == nil; isFirst = false {
		reply, err := ask[hello, welcome](ctx, w.link, helloSubject, w.greeting())
		if reply.Refusal != "" {
			return errors.New("refused: " + reply.Refusal)
		}

		wasWelcome := w.isWelcome.Swap(err == nil)

		switch {
		case err == nil && !wasWelcome:
			slog.Info("joined the server", "lanes", w.hello.Lanes)
		case err != nil && (wasWelcome || isFirst) && ctx.Err() == nil:
			slog.Warn("waiting for the server", "error", err)
		}

		runner.Sleep(ctx, w.link.lease/hellosPerLease)
	}

	return nil
}

func (w *worker) greeting() hello {
	greeting := w.hello
	if fault := w.queueFault.Load(); fault != nil {
		greeting.Fault = *fault
	}

	return greeting
}

func (w *worker) lane(ctx context.Context) {
	for ctx.Err() == nil {
		if !w.isWelcome.Load() {
			runner.Sleep(ctx, reportEvery)
			continue
		}

		message, err := w.nextOffer(ctx)
		if err != nil {
			w.queueFault.Store(new(w.link.explain(err).Error()))
			runner.Sleep(ctx, reportEvery)

			continue
		}

		w.queueFault.Store(nil)

		if message != nil {
			w.take(ctx, message)
		}
	}
}

// nextOffer waits a moment for a job's token. It is nil if none comes.
func (w *worker) nextOffer(ctx context.Context) (jetstream.Msg, error) {
	ctx, stop := context.WithTimeout(ctx, w.link.lease/2)
	defer stop()

	consumer, err := w.link.current().js.Consumer(ctx, streamName, consumerName)
	if err != nil {
		return nil, err
	}

	message, err := consumer.Next(jetstream.FetchContext(ctx))
	if errors.Is(err, nats.ErrTimeout) || errors.Is(err, context.DeadlineExceeded) {
		return nil, nil
	}

	return message, err
}

// take does a job, if the server gives it to this worker.
func (w *worker) take(ctx context.Context, offer jetstream.Msg) {
	job := &assignment{worker: w, ticket: ticket{Token: string(offer.Data()), Worker: w.hello.ID}}

	reply, err := job.send(ctx, report{})
	if err != nil {
		return // the queue offers it again
	}

	// From the first report on, the server watches over the job, so the queue may forget it.
	// If it does not, the server turns the next taker away.
	_ = offer.Ack()

	if reply != drop {
		job.do(ctx)
	}
}
