package main

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

func TestSolveSavesWhatShowPrints(t *testing.T) {
	d := newDesk(t)
	solved := decode[run.Run](t, d.run("solve", "eed-6", "--evaluations", "2000", "--demand", "1100", "--format", "json"))
	shown := decode[run.Run](t, d.run("show", "1", "--format", "json"))

	if !reflect.DeepEqual(shown, solved) || shown.Case.Demand.MW != 1100 {
		t.Error("the stored run is not the one that was solved")
	}

	rows, err := csv.NewReader(strings.NewReader(d.run("show", "1", "--format", "csv"))).ReadAll()
	if err != nil || len(rows) != len(solved.Points)+1 || rows[1][1] != present.Exact(solved.Points[0].Cost) {
		t.Errorf("CSV: %v, %v", rows, err)
	}

	contains(t, d.run("show", "1"), "The best compromise costs", "Compromise", "G6", "line limits")
	d.run("solve", "valve-3", "--no-save", "--evaluations", "500")

	if list := d.run("runs"); !strings.Contains(list, "eed-6") || strings.Contains(list, "valve-3") {
		t.Errorf("runs:\n%s", list)
	}

	contains(t, d.run("cases"), "eed-40", "40 units with valve points")
}

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestBadInputExitsWithTwo(t *testing.T) {
	d := newDesk(t)
	d.refuses("Demand is 13,000 MW; this fleet gives 4,817 to 12,722 MW", "solve", "eed-40", "--demand", "13000")
	d.refuses("not a finite number", "solve", "eed-40", "--demand", "NaN")

	d.refuses("choose one of bsa", "solve", "eed-40", "--solver", "magic")
	d.refuses("from 4 to 2000", "solve", "eed-40", "--param", "population=2")
	d.refuses("no emission data", "solve", "valve-3", "--objective", "emission")
	d.refuses("unknown flag", "solve", "eed-40", "--nonsense")

	d.refuses("neither a case nor a file", "solve", "nowhere.json")
	d.refuses("units[0].pmin", "solve", writeFile(t, "bad.json", `{"demand_mw":5,"units":[{"pmin":9,"pmax":8}]}`))
	d.refuses("run 9 was not found", "show", "9")
}

// referee rechecks a run's JSON with the independent program that
// WATTFRONT_REFEREE names.
func referee(t *testing.T, runJSON string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), fleettest.Referee(t))
	cmd.Stdin = strings.NewReader(runJSON)
	if verdict, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("referee: %v\n%s", err, verdict)
	}
}

func TestRefereeAcceptsEverySolverOnEveryCase(t *testing.T) {
	fleettest.Referee(t)

	d := newDesk(t)

	for _, c := range cases.All() {
		for _, solver := range []string{"bsa", "ecga", "exact"} {
			if c.IsDayPlan() {
				break
			}

			referee(t, d.run("solve", c.Name, "--solver", solver, "--weights", "5", "--points", "8",
				"--evaluations", "2000", "--no-save", "--format", "json"))
		}
	}
}
