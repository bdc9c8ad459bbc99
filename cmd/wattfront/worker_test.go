package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

func launchHub(t *testing.T, db, listen string) (server *daemon, natsURL string) {
	t.Helper()
	server = launchServer(t, db, "--nats-listen", listen, "--workers-only")
	return server, regexp.MustCompile(`nats://\S+`).FindString(server.logged())
}

// awaitPoints waits until a run that is being solved has so many.
func (d *daemon) awaitPoints(id int64, count int) {
	d.tb.Helper()

	eventually(d.tb, "progress", func() bool {
		p := d.run(id).Progress

		return p != nil && len(p.Front) >= count
	})
}

func TestWorkersGiveTheSamePointsAndObeyCancel(t *testing.T) {
	t.Parallel()

	server, url := launchHub(t, filepath.Join(t.TempDir(), "test.db"), "127.0.0.1:0")
	launch(t, "worker", "--nats", url)
	server.must("POST /api/v1/runs", `{"case":"eed-10","demands":[1500,1800,2000],"evaluations":2000}`)
	for id := range int64(3) {
		samePoints(t, server.ended(id+1))
	}

	large := fleettest.Builtin(t, "eed-40")
	large.Notes = strings.Repeat("n", 5000)
	for k := range 1960 {
		large.Units = append(large.Units, large.Units[k])
		large.Units[40+k].Name = fmt.Sprintf("%0100d", k)
	}
	large.Demand.MW *= 50
	body, err := json.Marshal(large)
	check(t, err)
	server.must("POST /api/v1/runs", `{"evaluations":100,"weights":61,"as_published":true,"solver":"pso",
		"objective":"both","case":`+string(body)+`}`)

	if r := server.ended(4); r.Status != run.Done || len(server.must("GET /api/v1/runs/4", "")) < len(body)+1<<20 {
		t.Errorf("the large run is %s: %v", r.Status, r.Error)
	}

	server.must("POST /api/v1/runs", `{"case":"eed-40","weights":501}`)
	server.awaitPoints(5, 3)

	r := decode[run.Run](t, server.must("POST /api/v1/runs/5/cancel", ""))
	if r.Status != run.Cancelled || len(r.Points) < 3 {
		t.Errorf("the cancelled run is %s with %d points", r.Status, len(r.Points))
	}
	contains(t, server.must("GET /metrics", ""), "wattfront_workers 1")

	plan := decode[compare.Plan](t, server.must("GET /api/v1/runs/3/plan?cut=5", ""))
	fleettest.Near(t, "the cut that a worker solved", plan.Saved/(plan.Saved+plan.Emission), 0.05, 1e-6)
}

func TestARunOutlivesItsWorker(t *testing.T) {
	t.Parallel()

	server, url := launchHub(t, filepath.Join(t.TempDir(), "test.db"), "127.0.0.1:0")
	first := launch(t, "worker", "--nats", url)

	server.must("POST /api/v1/runs", `{"case":"eed-40"}`)
	server.awaitPoints(1, 1)
	first.kill()

	launch(t, "worker", "--nats", url)
	samePoints(t, server.ended(1))
	contains(t, server.logged(), "run queued again")
}

func TestAStudyOutlivesItsServer(t *testing.T) {
	t.Parallel()

	db := filepath.Join(t.TempDir(), "test.db")
	server, url := launchHub(t, db, "127.0.0.1:0")
	launch(t, "worker", "--nats", url, "--lanes", "1")
	launch(t, "worker", "--nats", url, "--lanes", "1")

	server.must("POST /api/v1/studies", `{"case":"eed-40","solvers":["bsa","pso"],"seeds":8,
		"objective":"cost","evaluations":100000}`)
	server.ended(3)
	server.kill()

	server, _ = launchHub(t, db, strings.TrimPrefix(url, "nats://"))
	for id := range int64(17) {
		samePoints(t, server.ended(id+1))
	}
	contains(t, server.logged(), "run ended")
	if count := len(decode[[]run.Summary](t, server.must("GET /api/v1/runs?study=1", ""))); count != 17 {
		t.Errorf("the study has %d runs", count)
	}
}

func TestNothingOpensToOthersWithoutASecret(t *testing.T) {
	t.Setenv("WATTFRONT_PASSWORD", "")
	t.Setenv("WATTFRONT_NATS_TOKEN", "")

	d := newDesk(t)
	d.refuses("set WATTFRONT_PASSWORD", "serve", "--addr", "0.0.0.0:0")
	d.refuses("set WATTFRONT_PASSWORD", "serve", "--addr", ":0")
	d.refuses("set WATTFRONT_NATS_TOKEN", "serve", "--addr", "127.0.0.1:0", "--nats-listen", "127.0.0.1:0")

	_, url := launchHub(t, d.db, "127.0.0.1:0")
	d.fails("Authorization Violation", "worker", "--nats", url)
}
