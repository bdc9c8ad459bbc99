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

// Hub is the server's side. It gives the runner a lane for each lane of each worker.
type Hub struct {
	link  *Link
	build build

	mu      sync.Mutex
	workers map[string]*member
	jobs    map[string]*handout
}

// member is a worker as the hub knows it.
type member struct {
	hello

	seen time.Time
	// gone is nil until the worker has been given its lanes.
	gone chan struct{}
}

// NewHub prepares the queue if NATS is there, and answers workers until the link is closed.
func NewHub(ctx context.Context, link *Link) (*Hub, error) {
	h := &Hub{link: link, build: thisBuild(), workers: map[string]*member{}, jobs: map[string]*handout{}}

	if link.IsConnected() {
		if err := h.declare(ctx); err != nil {
			return nil, err
		}
	}

	err := link.respond(
		respondWith(helloSubject, h.greet),
		respondWith(reportSubject, h.hear),
		respondWith(fetchSubject, h.give),
		respondWith(deliverySubject, h.receive),
	)

	return h, err
}

// declare makes the queue, if it is not there.
func (h *Hub) declare(ctx context.Context) error {
	ctx, stop := context.WithTimeout(ctx, 4*h.link.lease)
	defer stop()

	if err := h.createQueue(ctx); err != nil {
		return fmt.Errorf("preparing JetStream: %w", h.link.explain(err))
	}

	return nil
}

func (h *Hub) createQueue(ctx context.Context) error {
	queue := jetstream.StreamConfig{
		Name:      streamName,
		Subjects:  []string{jobSubject},
		Retention: jetstream.WorkQueuePolicy,
		Storage:   jetstream.MemoryStorage,
		MaxAge:    2 * h.link.lease,
	}

	stream, err := h.link.current().js.CreateOrUpdateStream(ctx, queue)
	if err != nil {
		return err
	}

	takers := jetstream.ConsumerConfig{Durable: consumerName, AckWait: time.Second, MaxWaiting: 1 << 14}
	_, err = stream.CreateOrUpdateConsumer(ctx, takers)

	return err
}

func (h *Hub) greet(w hello) welcome {
	if refusal := h.build.refusal(w.build); refusal != "" {
		slog.Warn("worker refused", "host", w.Host, "build", w.Name)
		return welcome{Refusal: refusal}
	}

	h.mu.Lock()
	defer h.mu.Unlock()

	if h.workers[w.ID] == nil {
		h.workers[w.ID] = &member{}
	}

	h.workers[w.ID].hello = w
	h.workers[w.ID].seen = time.Now()

	return welcome{}
}

// Count is how many workers have been heard from lately.
func (h *Hub) Count() int {
	h.mu.Lock()
	defer h.mu.Unlock()

	return len(h.workers)
}

// IsConnected reports whether NATS is there now.
func (h *Hub) IsConnected() bool { return h.link.IsConnected() }

// Lanes gives the workers a runner's runs of one kind. It opens and closes lanes as they come and go, until ctx ends.
func (h *Hub) Lanes(ctx context.Context, r *runner.Runner, kind store.Kind) {
	var lanes sync.WaitGroup
	defer lanes.Wait()

	open := func(closed <-chan struct{}) {
		lanes.Go(func() { r.Lane(ctx, closed, kind, h.solve) })
	}

	for runner.Sleep(ctx, reportEvery/2) {
		h.updateLanes(open)
	}
}

// updateLanes opens the lanes of each new worker, and closes those of each silent one.
func (h *Hub) updateLanes(open func(closed <-chan struct{})) {
	// A worker's lanes close before its runs are queued again, so that they do not take those back.
	longestSilence := h.link.lease * 4 / 5

	h.mu.Lock()
	defer h.mu.Unlock()

	for id, w := range h.workers {
		if w.gone == nil {
			slog.Info("worker joined", "host", w.Host, "lanes", w.Lanes)

			w.gone = make(chan struct{})
			for range min(w.Lanes, MostLanes) {
				open(w.gone)
			}
		}

		if time.Since(w.seen) > longestSilence {
			slog.Warn("worker left", "host", w.Host)

			close(w.gone)
			delete(h.workers, id)
		}
	}
}
