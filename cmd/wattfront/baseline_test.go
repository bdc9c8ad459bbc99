package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

func utilityDesk(t *testing.T) desk {
	d := newDesk(t)
	d.run("import", utility, "--demand", "1600")

	return d
}

func TestEveryQuestionHasTheCheapestPlanAsItsBaseline(t *testing.T) {
	d := utilityDesk(t)

	for _, question := range []string{
		"--objective=both", "--objective=cost", "--objective=emission", "--cut=20",
		"--max-emission=2e6", "--max-tonnes=900", "--max-cost=44000", "--carbon-price=0.01", "--carbon-price-per-tonne=50",
	} {
		r := d.solved("utility", question)
		fleettest.Near(t, question+": cost", r.Baseline.Cost, handBaseline.cost(), 1e-3)
		fleettest.Near(t, question+": emission", r.Baseline.Emission*tonnesInPound, handBaseline.tonnes(), 1e-4)
	}
}

func TestACutIsTheSameInPercentInTonnesAndInPounds(t *testing.T) {
	d := utilityDesk(t)

	for _, question := range []string{
		"--cut=20%", fmt.Sprint("--max-tonnes=", handTarget), fmt.Sprint("--max-emission=", handTarget/tonnesInPound),
	} {
		fleettest.Near(t, question, d.solved("utility", question).Points[0].Cost, handCut.cost(), 1e-2)
	}

	contains(t, d.run("solve", "utility", "--cut", "20"),
		"Cutting CO2 by 20% costs 3,053 $/h more (7.2%): 15 $ a tonne.", "1,018.33 t/h", "-356.1")

	d.refuses("the deepest possible is 24.68%", "solve", "utility", "--cut", "25")
	d.refuses("from 0 to 100", "solve", "utility", "--cut", "-5")
	d.refuses("two questions", "solve", "utility", "--cut", "5", "--max-cost", "44000")
	d.refuses("no emission data", "solve", "valve-3", "--cut", "5")
	d.refuses("short, long or metric", "solve", "eed-40", "--carbon-price-per-tonne", "5")
	d.solved("utility", "--cut", "24.68")
}

// With wind and sun at their capacities the plants have 1,100 MW to give, and the dearer coal is at 270 MW.
func TestACutOfTheTableWithNoCapacityFactors(t *testing.T) {
	table, err := os.ReadFile(utility)
	check(t, err)

	var lines []string
	for line := range strings.Lines(string(table)) {
		lines = append(lines, line[:strings.LastIndex(line, "\t")])
	}

	file := writeFile(t, "fleet.tsv", strings.Join(lines, "\n"))

	contains(t, newDesk(t).run("solve", file, "--demand", "1600", "--cut", "20"),
		"Cutting CO2 by 20% costs 1,331 $/h more (4.2%): 7.46 $ a tonne.")
}

// A price makes every swap that costs less than it, and no other.
func TestACarbonPriceIsForATonne(t *testing.T) {
	d := utilityDesk(t)
	last := priceOfSwap(coal1, peaker)

	for price, want := range map[float64]float64{last - 0.1: 20, last + 0.1: 180} {
		r := d.solved("utility", "--carbon-price-per-tonne", fmt.Sprint(price))
		fleettest.Near(t, "the peaker's output", r.Points[0].Output.Rows[0][4], want, 1e-3)
	}

	_, _, log := d.try("", "solve", "utility", "--carbon-price", "50", "--no-save")
	contains(t, log, "50 $/lb is 110,231 $ a tonne")
}

// planSession makes runs 1 to 3 of the session Permit, with no target.
func planSession(t *testing.T) desk {
	d := utilityDesk(t)
	d.run("solve", "utility", "--session", "Permit", "--name", "Today")
	d.run("what-if", "1", "--fuel-price", "gas=6.3", "--name", "Dear gas", "--cut", "10")
	d.run("what-if", "1", "--retire", "Big Creek Coal 2", "--add", "plant,fuel=gas,mw=400,heat-rate=6.4,cost=2.5")

	return d
}

func (d desk) standings(args ...string) *compare.Standings {
	d.t.Helper()

	out := d.run(append([]string{"compare", "1", "2", "3", "--format", "json"}, args...)...)

	return decode[compare.Comparison](d.t, out).Standings
}

func TestScenariosAreRankedOnlyAtOneTarget(t *testing.T) {
	d := planSession(t)

	text := d.run("session", "show", "Permit")
	contains(t, text, "so they are not ranked", "Cut by 10%", "No decision is recorded yet")

	text += d.run("compare", "1", "2")
	if strings.Contains(text, "Chosen") || strings.Contains(text, "Hypervolume") {
		t.Errorf("a plan is called chosen, or one point has a hypervolume:\n%s", text)
	}

	d.run("session", "edit", "Permit", "--cut", "20")

	ranked := d.standings()
	for k, want := range []float64{handBuilt.cost(), handCut.cost(), handDearGas} {
		s := ranked.Scenarios[k]
		fleettest.Near(t, fmt.Sprint("the cost of rank ", s.Rank), s.Plan.Cost, want, 1e-2)
		fleettest.Near(t, "the extra cost", s.Plan.ExtraCost, want-handBaseline.cost(), 1e-2)
		fleettest.Near(t, "the tonnes saved", s.Plan.Saved, handBaseline.tonnes()-handTarget, 1e-3)
	}

	var states []compare.State
	for _, s := range d.standings("--max-tonnes", "700").Scenarios {
		states = append(states, s.State)
	}

	if !reflect.DeepEqual(states, []compare.State{compare.Stated, compare.OutOfReach, compare.OutOfReach}) {
		t.Errorf("at 700 t/h the scenarios are %q", states)
	}

	if listed := decode[[]run.Summary](t, d.run("runs", "--format", "json")); len(listed) != 3 {
		t.Errorf("plans at a target are listed as runs: %+v", listed)
	}
}

func TestASessionsBaselineCanBeChanged(t *testing.T) {
	d := planSession(t)
	d.run("solve", "eed-6", "--objective", "cost")
	d.refuses("not in this session", "session", "edit", "Permit", "--baseline", "4")
	d.run("session", "edit", "Permit", "--baseline", "2", "--cut", "20")

	dearGas := handBaseline.cost() + handBaseline.gasBill()/2
	fleettest.Near(t, "the baseline's cost", d.standings().Baseline.Cost, dearGas, 1e-2)

	d.run("delete", "2")
	contains(t, d.run("session", "show", "Permit"), "The baseline is the cheapest plan for “Today”")

	d.run("session", "edit", "Permit", "--notes", "A baseline that has left does not stop an edit.")
	d.run("session", "edit", "Permit", "--no-target")
	contains(t, d.run("session", "show", "Permit"), "not ranked")
}

func TestASessionKeepsItsTargetAndDecisionThroughAnExport(t *testing.T) {
	d := planSession(t)
	d.refuses("has no target", "decide", "3", "--at-target", "--reason", "least")
	d.run("session", "edit", "Permit", "--cut", "20", "--baseline", "1")
	d.run("decide", "3", "--point", "0", "--reason", "first thought")
	d.run("decide", "3", "--at-target", "--reason", "second thought")

	path := filepath.Join(t.TempDir(), "session.json")
	d.run("session", "export", "Permit", "-o", path)

	other := newDesk(t)
	other.run("solve", "eed-6", "--objective", "cost")
	other.run("import", path)

	for _, desk := range []desk{d, other} {
		text := desk.run("session", "show", "Permit")
		contains(t, text, "at the target. Against the baseline it costs", "second thought", "To cut CO2 by 20%")

		if strings.Contains(text, "first thought") {
			t.Error("a run has two decisions")
		}
	}

	if pages := pagesOf(d.run("session", "export", "Permit", "--format", "pdf")); pages > 5 {
		t.Errorf("three runs take %d pages", pages)
	}
}

func TestAReportIsOnThePlanThatIsAskedFor(t *testing.T) {
	d := planSession(t)

	contains(t, d.run("export", "1", "--format", "html", "--cut", "20"), "Cutting CO2 by 20% costs 3,053 $/h more")
	contains(t, d.run("export", "1", "--format", "html", "--point", "40"), "Cutting CO2 by 24.7% costs 6,323 $/h more")
	contains(t, d.run("show", "1", "--cut", "10"), "Cutting CO2 by 10% costs")
	contains(t, d.run("margins", "1", "--cut", "20"), "68.54 $ a tonne")
	d.refuses("only one of them", "show", "1", "--cut", "10", "--point", "3")

	// A new question takes the place of the run's own.
	again := decode[run.Run](t, d.run("what-if", "2", "--max-tonnes", "900", "--no-save", "--format", "json"))
	fleettest.Near(t, "the emission", again.Points[0].Emission*tonnesInPound, 900, 1e-3)
}

func TestAPDFWarnsOfScriptsThatItCannotDraw(t *testing.T) {
	d := newDesk(t)
	d.run("solve", "testdata/planner/other-scripts.json")
	d.run("solve", "eed-6", "--objective", "cost", "--name", "Łaziska, Πτολεμαΐδα, Сургут")

	if _, _, log := d.try("", "export", "2", "--format", "pdf"); log != "" {
		t.Errorf("a PDF that can draw all warns: %s", log)
	}

	_, _, log := d.try("", "export", "1", "--format", "pdf")
	contains(t, log, "Warning: PDF and PNG files cannot draw")
	contains(t, d.run("export", "1", "--format", "html"), "محطة الشمال", "תחנה 1", "华能电厂")
}

func TestTheIDOfAPlanAtACutIsNoWayToItsRun(t *testing.T) {
	d := planSession(t)

	plan := decode[run.Run](t, d.run("show", "1", "--cut", "20", "--format", "json"))
	fleettest.Near(t, "the plan's cost", plan.Points[0].Cost, handCut.cost(), 1e-2)

	id := fmt.Sprint(plan.ID)

	for _, args := range [][]string{{"delete", id}, {"edit", id, "--name", "X"}, {"what-if", id}, {"compare", "2", id}} {
		d.refuses("a plan that was solved for a cut or a target of run 1", args...)
	}

	exported := writeFile(t, "plan.json", d.run("export", "1", "--cut", "20"))
	contains(t, d.run("import", exported), "Imported as run")
	contains(t, d.run("runs"), "under a cap")
}

func TestAWhatIfKeepsTheTonnesOfACut(t *testing.T) {
	d := utilityDesk(t)
	d.run("solve", "utility", "--cut", "20", "--session", "Permit")

	status, out, log := d.try("", "what-if", "1", "--retire", "Big Creek Coal 2")
	if status != 0 {
		t.Fatal(log)
	}

	contains(t, log, "The cut of 20% is kept as a cap of 814.664 t/h")
	contains(t, out, "Against the session's baseline", "costs 2,495 $/h more (5.9%) and emits 203.7 t/h less (20%)")
	contains(t, d.run("export", "2", "--format", "html"), "costs 2,495 $/h more (5.9%)")
	contains(t, d.run("compare", "1", "2"), "814.664 t/h")

	d.refuses("20% from the run's own baseline is out of reach",
		"what-if", "1", "--retire", "Big Creek Coal 2", "--cut", "20")

	if again := decode[run.Run](t, d.run("repeat", "1", "--format", "json")); again.Options.Cut == nil {
		t.Error("a repeat has lost its cut")
	}
}

func TestAScenarioWithAnotherLoadOrCaseSaysSo(t *testing.T) {
	d := planSession(t)
	d.run("what-if", "1", "--demand", "1200", "--name", "Mild")
	d.run("solve", "eed-6", "--objective", "cost", "--session", "Permit", "--name", "Paper")
	d.run("session", "edit", "Permit", "--cut", "20")

	contains(t, d.run("session", "show", "Permit"),
		"than the baseline. It serves 1,200 MW, where the baseline serves 1,600 MW.",
		"“Paper” is of the case eed-6, not utility.")

	_, _, log := d.try("", "delete", "1")
	contains(t, log, "This run is its session's baseline")
}

func TestTonnesAreTakenWhereverTheyMayBeMeant(t *testing.T) {
	d := utilityDesk(t)
	contains(t, d.run("check", "utility", "--cost", "45412.39", "--emission", "814.664"),
		"If it is in tonnes, give 1,796,027 lb/h")

	for unit, tonnes := range map[string]string{"short ton": "90.7185", "long tons": "101.605", "metric tons": "100"} {
		file := writeFile(t, "fleet.csv", "name,pmax,cost ($/MWh),CO2 ("+unit+"/MWh)\nA,200,20,1\n")
		contains(t, d.run("solve", file, "--demand", "100", "--no-save"), "emits "+tonnes+" t/h")
	}
}
