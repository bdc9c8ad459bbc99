package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

func TestThePapersDayMethodsStandSideBySide(t *testing.T) {
	d := newDesk(t)
	d.run("solve", "commit-10", "--solvers", "ed,uc,uced", "--objective", "cost", "--as-published")
	contains(t, d.run("compare", "1", "2", "3"), "Fuel ($)", "2,530")
	contains(t, d.run("export", "3", "--format", "html"), "Hour by hour",
		"A grid of units by hours", "2 units on and 8 off")
	d.refuses("ramp limits between the hours", "solve", "ramp-5", "--solver", "uced")
	d.refuses("Hour 2: demand is 2,000 MW", "solve", "commit-10", "--profile", writeFile(t, "load.csv", "700\n2000\n"))
}

func TestRefereeAcceptsEveryDayMethod(t *testing.T) {
	fleettest.Referee(t)

	d := newDesk(t)

	for _, pair := range [][2]string{
		{"commit-10", "day"},
		{"commit-10", "ed"},
		{"commit-10", "uc"},
		{"commit-10", "uced"},
		{"ramp-5", "day"},
		{"ramp-10", "day"},
		{"ramp-5", "bsa"},
	} {
		referee(t, d.run("solve", pair[0], "--solver", pair[1], "--weights", "3", "--points", "0",
			"--evaluations", "1000", "--format", "json"))
	}
}

func TestHardSmallDaysAreSolvedAndProven(t *testing.T) {
	d := newDesk(t)
	t.Chdir("testdata/days")

	for _, test := range []struct {
		args           string
		cost, emission float64
	}{
		{args: "cap-misses-optimum.json --max-emission 2228.13", cost: 78745.04},
		{args: "compromise.json --max-emission 4713.935", cost: 92371.85},
		{args: "budget-gap.json --max-cost 8000", emission: 160},
		{args: "emission-gap-small.json --objective emission", emission: 782.273},
		{args: "emission-gap-huge.json --objective emission", emission: 20379.401},
	} {
		p := d.solved(strings.Fields(test.args)...).Points[0]

		if test.cost != 0 {
			fleettest.Near(t, test.args, p.Cost, test.cost, 1e-6)
		} else {
			fleettest.Near(t, test.args, p.Emission, test.emission, 1e-6)
		}

		if p.Gap == nil || *p.Gap > pareto.ProvenGap {
			t.Errorf("%s: the plan is not proven", test.args)
		}
	}
}

func TestEachPointOfASmallDaysFrontIsAsGoodAsItsCapAskedAlone(t *testing.T) {
	d := newDesk(t)

	const path = "testdata/days/compromise.json"

	for _, p := range d.solved(path, "--weights", "5", "--points", "9").Points {
		alone := d.solved(path, "--max-emission", fmt.Sprint(p.Emission*(1+1e-9)))
		fleettest.Near(t, fmt.Sprint("the cost at ", p.Emission), p.Cost, alone.Points[0].Cost, 1e-6)
	}
}

func TestABudgetOfExactlyTheLeastCostIsMet(t *testing.T) {
	d := newDesk(t)

	const path = "testdata/days/linear-30x24.json"

	cheapest := d.solved(path, "--objective", "cost").Points[0]
	fleettest.Near(t, "the least cost", cheapest.Cost, 3840396.90, 1e-8)
	withinBudget := d.solved(path, "--max-cost", fmt.Sprint(cheapest.Cost)).Points[0]
	fleettest.Near(t, "the cost", withinBudget.Cost, cheapest.Cost, 1e-9)
}

// Only a solve can tell that these limits are too low, and the validation of a request takes none.
func TestALimitJustOutOfReachFailsItsRunWithTheLeastPossible(t *testing.T) {
	server := launchServer(t, filepath.Join(t.TempDir(), "test.db"))

	for body, want := range map[string]string{
		`{"case":"eed-40","max_emission":176000}`: "least possible emission is 176,682.27",
		`{"case":"commit-10","max_cost":563000}`:  "least possible cost is 563,937.69",
	} {
		accepted := decode[run.Run](t, server.must("POST /api/v1/runs", body))

		r := server.ended(accepted.ID)
		if r.Status != run.Failed || !r.Error.Input {
			t.Fatalf("%s: the run is %s", body, r.Status)
		}

		contains(t, r.Error.Reason, want)
	}

	server.must("POST /api/v1/studies", `{"case":"eed-40","max_emission":176000,"solvers":["bsa"],"seeds":1}`)
	server.ended(3)
	server.ended(4)
	contains(t, server.must("GET /studies/1", ""), "least possible emission is 176,682.27")

	d := newDesk(t)
	d.refuses("least possible cost is 563,937.69", "solve", "commit-10", "--max-cost", "563000")
	d.refuses("least possible cost is 63,975.779", "solve", "eed-6", "--demand", "1200", "--max-cost", "5")
	d.refuses("least possible emission is 176,682.27", "study", "eed-40", "--max-emission", "176000", "--seeds", "2")
}

func TestBrowserWarnsOfALongRunAndGivesItsTimeLeft(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.open(url + "/?case=eed-40")
	b.click("#expert summary")

	b.fill("#field-evaluations", "1000000000")
	b.sees("#long-wait", "With 40 units, this takes about")

	// Each of these solves is soon over, and there are many.
	b.fill("#field-evaluations", "1000000")
	b.fill("#field-weights", "501")
	b.follow("#solve")
	b.sees("main", " left")
	b.click("#cancel")
	b.sees("main", "This run was cancelled")
}

func TestBrowserPlansADayOfRTS(t *testing.T) {
	t.Parallel()

	b := importRTS(t)
	b.fill("#field-period", "day")
	b.click("#profile-file summary")
	b.do(chromedp.SetUploadFiles("#field-file", []string{publicFile(t, "rts-gmlc/DAY_AHEAD_regional_Load.csv")}))
	b.sees("#profile-preview", "366 days")
	b.fill("#field-date", "15 July 2020")
	b.sees("#run-form", "sum of columns 1, 2, 3")
	b.drawn("profile")
	b.fewWeights()
	b.fill("#field-evaluations", "1000")
	b.follow("#solve")
	b.sees("#grounds", "compromise")
	b.drawn("plan-1")
	b.sees("#selection", "7,272.4")
	b.accessible()
}
