package dayplan_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// randomGoal returns one of the five questions. A limit is one that a known plan keeps.
func randomGoal(r *rand.Rand, known pareto.Objectives) solvers.Goal {
	goals := []solvers.Goal{
		{CostWeight: 1},
		{EmissionWeight: 1},
		{CostWeight: 1, EmissionWeight: 30 * r.Float64()},
		{CostWeight: 1, MaxEmission: new(known.Emission + 0.01)},
		{EmissionWeight: 1, MaxCost: new(known.Cost + 0.01)},
	}

	return goals[r.IntN(len(goals))]
}

// The days have ramps, quadratic and concave curves, valve points, zones, fuels and losses. Half have operating rules.
func TestNoPlanOfAnExhaustiveSearchBeatsABound(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(rt *rapid.T) {
		r := fleettest.Seeded(rt)
		units := 2 + r.IntN(2)
		c := fleettest.RandomDay(r, units, 1+r.IntN(6-units))
		if r.IntN(2) == 0 {
			c = fleettest.WithOperatingRules(r, c)
		}

		known := fleettest.FiguresOf(fleettest.BruteForceDay(c, 12/units))
		if known == nil {
			return
		}

		goal := randomGoal(r, known[r.IntN(len(known))])
		least := known.Least(goal)

		for _, task := range []solvers.Task{{Draft: true}, {Thorough: true}} {
			task.Goal = goal
			task.Evaluations = 3000

			result, got, err := solve(t.Context(), c, task)
			if err != nil {
				rt.Fatalf("%d plans exist, and the solver says %v: %s", len(known), err, asJSON(c))
			}

			if result.Bound == nil || *result.Bound > least+1e-7*math.Abs(least) {
				rt.Fatalf("the bound is %v, and a plan gives %v: %s %s",
					deref(result.Bound), least, asJSON(goal), asJSON(c))
			}

			value := goal.Value(got.Cost, got.Emission)
			isWorse := goal.Excess(got.Cost, got.Emission) > 0 || value > least+1e-3*math.Abs(least)
			if task.Thorough && isWorse {
				rt.Fatalf("got %+v, and exhaustive search %v: %s %s", got, least, asJSON(goal), asJSON(c))
			}
		}
	})
}

// With its store idle, a plan of an exhaustive search is still a plan, unless it overloads a line.
func TestAwkwardCurvesBesideAStoreOrANetworkKeepTheirBounds(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(rt *rapid.T) {
		r := fleettest.Seeded(rt)
		c := fleettest.RandomDay(r, 2+r.IntN(2), 1+r.IntN(2))
		plans := fleettest.BruteForceDay(c, 3)

		hours := len(c.Demand.Hourly)
		idle := slices.Repeat([][]float64{{0}}, hours)
		c.Storage = []dispatch.Store{fleettest.RandomStore(r, "S1", c.Demand.MW/4, hours)}

		if c.Loss == nil {
			fleettest.AddNetwork(r, c, 3)
			c.Network.Links = nil
		}

		var known fleettest.Plans
		for _, plan := range plans {
			plan.Charge = idle
			plan.Discharge = idle
			plan.Stored = idle

			if _, err := dispatch.Check(c, plan.Plan); err == nil {
				known = append(known, plan.Objectives)
			}
		}

		if known == nil {
			return
		}

		goal := randomGoal(r, known[r.IntN(len(known))])
		least := known.Least(goal)

		result, got, err := solve(t.Context(), c, solvers.Task{Goal: goal, Thorough: true, Evaluations: 8000})
		if err != nil {
			rt.Fatalf("%d plans exist, and the solver says %v: %s", len(known), err, asJSON(c))
		}

		value := goal.Value(got.Cost, got.Emission)
		isWorse := goal.Excess(got.Cost, got.Emission) > 0 || value > least+1e-3*math.Abs(least)

		if isWorse || *result.Bound > least+1e-7*math.Abs(least) {
			rt.Fatalf("got %+v with a bound of %v, and a plan gives %v: %s %s",
				got, *result.Bound, least, asJSON(goal), asJSON(c))
		}
	})
}

func TestADayWithAPlanIsNeverCalledImpossible(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(rt *rapid.T) {
		r := fleettest.Seeded(rt)
		c := fleettest.RandomDay(r, 2+r.IntN(2), 1)
		if c.Loss == nil {
			return
		}

		// With fixed outputs only the exact loss tells which units can meet a demand.
		outputs := make([]float64, len(c.Units))
		for i := range c.Units {
			u := &c.Units[i]
			*u = dispatch.Unit{Name: u.Name, Pmin: u.Pmax, Pmax: u.Pmax}
			u.CostLinear = r.Float64()
			u.InitialHours = 1

			outputs[i] = u.Pmax * float64(r.IntN(2))
		}

		c.Reserve = 0
		c.Demand.Hourly[0] = floats.Sum(outputs) - c.Loss.At(outputs)
		// A loss below 0 can put the demand above the running capacity, which the reserve forbids.
		if c.Validate() != nil || c.Loss.At(outputs) < 0 {
			return
		}

		_, _, err := solve(t.Context(), c, solvers.Task{Goal: leastCost, Draft: true})
		if err != nil && !strings.Contains(err.Error(), "none is proven impossible") {
			rt.Fatalf("%v has a plan, and the solver says %v: %s", outputs, err, asJSON(c))
		}
	})
}

func TestPlansAndBoundsMatchATextbookMILP(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(rt *rapid.T) {
		r := fleettest.Seeded(rt)
		matchTextbook(t, rt, r, fleettest.StraightDay(r, 2+r.IntN(4), 2+r.IntN(6)))
	})
}

// The systems have islands, links, negative reactances, and stores with and without a level at each end of the day.
func TestRealSystemsMatchATextbookMILP(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(rt *rapid.T) {
		r := fleettest.Seeded(rt)
		matchTextbook(t, rt, r, fleettest.RandomSystem(r, 3+r.IntN(3), 1+r.IntN(6)))
	})
}

func matchTextbook(t *testing.T, rt *rapid.T, r *rand.Rand, c *dispatch.Case) {
	goal := solvers.Goal{CostWeight: 1, EmissionWeight: 40}

	// A limit needs only some checked plan that keeps it, and a draft is far quicker than the textbook.
	if _, middle, err := solve(t.Context(), c, solvers.Task{Goal: goal, Draft: true}); err == nil {
		goal = randomGoal(r, pareto.Objectives{Cost: middle.Cost, Emission: middle.Emission})
	}

	best, feasible := textbookOptimum(t, c, goal)
	result, got, err := solve(t.Context(), c, solvers.Task{Goal: goal, Thorough: true})

	if !feasible {
		_, isExplained := errors.AsType[*dispatch.InputError](err)
		if !isExplained || strings.Contains(err.Error(), "none is proven impossible") {
			rt.Fatalf("there is no plan, and the solver says %v: %s", err, asJSON(c))
		}

		return
	}

	if err != nil {
		rt.Fatalf("%v: %s", err, asJSON(c))
	}

	optimum := goal.Value(best.Cost, best.Emission)
	value := goal.Value(got.Cost, got.Emission)
	size := max(math.Abs(optimum), 1)

	isOptimal := goal.Excess(got.Cost, got.Emission) == 0 && math.Abs(value-optimum) <= 2e-6*size
	isProven := *result.Bound <= optimum+1e-8*size && *result.Bound >= optimum-2e-6*size

	if !isOptimal || !isProven {
		rt.Fatalf("got %v with a bound of %v, and the MILP %v: %s %s",
			value, *result.Bound, optimum, asJSON(goal), asJSON(c))
	}
}
