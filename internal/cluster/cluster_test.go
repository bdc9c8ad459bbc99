package cluster

import (
	"context"
	"crypto/x509"
	"encoding/pem"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/metrics"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/pareto"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func connect(t *testing.T, a Address) *Link {
	a.Token = "sesame"
	link := must(Connect(a))
	t.Cleanup(link.Close)
	return link
}

// solveWith has one worker solve a run for a hub, and returns what is stored.
func solveWith(t *testing.T, hubSide, workerSide *Link, c func(*run.Run), solve runner.Solve) *run.Run {
	s := must(store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db")))
	queue := runner.New(s, metrics.New())
	hub := must(NewHub(t.Context(), hubSide, queue, store.Any))
	req := run.NewRequest()
	req.Solver, req.Points = "exact", 0
	r := must(run.New(req, fleettest.Builtin(t, "eed-6")))
	c(r)
	must(0, s.AddRuns(t.Context(), r))
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	var group sync.WaitGroup
	group.Go(func() { must(0, queue.Serve(ctx, hub.Lanes)) })
	group.Go(func() { must(0, Work(ctx, workerSide, 1, solve)) })
	for !r.Status.Ended() && sleep(ctx, 10*time.Millisecond) {
		r = must(s.Run(t.Context(), r.ID))
	}
	stop()
	group.Wait()
	return must(r, s.Close())
}

func TestALargeCaseTravelsOverTLSThroughAnOutsideServer(t *testing.T) {
	source := httptest.NewTLSServer(nil) // for its certificate, which is good for 127.0.0.1
	source.Close()
	write := func(kind string, der []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		return must(path, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600))
	}
	cert, key := write("CERTIFICATE", source.Certificate().Raw), write("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(source.TLS.Certificates[0].PrivateKey)))
	url := connect(t, Address{Listen: "127.0.0.1:0", Cert: cert, Key: key}).URL()
	if _, err := Connect(Address{URL: url, Token: "sesame"}); err == nil {
		t.Error("an unknown certificate was trusted")
	}
	arrived := 0
	r := solveWith(t, connect(t, Address{URL: url, CA: cert}), connect(t, Address{URL: url, CA: cert}), func(r *run.Run) { r.Case.Notes = strings.Repeat("n", 3<<20) },
		func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
			arrived, r.Case.Notes = len(r.Case.Notes), ""
			return runner.Here(1)(ctx, r, progress)
		})
	if r.Status != run.Done || len(r.Points) != 21 || arrived != 3<<20 {
		t.Errorf("the run is %s (%v) with %d points; %d bytes arrived", r.Status, r.Error, len(r.Points), arrived)
	}
}

func TestAFalseResultIsNotSaved(t *testing.T) {
	link := connect(t, Address{Listen: "127.0.0.1:0"})
	r := solveWith(t, link, link, func(*run.Run) {}, func(ctx context.Context, r *run.Run, _ func(pareto.Progress)) (run.Outcome, error) {
		out := r.Solve(ctx, 1, nil)
		out.Points[0].Cost--
		return out, nil
	})
	if r.Status != run.Failed || len(r.Points) != 0 || !strings.Contains(r.Error.Reason, "recheck") {
		t.Errorf("the run is %s (%v)", r.Status, r.Error)
	}
}

func TestAWorkerOfAnotherVersionIsRefused(t *testing.T) {
	link := connect(t, Address{Listen: "127.0.0.1:0"})
	hub := must(NewHub(t.Context(), link, nil, store.Any))
	err := (&worker{Link: link, hello: hello{ID: "old", Build: "0.9.0", Lanes: 1}}).work(t.Context())
	if err == nil || !strings.Contains(err.Error(), "this worker is 0.9.0") || hub.Workers() != 0 {
		t.Errorf("got %v", err)
	}
}

func TestAJobHasOneWorkerAndEndsOnce(t *testing.T) {
	hub := &Hub{workers: map[string]*member{"a": {}, "b": {}}, jobs: map[string]*handout{"job": {progress: func(pareto.Progress) {}, done: make(chan struct{}), order: carryOn}}}
	for k, step := range []struct {
		worker string
		done   bool
		want   order
	}{{"stranger", false, drop}, {"a", false, carryOn}, {"b", true, drop}, {"a", true, carryOn}, {"a", true, drop}} {
		if got := hub.hear(report{Token: "job", Worker: step.worker, Done: step.done}); got != step.want {
			t.Errorf("report %d was answered with %q", k, got)
		}
	}
}

// onTwoBuses makes a run that of a day with storage and a network.
func onTwoBuses(r *run.Run) {
	req := run.NewRequest()
	req.Weights = 3
	req.Points = 0

	*r = *must(run.New(req, fleettest.TwoBuses()))
}

func TestStorageAndANetworkGoThroughAWorker(t *testing.T) {
	link := connect(t, Address{Listen: "127.0.0.1:0"})

	r := solveWith(t, link, link, onTwoBuses, runner.Here(1))
	if r.Status != run.Done || !reflect.DeepEqual(r.Case, fleettest.TwoBuses()) {
		t.Fatalf("the run is %s (%v), on %+v", r.Status, r.Error, r.Case)
	}

	if err := r.Verify(r.Case); err != nil || r.Points[0].Discharge.Energy(0) <= 0 {
		t.Errorf("the stored front gives %v, and its battery %v", err, r.Points[0].Discharge)
	}
}

func TestAFalseStoreLevelIsNotSaved(t *testing.T) {
	link := connect(t, Address{Listen: "127.0.0.1:0"})

	tamper := func(ctx context.Context, r *run.Run, _ func(pareto.Progress)) (run.Outcome, error) {
		out := r.Solve(ctx, 1, nil)
		out.Points[0].Stored.Rows[0][0] += 5

		return out, nil
	}

	r := solveWith(t, link, link, onTwoBuses, tamper)
	if r.Status != run.Failed || len(r.Points) != 0 || !strings.Contains(r.Error.Reason, "Cells") {
		t.Errorf("the run is %s (%v)", r.Status, r.Error)
	}
}
