package dayplan_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
)

func TestAnImpossibleSystemIsExplainedByItsLinesOrItsStore(t *testing.T) {
	const (
		short = `{"demand_mw": [90, 130, 130], "units": [{"pmax": 100, "cost_linear": 3}],
			"storage": [{"name": "Cell", "charge_mw": 50, "discharge_mw": 50, `
		slow = `{"demand_mw": [50, 90], "reserve_mw": [0, 20], "units": [{"pmax": 200, "ramp_up": 45}]}`
	)

	for text, want := range map[string]string{
		strings.Replace(triangle, `150`, `255`, 1): "the demand cannot be met within the limits; " +
			"the plan that comes nearest leaves line AC (bus A to C) 5 MW past its limit",
		short + `"energy_mwh": 400}]}`: "Hour 3: the demand cannot be met within the limits; " +
			"the plan that comes nearest leaves the store Cell 50 MWh below the level that it began at",
		short + `"energy_mwh": 40, "initial_mwh": 40}]}`: "the units' output limits and the power and energy of Cell " +
			"leave output 20 MW short of demand",
		slow: "Hour 2: the units' output limits and ramp limits leave the spinning reserve 15 MW short",
	} {
		_, _, err := solve(t.Context(), parse(t, text), solvers.Task{Goal: leastCost, Draft: true})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestALargerImpossibleSystemIsRefutedInTheHourThatFails(t *testing.T) {
	c := fleettest.Builtin(t, "invented-15")

	// City is left with its own units, and a peak that is beyond them.
	c.Network.Buses[3].Load = make(dispatch.Series, 24)
	c.Network.Buses[3].Load[18] = 1150

	for k := range c.Network.Lines {
		if line := &c.Network.Lines[k]; line.From == "City" || line.To == "City" {
			line.MinMW = new(-300.0)
			line.MaxMW = new(300.0)
		} else {
			line.MinMW = nil
			line.MaxMW = nil
		}
	}

	_, _, err := solve(t.Context(), c, solvers.Task{Goal: leastCost, Draft: true})

	for _, want := range []string{"Hour 19: ", "the nearest plan found leaves line ", "City", "past its limit"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

// ring returns a day of many wind farms and plants, on a ring of buses with weak lines and some stores.
func ring(r *rand.Rand, buses, unitsEach int) *dispatch.Case {
	const hours = 24

	c := &dispatch.Case{Network: &dispatch.Network{}}
	name := func(bus int) string { return fmt.Sprint("B", bus%buses) }

	for t := range hours {
		c.Demand.Hourly = append(c.Demand.Hourly, float64(buses*unitsEach)*(20+8*math.Sin(float64(t)/4)))
	}

	for bus := range buses {
		c.Network.Buses = append(c.Network.Buses, dispatch.Bus{Name: name(bus), Load: dispatch.Series{1 + r.Float64()}})

		for _, step := range []int{1, 3} {
			branch := dispatch.Branch{Name: fmt.Sprint(bus, "+", step), From: name(bus), To: name(bus + step)}
			branch.SetLimits(-120, 120)
			c.Network.Lines = append(c.Network.Lines, dispatch.Line{Branch: branch, MWPerRadian: 500 + 2000*r.Float64()})
		}

		for k := range unitsEach {
			u := dispatch.Unit{Name: fmt.Sprint(name(bus), "-", k), Bus: name(bus), Pmax: 80}

			if k%2 == 0 {
				u.CostLinear = 20 + 60*r.Float64()
				u.EmisLinear = 0.3 + r.Float64()
			}

			for t := 0; k%2 == 1 && t < hours; t++ {
				u.PmaxHourly = append(u.PmaxHourly, 80*r.Float64()*float64(bus%4)/3)
			}

			c.Units = append(c.Units, u)
		}

		if bus%5 == 0 {
			c.Storage = append(c.Storage, fleettest.RandomStore(r, name(bus), 100, hours))
			c.Storage[len(c.Storage)-1].Bus = name(bus)
			c.Storage[len(c.Storage)-1].FinalMWh = 0
		}
	}

	return c
}

// It is large enough for its LP to have angles, to begin without its stores, and then to hold most outputs still.
func TestALargeNetworkIsProvenByItsPrices(t *testing.T) {
	t.Parallel()

	c := ring(rand.New(rand.NewPCG(1, 1)), 26, 20)

	cheapest, figures, err := solve(t.Context(), c, solvers.Task{Goal: leastCost, Draft: true})
	if err != nil {
		t.Fatal(err)
	}

	fleettest.Near(t, "the bound", deref(cheapest.Bound), figures.Cost, 1e-6)

	capped := solvers.Task{
		Goal:   solvers.Goal{CostWeight: 1, MaxEmission: new(0.9 * figures.Emission)},
		Starts: []dispatch.Plan{cheapest.Plan},
		Hints:  []solvers.Hint{cheapest.Hint},
	}

	if cost, gap := mustSolve(t, c, capped); cost <= figures.Cost || gap > 1e-6 {
		t.Errorf("a cut of 10%% costs %v, against %v, with a gap of %v", cost, figures.Cost, gap)
	}
}

// A draft has no MILP. With no cuts its search counts on wind that cannot leave Moor.
func TestTheSearchOfACongestedDayComesNearTheOptimum(t *testing.T) {
	t.Parallel()

	c := fleettest.Builtin(t, "invented-15")
	goal := solvers.Goal{CostWeight: 1, EmissionWeight: 20}

	optimum, gap := mustSolve(t, c, solvers.Task{Goal: goal, Thorough: true})
	draft, _ := mustSolve(t, c, solvers.Task{Goal: goal, Draft: true})

	if gap > 1e-6 || draft > optimum*1.002 {
		t.Errorf("the draft gives %v, and the optimum is %v, with a gap of %v", draft, optimum, gap)
	}
}

// Such units stand for load that is not served. They are as large and as dear as their author likes.
func TestUnitsOfLastResortChangeNothingWhereNoneIsNeeded(t *testing.T) {
	t.Parallel()

	for _, c := range []*dispatch.Case{fleettest.Builtin(t, "invented-15"), ring(rand.New(rand.NewPCG(2, 2)), 6, 4)} {
		task := solvers.Task{Goal: leastCost, Thorough: true}
		plain, _ := mustSolve(t, c, task)

		for _, bus := range c.Network.Buses {
			u := dispatch.Unit{Name: "Shed at " + bus.Name, Bus: bus.Name, Pmax: 1e6}
			u.CostLinear = 1e5
			u.PmaxHourly = slices.Repeat([]float64{u.Pmax}, 24)
			c.Units = append(c.Units, u)
		}

		cost, gap := mustSolve(t, c, task)
		if math.Abs(cost/plain-1) > 2e-6 || gap > 1e-6 {
			t.Errorf("they take the cost from %v to %v, with a gap of %v", plain, cost, gap)
		}
	}
}

// One unit is far dearer than any that is needed, and large enough to cover a shortfall alone.
func TestAShortfallIsNotCoveredByTheLargestUnitAtAnyPrice(t *testing.T) {
	c := fleettest.Copies(t, "commit-10", 4, 0.02)
	c.Reserve = 0

	for _, demand := range c.Demand.Hourly {
		c.ReserveMW = append(c.ReserveMW, demand/10)
	}

	plain, _ := mustSolve(t, c, solvers.Task{Goal: leastCost, Draft: true})

	for k, price := range []float64{500, 1e6} {
		u := dispatch.Unit{Name: fmt.Sprint("Standby", k), Pmin: 100, Pmax: 1000, Curve: dispatch.Curve{CostLinear: price}}
		u.InitialHours = -1
		c.Units = append(c.Units, u)
	}

	if withStandby, _ := mustSolve(t, c, solvers.Task{Goal: leastCost, Draft: true}); withStandby > plain*1.003 {
		t.Errorf("units that need not run raise the cost from %v to %v", plain, withStandby)
	}
}

func TestALinkWithNoLimitsCarriesNoPowerInCircles(t *testing.T) {
	c := parse(t, `{"demand_mw": 50, "units": [{"bus": "A", "pmax": 100, "cost_linear": 1}], "network": {
		"buses": [{"name": "A"}, {"name": "B", "load_mw": 1}],
		"lines": [{"from": "A", "to": "B", "mw_per_radian": 100}], "links": [{"from": "A", "to": "B"}]}}`)

	result, _, err := solve(t.Context(), c, solvers.Task{Goal: leastCost})
	if err != nil || math.Abs(result.Plan.Links[0][0]) > 50 {
		t.Errorf("the link carries %v: %v", result.Plan.Links, err)
	}
}

func TestAStoreThatLosesNothingRestsWhereItWouldGainNothing(t *testing.T) {
	c := parse(t, `{"demand_mw": [50, 60, 40, 70, 110, 30], "units": [{"pmax": 100, "cost_linear": 20},
		{"pmax": 100, "cost_linear": 50}], "storage": [{"charge_mw": 30, "discharge_mw": 30, "energy_mwh": 90}]}`)

	result, _, err := solve(t.Context(), c, solvers.Task{Goal: leastCost, Thorough: true})
	if err != nil {
		t.Fatal(err)
	}

	fleettest.Near(t, "the energy charged", floats.Sum(slices.Concat(result.Plan.Charge...)), 10, 1e-9)
}
