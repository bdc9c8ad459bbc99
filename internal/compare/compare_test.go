package compare_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/whatif"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

type variant func(*dispatch.Case, *run.Request)

// compared compares eed-6 as it is with variants of it.
func compared(t *testing.T, level *float64, variants ...variant) *compare.Comparison {
	t.Helper()

	var runs []*run.Run

	for k, vary := range append([]variant{func(*dispatch.Case, *run.Request) {}}, variants...) {
		c := fleettest.Builtin(t, "eed-6")
		req := run.NewRequest()
		req.Solver = "exact"
		req.Demand = &dispatch.Demand{MW: 1000}
		vary(c, &req)

		r, err := run.New(req, c)
		if err != nil {
			t.Fatal(err)
		}

		r.ID = int64(k + 1)
		r.Outcome = r.Solve(t.Context(), 0, nil)
		runs = append(runs, r)
	}

	c, err := compare.New(runs, level)
	if err != nil {
		t.Fatal(err)
	}

	return c
}

func TestDifferencesReachTheCoefficient(t *testing.T) {
	c := compared(t, nil, func(c *dispatch.Case, req *run.Request) {
		c.Units[1].EmisQuad = 0.005
		c.Loss.B[1][2] = 1e-5
		req.Seed = 2
		req.Changes = []whatif.Change{{Unit: "G1", OutOfService: true}}
	})

	want := []compare.Difference{
		{Input: "Seed", Values: []string{"1", "2"}},
		{Input: "G1", Values: []string{"in service", "out of service"}, Problem: true},
		{Input: "G2 emis_quad", Values: []string{"0.00419", "0.005"}, Problem: true},
		{Input: "Loss B G2, G3", Values: []string{"0.000013", "0.00001"}, Problem: true},
	}

	if !reflect.DeepEqual(c.Differences, want) {
		t.Errorf("got %+v", c.Differences)
	}

	if len(c.Contests) != 0 || c.Outputs[0].Values[1] != nil ||
		*c.Outputs[1].Values[1] != c.Runs[1].Run.Points[c.Runs[1].Chosen].Output.Rows[0][0] {
		t.Errorf("different problems were ranked, or outputs are not matched by name: %+v", c.Contests)
	}
}

func TestOnlyRunsOfOneProblemAreRanked(t *testing.T) {
	c := compared(t, nil,
		func(_ *dispatch.Case, req *run.Request) { req.Demand.MW = 900 },
		func(c *dispatch.Case, req *run.Request) {
			c.Name = "renamed"
			req.Weights = 3
			req.Points = 0
		})
	if len(c.Contests) != 1 || !reflect.DeepEqual(c.Contests[0].Runs, []int64{1, 3}) ||
		c.Contests[0].Hypervolume[0] <= c.Contests[0].Hypervolume[1] ||
		c.Contests[0].Coverage[0][1] <= c.Contests[0].Coverage[1][0] {
		t.Errorf("got %+v", c.Contests)
	}
}

func TestCostAtACommonLevel(t *testing.T) {
	level := compared(t, nil, func(*dispatch.Case, *run.Request) {}).Planes[0].Level
	c := compared(t, level, func(_ *dispatch.Case, req *run.Request) { req.MaxEmission = level },
		func(_ *dispatch.Case, req *run.Request) { req.Demand.MW = 1250 })
	fleettest.Near(t, "the interpolated cost", *c.Runs[0].CostAt, c.Runs[1].Front[0].Cost, 2e-5)

	if *c.Runs[0].CostWithin < *c.Runs[0].CostAt || c.Runs[2].CostAt != nil {
		t.Error("a saved point beats the line, or a run reaches a level that it cannot")
	}
}

func TestEmissionUnitsAreConvertedOrKeptApart(t *testing.T) {
	labelled := func(unit string) variant { return func(c *dispatch.Case, _ *run.Request) { c.EmissionUnit = unit } }
	c := compared(t, nil, labelled("kg NOx/h"), labelled("ton/h"), labelled("ppm"))
	fleettest.Near(t, "converted emission", c.Runs[1].Front[0].Emission, c.Runs[0].Front[0].Emission/0.45359237, 1e-12)

	if len(c.Planes) != 3 || !strings.Contains(c.Planes[1].Notes[0], "short, long or metric") ||
		!strings.Contains(c.Planes[2].Notes[0], "no known conversion") {
		t.Errorf("%d planes: %+v", len(c.Planes), c.Planes[1])
	}

	gas := func(name string) variant {
		return func(c *dispatch.Case, _ *run.Request) {
			c.EmissionUnit = "t/h"
			c.Pollutant = name
		}
	}

	c = compared(t, nil, gas("CO2"), gas("SO2"))
	if len(c.Planes) != 2 || !strings.Contains(c.Planes[1].Notes[0], "SO2, not CO2") {
		t.Errorf("two pollutants share %d planes", len(c.Planes))
	}
}

func TestARunWhoseUnitsSwitchOffIsAnotherProblemOnTheSameAxes(t *testing.T) {
	c := compared(t, nil, func(_ *dispatch.Case, req *run.Request) {
		req.SwitchOff = true
		req.Solver = "day"
		req.Weights = 3
		req.Points = 0
	})

	problem := slices.DeleteFunc(c.Differences, func(d compare.Difference) bool { return !d.Problem })
	want := []compare.Difference{{Input: "Units may switch off", Values: []string{"false", "true"}, Problem: true}}

	if !reflect.DeepEqual(problem, want) || len(c.Planes) != 1 {
		t.Errorf("the problems differ in %+v, on %d planes", problem, len(c.Planes))
	}
}
