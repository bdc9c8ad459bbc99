package cluster

import (
	"context"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"math/rand/v2"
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

// testLease is short so that tests are, and long enough for a busy machine.
const testLease = 2 * time.Second

func connect(t *testing.T, a Address) *Link {
	t.Helper()

	a.Token = "sesame"

	link := must(Connect(a))
	link.lease = testLease
	t.Cleanup(link.Close)

	return link
}

func listen(t *testing.T) *Link { return connect(t, Address{Listen: "127.0.0.1:0"}) }

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()

	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// background runs a function until the test ends.
func background(t *testing.T, work func(context.Context)) {
	var group sync.WaitGroup

	group.Go(func() { work(t.Context()) })
	t.Cleanup(group.Wait)
}

func startWorker(t *testing.T, link *Link, solve runner.Solve) {
	background(t, func(ctx context.Context) { must(0, Work(ctx, link, 1, solve)) })
}

func smallRun(t *testing.T) *run.Run {
	req := run.NewRequest()
	req.Solver = "exact"
	req.Points = 0

	return must(run.New(req, fleettest.Builtin(t, "eed-6")))
}

// queue is a database whose runs go to a hub's workers.
type queue struct {
	*store.Store

	t   *testing.T
	hub *Hub
}

func newQueue(t *testing.T, link *Link) queue {
	s := must(store.Empty(t.Context()))
	t.Cleanup(func() { must(0, s.Close()) })

	hub := must(NewHub(t.Context(), link))
	r := runner.New(s, metrics.New())

	background(t, func(ctx context.Context) { hub.Lanes(ctx, r, store.Any) })

	return queue{s, t, hub}
}

// solve returns a run as it is stored at its end.
func (q queue) solve(r *run.Run) *run.Run {
	q.t.Helper()

	must(0, q.AddRuns(q.t.Context(), r))
	eventually(q.t, "the run's end", func() bool { return must(q.Status(q.t.Context(), r.ID)).Ended() })

	return must(q.Run(q.t.Context(), r.ID))
}

// solveWith has one worker solve a run for a hub, and returns what is stored.
func solveWith(t *testing.T, hubSide, workerSide *Link, change func(*run.Run), solve runner.Solve) *run.Run {
	t.Helper()

	r := smallRun(t)
	change(r)

	q := newQueue(t, hubSide)
	startWorker(t, workerSide, solve)

	return q.solve(r)
}

func unchanged(*run.Run) {}

// noise is a text that hardly compresses.
func noise(length int) string {
	data := make([]byte, length/4*3)
	must(rand.NewChaCha8([32]byte{}).Read(data))

	return base64.StdEncoding.EncodeToString(data)
}

// certificate writes one that is good for 127.0.0.1, and its key.
func certificate(t *testing.T) (cert, key string) {
	source := httptest.NewTLSServer(nil)
	source.Close()

	write := func(kind string, der []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")

		return must(path, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600))
	}

	private := must(x509.MarshalPKCS8PrivateKey(source.TLS.Certificates[0].PrivateKey))

	return write("CERTIFICATE", source.Certificate().Raw), write("PRIVATE KEY", private)
}

func TestALargeCaseTravelsOverTLSThroughAnOutsideServer(t *testing.T) {
	t.Parallel()

	cert, key := certificate(t)
	url := connect(t, Address{Listen: "127.0.0.1:0", Cert: cert, Key: key}).URL()

	if _, err := Connect(Address{URL: url, Token: "sesame"}); err == nil {
		t.Error("an unknown certificate was trusted")
	}

	notes := noise(2 << 20)

	solve := func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
		if r.Case.Notes != notes {
			t.Errorf("%d bytes arrived, which are not the %d that were sent", len(r.Case.Notes), len(notes))
		}

		r.Case.Notes = ""

		return runner.Here(1)(ctx, r, progress)
	}

	trusting := Address{URL: url, CA: cert}

	r := solveWith(t, connect(t, trusting), connect(t, trusting), func(r *run.Run) { r.Case.Notes = notes }, solve)
	if r.Status != run.Done || len(r.Points) != 21 {
		t.Errorf("the run is %s (%v) with %d points", r.Status, r.Error, len(r.Points))
	}
}

func TestAFalseResultIsNotSaved(t *testing.T) {
	t.Parallel()

	link := listen(t)

	tamper := func(ctx context.Context, r *run.Run, _ func(pareto.Progress)) (run.Outcome, error) {
		out := r.Solve(ctx, 1, nil)
		out.Points[0].Cost--

		return out, nil
	}

	r := solveWith(t, link, link, unchanged, tamper)
	if r.Status != run.Failed || len(r.Points) != 0 || !strings.Contains(r.Error.Reason, "recheck") {
		t.Errorf("the run is %s (%v)", r.Status, r.Error)
	}
}

func TestAWorkerOfAnotherVersionIsRefused(t *testing.T) {
	t.Parallel()

	link := listen(t)
	hub := must(NewHub(t.Context(), link))

	old := newWorker(link, 1, nil)
	old.hello.build = build{Name: "1.0.0 on amd64"}

	err := old.work(t.Context())
	if err == nil || !strings.Contains(err.Error(), "this worker is 1.0.0") || hub.Count() != 0 {
		t.Errorf("got %v", err)
	}
}

func TestOnlyOneCommitOrOneFileIsTheSameBuild(t *testing.T) {
	const (
		bare     = "1.1.0 on amd64"
		atCommit = "1.1.0+aaaaaaaaaaaa on amd64"
	)

	tests := []struct {
		name           string
		server, worker build
		isTaken        bool
	}{
		{"one commit, built twice", build{atCommit, true, "a"}, build{atCommit, true, "b"}, true},
		{"one file with no commit", build{bare, false, "a"}, build{bare, false, "a"}, true},
		{"two files with no commit", build{bare, false, "a"}, build{bare, false, "b"}, false},
		{"two unread files with no commit", build{bare, false, ""}, build{bare, false, ""}, false},
		{"only the worker has a commit", build{bare, false, "a"}, build{atCommit, true, "b"}, false},
		{"only the server has a commit", build{atCommit, true, "a"}, build{bare, false, "b"}, false},
		{"changes since the commit", build{atCommit, true, "a"}, build{atCommit, false, "b"}, false},
		{"another commit", build{atCommit, true, "a"}, build{"1.1.0+bbbbbbbbbbbb on amd64", true, "b"}, false},
		{"another processor", build{atCommit, true, "a"}, build{"1.1.0+aaaaaaaaaaaa on arm64", true, "b"}, false},
	}

	for _, test := range tests {
		if refusal := test.server.refusal(test.worker); (refusal == "") != test.isTaken {
			t.Errorf("%s: the refusal is %q", test.name, refusal)
		}
	}
}

func TestAJobHasOneWorkerAndEndsOnce(t *testing.T) {
	job := &handout{token: "job", ended: make(chan struct{})}
	hub := &Hub{
		workers: map[string]*member{"a": {hello: hello{ID: "a"}}, "b": {hello: hello{ID: "b"}}},
		jobs:    map[string]*handout{"job": job},
	}

	steps := []struct {
		worker string
		offset int
		want   order
	}{
		{"stranger", 0, drop},
		{"a", 0, carryOn},
		{"b", 3, drop},
		{"a", 0, carryOn}, // its answer was lost, so it comes again
		{"a", 3, carryOn},
		{"a", 3, drop},
	}

	for k, step := range steps {
		d := delivery{ticket{"job", step.worker}, pieceOf([]byte("parcel"), step.offset, 3)}
		if got := hub.receive(d); got != step.want {
			t.Errorf("delivery %d was answered with %q", k, got)
		}
	}

	if string(job.outcome) != "parcel" {
		t.Errorf("%q arrived", job.outcome)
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
	t.Parallel()

	link := listen(t)

	r := solveWith(t, link, link, onTwoBuses, runner.Here(1))
	if r.Status != run.Done || !reflect.DeepEqual(r.Case, fleettest.TwoBuses()) {
		t.Fatalf("the run is %s (%v), on %+v", r.Status, r.Error, r.Case)
	}

	if err := r.Verify(r.Case); err != nil || r.Points[0].Discharge.Energy(0) <= 0 {
		t.Errorf("the stored front gives %v, and its battery %v", err, r.Points[0].Discharge)
	}
}

func TestAFalseStoreLevelIsNotSaved(t *testing.T) {
	t.Parallel()

	link := listen(t)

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
