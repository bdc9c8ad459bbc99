package main

import (
	"testing"

	"github.com/chromedp/chromedp"
)

func TestBrowserKeepsSolveInSightAndTheFocusInPlace(t *testing.T) {
	t.Parallel()

	server, nats := launchHub(t, newDesk(t).db, "127.0.0.1:0")

	b := newBrowser(t)
	b.open(server.url + "/?case=invented-15")
	b.sees("#case-preview", "At most 3,556 MW of that is available")
	b.until(query("#solve") + ".getBoundingClientRect().bottom <= innerHeight")

	// Cancel has the focus when the run ends, and goes.
	server.must("POST /api/v1/runs", `{"case":"eed-6","solver":"exact","weights":3,"points":0}`)
	b.open(server.url + "/runs/1")
	b.do(chromedp.Focus("#cancel"))
	launch(t, "worker", "--nats", nats)
	b.until("document.activeElement.id === 'point'")

	b.click("#download summary")
	b.until(query("#download") + ".open")
	b.do(chromedp.Focus("#field-cut"))
	b.until("!" + query("#download") + ".open")

	b.fill("#field-cut", "12,5")
	b.sees("#cutting", "write it as 20 or 12.5")
}
