package main

import (
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/run"
)

// A tenth of a MW more at one bus, in one hour, is solved afresh and set against the margins there.
func TestTheBuiltInSystemsMarginsAreThoseOfMoreLoad(t *testing.T) {
	const hour, bus, more = 11, 3, 0.1

	d := newDesk(t)
	base := decode[run.Run](t, d.run("solve", "invented-15", "--objective", "cost", "--format", "json"))

	found := decode[margins.Point](t, d.run("margins", "1", "--format", "json"))
	contains(t, d.run("margins", "1"), "1 of 6 lines", "Moor → Vale", "Margins by hour")
	contains(t, d.run("show", "1"), "By fuel", "Downs battery", "one more MWh costs")
	contains(t, d.run("export", "1", "--format", "table"), "Command: wattfront solve invented-15", "no real system")
	d.refuses("there is no point 4", "margins", "1", "--point", "4")

	c := base.Case
	c.Demand.Hourly[hour] += more

	for k := range c.Network.Buses {
		c.Network.Buses[k].Load = dispatch.Series(found.Buses[k].Load)
	}

	c.Network.Buses[bus].Load[hour] += more

	raised := d.solved(caseFile(t, c), "--objective", "cost").Points[0]

	fleettest.Near(t, "the price", (raised.Cost-base.Points[0].Cost)/more, found.Buses[bus].Price[hour], 1e-3)
	fleettest.Near(t, "the marginal emission",
		(raised.Emission-base.Points[0].Emission)/more, found.Buses[bus].Emission[hour], 1e-3)
}

func TestBrowserSolvesTheBuiltInSystemAndFollowsItsMargins(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.open(url)
	b.follow(".ways a[href*=invented]")
	b.sees(".ways [aria-current]", "A realistic system")

	b.fewWeights()
	b.fill("#field-evaluations", "1000")
	b.follow("#solve")

	b.sees("#selection", "Output by fuel and hour")
	b.sees("#prices", "the least carbon price at which")

	for _, chart := range []string{"dispatch", "storage-0", "prices-0", "prices-1"} {
		b.drawn(chart)
	}

	b.accessible()

	b.click("[data-point='0']")
	b.sees("#prices", "Prices count emission at 0")
	b.sees("#limits", "Moor → Vale")
	b.until("location.search === '?point=0'")
}

func TestBrowserKeepsTheChosenBusAsTheSelectionMoves(t *testing.T) {
	t.Parallel()

	c := withSpurs(10, "Village", 100)

	d := newDesk(t)
	d.run("solve", caseFile(t, c), "--weights", "2", "--points", "0")

	url, _ := d.serve()
	b := newBrowser(t)
	b.open(url + "/runs/1?point=1")
	b.sees("#prices", "Also show one bus")

	b.fill("#bus", "Village 7")
	b.sees("#margins-by-hour", "Bus Village 7")
	b.accessible()

	b.click("[data-point='0']")
	b.sees("#prices", "Prices count emission at 0")
	b.sees("#margins-by-hour", "Bus Village 7")
}

func caseFile(t *testing.T, c *dispatch.Case) string {
	t.Helper()

	file, err := export.RenderCase(c, "json")
	if err != nil {
		t.Fatal(err)
	}

	return writeFile(t, "case.json", string(file.Content))
}
