package casefile_test

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func survivesExport(t rapid.TB, c *dispatch.Case) {
	t.Helper()

	for _, format := range []string{"csv", "xlsx", "json"} {
		file := must(export.RenderCase(c, format))

		r, err := read(casefile.Options{}, string(file.Content))
		if err != nil || !reflect.DeepEqual(r.Case, c) {
			t.Fatalf("%s as %s: %v\n got %s\nwant %s", c.Name, format, err, must(json.Marshal(r.Case)), must(json.Marshal(c)))
		}
	}

	edited := &dispatch.Case{Demand: c.Demand, FuelUnit: c.FuelUnit}
	grids := casefile.GridsOf(c)
	faults := grids.ReadInto(edited)

	if faults != nil || !reflect.DeepEqual(edited.Units, c.Units) {
		t.Fatalf("%s through the editor's grid: %v\n got %+v\nwant %+v", c.Name, faults, edited.Units, c.Units)
	}

	sameNetwork := reflect.DeepEqual(edited.Network, c.Network) &&
		reflect.DeepEqual(edited.UnenforcedNetwork, c.UnenforcedNetwork)

	if !reflect.DeepEqual(edited.Storage, c.Storage) || !sameNetwork {
		t.Fatalf("%s through the editor's grids: got %s", c.Name, must(json.Marshal(edited)))
	}
}

func TestEveryCaseImportsUnchanged(t *testing.T) {
	awkward := casefile.Template()
	awkward.Name = "=cmd()"
	awkward.Notes = "two\nlines; \"quoted\""
	awkward.ImportNotes = []string{"One thing, with a comma.", `Another, "quoted".`}
	awkward.DemandNotes = []string{"Of the load."}
	awkward.Demand = dispatch.Demand{Hourly: []float64{600}}
	awkward.Units = slices.Repeat(awkward.Units, 3)

	for i, name := range []string{"=1+1", "'@x", "Total", "load", "B", "Łaziska ⚡", "1.250", "Pmax", "Hour"} {
		awkward.Units[i].Name = name
	}

	awkward.Units[1].Curve = dispatch.Curve{}
	awkward.Units[2].HotStart = 50 // with no initial state, which is no question in an export

	for _, c := range slices.Concat(cases.All(), []*dispatch.Case{casefile.Template(), awkward}) {
		survivesExport(t, c)
	}

	rapid.Check(t, func(t *rapid.T) { survivesExport(t, fleettest.Cases(6).Draw(t, "case")) })
}

// fuelledUnit draws a unit whose curves come from its fuel, and perhaps in part from elsewhere.
func fuelledUnit(t *rapid.T, name, fuelUnit string) dispatch.Unit {
	maybe := func(label string, most int) float64 {
		return float64(rapid.OneOf(rapid.Just(0), rapid.IntRange(1, 100*most)).Draw(t, label)) / 100
	}

	u := dispatch.Unit{Name: name, Pmax: 100}
	u.FuelPrice = maybe("price", 9)
	u.VariableCost = maybe("O&M", 5)
	u.FuelEmission = maybe("factor", 1)

	switch rapid.IntRange(0, 3).Draw(t, "kind") {
	case 0:
		u.HeatRate = maybe("heat rate", 12)
	case 1:
		u.Efficiency = maybe("efficiency", 1)
	case 2:
		u.HeatConst = maybe("no-load fuel", 300)
		u.HeatRate = 7
		u.HeatQuad = maybe("quadratic fuel", 1) / 64
	default:
		u.HeatPoints = [][2]float64{{0, 50}, {100, 900}}
	}

	u.Curve = u.ImpliedCurve(fuelUnit)
	if u.CostConst == 0 {
		u.CostConst = maybe("no-load cost", 500)
	}

	return u
}

func TestFuelSurvivesEveryFormat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := &dispatch.Case{Format: 1, Name: "fuelled", EmissionUnit: "t/h", Demand: dispatch.Demand{MW: 100}}
		c.FuelUnit = rapid.SampledFrom([]string{"MMBtu", "GJ", "MWh"}).Draw(t, "unit of fuel")

		for _, name := range []string{"Ash", "Elm", "Oak"} {
			c.Units = append(c.Units, fuelledUnit(t, name, c.FuelUnit))
		}

		survivesExport(t, c)
	})
}

func TestTheEditorCountsNoCostTwice(t *testing.T) {
	at := func(key field.Key) int {
		return slices.IndexFunc(casefile.GridColumns, func(f field.Field) bool { return f.Key == key })
	}

	c := mustRead(t, casefile.Options{}, "pmax,heat rate,fuel price,VOM,No-load cost\n100,8,3,2,500").Case

	grid := casefile.GridOf(c)
	grid[0][at(field.FuelPrice)] = "5"

	units, faults := grid.Units(c.FuelUnit)
	if faults != nil || units[0].CostLinear != 42 || units[0].CostConst != 500 {
		t.Errorf("a new price gives %+v, %v", units[0], faults)
	}

	grid[0][at(field.CostLinear)] = "42"

	_, faults = grid.Units(c.FuelUnit)
	if len(faults) != 1 || faults[0].Key != field.CostLinear ||
		!strings.Contains(faults[0].Reason, "already gives this") {
		t.Errorf("a cost beside the price gives %v", faults)
	}
}
