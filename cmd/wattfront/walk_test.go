package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/wattfront/wattfront/internal/present"
)

// download saves a file from the page's menu, and returns it once it ends as it should.
func (b browser) download(format, name, ending string) string {
	b.t.Helper()

	folder := b.t.TempDir()
	allow := cdpbrowser.SetDownloadBehaviorParams{
		Behavior:         "allow",
		DownloadPath:     folder,
		BrowserContextID: chromedp.FromContext(b.ctx).BrowserContextID,
	}

	_, err := chromedp.CallBrowser(b.ctx, cdpbrowser.SetDownloadBehavior, allow)
	check(b.t, err)

	b.click("#download summary")
	b.click("#download div > a[href$=" + format + "]")

	for ; b.ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
		if file, _ := os.ReadFile(filepath.Join(folder, name)); strings.HasSuffix(string(file), ending) {
			return string(file)
		}
	}

	b.t.Fatal(name, "was not downloaded")

	return ""
}

func (b browser) resize(width, height int64) {
	b.t.Helper()
	b.do(chromedp.EmulateViewport(width, height))
}

// inSight fails the test unless every element that a selector finds lies within the window's width,
// and within so much of the page's height.
func (b browser) inSight(height int, selectors ...string) {
	b.t.Helper()

	for _, selector := range selectors {
		script := fmt.Sprintf(`(all => all.length > 0 && all.every(r => r.left >= 0 && r.right <= innerWidth &&
			r.bottom + scrollY <= %d))([...document.querySelectorAll(%s)].map(e => e.getBoundingClientRect()))`,
			height, quote(selector))

		if !evaluate[bool](b, script) {
			b.t.Errorf("%s is out of sight", selector)
		}
	}
}

// rows returns the first cells of a table's rows, with bars between them.
func (b browser) rows(selector string, cells int) []string {
	b.t.Helper()

	return evaluate[[]string](b, fmt.Sprintf(
		`[...document.querySelectorAll(%s)].map(r => [...r.cells].slice(0, %d).map(c => c.textContent.trim()).join("|"))`,
		quote(selector+" tbody tr"), cells))
}

// addChange picks a kind of what-if from the menu, and waits for its row.
func (b browser) addChange(kind string, row int) {
	b.t.Helper()
	b.fill("#change-new", kind)
	b.until(query(fmt.Sprint("#change-", row)) + "?.contains(document.activeElement)")
}

func (b browser) solveAs(name string) {
	b.t.Helper()
	b.fill("#field-name", name)
	b.follow("#solve")
	b.sees("h1", name)
	b.until(query("#finding"))
}

func pagesOf(pdf string) int { return len(regexp.MustCompile(`/Type /Page\b`).FindAllString(pdf, -1)) }

// handRow is a scenario's name, rank, cost and extra cost.
func handRow(name string, rank int, cost float64) string {
	extra := cost - handBaseline.cost()

	return fmt.Sprintf("%s|%d|%s|+%s (%s)",
		name, rank, present.Fixed(cost, 0), present.Fixed(extra, 0), present.Percent(extra/handBaseline.cost()))
}

func TestBrowserDoesAPlannersWholeJob(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.resize(1440, 900)

	importAndCut(b, url)
	tryScenarios(b)
	rankScenarios(b)
	decideAndExport(b)
}

func importAndCut(b browser, url string) {
	b.open(url + "/import")
	b.upload("#file", "../planner/utility.tsv")
	b.until(query("#field-demand"))
	b.fill("#field-demand", "1600")
	b.sees("#check", "1,600")
	b.follow("#save")

	b.open(url + "/?case=utility")
	b.click("#labels summary")
	b.fill("#field-session", "Permit")
	b.solveAs("Today")
	b.sees("#grounds", "The best compromise costs")

	b.fill("#field-cut", "40")
	b.sees("#cutting .fault", "the deepest possible is 24.68%")

	extra := handCut.cost() - handBaseline.cost()
	saved := handBaseline.tonnes() - handTarget

	b.fill("#field-cut", "20")
	b.sees("#finding", fmt.Sprintf("Cutting CO2 by 20%% costs %s $/h more (%s): %s $ a tonne.",
		present.Fixed(extra, 0), present.Percent(extra/handBaseline.cost()), present.Digits(extra/saved, 3)))
	b.sees("#gap", "proven optimal")
	b.sees("#panel", present.Readable(handTarget)+" t/h")
	b.sees("#panel", "Next tonne"+present.Digits(priceOfSwap(coal1, peaker), 3)+" $/t")
	b.until("location.search === '?cut=20'")

	coal := present.Fixed(handCut[coal1]+handCut[coal2]-800, 0)
	moves := b.rows("#moves", 3)

	if !slices.Contains(moves, "Coal||"+coal) || !slices.Contains(moves, "Harbor CCGT||+310") {
		b.t.Errorf("what moves is %q", moves)
	}

	b.drawn("front")
	b.inSight(900, "#finding", "[data-chart=front]", "#panel", "#point", "#field-cut", "#deciding summary")
	b.accessible()

	contains(b.t, b.download("html", "run-1-Today.html", "</html>\n"), "Cutting CO2 by 20% costs")
}

func tryScenarios(b browser) {
	b.follow("#to-session")
	b.fill("#field-cut", "20")
	b.follow("#apply")

	b.follow("#what-if")
	b.addChange("price", 0)
	b.fill("#change-unit-0", "Gas")
	b.sees("#change-0", "It is 4.2 now")
	b.fill("#change-value-0", "50%")
	b.follow("#solve")
	b.sees("#change-0 .fault", "+50% raises it")
	b.accessible()
	b.fill("#change-value-0", "+50%")
	b.solveAs("Dear gas")

	// The form keeps the run's change, until that is removed.
	b.follow("#what-if")
	b.click("#change-0 .remove")
	b.until("!" + query("#change-0"))
	b.addChange("out", 0)
	b.fill("#change-unit-0", "Big Creek Coal 2")
	b.until(query("#change-unit-0 option[selected]") + ".value === 'Big Creek Coal 2'")
	b.solveAs("Retire")

	b.follow("#what-if")
	b.addChange("plant", 1)
	b.fill("#field-change_1_name", "Bayside")
	b.fill("#field-change_1_fuel", "gas")
	b.fill("#field-change_1_mw", "400")
	b.fill("#field-change_1_heat_rate", "6.4")
	b.fill("#field-change_1_cost", "2.5")
	b.accessible()
	b.solveAs("Retire and build")
	b.sees("#in-session", "Against the session's baseline, “Today”")
}

func rankScenarios(b browser) {
	want := []string{
		"Baseline||" + present.Fixed(handBaseline.cost(), 0) + "|",
		handRow("Retire and build", 1, handBuilt.cost()),
		handRow("Retire", 2, handRetired.cost()),
		handRow("Today", 3, handCut.cost()),
		handRow("Dear gas", 4, handDearGas),
	}

	isRanked := func() {
		b.sees("#finding", "“Retire and build” costs least")

		if got := b.rows("#standings", 4); !slices.Equal(got, want) {
			b.t.Errorf("the standings are %q, want %q", got, want)
		}

		b.drawn("standings-0")
		b.drawn("standings-1")
		b.accessible()
	}

	b.follow("#to-session")
	isRanked()

	b.resize(390, 844)
	b.inSight(1e5, "#standings td")
	b.resize(1440, 900)

	evaluate[int](b, `[...document.querySelectorAll("input[name=runs]")].map(box => box.click()).length`)
	b.follow("#compare")
	isRanked()

	b.fill("#field-cut", "30")
	b.follow("#apply")
	b.sees("#finding", "“Today”, “Dear gas” and “Retire” cannot reach the target.")
	b.fill("#field-cut", "20")
	b.follow("#apply")
	isRanked()
}

func decideAndExport(b browser) {
	const reason = "It meets the permit for least."

	b.follow("#standings tbody a")
	b.sees("#finding", "At the session's target, this plan costs 286.4 $/h more")
	b.sees("#in-session", "It meets the session's target")
	b.click("#deciding summary")
	b.fill("#field-reason", reason)
	b.follow("#decide button")
	b.sees("#decision", "the plan for the session's target, at "+present.Readable(handBuilt.cost())+" $/h")
	b.accessible()

	b.follow("#to-session")
	b.sees("#decisions", "The decision is “Retire and build” at the target")

	if pages := pagesOf(b.download("pdf", "session-Permit.pdf", "%%EOF\n")); pages < 2 || pages > 5 {
		b.t.Errorf("the report has %d pages", pages)
	}

	contains(b.t, b.download("html", "session-Permit.html", "</html>\n"),
		"What does it cost to cut CO2 by 20%", reason, present.Fixed(handBuilt.cost(), 0), present.Fixed(handDearGas, 0))
}

func TestBrowserGoesBackToTheCaseThatWasSolved(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)

	b.open(url)
	b.fill("#field-case", "eed-6")
	b.until(query("#field-demand") + ".value === '1200'")
	b.follow("#solve")
	b.until(query("#finding"))

	b.leaveBy("history.back()")
	b.sees("#case-preview p", "eed-6")
	b.until(query("#field-case") + ".value === 'eed-6' && " + query("#field-demand") + ".value === '1200'")

	// A page that is not kept in memory is fetched again.
	b.leaveBy("window.leaving = true; location.reload()")
	b.until("!window.leaving")
	b.sees("#case-preview p", "eed-6")
	b.until(query("#field-case") + ".value === 'eed-6' && " + query("#field-demand") + ".value === '1200'")
}

// labelsOn returns the labels that a chart has drawn.
func (b browser) labelsOn(chart string) []string {
	b.t.Helper()
	b.drawn(chart)

	return evaluate[[]string](b, `echarts.getInstanceByDom(`+query("[data-chart="+chart+"]")+`).getZr().storage
		.getDisplayList(true).filter(e => e.type === "tspan").map(e => e.style.text)`)
}

func TestBrowserShowsEveryNameWhole(t *testing.T) {
	t.Parallel()

	d := newDesk(t)
	d.run("import", utility, "--demand", "1600")
	d.run("solve", "utility", "--objective", "cost")
	d.run("solve", "testdata/planner/other-scripts.json")

	url, _ := d.serve()
	b := newBrowser(t)

	for _, width := range []int64{1440, 390} {
		b.resize(width, 900)
		b.open(url + "/runs/1")

		labels := strings.Join(strings.Fields(strings.Join(b.labelsOn("dispatch"), " ")), " ")
		contains(t, labels, "Big Creek Coal 1", "Big Creek Coal 2", "Riverside CCGT", "Harbor CCGT", "Eastgate Peaker")
	}

	b.open(url + "/runs/2")
	b.sees("#script-warning", "The HTML report shows them all")

	// This search has ended before its history begins, so its values differ only in their last digits.
	b.click("#search summary")

	labels := b.labelsOn("convergence")
	if len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels) {
		t.Errorf("the convergence chart repeats a label: %q", labels)
	}

	b.open(url + "/editor?case=utility")
	b.fill("input[data-key=name]", "Big Creek Generating Station, Coal Unit 1")
	b.until("(e => e.scrollWidth <= e.clientWidth)(" + query("input[data-key=name]") + ")")
}
