package main

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// proxy stands in front of a server. A test can make it answer by itself, as one does while its server restarts.
type proxy struct {
	url     string
	instead atomic.Pointer[http.HandlerFunc]
	forward http.Handler
}

func newProxy(t *testing.T, target string) *proxy {
	address, err := url.Parse(target)
	check(t, err)

	forward := httputil.NewSingleHostReverseProxy(address)
	forward.ErrorHandler = func(w http.ResponseWriter, r *http.Request, _ error) { badGateway(w, r) }

	p := &proxy{forward: forward}

	server := httptest.NewServer(p)
	t.Cleanup(server.Close)
	p.url = server.URL

	return p
}

func (p *proxy) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if instead := p.instead.Load(); instead != nil {
		(*instead)(w, r)
	} else {
		p.forward.ServeHTTP(w, r)
	}
}

func (p *proxy) answer(handler http.HandlerFunc) { p.instead.Store(&handler) }

func (p *proxy) mend() { p.instead.Store(nil) }

func badGateway(w http.ResponseWriter, _ *http.Request) {
	http.Error(w, "<h1>Bad gateway</h1>", http.StatusBadGateway)
}

// underRepair is a proxy's own page, with a status that says that all is well.
func underRepair(w http.ResponseWriter, _ *http.Request) {
	_, _ = w.Write([]byte("<h1>Back soon</h1>"))
}

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

const troubleGoes = "document.querySelector('#trouble').hidden"

func TestBrowserWaitsThroughAnOutageOnEveryPageThatPolls(t *testing.T) {
	t.Parallel()

	// With no worker yet, each page waits for as long as the test likes.
	server, nats := launchHub(t, newDesk(t).db, "127.0.0.1:0")
	server.must("POST /api/v1/studies", `{"case":"valve-3","solvers":["bsa"],"seeds":1,"evaluations":100}`)
	server.must("POST /api/v1/runs", `{"case":"eed-6","solver":"exact","weights":3,"demands":[900,1000]}`)

	pages := []struct {
		path, atTheEnd string
		outage         http.HandlerFunc
	}{
		{"/studies/1", "#finding", badGateway},
		{"/runs/3", "#headline", hangUp},
		{"/compare?runs=3,4", "#aiming", underRepair},
	}

	var browsers []browser

	for _, page := range pages {
		front := newProxy(t, server.url)

		b := newBrowser(t)
		b.allowFailedRequests()
		b.open(front.url + page.path)
		b.sees("#hold-up", "No worker is connected")

		front.answer(page.outage)
		b.sees("#trouble", "The server is not answering")
		b.sees("#hold-up", "No worker is connected")
		front.mend()

		browsers = append(browsers, b)
	}

	launch(t, "worker", "--nats", nats)

	for k, b := range browsers {
		b.until(query(pages[k].atTheEnd) + " && " + troubleGoes)
	}
}

func TestBrowserSaysWhatBecameOfAnUpload(t *testing.T) {
	t.Parallel()

	address, _ := newDesk(t).serve()
	front := newProxy(t, address)
	file := writeFile(t, "fleet.csv", "name,pmax,cost_linear,emis_linear,demand_mw\nMill,100,20,0.5,50\n")

	b := newBrowser(t)
	b.allowFailedRequests()
	b.open(front.url + "/import")

	// The page sets no time limit on a request, and its clock is made to run fast.
	b.until("htmx.config.defaultTimeout === 0")
	evaluate[bool](b, `{ const wait = setTimeout; window.setTimeout = (then, ms) => wait(then, ms / 20); true }`)

	// The server is away, and then slow. The file is sent again without the user's help.
	front.answer(badGateway)
	b.do(chromedp.SetUploadFiles("#file", []string{file}))
	b.sees("#trouble", "The server is not answering")

	mayPass := make(chan struct{})

	front.answer(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			<-mayPass
		}

		front.forward.ServeHTTP(w, r)
	})
	b.sees("#trouble", "Still uploading")
	close(mayPass)
	b.sees("#outcome", "Mill")
	b.until(troubleGoes)

	// A proxy refuses the upload. The preview stays.
	front.answer(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			http.Error(w, "Too large", http.StatusRequestEntityTooLarge)
		} else {
			front.forward.ServeHTTP(w, r)
		}
	})
	b.click("#save")
	b.sees("#trouble", "refused the upload as too large")
	b.sees("#outcome", "Mill")

	// The file is saved again, as a spreadsheet does, and the browser will no longer read it.
	front.mend()
	check(t, os.WriteFile(file, []byte(strings.Repeat("changed\n", 20)), 0o600))
	check(t, os.Chtimes(file, time.Time{}, time.Now().Add(time.Hour)))
	b.click("#save")
	b.sees("#trouble", "fleet.csv has changed since it was chosen")
}

func TestBrowserKeepsAFormThatTheServerFailsOn(t *testing.T) {
	t.Parallel()

	d := newDesk(t)
	d.run("import", writeFile(t, "fleet.csv", "pmax,cost_linear,demand_mw\n100,20,50\n"), "--cost-only", "--name", "Mine")

	address, _ := d.serve()

	b := newBrowser(t)
	b.allowFailedRequests()
	b.open(address)
	b.fill("#field-demand", "9999")

	d.run("cases", "delete", "Mine")
	b.fill("#field-case", "Mine")
	b.sees("#trouble", `Case "Mine" was not found`)
	b.until(query("#field-demand") + ".value === '9999'")
	b.accessible()

	b.fill("#field-case", "eed-6")
	b.until(troubleGoes)
}
