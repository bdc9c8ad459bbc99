package web_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/web"
)

// team stands in for workers, and has lanes of a test's own. Its zero state is one connected worker.
type team struct {
	lanes             func(context.Context, *runner.Runner)
	started           chan struct{}
	hasLeft, isCutOff atomic.Bool
}

func (w *team) Lanes(ctx context.Context, r *runner.Runner, _ store.Kind) {
	close(w.started)
	w.lanes(ctx, r)
}

func (w *team) IsConnected() bool { return !w.isCutOff.Load() }

func (w *team) Count() int {
	if w.hasLeft.Load() {
		return 0
	}

	return 1
}

// siteOf is a site whose queue is served by a team.
func siteOf(t *testing.T, workers *team, only bool) site {
	t.Helper()

	a := openEmpty(t)
	workers.started = make(chan struct{})
	a.UseWorkers(workers, only)

	stopped := make(chan error)
	go func() { stopped <- a.Serve(t.Context()) }()

	t.Cleanup(func() {
		if err := errors.Join(<-stopped, a.Close()); err != nil {
			t.Error(err)
		}
	})

	<-workers.started

	return site{t, a, web.New(a, web.Access{})}
}

func idle(ctx context.Context, _ *runner.Runner) { <-ctx.Done() }

func TestEveryPageThatWaitsSaysThatNoWorkerIsConnected(t *testing.T) {
	workers := &team{lanes: idle}
	s := siteOf(t, workers, true)

	s.expect(
		exchange{"POST /api/v1/runs", `{"case":"eed-6","demands":[900,1000],"session":"Winter"}`, 202, ""},
		exchange{"POST /api/v1/studies", `{"case":"eed-6","solvers":["bsa"],"seeds":2}`, 202, ""},
	)

	const why = "no worker is connected"

	waiting := []string{
		"/runs/1", "/runs/1/progress", "/runs/1/ended", "/compare?runs=1,2", "/sessions/1", "/studies/1",
		"/api/v1/runs/1",
	}

	for _, hasLeft := range []bool{false, true} {
		workers.hasLeft.Store(hasLeft)

		for _, path := range waiting {
			w := s.send("GET "+path, "")
			if w.Code != http.StatusOK || strings.Contains(strings.ToLower(w.Body.String()), why) != hasLeft {
				t.Errorf("with no worker %v, %s answers %d:\n%.2000s", hasLeft, path, w.Code, w.Body)
			}
		}
	}

	workers.isCutOff.Store(true)
	s.expect(exchange{"GET /runs/1", "", 200, "has lost NATS"})
}

func TestARequestDoesNotWaitForAWorkerThatIsNotThere(t *testing.T) {
	solving, stopSolving := context.WithCancel(t.Context())
	defer stopSolving()

	hasStopped := make(chan struct{})

	workers := &team{lanes: func(_ context.Context, r *runner.Runner) {
		r.LocalLanes(solving)
		close(hasStopped)
	}}

	s := siteOf(t, workers, true)
	s.expect(exchange{"POST /api/v1/runs", `{"case":"eed-6","solver":"exact","weights":3,"points":0}`, 202, ""})
	s.ended(1)

	stopSolving()
	<-hasStopped
	workers.hasLeft.Store(true)

	s.expect(
		exchange{"GET /runs/1?cut=3", "", 200, "No worker is connected"},
		exchange{"GET /api/v1/runs/1/plan?cut=3", "", 503, "no worker is connected"},
		exchange{"POST /runs/1/decision?cut=3", "reason=The+permit", 422, "The permit"},
	)
}

func TestHealthTellsOfNATS(t *testing.T) {
	withoutNATS := map[bool]exchange{
		false: {"GET /healthz", "", 200, "degraded: NATS is out of reach"},
		true:  {"GET /healthz", "", 503, "has lost NATS"},
	}

	for workersOnly, want := range withoutNATS {
		workers := &team{lanes: idle}
		s := siteOf(t, workers, workersOnly)

		workers.hasLeft.Store(true)
		s.expect(exchange{"GET /healthz", "", 200, "ok"})

		workers.isCutOff.Store(true)
		s.expect(want)
	}
}

func TestAFaultInAPartOfAPageIsMarkedAndIsOnlyItsMessage(t *testing.T) {
	s := newSite(t)

	w := s.send("GET /runs/9/progress", "", "HX-Request", "true")
	if w.Header().Get("Wattfront-Answer") != "fault" || w.Body.String() != "Run 9 was not found.\n" {
		t.Errorf("got %v and %q", w.Header(), w.Body)
	}

	w = s.send("POST /sessions", "name=", "HX-Request", "true")
	if w.Header().Get("Wattfront-Answer") != "content" || w.Code != http.StatusUnprocessableEntity {
		t.Errorf("a form that is refused gets %d and %v", w.Code, w.Header())
	}
}

func TestAnUploadThatStallsIsToldTheLimit(t *testing.T) {
	server := httptest.NewUnstartedServer(newSite(t).handler)
	server.Config.ReadTimeout = 200 * time.Millisecond

	server.Start()
	defer server.Close()

	for _, path := range []string{"/import/preview", "/api/v1/cases"} {
		conn, err := net.Dial("tcp", server.Listener.Addr().String())
		if err != nil {
			t.Fatal(err)
		}

		// The body never comes.
		_, _ = fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: localhost\r\nHX-Request: true\r\nContent-Length: 99\r\n"+
			"Content-Type: multipart/form-data; boundary=b\r\n\r\n", path)

		answer, _ := io.ReadAll(conn) // what was read says more than an error would
		_ = conn.Close()

		if !strings.Contains(string(answer), " 408 ") || !strings.Contains(string(answer), "limit of 5 minutes") {
			t.Errorf("%s answers:\n%.1500s", path, answer)
		}
	}
}
