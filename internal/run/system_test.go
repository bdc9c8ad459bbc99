package run

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/whatif"
	"github.com/wattfront/wattfront/solvers"
)

func cheapestPlan() Request {
	req := NewRequest()
	req.Objective = Cost

	return req
}

func solved(t *testing.T, req Request, c *dispatch.Case) *Run {
	t.Helper()

	r, err := New(req, c)
	if err != nil {
		t.Fatal(err)
	}

	r.Outcome = r.Solve(t.Context(), 1, nil)
	if err := r.Err(); err != nil {
		t.Fatal(err)
	}

	return r
}

func refuses(t *testing.T, req Request, c *dispatch.Case, want string) {
	t.Helper()

	if _, err := New(req, c); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestADemandMustHaveTheHoursOfTheCasesLists(t *testing.T) {
	c := fleettest.TwoBuses()

	req := cheapestPlan()
	req.Demand = &dispatch.Demand{Hourly: []float64{100, 120}}

	refuses(t, req, c, "demand: the demand has 2 hours, but this case has data for each of 3 hours, "+
		"such as the hourly maximum of Ridge")

	c.Units[2].PmaxHourly = []float64{30, 30, 30}

	r := solved(t, req, c)
	if !slices.Equal(r.Case.Units[2].PmaxHourly, []float64{30, 30}) || len(r.Case.ReserveMW) != 2 {
		t.Errorf("the constant lists were not fitted: %+v", r.Case)
	}
}

func mustRunFleet() *dispatch.Case {
	return &dispatch.Case{Format: 1, Demand: dispatch.Demand{MW: 90}, Units: []dispatch.Unit{
		{Name: "Cheap", Pmin: 50, Pmax: 200, Curve: dispatch.Curve{CostConst: 100, CostLinear: 10}, StopCost: 900},
		{Name: "Dear", Pmin: 60, Pmax: 200, Curve: dispatch.Curve{CostLinear: 30}, StopCost: 900},
		{Name: "Weir", Pmin: 5, Pmax: 20, PminHourly: []float64{10}, Curve: dispatch.Curve{CostLinear: 50}},
	}}
}

func TestUnitsMaySwitchOffForOneDemand(t *testing.T) {
	req := cheapestPlan()
	refuses(t, req, mustRunFleet(), "let units switch off (--switch-off)")

	req.SwitchOff = true
	refuses(t, req, fleettest.TwoBuses(), "switch_off: this option is for one demand")

	r := solved(t, req, mustRunFleet())

	// Cheap gives 80 MW, and Weir the 10 MW that must be taken.
	if p := r.Points[0]; !slices.Equal(p.On[0], []bool{true, false, true}) || p.Cost < 1399.99 || p.Cost > 1400.01 {
		t.Errorf("the plan is %+v", p)
	}

	if cost, _ := Units(r.Case); cost != "$/h" {
		t.Errorf("the cost is in %s", cost)
	}

	again := r.Request()
	if repeated := solved(t, again, again.Case.Whole); !reflect.DeepEqual(repeated.Case, r.Case) {
		t.Errorf("the run is repeated on %+v", repeated.Case)
	}

	again.SwitchOff = false
	again.Solver = ""
	refuses(t, again, again.Case.Whole, "this fleet gives 120 to 420 MW")
}

func TestRulesForStartsThatPlayNoPartAreNamed(t *testing.T) {
	for _, give := range []func(*dispatch.Unit){
		func(u *dispatch.Unit) { u.Starts = []dispatch.Start{{Cost: 5}} },
		func(u *dispatch.Unit) { u.StartRamp = new(0.0) },
		func(u *dispatch.Unit) { u.StopRamp = new(0.0) },
		func(u *dispatch.Unit) { u.StopCost = 5 },
	} {
		c := &dispatch.Case{Demand: dispatch.Demand{MW: 5}, Units: []dispatch.Unit{{Name: "A", Pmax: 9}}}
		give(&c.Units[0])

		one := solved(t, cheapestPlan(), c)
		if len(one.Warnings) != 1 || hasSwitchingRules(one.Case.Units[0]) {
			t.Errorf("one demand keeps %+v, and warns %q", one.Case.Units[0], one.Warnings)
		}

		c.Demand = dispatch.Demand{Hourly: []float64{5, 6}}

		day := solved(t, cheapestPlan(), c)
		if len(day.Warnings) != 1 || !strings.Contains(day.Warnings[0], "none may stop") {
			t.Errorf("a day warns %q", day.Warnings)
		}
	}
}

func TestWindAndSolarWithNoAvailabilityGetOneWarning(t *testing.T) {
	c := fleettest.TwoBuses()
	if r := solved(t, cheapestPlan(), c); r.Warnings != nil {
		t.Errorf("wind that has its hours gives %q", r.Warnings)
	}

	c.Units[2].PmaxHourly = nil
	c.Units = append(c.Units, dispatch.Unit{Name: "PV 2", Bus: "Town", Pmax: 10})

	if r := solved(t, cheapestPlan(), c); len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], ": Ridge, PV 2.") {
		t.Errorf("got %q", r.Warnings)
	}
}

func TestChangesReachHourlyLimitsAndStores(t *testing.T) {
	c := fleettest.TwoBuses()
	c.Units[2].PminHourly = []float64{60, 10, 0}

	req := cheapestPlan()
	req.Changes = []whatif.Change{{Unit: "Ridge", DerateTo: new(50.0)}, {Unit: "Cells", OutOfService: true}}

	r := solved(t, req, c)

	wind := r.Case.Units[2]
	if !slices.Equal(wind.PminHourly, []float64{50, 10, 0}) || !slices.Equal(wind.PmaxHourly, []float64{50, 40, 0}) {
		t.Errorf("the derated unit is %+v", wind)
	}

	if r.Case.Storage != nil || c.Units[2].PmaxHourly[0] != 90 {
		t.Errorf("the store is still there, or the base has changed")
	}

	req.Changes = []whatif.Change{{Unit: "Cells", CostScale: new(2.0)}}
	refuses(t, req, c, "Cells is a store")
}

func TestNoPlanWithStorageIsBelowTheFloor(t *testing.T) {
	for name, vary := range map[string]func(*dispatch.Store){
		"a battery":      func(*dispatch.Store) {},
		"inflow":         func(s *dispatch.Store) { s.Inflow = dispatch.Series{30} },
		"initial energy": func(s *dispatch.Store) { s.InitialMWh = new(60.0) },
		"a payment":      func(s *dispatch.Store) { s.CostLinear = -100 },
	} {
		// With one unit and no network the floor is close, so that any energy left out of it shows.
		c := fleettest.TwoBuses()
		c.Network = nil
		c.Demand.Hourly = []float64{100, 120, 140}
		c.Units = c.Units[:1]
		vary(&c.Storage[0])

		least := solved(t, cheapestPlan(), c).Points[0].Cost

		if got := floor(c, solvers.Goal{CostWeight: 1}); got > least {
			t.Errorf("with %s the floor is %v, and a plan costs %v", name, got, least)
		}
	}
}

func TestDeratingSaysWhatItDoesToHourlyMaximums(t *testing.T) {
	c := fleettest.TwoBuses()
	c.Units[2].Pmax = 120

	for to, want := range map[float64]string{100: "clips no hour", 40: "in 1 of 3 hours. The hours are not scaled"} {
		req := cheapestPlan()
		req.Changes = []whatif.Change{{Unit: "Ridge", DerateTo: &to}, {Unit: "Dock", DerateTo: new(190.0)}}

		r, err := New(req, c)
		if err != nil {
			t.Fatal(err)
		}

		if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], want) {
			t.Errorf("at %g MW the warnings are %q", to, r.Warnings)
		}
	}
}

func TestARefusalSaysWhatToDoInstead(t *testing.T) {
	req := cheapestPlan()

	for name, want := range map[string]string{"Valley": "Valley is a line", "Town": "Town is a bus", "Moor": "no unit"} {
		req.Changes = []whatif.Change{{Unit: name, OutOfService: true}}
		refuses(t, req, fleettest.TwoBuses(), want)
	}

	req = cheapestPlan()
	req.Solver = "exact"
	refuses(t, req, fleettest.TwoBuses(), "; the solver day can take this case")
}
