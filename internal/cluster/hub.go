package cluster

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/store"
)

// mostLanes bounds how many runs one worker may hold.
const mostLanes = 256

// Hub is the server's side. It gives the runner a lane for each lane of each worker.
type Hub struct {
	link   *Link
	runner *runner.Runner
	kind   store.Kind

	mu      sync.Mutex
	objects jetstream.ObjectStore
	workers map[string]*member
	jobs    map[string]*handout
}

type member struct {
	hello
	seen time.Time
	// gone is nil until the worker has been given its lanes.
	gone chan struct{}
}

// NewHub prepares JetStream, and answers workers until the link is closed. They get runs of one kind.
func NewHub(ctx context.Context, link *Link, r *runner.Runner, kind store.Kind) (*Hub, error) {
	h := &Hub{link: link, runner: r, kind: kind, workers: map[string]*member{}, jobs: map[string]*handout{}}
	err := h.declare(ctx)
	if err == nil {
		_, err = answer(link.conn, helloSubject, h.greet)
	}
	if err == nil {
		_, err = answer(link.conn, reportSubject, h.hear)
	}
	if err != nil {
		return nil, fmt.Errorf("preparing JetStream: %w", err)
	}
	return h, nil
}

// declare makes the queue and the object store, if they are not there.
func (h *Hub) declare(ctx context.Context) error {
	ctx, stop := context.WithTimeout(ctx, 4*lease)
	defer stop()
	stream, err := h.link.js.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
		Name: streamName, Subjects: []string{jobSubject}, Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage, MaxAge: 2 * lease,
	})
	if err != nil {
		return err
	}
	if _, err := stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{Durable: consumerName, AckWait: time.Second, MaxWaiting: 1 << 14}); err != nil {
		return err
	}
	objects, err := h.link.js.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucketName, Storage: jetstream.MemoryStorage, TTL: 3 * transferTime})
	if err == nil {
		h.locked(func() { h.objects = objects })
	}
	return err
}

func (h *Hub) locked(work func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	work()
}

func (h *Hub) greet(w hello) welcome {
	if !sameBuild(w.Build, build()) {
		slog.Warn("worker refused", "host", w.Host, "build", w.Build)
		return welcome{Refusal: fmt.Sprintf("the server is Wattfront %s and this worker is %s; use the same version on the same kind of processor", build(), w.Build)}
	}
	h.locked(func() {
		if h.workers[w.ID] == nil {
			h.workers[w.ID] = &member{hello: w}
		}
		h.workers[w.ID].seen = time.Now()
	})
	return welcome{}
}

// Workers counts those that have been heard from lately.
func (h *Hub) Workers() (count int) {
	h.locked(func() { count = len(h.workers) })
	return count
}

// Lanes opens and closes lanes as workers come and go, until ctx ends.
func (h *Hub) Lanes(ctx context.Context) {
	var lanes sync.WaitGroup
	defer lanes.Wait()
	for sleep(ctx, reportEvery/2) {
		h.locked(func() {
			for id, w := range h.workers {
				if w.gone == nil {
					slog.Info("worker joined", "host", w.Host, "lanes", w.Lanes)
					w.gone = make(chan struct{})
					for range min(w.Lanes, mostLanes) {
						lanes.Go(func() { h.runner.Lane(ctx, w.gone, h.kind, h.solve) })
					}
				}
				if time.Since(w.seen) > lease-helloEvery {
					slog.Warn("worker left", "host", w.Host)
					close(w.gone)
					delete(h.workers, id)
				}
			}
		})
	}
}
