package report_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}

	return value
}

// cheapest returns a run with a case's cheapest plan.
func cheapest(t *testing.T, text string) *run.Run {
	t.Helper()

	req := run.NewRequest()
	req.Objective = run.Cost

	r := must(run.New(req, must(dispatch.ParseCase([]byte(text)))))

	r.Outcome = r.Solve(t.Context(), 0, nil)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}

	return r
}

func documentOf(t *testing.T, r *run.Run) *present.Document {
	t.Helper()

	return new(report.RunDocument(tradeoff.At(r, 0), nil, must(margins.Of(t.Context(), r, 0))))
}

// textOf writes some sections' words, and each table's row with bars between its cells.
func textOf(sections []present.Section) string {
	var lines []string

	for _, s := range sections {
		lines = slices.Concat(lines, s.Text, s.Bullets)

		for _, table := range s.Tables {
			lines = append(lines, table.Title, strings.Join(table.Columns, "|"), table.Note)
			for _, row := range table.Rows {
				lines = append(lines, strings.Join(present.Texts(row), "|"))
			}
		}
	}

	return "\n" + strings.Join(lines, "\n") + "\n"
}

func says(t *testing.T, text string, wants ...string) {
	t.Helper()

	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing", want)
		}
	}

	if t.Failed() {
		t.Log(text)
	}
}

func seriesNames(d *present.Document, title string) (names []string) {
	for _, s := range d.Sections {
		for _, f := range s.Figures {
			for _, series := range f.Series {
				if f.Title == title && series.Name != "" {
					names = append(names, series.Name)
				}
			}
		}
	}

	return names
}

// Hour 1: wind serves 50 MW and charges 20, which stores 10 MWh, and 30 MW are curtailed.
// Hour 2: the store gives its 10 MWh, and gas starts, warm, for the other 90.
// Hour 3: gas stops, and wind serves all.
const stormy = `{"demand_mw": [50, 100, 40], "emission_unit": "t/h", "units": [
	{"name": "Ridge", "fuel_type": "wind", "pmax": 120, "pmax_hourly": [100, 0, 40]},
	{"name": "Dock", "fuel_type": "gas", "pmin": 30, "pmax": 150, "cost_linear": 50, "emis_linear": 0.4,
		"initial_hours": -3, "stop_cost": 7, "start_ramp": 120, "starts": [{"after_hours": 1, "cost": 100},
		{"after_hours": 4, "cost": 200, "emission": 5}, {"after_hours": 9, "cost": 900}]}],
	"reserve_mw": [0, 10, 0],
	"storage": [{"name": "Cells", "charge_mw": 20, "discharge_mw": 20, "energy_mwh": 50,
		"charge_efficiency": 0.5, "cost_linear": 2, "initial_mwh": 0}]}`

func TestADaysTablesAddUpWithStorageStartsAndStops(t *testing.T) {
	r := cheapest(t, stormy)
	d := documentOf(t, r)

	says(t, textOf(d.Readable()),
		"\ngas|1|90.0|45.0||4,707.000|41.0000\n",
		"\nwind|1|110.0|55.0|30.0|0.000|0.0000\n",
		"\nStorage, net||-10.0|||20.000|0.0000\n",
		"\nTotal|2|190.0||30.0|4,727.000|41.0000\n",
		"\nCells|20.0|50.0|20.0|10.0|0.0|0.0|20.000\n",
		"\nRidge|wind|110.0|30.0|2|0|0.000|0.0000\n",
		"\n1|50.0|-20.0|30.0|1|30.0|0.0|0.0|0.000|||0.0000\n",
		"\n2|100.0|10.0|0.0|1|60.0|30.0|10.0|4,720.000|200.000||41.0000\n",
		"\n3|40.0|0.0|0.0|1|0.0|0.0|0.0|7.000||7.000|0.0000\n",
		"Costs include starts and stops. Emission includes that of starts.",
		"Starts cost money and emit", "within its start_ramp", "spinning reserve of 0 to 10 MW",
		"begins at its initial_mwh",
	)

	stack := seriesNames(d, "Output by fuel and hour")
	if !slices.Equal(stack, []string{"gas", "wind", "Storage discharge", "Storage charge", "Curtailed", "Demand"}) {
		t.Errorf("the stack has %q", stack)
	}

	if grid := seriesNames(d, "Which units run"); !slices.Equal(grid, []string{"Off", "Warm start"}) {
		t.Errorf("the grid has %q", grid)
	}

	says(t, textOf([]present.Section{{Tables: []present.Table{report.PointsData(r)}}}),
		"|Ridge|Dock|Cells discharge|Cells charge\n", "|110.00|90.00|10.00|20.00\n")

	comparison := must(compare.New([]*run.Run{r, r}, nil))
	comparison.Standings = must(compare.Stand([]*run.Run{r, r}, r, run.Target{}, nil))
	says(t, textOf(report.ComparisonOf(comparison).Document().Sections), "|4,500.000|200.000|7.000|20.000|4,727.000|")
}

// With equal lines, a MW from A to C puts two thirds on the direct line, and one from B a third.
const triangle = `{"demand_mw": 150, "emission_unit": "t/h", "units": [
	{"name": "Coal", "bus": "A", "pmax": 300, "cost_linear": 20, "emis_linear": 1},
	{"name": "Gas", "bus": "B", "pmax": 300, "cost_linear": 50, "emis_linear": 0.4},
	{"name": "Roofs", "bus": "C", "pmax": 90, "pmax_hourly": [10]}],
	"network": {"buses": [{"name": "A"}, {"name": "B"}, {"name": "C", "load_mw": 1}], "lines": [
		{"name": "AB", "from": "A", "to": "B", "mw_per_radian": 100},
		{"name": "BC", "from": "B", "to": "C", "mw_per_radian": 100},
		{"name": "CA", "from": "C", "to": "A", "mw_per_radian": 100, "min_mw": -80, "max_mw": 500}]}}`

func TestOneDemandHasItsFullLineAndEachBussMargins(t *testing.T) {
	text := textOf(documentOf(t, cheapest(t, triangle)).Readable())

	says(t, text,
		"At a limit: 1 of 3 lines.", "\nCA|90.00|80.0|A → C\n",
		"costs 80.00 $/MWh (from 20.00 to 80.00) and emits -0.200 t/MWh (from -0.200 to 1.000)",
		"\nB|0.0|50.00|0.400\n", "Prices count emission at 0", "is a DC power flow",
		"\nRoofs|C|10.00|0.0|10.0|0.000|0.000|at max\n",
	)

	if strings.Contains(text, "network is not modelled") {
		t.Error("the report denies the network")
	}
}

func TestOneDemandSaysWhichUnitsAreSwitchedOff(t *testing.T) {
	req := run.NewRequest()
	req.Objective = run.Cost
	req.SwitchOff = true

	r := must(run.New(req, must(dispatch.ParseCase([]byte(`{"demand_mw": 40, "units": [
		{"name": "Big", "fuel_type": "coal", "pmin": 50, "pmax": 100, "cost_linear": 20},
		{"name": "Small", "fuel_type": "gas", "pmin": 10, "pmax": 40, "cost_linear": 50}]}`)))))
	r.Outcome = r.Solve(t.Context(), 0, nil)

	says(t, textOf(report.RunDocument(tradeoff.At(r, 0), nil, nil).Sections),
		"\nBig|coal|0.00|50.0|100.0|0.000|off\n", "\nSmall|gas|40.00|10.0|40.0|2,000.000|at max\n",
		"\nFuel|Units|Output (MW)|Share (%)|Cost ($/h)\n", "One hour is planned")
}

func TestHoursWithNoPriceAreLeftOutAndCounted(t *testing.T) {
	d := documentOf(t, cheapest(t, `{"demand_mw": [50, 150, 200], "units": [
		{"pmax": 100, "pmax_hourly": [100, 100, 100], "cost_linear": 20}, {"pmax": 100, "cost_linear": 60}]}`))

	says(t, textOf(d.Sections),
		"costs 50.00 $/MWh (from 20.00 to 60.00). That leaves out 1 of 3 hours", "\nSystem|20.00|60.00|–\n")
}

func TestASystemWithNoPricesSaysWhyAndKeepsItsFullLine(t *testing.T) {
	zoned := strings.Replace(triangle, `"pmax": 300,`, `"pmax": 300, "zones": [[10, 20]],`, 1)

	says(t, textOf(documentOf(t, cheapest(t, zoned)).Readable()),
		"with no single price.", "\nCA|80.0|A → C\n")
}

// chain has a bus for each unit. The cheapest units are at the first, and all the load is at the last.
func chain(count int) string {
	var units, buses, lines []string

	for k := 1; k <= count; k++ {
		units = append(units, fmt.Sprintf(`{"name": "U%d", "bus": "B%[1]d", "pmax": 10, "cost_linear": %[1]d}`, k))
		buses = append(buses, fmt.Sprintf(`{"name": "B%d", "load_mw": %d}`, k, k/count))

		if k < count {
			lines = append(lines,
				fmt.Sprintf(`{"name": "L%d", "from": "B%[1]d", "to": "B%d", "mw_per_radian": 100, "max_mw": %d}`,
					k, k+1, 5*k))
		}
	}

	return fmt.Sprintf(`{"demand_mw": [300, 300], "units": [%s], "network": {"buses": [%s], "lines": [%s]}}`,
		strings.Join(units, ","), strings.Join(buses, ","), strings.Join(lines, ","))
}

// Every line is full, so each unit makes 5 MW and sets the price at its own bus.
func TestALargeSystemIsReadAsADigestAndExportedWhole(t *testing.T) {
	r := cheapest(t, chain(60))
	d := documentOf(t, r)
	readable := textOf(d.Readable())

	says(t, readable,
		"\nU60|B60|10.0|2|600.00\n", "\n35 other units||350.0||", "\nTotal||600.0||18,300.00\n",
		"At a limit in some hour: 59 of 59 lines.", "|2.00|", "|2|1–2|",
		"costs 60.00 $/MWh (from 1.00 to 60.00)", "\nB5|0.0|5.00\nB56|0.0|56.00\n",
	)

	if rows := strings.Count(readable, "\n"); rows > 100 {
		t.Errorf("the report has %d lines", rows)
	}

	says(t, textOf(d.Sections), "\nU31|B31|10.0|2|310.00\n", "\nB30|30.00|30.00\n", "\nL30|150.0|150.0\n")

	chosen := report.MarginsOf(r, must(margins.Of(t.Context(), r, 0)), "B30")
	says(t, textOf(chosen.Sections()), "\nB5|0.0|5.00\nB30|0.0|30.00\nB56|")
}

func TestCurvesAndStoresKeepToTheColoursOfFuels(t *testing.T) {
	c := fleettest.TwoBuses()
	c.Units[2].FuelType = "gas"

	for i, curve := range report.CurveFigures(c, c.Units)[0].Series {
		u := c.Units[i]
		if curve.Name != u.Name || curve.Tone != present.FuelTone(u.FuelType) || curve.Dashed != (i == 2) {
			t.Errorf("%s has the tone %d, and dashes: %t", curve.Name, curve.Tone, curve.Dashed)
		}
	}

	seen := map[present.Colours]bool{}

	for k := range 5 {
		colours, isSet := present.StoreTone(k).FuelColours()
		if !isSet || seen[colours] {
			t.Errorf("store %d has no colour of its own", k)
		}

		seen[colours] = true
	}
}

func TestNotesExplainInflowAndAHighMarginalEmission(t *testing.T) {
	fed := strings.Replace(stormy, `"initial_mwh": 0`, `"initial_mwh": 0, "inflow_mw": [1, 1, 1]`, 1)

	says(t, textOf(documentOf(t, cheapest(t, fed)).Readable()),
		"Storage discharge includes energy from inflow", "can exceed every unit's rate")
}
