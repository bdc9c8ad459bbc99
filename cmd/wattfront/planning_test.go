package main

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/wattfront/wattfront/internal/run"
)

func TestAPlanningSessionFromTheCommandLine(t *testing.T) {
	d := newDesk(t)
	d.run("session", "create", "Winter", "--notes", "cold")
	first := decode[run.Run](t, d.run("solve", "eed-6", "--evaluations", "1000", "--demand", "1000", "--session", "Winter", "--format", "json"))
	if again := decode[run.Run](t, d.run("repeat", "1", "--format", "json")); !reflect.DeepEqual(again.Points, first.Points) {
		t.Error("a repeat gave other points")
	}
	d.run("what-if", "1", "--solver", "exact", "--out", "G1", "--scale-cost", "G2=1.5", "--demands", "800,900")
	contains(t, d.run("compare", "1", "4"), "out of service", "G2 cost_linear", "not ranked")
	contains(t, d.run("decide", "4", "--rule", "fuzzy", "--reason", "fits the permit"), "fits the permit")
	d.run("edit", "4", "--name", "Outage")
	d.run("delete", "2", "3")
	d.run("restore", "3")
	if list := decode[[]run.Summary](t, d.run("runs", "--session", "Winter", "--format", "json")); len(list) != 3 || list[0].Name != "Outage" {
		t.Errorf("the session lists %+v", list)
	}
	contains(t, d.run("session", "show", "Winter"), "cold", "The latest decision is on Outage")
	d.refuses("choose 2 to 8", "compare", "1")
	d.refuses("not a format", "export", "1", "--format", "doc")

	path, other := filepath.Join(t.TempDir(), "run.json"), newDesk(t)
	d.run("export", "4", "-o", path)
	other.run("import", path)
	want, got := decode[run.Run](t, d.run("show", "4", "--format", "json")), decode[run.Run](t, other.run("show", "1", "--format", "json"))
	if got.ID = want.ID; !reflect.DeepEqual(got, want) {
		t.Error("the imported run is not the exported one")
	}
}

func TestBrowserPlansComparesDecidesAndDownloads(t *testing.T) {
	url, _ := newDesk(t).serve()
	b, downloads := newBrowser(t), t.TempDir()
	b.open(url + "/?case=eed-6")
	b.fill("#field-demand", "1000")
	b.click("#labels summary")
	b.fill("#field-session", "Łaziska ⚡")
	b.follow("#solve")
	b.sees("#finding", "best compromise")

	b.follow("#what-if")
	b.until(query("#field-demand") + ".value === '1000'")
	b.fill("#change-unit-0", "G1")
	b.fill("#change-unit-1", "G5")
	b.fill("#change-kind-1", "derate")
	b.fill("[id='field-changes[1]']", "5")
	b.follow("#solve")
	b.sees(".change .fault", "between 125 and 325 MW")
	b.accessible()
	b.fill("[id='field-changes[1]']", "300")
	b.fill("#field-name", "</script> =1+1")
	b.fill("#field-demand", "950 1,000")
	b.follow("#solve")
	b.sees("#finding", "Run 3's chosen plan costs")

	b.open(url + "/runs")
	b.fill("#field-search", "1,000")
	b.until("document.querySelectorAll('#run-list tbody tr').length === 1")
	b.open(url + "/runs?tick=1")
	b.click("input[name=runs][value='3']")
	b.accessible()
	b.follow("#compare")
	b.until("location.search === '?runs=1,3'")
	b.sees("main", "G5 pmax")
	b.drawn("figure-1-0")
	b.accessible()

	b.follow("main a[href='/runs/3']")
	b.click(".chip[title^='The sharpest']")
	b.sees("#selection h2", "Knee")
	b.click("#deciding summary")
	b.fill("#field-reason", "The next cut is too dear.")
	b.follow("#decide button")
	b.sees("#decision", "The next cut is too dear.")
	b.sees("#selection h2", "Knee, Decision")
	b.accessible()

	b.follow("a.badge")
	b.sees("#finding", "The latest decision is on </script> =1+1 at 1,000 MW")
	b.accessible()
	if _, err := chromedp.CallBrowser(b.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads}); err != nil {
		t.Fatal(err)
	}
	b.click("#download summary")
	b.click("#download a[href$=pdf]")
	for pdf := []byte(nil); !strings.HasSuffix(string(pdf), "%%EOF\n"); time.Sleep(50 * time.Millisecond) {
		if pdf, _ = os.ReadFile(filepath.Join(downloads, "session-Łaziska.pdf")); b.ctx.Err() != nil {
			t.Fatal("the report was not downloaded")
		}
	}

	b.open(url + "/runs/2")
	b.click("#more summary")
	b.follow("#more button.danger")
	b.until("!" + query("a[href='/runs/2']"))
	b.follow("#undo")
	b.until(query("a[href='/runs/2']"))
}
