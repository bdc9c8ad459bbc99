package web_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/web"
)

func wantStatus(t *testing.T, w *httptest.ResponseRecorder, status int, text string) {
	t.Helper()
	if w.Code != status || !strings.Contains(w.Body.String()+w.Header().Get("Location"), text) {
		t.Errorf("got %d %.300s; want %d with %q", w.Code, w.Body, status, text)
	}
}

func TestLoopbackAnswersOnlyToItsOwnNames(t *testing.T) {
	s := newSite(t)
	statuses := map[string]int{
		"localhost:8080":        200,
		"127.0.0.1:1":           200,
		"[::1]:80":              200,
		"example.com":           403,
		"localhost.example.com": 403,
		"127.0.0.1.example.com": 403,
	}

	for host, want := range statuses {
		w := httptest.NewRecorder()
		r := httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+host+"/api/v1/runs", nil)

		s.handler.ServeHTTP(w, r)
		wantStatus(t, w, want, "")
	}
}

func TestAPasswordGuardsEveryRoute(t *testing.T) {
	s := newSite(t)
	s.handler = web.New(s.app, web.Access{Password: "open sesame"})

	open := []string{"GET /healthz", "GET /login", "GET /static/*"}

	for _, route := range routes(s) {
		w := s.send(route, "")
		isGuarded := w.Code == 401 || strings.HasPrefix(w.Header().Get("Location"), "/login")

		if !isGuarded && !slices.Contains(open, route) {
			t.Errorf("%s answers %d to a stranger", route, w.Code)
		}
	}

	wantStatus(t, s.send("GET /api/v1/runs", "", "Authorization", "Bearer open sesame"), 200, "[]")
	wantStatus(t, s.send("GET /runs?sort=cost", ""), 303, "/login?next=%2Fruns%3Fsort%3Dcost")

	for _, elsewhere := range []string{"//example.com", "https://example.com", `/\example.com`, "/\t/example.com"} {
		w := s.send("POST /login", "password=open+sesame&next="+url.QueryEscape(elsewhere))
		if to := w.Header().Get("Location"); to != "/" {
			t.Errorf("a login leads to %q", to)
		}
	}

	cookie := logIn(s, "open sesame")
	wantStatus(t, s.send("GET /runs", "", "Cookie", cookie), 200, "Log out")
	wantStatus(t, s.send("GET /runs", "", "Cookie", cookie+"A"), 303, "/login")
}

// logIn returns the cookie of a new login.
func logIn(s site, password string) string {
	answer := s.send("POST /login", "password="+url.QueryEscape(password))
	cookie, _, _ := strings.Cut(answer.Header().Get("Set-Cookie"), ";")

	return cookie
}

func TestLoggingOutEndsThatLoginAlone(t *testing.T) {
	s := newSite(t)
	s.handler = web.New(s.app, web.Access{Password: "right"})

	leaving := logIn(s, "right")
	staying := logIn(s, "right")

	w := s.send("POST /logout", "", "Cookie", leaving)
	wantStatus(t, w, 303, "/login")

	if removal := w.Header().Get("Set-Cookie"); !strings.Contains(removal, "Max-Age=0") {
		t.Errorf("the browser is told %q", removal)
	}

	wantStatus(t, s.send("GET /runs", "", "Cookie", leaving), 303, "/login")
	wantStatus(t, s.send("GET /api/v1/runs", "", "Cookie", leaving), 401, "password")
	wantStatus(t, s.send("GET /runs", "", "Cookie", staying), 200, "Log out")
}

func TestHeadAnswersAsGetDoesWithNoBody(t *testing.T) {
	server := httptest.NewServer(web.New(newSite(t).app, web.Access{Password: "right"}))
	defer server.Close()

	statuses := map[string]int{"/healthz": 200, "/static/app.js": 200, "/login": 200, "/api/v1/runs": 401}

	for path, want := range statuses {
		response, err := server.Client().Head(server.URL + path)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()

		body, err := io.ReadAll(response.Body)
		if response.StatusCode != want || len(body) > 0 || err != nil {
			t.Errorf("HEAD %s: status %d, %d bytes, %v", path, response.StatusCode, len(body), err)
		}
	}
}

func TestWrongPasswordsAreThrottled(t *testing.T) {
	for _, proxied := range []bool{false, true} {
		s := newSite(t)
		s.handler = web.New(s.app, web.Access{Password: "right", Proxied: proxied})

		for range 5 {
			w := s.send("POST /login", "password=wrong", "X-Forwarded-For", "192.0.2.7")
			wantStatus(t, w, 401, "not the password")
		}

		w := s.send("GET /api/v1/runs", "", "Authorization", "Bearer right", "X-Forwarded-For", "192.0.2.8, 192.0.2.7")
		wantStatus(t, w, 429, "limit is 5")

		other := s.send("POST /login", "password=right", "X-Forwarded-For", "192.0.2.8")
		if (other.Code == 303) != proxied {
			t.Errorf("proxied %v: another address gets %d", proxied, other.Code)
		}
	}
}

func TestTheQueueAndOneRequestsWorkAreBounded(t *testing.T) {
	const (
		hugeRun   = `{"case":"eed-40","evaluations":1000000000000}`
		hugeStudy = `{"case":"eed-40","solvers":["bsa"],"seeds":1000,"evaluations":100000000}`
		small     = `{"case":"valve-3"}`
	)

	s := siteOf(t, &team{lanes: idle}, true)
	wantStatus(t, s.send("POST /api/v1/runs", hugeRun), 422, "limit for one request is 1e+12")
	wantStatus(t, s.send("POST /api/v1/studies", hugeStudy), 422, "limit")

	for range 200 {
		wantStatus(t, s.send("POST /api/v1/runs", small), 202, "id")
	}

	wantStatus(t, s.send("POST /api/v1/runs", small), 429, "limit is 200")
}
