package dayplan_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan"
)

func parse(t *testing.T, text string) *dispatch.Case {
	t.Helper()

	c, err := dispatch.ParseCase([]byte(text))
	if err != nil {
		t.Fatal(err)
	}

	return c
}

func marginsOf(t *testing.T, c *dispatch.Case, goal solvers.Goal) dayplan.Margins {
	t.Helper()

	result, _, err := solve(t.Context(), c, solvers.Task{Goal: goal, Thorough: true})
	if err != nil {
		t.Fatal(err)
	}

	margins, err := dayplan.MarginsOf(t.Context(), c, result.Plan, nil)
	if err != nil {
		t.Fatal(err)
	}

	return margins
}

func expectRow(t *testing.T, what string, got []float64, tolerance float64, want ...float64) {
	t.Helper()

	for k, value := range want {
		if !(math.Abs(got[k]-value) <= tolerance) {
			t.Errorf("%s are %v, not %v", what, got, want)
			return
		}
	}
}

// With equal lines, a MW from A to C puts two thirds on the direct line, and one from B a third.
const triangle = `{"demand_mw": 150, "units": [
	{"name": "Coal", "bus": "A", "pmax": 300, "cost_linear": 20, "emis_linear": 1},
	{"name": "Gas", "bus": "B", "pmax": 300, "cost_linear": 50, "emis_linear": 0.4}],
	"network": {"buses": [{"name": "A"}, {"name": "B"}, {"name": "C", "load_mw": 1}], "lines": [
		{"name": "AB", "from": "A", "to": "B", "mw_per_radian": 100},
		{"name": "BC", "from": "B", "to": "C", "mw_per_radian": 100},
		{"name": "AC", "from": "A", "to": "C", "mw_per_radian": 100, "max_mw": 80}]}}`

func TestOneMoreMWhBehindAFullLineTakesTwoFromGasAndOneOffCoal(t *testing.T) {
	margins := marginsOf(t, parse(t, triangle), leastCost)

	if margins.CarbonPrice != 0 {
		t.Errorf("the cheapest plan has a carbon price of %v", margins.CarbonPrice)
	}

	expectRow(t, "the prices", margins.Price[0], 1e-6, 20, 50, 2*50-20)
	expectRow(t, "the marginal emissions", margins.Emission[0], 1e-6, 1, 0.4, 2*0.4-1)
	expectRow(t, "the lines' savings", margins.Lines[0], 1e-6, 0, 0, 3*(50-20))
}

func TestALineThatIsJustFullKeepsTheNextMWhFromTheCheaperUnit(t *testing.T) {
	c := parse(t, strings.Replace(triangle, "150", "120", 1))
	margins := marginsOf(t, c, leastCost)

	expectRow(t, "the prices", margins.Price[0], 1e-6, 20, 50, 2*50-20)
	expectRow(t, "the marginal emissions", margins.Emission[0], 1e-6, 1, 0.4, 2*0.4-1)
	expectRow(t, "the lines' savings", margins.Lines[0], 1e-6, 0, 0, 0)
}

func TestTwinLinesShareOneSaving(t *testing.T) {
	c := parse(t, strings.Replace(triangle, `"mw_per_radian": 100, "max_mw": 80}`,
		`"mw_per_radian": 50, "max_mw": 40}, {"from": "C", "to": "A", "mw_per_radian": 50, "min_mw": -40}`, 1))
	savings := marginsOf(t, c, leastCost).Lines[0]

	fleettest.Near(t, "the saving of one more MW on each", savings[2]+savings[3], 2*3*(50-20), 1e-6)
}

func TestUnderACapThePricesCountEmissionAtTheCostOfTheLastTonne(t *testing.T) {
	margins := marginsOf(t, parse(t, triangle), solvers.Goal{CostWeight: 1, MaxEmission: new(90.0)})

	fleettest.Near(t, "the carbon price", margins.CarbonPrice, (50-20)/(1-0.4), 1e-6)
	expectRow(t, "the prices", margins.Price[0], 1e-4, 70, 70, 70)
	expectRow(t, "the lines' savings", margins.Lines[0], 1e-4, 0, 0, 0)
}

func TestAStoreCarriesTheNightsMarginalEmissionIntoTheDay(t *testing.T) {
	c := parse(t, `{"demand_mw": [50, 120], "units": [
		{"name": "Coal", "pmax": 100, "cost_linear": 20, "emis_linear": 1},
		{"name": "Gas", "pmax": 100, "cost_linear": 50, "emis_linear": 0.4}],
		"storage": [{"charge_mw": 40, "discharge_mw": 40, "energy_mwh": 100, "charge_efficiency": 0.8}]}`)
	margins := marginsOf(t, c, leastCost)

	expectRow(t, "the day's price", margins.Price[1], 1e-6, 20/0.8)
	expectRow(t, "the day's marginal emission", margins.Emission[1], 1e-6, 1/0.8)
}

func TestAtACornerThePriceIsThatOfMoreLoadAndPastTheFleetThereIsNone(t *testing.T) {
	c := parse(t, `{"demand_mw": [100, 200], "units": [
		{"name": "Coal", "pmax": 100, "cost_linear": 20, "emis_linear": 1},
		{"name": "Gas", "pmax": 100, "cost_linear": 50, "emis_linear": 0.4}]}`)
	margins := marginsOf(t, c, leastCost)

	expectRow(t, "the first price", margins.Price[0], 1e-6, 50)
	expectRow(t, "the first marginal emission", margins.Emission[0], 1e-6, 0.4)

	if !math.IsNaN(margins.Price[1][0]) || !math.IsNaN(margins.Emission[1][0]) {
		t.Errorf("the fleet is full, and one more MWh has %v and %v", margins.Price[1], margins.Emission[1])
	}
}

// Equal increments give the units 200 and 100 MW, and share one more MWh as three to one.
func TestCurvedUnitsShareOneMoreMWh(t *testing.T) {
	c := parse(t, `{"demand_mw": 300, "units": [
		{"pmax": 400, "cost_linear": 20, "cost_quad": 0.01, "emis_linear": 1},
		{"pmax": 400, "cost_linear": 18, "cost_quad": 0.03, "emis_linear": 0.4}]}`)
	margins := marginsOf(t, c, leastCost)

	expectRow(t, "the prices", margins.Price[0], 0.02, 24)
	expectRow(t, "the marginal emissions", margins.Emission[0], 0.005, 0.75*1+0.25*0.4)
}

func TestMarginsThatWouldNotBeTrueAreRefused(t *testing.T) {
	wasteful := dispatch.Plan{Output: [][]float64{{0, 150}}}
	atNoPrice := new(0.0)

	for _, test := range []struct {
		c    *dispatch.Case
		want string
	}{
		{fleettest.Builtin(t, "eed-10"), "with losses"},
		{fleettest.Builtin(t, "valve-3"), "no single price"},
		{parse(t, triangle), "could be dispatched for 36% less"},
	} {
		_, err := dayplan.MarginsOf(t.Context(), test.c, wasteful, atNoPrice)

		_, isRefusal := errors.AsType[*dispatch.InputError](err)
		if !isRefusal || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v; want %q", err, test.want)
		}
	}
}

// more is the MW by which a second solve changes a load or a limit.
const more = 1e-2

// Round numbers put many plans at a corner, where one more MWh and one less have different prices.
func TestMarginsAreWhatASecondSolveGives(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(rt *rapid.T) {
		r := fleettest.Seeded(rt)
		c := withNoSwitching(fleettest.RandomSystem(r, 3+r.IntN(3), 1+r.IntN(4)))
		if r.IntN(4) > 0 {
			c = roundSystem(r)
		}

		goal := solvers.Goal{CostWeight: 1, EmissionWeight: 5 + 50*r.Float64()}
		task := solvers.Task{Goal: goal, Thorough: true}

		result, before, err := solve(t.Context(), c, task)
		if err != nil {
			return
		}

		margins, err := dayplan.MarginsOf(t.Context(), c, result.Plan, &goal.EmissionWeight)
		if err != nil {
			rt.Fatalf("%v: %s", err, asJSON(c))
		}

		// changeFor is NaN where there is no plan.
		changeFor := func(changed *dispatch.Case) (value, emission float64) {
			_, after, err := solve(t.Context(), changed, task)
			if err != nil {
				return math.NaN(), math.NaN()
			}

			emission = (after.Emission - before.Emission) / more

			return (after.Cost-before.Cost)/more + goal.EmissionWeight*emission, emission
		}

		expect := func(what string, got, want, tolerance float64) {
			if !(math.Abs(got-want) < tolerance || math.IsNaN(got) && math.IsNaN(want)) {
				rt.Fatalf("%s is %v, and a second solve gives %v: %s %s", what, got, want, asJSON(goal), asJSON(c))
			}
		}

		hour := r.IntN(len(margins.Price))
		bus := r.IntN(len(margins.Price[hour]))
		price, emission := changeFor(withMoreLoad(c, hour, bus, more))

		expect(fmt.Sprintf("the price in hour %d at bus %d", hour, bus), margins.Price[hour][bus], price, 1e-2)
		expect("the marginal emission there", margins.Emission[hour][bus], emission, 1e-3)

		if c.Name != "round" {
			return
		}

		line := r.IntN(len(c.Network.Lines))
		wider := c.Clone()
		widen(&wider.Network.Lines[line].Branch)

		change, _ := changeFor(wider)
		expect(fmt.Sprint("the saving of line ", line), sumOfColumn(margins.Lines, line), -change, 1e-2)

		wider = c.Clone()
		widen(&wider.Network.Links[0])

		change, _ = changeFor(wider)
		expect("the saving of the link", sumOfColumn(margins.Links, 0), -change, 1e-2)
	})
}

func widen(b *dispatch.Branch) { b.SetLimits(*b.MinMW-more, *b.MaxMW+more) }

func sumOfColumn(rows [][]float64, column int) (sum float64) {
	for _, row := range rows {
		sum += row[column]
	}

	return sum
}

func withNoSwitching(c *dispatch.Case) *dispatch.Case {
	c.Reserve = 0

	for i := range c.Units {
		c.Units[i].InitialHours = 0
		c.Units[i].Pmin = 0
	}

	return c
}

// roundSystem returns a triangle with a link and perhaps a store, whose every power is a multiple of 10 MW.
func roundSystem(r *rand.Rand) *dispatch.Case {
	tens := func(most int) float64 { return float64(10 * (1 + r.IntN(most))) }
	buses := []string{"A", "B", "C"}

	c := &dispatch.Case{Name: "round", Network: &dispatch.Network{}}
	for range 1 + r.IntN(3) {
		c.Demand.Hourly = append(c.Demand.Hourly, 3*tens(4))
	}

	branch := func(k int) dispatch.Branch {
		b := dispatch.Branch{Name: buses[k] + buses[(k+1)%3], From: buses[k], To: buses[(k+1)%3]}
		b.SetLimits(-tens(4), tens(4))

		return b
	}

	for k, bus := range buses {
		c.Network.Buses = append(c.Network.Buses, dispatch.Bus{Name: bus, Load: dispatch.Series{float64(k)}})
		c.Network.Lines = append(c.Network.Lines, dispatch.Line{Branch: branch(k), MWPerRadian: 100})
	}

	c.Network.Links = []dispatch.Branch{branch(r.IntN(3))}

	for i := range 4 {
		u := dispatch.Unit{Name: fmt.Sprint("G", i), Bus: buses[r.IntN(3)], Pmax: tens(8), RampUp: tens(6)}
		u.CostLinear = tens(6)
		u.EmisLinear = r.Float64()
		c.Units = append(c.Units, u)
	}

	if r.IntN(2) == 0 {
		store := dispatch.Store{
			Name: "S", Bus: buses[r.IntN(3)], ChargeMW: tens(2), DischargeMW: tens(2), EnergyMWh: tens(3),
		}

		c.Storage = append(c.Storage, store)
	}

	return c
}

// withMoreLoad adds a unit that takes a fixed load in one hour.
func withMoreLoad(c *dispatch.Case, hour, bus int, mw float64) *dispatch.Case {
	load := make([]float64, len(c.Demand.Hourly))
	load[hour] = -mw

	sink := dispatch.Unit{Name: "Load", Pmin: -mw, PminHourly: load, PmaxHourly: load}
	if c.Network != nil {
		sink.Bus = c.Network.Buses[bus].Name
	}

	c = c.Clone()
	c.Units = append(c.Units, sink)

	return c
}
