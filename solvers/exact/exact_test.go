package exact_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/bsa"
	"github.com/wattfront/wattfront/solvers/exact"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

// solve returns a solver's result and its checked figures. With no evaluations it uses the solver's own budget.
func solve(
	t rapid.TB, solver solvers.Solver, c *dispatch.Case, goal solvers.Goal, evaluations int,
) (solvers.Result, pareto.Objectives) {
	t.Helper()

	search, err := solver.Prepare(c, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}

	if evaluations == 0 {
		evaluations = search.Budget()
	}

	result, err := search.Solve(context.Background(), solvers.Task{Goal: goal, Evaluations: evaluations})
	if err != nil {
		t.Fatal(err)
	}

	figures, err := dispatch.Check(c, result.Plan)
	if err != nil {
		t.Fatal(err)
	}

	return result, pareto.Objectives{Cost: figures.Cost, Emission: figures.Emission}
}

func TestKnownOptimaAreFoundAndProven(t *testing.T) {
	cost := solvers.Goal{CostWeight: 1}
	emission := solvers.Goal{EmissionWeight: 1}
	under := func(most float64) solvers.Goal { return solvers.Goal{CostWeight: 1, MaxEmission: &most} }

	for _, test := range []struct {
		name   string
		demand float64
		goal   solvers.Goal
		want   float64
	}{
		{"eed-6", 0, cost, 63975.7788},
		{"eed-6", 0, emission, 1240.6542},
		{"eed-10", 0, cost, 111497.6308},
		{"eed-10", 0, emission, 3932.2433},
		{"ieee30", 0, cost, 605.9984},
		{"ieee30", 0, emission, 0.1941785},
		{"eed-40", 0, cost, 121412.5355},
		{"eed-40", 0, emission, 176682.2647},
		{"eed-40", 0, under(200_000), 125464.7142},
		{"eed-40", 0, under(250_000), 123706.5380},
		{"eed-40", 0, under(300_000), 122522.1970},
		{"eed-40", 0, under(233544.88), 124139.15},
		{"eed-40", 0, under(188963), 126516.66},
		{"eed-40", 0, solvers.Goal{EmissionWeight: 1, MaxCost: new(125464.7142)}, 200_000},
		{"valve-3", 0, cost, 8234.0717},
		{"valve-13", 0, cost, 17963.8292},
		{"valve-13", 2520, cost, 24169.9177},
		{"smooth-3", 0, cost, 3618.4649},
		{"smooth-6", 0, cost, 15442.6566},
		{"smooth-40", 0, cost, 143926.4239},
		{"ieee25", 0, cost, 2010.4355},
		{"zones-6", 0, cost, 15449.8995},
		{"zones-15", 0, cost, 32704.4501},
		{"fuels-10", 0, cost, 623.8266},
		{"korea-140", 0, cost, 1658002.7254},
	} {
		c := fleettest.Builtin(t, test.name)
		if test.demand != 0 {
			c.Demand.MW = test.demand
		}

		result, got := solve(t, exact.Solver{}, c, test.goal, 0)
		value := test.goal.Value(got.Cost, got.Emission)
		t.Logf("%s: %.4f in %d evaluations", test.name, value, result.Evaluations)
		fleettest.Near(t, test.name, value, test.want, max(1e-7, 5e-8/test.want))
		fleettest.Near(t, test.name+" bound", *result.Bound, value, 1e-8)

		excess := test.goal.Excess(got.Cost, got.Emission)
		if result.Stop != solvers.StopProven || excess > 0 {
			t.Errorf("%s: stopped for %s, %g over its limit", test.name, result.Stop, excess)
		}
	}
}

// goalsNear returns weighted goals, and limits that a known dispatch keeps.
func goalsNear(r *rand.Rand, known pareto.Objectives) []solvers.Goal {
	return []solvers.Goal{
		{CostWeight: 1},
		{EmissionWeight: 1},
		{CostWeight: r.Float64(), EmissionWeight: r.Float64()},
		{CostWeight: 1, MaxEmission: new(known.Emission + 1e-6)},
		{EmissionWeight: 1, MaxCost: new(known.Cost + 1e-6)},
	}
}

func TestBoundsHoldAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Awkward(4).Draw(t, "case")
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "goals"), 0))
		_, repaired := solve(t, bsa.Solver{}, c, solvers.Goal{CostWeight: 1}, 1)
		all := append(fleettest.BruteForce(c), repaired)

		for k, goal := range goalsNear(r, all[r.IntN(len(all))]) {
			least := all.Least(goal)
			// The allowance is what a dispatch gains from missing the balance by rounding.
			allowance := 1e-9*math.Abs(least) + 1e-7

			for _, evaluations := range []int{3, 40, 0} {
				result, got := solve(t, exact.Solver{}, c, goal, evaluations)
				if result.Bound != nil && *result.Bound > least+allowance {
					t.Fatalf("goal %d after %d evaluations: a false bound of %v; brute force found %v",
						k, result.Evaluations, *result.Bound, least)
				}

				if evaluations != 0 {
					continue // a search that is cut short need not close its gap
				}

				value := goal.Value(got.Cost, got.Emission)
				excess := goal.Excess(got.Cost, got.Emission)
				if excess > 0 || value-*result.Bound > 1e-6*math.Abs(value)+1e-9 {
					t.Fatalf("goal %d stopped for %s after %d at %v, %g over its limit, with bound %v; "+
						"brute force found %v",
						k, result.Stop, result.Evaluations, value, excess, *result.Bound, least)
				}
			}
		}
	})
}

func TestNoHeuristicBeatsABound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Cases(10).Draw(t, "case")
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "goals"), 0))
		_, known := solve(t, bsa.Solver{}, c, solvers.Goal{CostWeight: 1, EmissionWeight: 1}, 100)

		for k, goal := range goalsNear(r, known) {
			proof, _ := solve(t, exact.Solver{}, c, goal, 20_000)
			_, got := solve(t, bsa.Solver{}, c, goal, 10_000)

			value := goal.Value(got.Cost, got.Emission)
			withinLimit := goal.Excess(got.Cost, got.Emission) == 0
			if withinLimit && value < *proof.Bound-1e-9*math.Abs(value)-1e-7 {
				t.Fatalf("goal %d: BSA found %v, below the bound of %v", k, value, *proof.Bound)
			}
		}
	})
}

// The clean fuels of A and B end at 50 MW, where the cheaper ones burn. Both can stop short of
// that only by missing the demand by 8e-9 MW, which the model allows.
func TestARoundDemandOnTheEdgesOfTwoFuelsIsProven(t *testing.T) {
	fuels := []dispatch.Fuel{
		{Pmin: 0, Pmax: 50, Curve: dispatch.Curve{CostLinear: 40, EmisLinear: 0.2}},
		{Pmin: 50, Pmax: 100, Curve: dispatch.Curve{CostLinear: 15, EmisLinear: 1}},
	}
	c := &dispatch.Case{Format: 1, Demand: dispatch.Demand{MW: 100}, Units: []dispatch.Unit{
		{Name: "A", Pmax: 100, Fuels: fuels},
		{Name: "B", Pmax: 100, Fuels: fuels},
	}}

	result, got := solve(t, exact.Solver{}, c, solvers.Goal{EmissionWeight: 1}, 0)
	fleettest.Near(t, "the least emission", got.Emission, 20, 1e-8)
	fleettest.Near(t, "its bound", *result.Bound, 20, 1e-8)
}

// B and C emit nothing and can meet the demand in many ways, so one more MW has no price. A emits 10 at its minimum.
func TestUnitsThatEmitNothingAreBalancedUnderLosses(t *testing.T) {
	c := &dispatch.Case{
		Format: 1, Demand: dispatch.Demand{MW: 120},
		Loss: &dispatch.Loss{B: [][]float64{{1e-4, 0, 0}, {0, 1e-4, 0}, {0, 0, 1e-4}}},
		Units: []dispatch.Unit{
			{Name: "A", Pmin: 10, Pmax: 110, Curve: dispatch.Curve{CostLinear: 20, EmisLinear: 1}},
			{Name: "B", Pmin: 10, Pmax: 50, Curve: dispatch.Curve{CostLinear: 20}},
			{Name: "C", Pmax: 100, Curve: dispatch.Curve{CostLinear: 10}},
		},
	}

	result, got := solve(t, exact.Solver{}, c, solvers.Goal{EmissionWeight: 1}, 0)
	fleettest.Near(t, "the least emission", got.Emission, 10, 1e-9)
	if result.Stop != solvers.StopProven {
		t.Errorf("it stopped for %s", result.Stop)
	}
}
