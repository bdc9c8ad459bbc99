package web_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/store"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

// site is the handler on an empty database, with its runner serving.
type site struct {
	t       *testing.T
	app     *app.App
	handler http.Handler
}

func newSite(t *testing.T) site {
	t.Helper()

	local := func(ctx context.Context, r *runner.Runner) { r.LocalLanes(ctx) }

	return siteOf(t, &team{lanes: local}, true)
}

// emptyDatabase is a file that has been migrated. Under the race detector a copy is much quicker than doing so again.
var emptyDatabase = sync.OnceValues(func() ([]byte, error) {
	folder, err := os.MkdirTemp("", "wattfront")
	if err != nil {
		return nil, err
	}

	path := filepath.Join(folder, "empty.db")

	s, err := store.Open(context.Background(), path)
	if err == nil {
		err = s.Close()
	}

	file, unread := os.ReadFile(path)

	return file, errors.Join(err, unread, os.RemoveAll(folder))
})

func openEmpty(t *testing.T) *app.App {
	t.Helper()

	file, err := emptyDatabase()
	if err != nil {
		t.Fatal(err)
	}

	path := filepath.Join(t.TempDir(), "test.db")
	if err := os.WriteFile(path, file, 0o600); err != nil {
		t.Fatal(err)
	}

	a, err := app.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}

	return a
}

// send makes a request such as "GET /runs". Headers are names and values in turn.
func (s site) send(request, body string, headers ...string) *httptest.ResponseRecorder {
	method, path, _ := strings.Cut(request, " ")
	r := httptest.NewRequestWithContext(s.t.Context(), method, "http://localhost"+path, strings.NewReader(body))

	if !strings.HasPrefix(path, "/api/") {
		r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}

	for k := 0; k < len(headers); k += 2 {
		r.Header.Set(headers[k], headers[k+1])
	}

	w := httptest.NewRecorder()
	s.handler.ServeHTTP(w, r)

	return w
}

// exchange is a request, the status that it must get and text that must be in the answer.
type exchange struct {
	request, body string
	status        int
	want          string
}

func (s site) expect(exchanges ...exchange) {
	s.t.Helper()
	for _, e := range exchanges {
		w := s.send(e.request, e.body)
		if got := w.Header().Get("Location") + w.Body.String(); w.Code != e.status || !strings.Contains(got, e.want) {
			s.t.Errorf("%s %.200s: status %d, want %d and %q in:\n%.3000s", e.request, e.body, w.Code, e.status, e.want, got)
		}
	}
}

func get[T any](s site, path string) (value T) {
	s.t.Helper()
	w := s.send("GET "+path, "")
	if err := json.Unmarshal(w.Body.Bytes(), &value); err != nil || w.Code != http.StatusOK {
		s.t.Fatalf("GET %s: %d, %v: %.300s", path, w.Code, err, w.Body)
	}
	return value
}

// ended waits for a run to end.
func (s site) ended(id int) run.Run {
	s.t.Helper()

	for {
		// A large run is slow to read, and its status is not.
		status, err := s.app.Status(s.t.Context(), int64(id))
		if err != nil {
			s.t.Fatal(err)
		}

		if status.Ended() {
			return get[run.Run](s, fmt.Sprint("/api/v1/runs/", id))
		}

		time.Sleep(5 * time.Millisecond)
	}
}

const quick = `"weights":5,"evaluations":1000`

func TestARunThroughTheAPI(t *testing.T) {
	s := newSite(t)

	const request = `{"case":"eed-10","solver":"ecga","seed":3,"as-published":true,"params":{"population":40},` +
		quick + `}`

	s.expect(exchange{"POST /api/v1/runs", request, 202, `{"id":1}`})

	r := s.ended(1)
	if r.Status != run.Done || r.Solver != "ecga" || r.Seed != 3 || r.Evaluations != 5000 || len(r.Sweep) != 5 {
		t.Errorf("status %s, solver %s, seed %d, %d evaluations, %d weights",
			r.Status, r.Solver, r.Seed, r.Evaluations, len(r.Sweep))
	}

	s.expect(
		exchange{"GET /healthz", "", 200, "ok"},
		exchange{"GET /runs/1", "", 200, "eed-10 at 2,000 MW"},
		exchange{"GET /runs/1?point=0", "", 200, "It is the baseline"},
		exchange{"GET /runs/1?point=999", "", 200, "The best compromise costs"},
		exchange{"GET /api/v1/runs", "", 200, `"case":"eed-10"`},
		exchange{"POST /api/v1/runs/1/cancel", "", 200, `"status":"done"`},
		exchange{"GET /api/v1/cases/eed-6", "", 200, `"demand_mw":1200`},
		exchange{"GET /api/v1/solvers", "", 200, `"mixrate"`},
	)
}

func TestALongRunIsAnnouncedBeforeItStarts(t *testing.T) {
	const form = "case=eed-40&shown=eed-40&demand=10500&solver=bsa"

	newSite(t).expect(
		exchange{"POST /form/wait", form, 200, " hidden "},
		exchange{"POST /form/wait", form + "&evaluations=1000000000", 200, "With 40 units, this takes about"},
		exchange{"POST /api/v1/runs", `{"case":"eed-40","evaluations":100000000}`, 202, `"warning":"With 40 units`},
	)
}

func TestRefusalsNameTheField(t *testing.T) {
	newSite(t).expect(
		exchange{
			"POST /api/v1/runs", `{"case":"eed-40","demand":13000}`, 422, `"field":"demand","reason":"Demand is 13,000 MW`,
		},
		exchange{"POST /api/v1/runs", `{"case":"nowhere"}`, 422, `"field":"case"`},
		exchange{"POST /api/v1/runs", `{"case":"eed-6","sede":1}`, 422, `"field":"sede"`},
		exchange{"POST /api/v1/runs", `{"case":"eed-6","seed":"one"}`, 422, `"field":"seed"`},
		exchange{"POST /api/v1/runs", `{"case":"eed-6","weights":502}`, 422, `2 to 501`},
		exchange{
			"POST /api/v1/runs", `{"case":{"demand_mw":5,"units":[{"pmin":9,"pmax":8}]}}`,
			422, `"field":"case.units[0].pmin"`,
		},
		exchange{"POST /api/v1/runs", `{"case":`, 422, `not valid`},
		exchange{"POST /api/v1/runs", strings.Repeat(" ", 21<<20), 413, `20 MB`},
		exchange{"POST /api/v1/runs", `{"case":"eed-40","max_emission":100}`, 422, `emission is below 62,900 ton/h`},
		exchange{"POST /api/v1/runs", `{"case":"eed-40","max_emission":2e5,"carbon_price":1}`, 422, `one at a time`},
		exchange{
			"POST /runs", "case=eed-6&shown=eed-6&demand=1200&question=max_cost&max_cost=5", 422, `cost is below 60,500 $/h`,
		},
		exchange{"POST /runs", "case=eed-6&shown=eed-6&demand=lots", 422, `value="lots"`},
		exchange{
			"POST /runs", "case=eed-6&shown=eed-6&demand=900&solver=bsa&bsa.params.mixrate=7",
			422, `id="field-bsa.params.mixrate-note" role="alert"`,
		},
		exchange{"GET /runs/4", "", 404, "Run 4 was not found"},
		exchange{"GET /api/v1/runs/4", "", 404, `"reason"`},
		exchange{"GET /static/../server.go", "", 404, "no page"},
	)
}

func TestCrossSitePostsAreRefused(t *testing.T) {
	s := newSite(t)
	w := s.send("POST /api/v1/runs", `{"case":"eed-6"}`, "Sec-Fetch-Site", "cross-site")
	if w.Code != http.StatusForbidden ||
		!strings.HasPrefix(w.Header().Get("Content-Security-Policy"), "default-src 'self'") {
		t.Errorf("status %d, headers %v", w.Code, w.Header())
	}

	for use, want := range map[string]int{"image": http.StatusForbidden, "document": http.StatusNotFound} {
		if w := s.send("GET /runs/1?cut=5", "", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", use); w.Code != want {
			t.Errorf("a cut that is asked for as another site's %s gets %d", use, w.Code)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	s := newSite(t)
	const evil = `</script><img src=x>`

	const request = `{` + quick + `,"case":{"name":"` + evil + `","emission_unit":"` + evil + `","demand_mw":90,"units":[
		{"name":"` + evil + `","pmax":80,"cost_linear":1,"emis_quad":2},{"pmax":80,"cost_quad":2,"emis_linear":1}]}}`

	s.expect(exchange{"POST /api/v1/runs", request, 202, ""})
	s.ended(1)

	for _, path := range []string{"/", "/runs", "/runs/1"} {
		w := s.send("GET "+path, "")
		if w.Code != http.StatusOK || strings.Contains(w.Body.String(), "<img src=x") ||
			!strings.Contains(w.Body.String(), "&lt;img src=x") {
			t.Errorf("%s (%d) does not show the name as text", path, w.Code)
		}
	}
}
