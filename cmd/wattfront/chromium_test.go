package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/wattfront/wattfront/internal/fleettest"
)

//go:embed testdata/axe.min.js
var axeSource string

const waitLimit = 90 * time.Second

// browser is a Chromium tab. Any error on its console fails the test.
type browser struct {
	t   *testing.T
	ctx context.Context //nolint:containedctx // chromedp identifies a tab by its context
	// mayFail says that the test makes requests fail, which Chromium logs as errors.
	mayFail *atomic.Bool
}

func (b browser) allowFailedRequests() { b.mayFail.Store(true) }

func findChromium(t *testing.T) string {
	t.Helper()

	for _, name := range []string{os.Getenv("WATTFRONT_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}

	if fleettest.InCI() {
		t.Fatal("Chromium is missing, and CI=true requires the browser tests")
	}

	fleettest.Unavailable(t, "Chromium is missing: install it, or set WATTFRONT_CHROMIUM, to run the browser tests")

	return ""
}

// chromium is the one process that all browser tests share. The first of them starts it, and TestMain stops it.
var chromium struct {
	once sync.Once
	ctx  context.Context //nolint:containedctx // chromedp identifies a browser by its context
	err  error
	stop func()
}

// unusedFeatures take much of the browser's time, and no page sees them. Chromium ignores a name that it lacks.
var unusedFeatures = []string{
	// chromedp's own list, which this one replaces.
	"Translate", "BlinkGenPropertyTrees",
	// Each window would draw its address bar as a web page, in a process of its own.
	"InitialWebUI", "PreloadTopChromeWebUI", "WebUIReloadButton",
	"WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup",
	// A test stays on one site, so it needs no spare process, and none of these services.
	"SpareRendererForSitePerProcess", "AutofillServerCommunication", "MediaRouter", "OptimizationHints",
}

func startChromium(path string) {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.DisableGPU,
		chromedp.WindowSize(1440, 1000),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-features", strings.Join(unusedFeatures, ",")),
	)

	allocator, stopProcess := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)

	chromium.ctx = ctx
	chromium.err = chromedp.Do(ctx)
	chromium.stop = func() {
		closeTab()
		stopProcess()
	}
}

func stopChromium() {
	if chromium.stop != nil {
		chromium.stop()
	}
}

// newBrowser opens a tab that shares no cookies, storage or cache with any other.
func newBrowser(t *testing.T) browser {
	t.Helper()

	path := findChromium(t)
	chromium.once.Do(func() { startChromium(path) })
	check(t, chromium.err)

	limited, stopClock := context.WithTimeout(chromium.ctx, 6*time.Minute)
	ctx, closeTab := chromedp.NewContext(limited, chromedp.WithNewBrowserContext())
	messages := chromedp.Console(ctx)
	drained := make(chan struct{})
	mayFail := new(atomic.Bool)

	go func() {
		defer close(drained)

		for m, err := range messages {
			isExpected := mayFail.Load() && strings.Contains(m.Text, "Failed to load resource")

			if err == nil && isFault(m) && !isExpected {
				t.Errorf("console: %s", m)
			}
		}
	}()

	t.Cleanup(func() {
		closeTab()
		<-drained
		stopClock()
	})

	return browser{t, ctx, mayFail}
}

func isFault(m chromedp.ConsoleMessage) bool {
	isError := m.Type == chromedp.ConsoleError || m.Type == chromedp.ConsoleException

	// Chromium logs the 422 of a form that is rightly refused.
	isRefusal := strings.Contains(m.Text, "status of 422")

	return isError && !isRefusal
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func evaluate[T any](b browser, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatalf("%.200s: %v", script, err)
	}
	return value
}

func quote(text string) string {
	data, _ := json.Marshal(text)
	return string(data)
}

func query(selector string) string { return "document.querySelector(" + quote(selector) + ")" }

// until waits for a condition, across any navigation that is under way.
func (b browser) until(condition string) {
	b.t.Helper()

	const busy = "#run-form .htmx-request, .htmx-swapping, .htmx-settling, .htmx-added"

	script := "document.readyState === 'complete' && !" + query(busy) + " && !!(" + condition + ")"
	deadline := time.Now().Add(waitLimit)

	for time.Now().Before(deadline) && b.ctx.Err() == nil {
		if met, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](script)); err == nil && met {
			return
		}

		time.Sleep(25 * time.Millisecond)
	}

	page := evaluate[string](b, "location.href + document.body.innerText")
	b.t.Fatalf("timed out waiting for %s on:\n%.1500s", condition, page)
}

func (b browser) open(url string) {
	b.t.Helper()
	b.do(chromedp.Navigate(url))
}

func (b browser) sees(selector, text string) {
	b.t.Helper()
	b.until(query(selector) + "?.textContent.includes(" + quote(text) + ")")
}

// click presses the mouse on an element, as a user does.
func (b browser) click(selector string) {
	b.t.Helper()
	b.until(query(selector))

	at := evaluate[[2]float64](b, `{
		const element = `+query(selector)+`;
		element.scrollIntoView({block: "center"});

		const box = element.getBoundingClientRect();
		[box.x + box.width/2, box.y + box.height/2];
	}`)

	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

// follow clicks an element that leads to another page, and waits for that page.
func (b browser) follow(selector string) {
	b.t.Helper()
	b.until(query(selector))
	evaluate[bool](b, "window.leaving = true")
	b.click(selector)
	b.until("!window.leaving")
}

// leaveBy runs a script that leads to another page. On a busy machine the page may be gone before it answers.
func (b browser) leaveBy(script string) {
	b.t.Helper()

	_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](script+"; true"))
	if err != nil && !strings.Contains(err.Error(), "target navigated or closed") {
		b.t.Fatalf("%s: %v", script, err)
	}
}

// fill sets a field and fires the events that typing does.
func (b browser) fill(selector, value string) {
	b.t.Helper()
	b.until(query(selector))

	evaluate[bool](b, `{
		const field = `+query(selector)+`;
		field.value = `+quote(value)+`;
		["input", "change"].every(name => field.dispatchEvent(new Event(name, {bubbles: true})));
	}`)
}

// fewWeights asks the run form for a front of three points, which is soon solved.
func (b browser) fewWeights() {
	b.t.Helper()

	b.click("#expert summary")
	b.fill("#field-weights", "3")
	b.fill("#field-points", "0")
}

// drawn waits until a chart's canvas has ink on it.
func (b browser) drawn(chart string) {
	b.t.Helper()

	const hasInk = `(canvas => {
		if (!canvas) return false;

		const bytes = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
		let ink = 0;
		for (let k = 0; k < bytes.length && ink <= 5000; k++) ink += bytes[k] > 0;

		return ink > 5000;
	})`

	b.until(hasInk + "(" + query("[data-chart='"+chart+"'] canvas") + ")")
}

// accessible fails the test for each violation that axe finds on the page.
func (b browser) accessible() {
	b.t.Helper()
	b.until("true")

	if !evaluate[bool](b, "'axe' in window") {
		evaluate[bool](b, axeSource+"; true")
	}

	// Every rule is run. With resultTypes, axe does not go on to describe each element that passes.
	const violations = `axe.run({resultTypes: ["violations"]})
		.then(r => r.violations.map(v => location.pathname + ": " + v.id + ": " + v.nodes[0].html))`

	for _, violation := range evaluate[[]string](b, violations) {
		b.t.Errorf("axe: %s", violation)
	}
}
