package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

// awkwardFile is a command on a file that is easy to misread, with what is right. Its numbers are invented.
type awkwardFile struct {
	Args []string `json:"args"`
	// Answer is the flag, with any value, that the command must first ask for.
	Answer []string `json:"answer"`

	Cost     float64   `json:"cost"`
	Emission float64   `json:"emission"`
	Units    int       `json:"units"`
	Demands  []float64 `json:"demands"`
	// Warns is a pattern for a warning.
	Warns string `json:"warns"`
}

func TestAwkwardFilesAreReadRightlyOrAskedAbout(t *testing.T) {
	t.Chdir("testdata/files")

	for _, f := range decode[[]awkwardFile](t, string(readFile(t, "cases.json"))) {
		t.Run(strings.Join(f.Args[1:min(len(f.Args), 4)], " "), func(t *testing.T) {
			d := newDesk(t)
			args := append(slices.Clone(f.Args), "--no-save", "--format", "json")

			if f.Answer != nil {
				d.refuses(f.Answer[0], args...)
			}

			status, out, log := d.try("", append(args, f.Answer...)...)
			if status != 0 {
				t.Fatalf("exit %d: %s", status, log)
			}

			f.check(t, decode[run.Run](t, out), log)
		})
	}
}

func (f awkwardFile) check(t *testing.T, r run.Run, log string) {
	t.Helper()

	if f.Cost != 0 {
		fleettest.Near(t, "cost", r.Points[0].Cost, f.Cost, 1e-6)
	}

	if f.Emission != 0 {
		fleettest.Near(t, "emission", r.Points[0].Emission, f.Emission, 1e-6)
	}

	if f.Units != 0 && len(r.Case.Units) != f.Units {
		t.Errorf("%d units, want %d", len(r.Case.Units), f.Units)
	}

	if f.Demands != nil && len(r.Case.Demand.Hourly) != len(f.Demands) {
		t.Fatalf("the demand is %v, want %v", r.Case.Demand, f.Demands)
	}

	for hour, want := range f.Demands {
		fleettest.Near(t, "demand", r.Case.Demand.Hourly[hour], want, 1e-7)
	}

	if f.Warns != "" && !regexp.MustCompile("(?i)Warning: .*"+f.Warns).MatchString(log) {
		t.Errorf("no warning matches %q in:\n%s", f.Warns, log)
	}
}

func TestWhatAnImportAssumedStaysWithItsRuns(t *testing.T) {
	const leftOut, column = "not in service: Elm", "The load is column GRIDCO"

	d := newDesk(t)
	t.Chdir("testdata/files")

	fleet := writeFile(t, "fleet.csv", "Plant,Capacity (MW),Marginal cost,Status\nAsh,12000,10,OP\nElm,900,3,RE\n")
	d.run("import", fleet, "zones_and_total.csv")

	contains(t, d.run("solve", "fleet"), leftOut, column)
	contains(t, d.run("export", "1", "--format", "html"), leftOut, column)

	// What was said of the load is true of no other demand.
	again := d.run("what-if", "1", "--demand", "5000", "--solver", "exact")
	if !strings.Contains(again, leftOut) || strings.Contains(again, column) {
		t.Errorf("at another demand the run says:\n%s", again)
	}

	other := d.run("what-if", "1", "--profile", "row_per_zone.csv", "--zone", "Elm")
	if !strings.Contains(other, "The load is that of Elm") || strings.Contains(other, column) {
		t.Errorf("on another load the run says:\n%s", other)
	}
}

func TestImportShowsWhatAnEngineerWouldCheck(t *testing.T) {
	status, _, log := newDesk(t).try("", "import", "testdata/files/spaces_in_tabs.tsv", "--demand", "440", "--print")
	if status != 0 {
		t.Fatal(log)
	}

	contains(t, log,
		"Heat rate (kJ/kWh) as heat_rate (kJ/kWh)",
		"cost 20 to 42 $/MWh and emit 392 to 950 kg/MWh",
		"440 MW, 80% of the fleet's 550 MW",
		"Efficiency (%)", "51.4")
}

func TestFlagsForALoadNeedOne(t *testing.T) {
	d := newDesk(t)

	d.refuses("need --profile FILE", "solve", "eed-6", "--date", "2024-01-01")
	d.refuses("no table of loads", "import", "testdata/files/min_pu.csv", "--zone", "all")
}

func TestAStoredFleetWhoseUnitsCannotStopSaysSoOnADayPlan(t *testing.T) {
	d := newDesk(t)
	d.run("import", "testdata/files/no_initial_state.csv")

	_, _, log := d.try("", "solve", "no_initial_state", "--profile", "testdata/files/day.txt")
	contains(t, log, "Warning: The start costs and minimum times play no part", "peaks at 390 MW")
}

func TestMinimumsAreNoCauseForAWarningIfUnitsMaySwitchOff(t *testing.T) {
	fleet := writeFile(t, "fleet.csv", "name,pmin,pmax,cost_linear\nMill,30,100,20\nDock,50,100,40")

	status, _, log := newDesk(t).try("", "solve", fleet, "--demand", "40", "--switch-off", "--no-save")
	if status != 0 || strings.Contains(log, "Warning: Demand") || strings.Contains(log, "too much") {
		t.Errorf("status %d: %s", status, log)
	}
}

func TestUnitsThatShedLoadAreNamedAndNotTakenForMistakes(t *testing.T) {
	d := newDesk(t)
	fleet := writeFile(t, "fleet.csv",
		"name,pmin,pmax,cost_linear,emis_linear\nMill,0,100,20,1\nDock,0,100,40,0.4\nLoad shedding,0,100,10000,0")

	_, _, log := d.try("", "solve", fleet, "--demand", "150", "--no-save")
	contains(t, log, "look like load that is not served: Load shedding.")

	if strings.Contains(log, "decimal point") || strings.Contains(log, "columns swapped") {
		t.Errorf("its price is taken for a mistake: %s", log)
	}

	_, _, log = d.try("", "solve", fleet, "--demand", "150", "--no-save", "--out", "Load shedding")
	if strings.Contains(log, "not served") {
		t.Errorf("a unit that is out is warned of: %s", log)
	}
}

func TestAnExportMayBeLargerThanACasesFile(t *testing.T) {
	d := newDesk(t)
	padding := strings.Repeat(" ", casefile.MaxBytes)

	exported := d.run("solve", "eed-6", "--objective", "cost", "--session", "Large", "--format", "json")
	contains(t, d.run("import", writeFile(t, "run.json", exported+padding)), "Imported as run 2")

	session := d.run("session", "export", "Large", "--format", "json")
	contains(t, newDesk(t).run("import", writeFile(t, "session.json", session+padding)), "Imported as run 1")

	aCase := d.run("cases", "export", "eed-6", "--format", "json")
	d.refuses("limit of 20 MB", "import", writeFile(t, "case.json", aCase+padding))
}
