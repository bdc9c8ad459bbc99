package cluster

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"golang.org/x/time/rate"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/pareto"
)

// outside is a NATS server that a test can stop, and start again at the same address.
type outside struct {
	t       *testing.T
	address *net.TCPAddr
	server  *server.Server
}

// newOutside only picks an address.
func newOutside(t *testing.T) *outside {
	o := &outside{t: t, address: must(freeAddress("127.0.0.1:0"))}
	t.Cleanup(o.stop)

	return o
}

func (o *outside) start(changes ...func(*server.Options)) {
	o.stop()

	options := must(serverOptions(Address{Listen: o.address.String(), Token: "sesame"}))
	options.StoreDir = o.t.TempDir()

	for _, change := range changes {
		change(options)
	}

	o.server = must(server.NewServer(options))
	o.server.Start()

	if !o.server.ReadyForConnections(time.Minute) {
		o.t.Fatal("NATS did not start")
	}
}

func (o *outside) stop() {
	if o.server != nil {
		o.server.Shutdown()
		o.server.WaitForShutdown()
	}
}

func (o *outside) connect() *Link { return connect(o.t, Address{URL: "nats://" + o.address.String()}) }

// slowLink returns an address that leads to a NATS server's at so many bytes a second, for all connections together.
func slowLink(t *testing.T, url string, bytesPerSecond int) string {
	const packet = 4096

	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { _ = listener.Close() })

	relay := func(to, from net.Conn, speed *rate.Limiter) {
		defer func() { _ = to.Close() }()

		buffer := make([]byte, packet)

		for {
			count, err := from.Read(buffer)
			if err != nil || speed.WaitN(t.Context(), count) != nil {
				return
			}

			_, _ = to.Write(buffer[:count]) // the other direction notices a closed connection
		}
	}

	up := rate.NewLimiter(rate.Limit(bytesPerSecond), packet)
	down := rate.NewLimiter(rate.Limit(bytesPerSecond), packet)

	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}

			far, err := net.Dial("tcp", strings.TrimPrefix(url, "nats://"))
			if err != nil {
				return
			}

			go relay(far, near, up)
			go relay(near, far, down)
		}
	}()

	return "nats://" + listener.Addr().String()
}

func TestAResultThatTakesLongerThanALeaseToSendIsSolvedOnce(t *testing.T) {
	t.Parallel()

	const fiveMegabits = 625_000

	note := noise(fiveMegabits * 3) // one and a half leases

	var solves atomic.Int32

	solve := func(ctx context.Context, r *run.Run, _ func(pareto.Progress)) (run.Outcome, error) {
		solves.Add(1)

		out := r.Solve(ctx, 1, nil)
		out.Note = note

		return out, nil
	}

	hubSide := listen(t)
	workerSide := connect(t, Address{URL: slowLink(t, hubSide.URL(), fiveMegabits)})

	r := solveWith(t, hubSide, workerSide, unchanged, solve)
	if r.Status != run.Done || r.Note != note || solves.Load() != 1 {
		t.Errorf("after %d solves the run is %s (%v), with %d bytes", solves.Load(), r.Status, r.Error, len(r.Note))
	}
}

func TestAResultNeedNotFitInTheMemoryOfNATS(t *testing.T) {
	t.Parallel()

	nats := newOutside(t)
	nats.start(func(o *server.Options) {
		o.JetStreamMaxMemory = 64 << 10
		o.JetStreamMaxStore = 64 << 10
		o.MaxPayload = 16 << 10
	})

	solve := func(ctx context.Context, r *run.Run, _ func(pareto.Progress)) (run.Outcome, error) {
		out := r.Solve(ctx, 1, nil)
		out.Note = noise(256 << 10)

		return out, nil
	}

	if r := solveWith(t, nats.connect(), nats.connect(), unchanged, solve); r.Status != run.Done {
		t.Errorf("the run is %s (%v)", r.Status, r.Error)
	}
}

// attempt has a hub hand one run out, with no runner to try again, and returns what went wrong.
func attempt(t *testing.T, hub *Hub) error {
	t.Helper()

	_, err := hub.solve(t.Context(), smallRun(t), func(pareto.Progress) {})

	return err
}

// wantCounted fails unless an error names a cause, and counts towards a run's attempts.
func wantCounted(t *testing.T, err error, cause string) {
	t.Helper()

	if err == nil || errors.Is(err, runner.ErrInterrupted) || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v; want an attempt that counts, and %q", err, cause)
	}
}

func TestAWorkersFaultReachesTheServer(t *testing.T) {
	t.Parallel()

	link := listen(t)
	hub := must(NewHub(t.Context(), link))

	startWorker(t, link, func(context.Context, *run.Run, func(pareto.Progress)) (run.Outcome, error) {
		return run.Outcome{}, errors.New("its disk is on fire")
	})
	eventually(t, "the worker", func() bool { return hub.Count() == 1 })

	wantCounted(t, attempt(t, hub), "its disk is on fire")
}

func TestARefusalByNATSIsNamed(t *testing.T) {
	t.Parallel()

	nats := newOutside(t)
	nats.start(func(o *server.Options) {
		o.JetStreamMaxMemory = 1
		o.JetStreamMaxStore = 1
	})

	hub := must(NewHub(t.Context(), nats.connect()))
	must(0, hub.publish(t.Context(), "a token that fills the memory"))

	wantCounted(t, attempt(t, hub), "insufficient resources")
}

func TestBusyOrStoppedWorkersCostARunNoAttempt(t *testing.T) {
	t.Parallel()

	link := listen(t)
	hub := must(NewHub(t.Context(), link))

	working, stopWorker := context.WithCancel(t.Context())
	defer stopWorker()

	started := make(chan struct{})
	endless := func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
		close(started)
		<-ctx.Done()

		return runner.Here(1)(ctx, r, progress)
	}

	background(t, func(context.Context) { must(0, Work(working, link, 1, endless)) })
	eventually(t, "the worker", func() bool { return hub.Count() == 1 })

	first := make(chan error)
	go func() { first <- attempt(t, hub) }()
	<-started

	if err := attempt(t, hub); !errors.Is(err, runner.ErrInterrupted) {
		t.Errorf("a run that found the worker busy gives %v", err)
	}

	stopWorker()

	if err := <-first; !errors.Is(err, runner.ErrInterrupted) {
		t.Errorf("a run whose worker was stopped gives %v", err)
	}
}

func TestBothSidesWaitForNATSAndOutliveItsRefusals(t *testing.T) {
	t.Parallel()

	nats := newOutside(t)
	q := newQueue(t, nats.connect())
	startWorker(t, nats.connect(), runner.Here(1))

	if q.hub.IsConnected() {
		t.Error("the hub is connected to nothing")
	}

	nats.start()

	if r := q.solve(smallRun(t)); r.Status != run.Done {
		t.Fatalf("the first run is %s (%v)", r.Status, r.Error)
	}

	// Each side is refused more than twice.
	nats.start(func(o *server.Options) { o.Authorization = "another" })
	eventually(t, "refusals", func() bool { return must(nats.server.Varz(nil)).TotalConnections > 6 })

	if q.hub.IsConnected() {
		t.Error("the hub is connected with the wrong token")
	}

	nats.start()

	if r := q.solve(smallRun(t)); r.Status != run.Done {
		t.Errorf("the second run is %s (%v)", r.Status, r.Error)
	}
}

func TestAConnectionThatIsClosedForGoodIsReplaced(t *testing.T) {
	t.Parallel()

	nats := newOutside(t)
	nats.start(func(o *server.Options) { o.MaxControlLine = 1000 })

	link := nats.connect()
	q := newQueue(t, link)

	// The client ends a connection for good when NATS finds a line too long.
	first := link.current().conn
	must(0, first.Publish(fmt.Sprintf("%02000d", 0), nil))
	eventually(t, "the connection's end", first.IsClosed)

	startWorker(t, nats.connect(), runner.Here(1))

	if r := q.solve(smallRun(t)); r.Status != run.Done {
		t.Errorf("the run is %s (%v)", r.Status, r.Error)
	}
}
