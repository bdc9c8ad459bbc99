package main

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/wattfront/wattfront/internal/run"
)

func TestAPlanningSessionFromTheCommandLine(t *testing.T) {
	d := newDesk(t)
	d.run("session", "create", "Winter", "--notes", "cold")

	first := decode[run.Run](t,
		d.run("solve", "eed-6", "--evaluations", "1000", "--demand", "1000", "--session", "Winter", "--format", "json"))
	again := decode[run.Run](t, d.run("repeat", "1", "--format", "json"))

	if !reflect.DeepEqual(again.Points, first.Points) {
		t.Error("a repeat gave other points")
	}

	d.run("what-if", "1", "--solver", "exact", "--out", "G1", "--scale-cost", "G2=1.5", "--demands", "800,900")
	contains(t, d.run("compare", "1", "4"), "out of service", "G2 cost_linear", "not ranked")
	contains(t, d.run("decide", "4", "--rule", "fuzzy", "--reason", "fits the permit"), "fits the permit")
	d.run("edit", "4", "--name", "Outage")
	d.run("delete", "2", "3")
	d.run("restore", "3")

	list := decode[[]run.Summary](t, d.run("runs", "--session", "Winter", "--format", "json"))
	if len(list) != 3 || list[0].Name != "Outage" {
		t.Errorf("the session lists %+v", list)
	}

	contains(t, d.run("session", "show", "Winter"), "cold", "The decision is point", "of “Outage”")
	d.refuses("choose 2 to 8", "compare", "1")
	d.refuses("not a format", "export", "1", "--format", "doc")

	path := filepath.Join(t.TempDir(), "run.json")
	other := newDesk(t)
	d.run("export", "4", "-o", path)
	other.run("import", path)

	want := decode[run.Run](t, d.run("show", "4", "--format", "json"))
	got := decode[run.Run](t, other.run("show", "1", "--format", "json"))
	got.ID = want.ID
	if !reflect.DeepEqual(got, want) {
		t.Error("the imported run is not the exported one")
	}
}

func TestBrowserPlansComparesDecidesAndDownloads(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.open(url + "/?case=eed-6")
	b.fill("#field-demand", "1000")
	b.click("#labels summary")
	b.fill("#field-session", "Łaziska ⚡")
	b.follow("#solve")
	b.sees("#grounds", "best compromise")

	b.follow("#what-if")
	b.until(query("#field-demand") + ".value === '1000'")
	b.addChange("out", 0)
	b.addChange("derate", 1)
	b.fill("#change-unit-1", "G5")
	b.until(query("#change-unit-1 option[selected]") + ".value === 'G5'")
	b.fill("#change-value-1", "5")
	b.follow("#solve")
	b.sees(".change .fault", "between 125 and 325 MW")
	b.accessible()
	b.fill("#change-value-1", "300")
	b.fill("#field-name", "</script> =1+1")
	b.fill("#field-demand", "950 1,000")
	b.follow("#solve")
	b.sees("#finding", "“</script> =1+1 at 950 MW” costs")

	b.open(url + "/runs")
	b.fill("#field-search", "1,000")
	b.until("document.querySelectorAll('#run-list tbody tr').length === 1")
	b.open(url + "/runs?tick=1")
	b.click("input[name=runs][value='3']")
	b.accessible()
	b.follow("#compare")
	b.until("location.search === '?runs=1,3'")
	b.sees("main", "G5 pmax")
	b.drawn("standings-0")
	b.accessible()

	b.follow("#standings a[href^='/runs/3']")
	b.click("#rules summary")
	b.click(".chip[title^='The sharpest']")
	b.until("location.search === '?point=' + " + query(".chip[title^='The sharpest']") + ".dataset.point")
	b.click("#deciding summary")
	b.fill("#field-reason", "The next cut is too dear.")
	b.follow("#decide button")
	b.sees("#decision", "The next cut is too dear.")
	b.until(query(".chip[title^='The sharpest'][aria-current]"))
	b.accessible()

	b.follow("#to-session")
	b.sees("#decisions", "of “</script> =1+1 at 1,000 MW”")
	b.accessible()
	b.download("pdf", "session-Łaziska.pdf", "%%EOF\n")

	b.open(url + "/runs/2")
	b.click("#more summary")
	b.follow("#more button.danger")
	b.until("!" + query("a[href='/runs/2']"))
	b.follow("#undo")
	b.until(query("a[href='/runs/2']"))
}
