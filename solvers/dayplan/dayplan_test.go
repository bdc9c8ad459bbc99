package dayplan_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func solve(ctx context.Context, c *dispatch.Case, task solvers.Task) (result solvers.Result, figures dispatch.Figures, err error) {
	search, err := dayplan.Solver{}.Prepare(c, solvers.Settings{})
	if err != nil {
		return result, figures, err
	}
	if task.Evaluations == 0 {
		task.Evaluations = search.Budget()
	}
	if result, err = search.Solve(ctx, task); err == nil {
		figures, err = dispatch.Check(c, result.Plan)
	}
	return result, figures, err
}

// smallDay has whole-number limits and straight curves. Without ramps or a limit,
// its optimum is therefore at whole numbers of MW.
func smallDay(t *rapid.T) (c *dispatch.Case, ramps bool) {
	whole := func(low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, "")) }
	c, ramps = &dispatch.Case{Format: 1, Reserve: whole(0, 1) / 5}, whole(0, 2) == 0
	capacity := 0.0
	for i := range int(whole(2, 3)) {
		u := dispatch.Unit{Name: fmt.Sprint("G", i), Pmin: whole(0, 2)}
		u.Pmax, u.CostConst, u.CostLinear, u.EmisConst, u.EmisLinear = u.Pmin+whole(1, 3), whole(0, 9), whole(1, 9), whole(0, 3), whole(1, 9)
		u.Commitment = dispatch.Commitment{InitialHours: whole(-3, 3), MinUp: whole(0, 8) / 2, MinDown: whole(0, 6) / 2, HotStart: whole(0, 8), ColdStart: whole(0, 16), ColdHours: whole(0, 2)}
		if u.Pmax-u.Pmin == 3 && whole(0, 3) == 0 {
			u.Zones = [][2]float64{{u.Pmin, u.Pmin + 2}}
		}
		if ramps {
			if u.RampUp, u.RampDown = whole(0, 2), whole(0, 2); u.InitialHours >= 0 && whole(0, 1) == 0 {
				u.P0 = new(u.Pmax)
			}
		}
		if i > 0 && whole(0, 3) == 0 {
			u = c.Units[0]
			u.Name = fmt.Sprint("G", i)
		}
		c.Units, capacity = append(c.Units, u), capacity+u.Pmax
	}
	for range int(whole(1, 5)) {
		c.Demand.Hourly = append(c.Demand.Hourly, whole(int(capacity/4)+1, int(capacity/4)+1+int(capacity/2)))
	}
	return c, ramps
}

// everyPlan calls visit with the figures of each feasible plan at whole numbers of MW.
func everyPlan(c *dispatch.Case, plan dispatch.Plan, output []float64, on []bool, visit func(dispatch.Figures)) {
	t, sum := len(plan.Output), 0.0
	for _, p := range output {
		sum += p
	}
	if len(output) < len(c.Units) {
		u := c.Units[len(output)]
		everyPlan(c, plan, append(slices.Clip(output), 0), append(slices.Clip(on), false), visit)
		for p := u.Pmin; p <= u.Pmax && sum+p <= c.Demand.Hourly[t]; p++ {
			everyPlan(c, plan, append(slices.Clip(output), p), append(slices.Clip(on), true), visit)
		}
		return
	}
	if sum != c.Demand.Hourly[t] {
		return
	}
	sofar := *c
	sofar.Demand.Hourly = c.Demand.Hourly[:t+1]
	plan = dispatch.Plan{Output: append(slices.Clip(plan.Output), output), On: append(slices.Clip(plan.On), on)}
	if figures, err := dispatch.Check(&sofar, plan); err == nil && t+1 == len(c.Demand.Hourly) {
		visit(figures)
	} else if err == nil {
		everyPlan(c, plan, nil, nil, visit)
	}
}

func TestSmallDaysMatchExhaustiveSearch(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		for range 3 {
			c, ramps := smallDay(rt)
			var all []dispatch.Figures
			everyPlan(c, dispatch.Plan{}, nil, nil, func(f dispatch.Figures) { all = append(all, f) })
			goal := rapid.SampledFrom([]solvers.Goal{{CostWeight: 1}, {EmissionWeight: 1}, {CostWeight: 1, EmissionWeight: 0.7}}).Draw(rt, "goal")
			if goal.EmissionWeight == 0 && all != nil && rapid.Bool().Draw(rt, "cap") {
				goal.MaxEmission = new(all[len(all)/2].Emission + 0.01)
			}
			least := math.Inf(1)
			for _, f := range all {
				if goal.Excess(f.Cost, f.Emission) == 0 {
					least = min(least, goal.Value(f.Cost, f.Emission))
				}
			}
			result, got, err := solve(t.Context(), c, solvers.Task{Goal: goal, Thorough: true, Evaluations: 8000})
			_, refused := errors.AsType[*dispatch.InputError](err)
			value, onGrid := goal.Value(got.Cost, got.Emission), !ramps && goal.MaxEmission == nil
			switch {
			case all == nil && (refused || ramps && err == nil):
			case err != nil || all == nil:
				rt.Fatalf("%d plans exist, and the solver says %v: %+v", len(all), err, c)
			case goal.Excess(got.Cost, got.Emission) > 0 || value > least+1e-4 || onGrid && value < least-1e-4:
				rt.Fatalf("got %+v with bound %v, and exhaustive search %v: %+v %+v", got, *result.Bound, least, goal, c)
			case result.Bound == nil || *result.Bound > least+1e-9 || onGrid && *result.Bound < least-1e-3:
				rt.Fatalf("the bound is %v, and the optimum %v: %+v", *result.Bound, least, c)
			}
		}
	})
}

func TestCommitTenIsSolvedAndProven(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]float64{"commit-10": 563937.6875, "commit-10-simple": 550613.7223} {
		result, got, err := solve(t.Context(), fleettest.Builtin(t, name), solvers.Task{Goal: solvers.Goal{CostWeight: 1}, Thorough: true})
		if err != nil {
			t.Fatal(err)
		}
		fleettest.Near(t, name, got.Cost, want, 1e-9)
		if *result.Bound > want || *result.Bound < want*(1-1e-4) {
			t.Errorf("%s: the bound is %v", name, *result.Bound)
		}
	}
}

func TestRampedDaysReachThePublishedEnds(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][2]float64{"ramp-5": {43717.6, 17853.2}, "ramp-10": {2466860 * 1.001, 292234 * 1.001}} {
		for k, goal := range []solvers.Goal{{CostWeight: 1}, {EmissionWeight: 1}} {
			result, got, err := solve(t.Context(), fleettest.Builtin(t, name), solvers.Task{Goal: goal, Thorough: true})
			if value := goal.Value(got.Cost, got.Emission); err != nil || value > want[k] || *result.Bound > value {
				t.Errorf("%s: got %v, %v; want at most %v", name, value, err, want[k])
			}
		}
	}
}

func TestAnImpossibleDayIsExplained(t *testing.T) {
	for want, change := range map[string]func(*dispatch.Case){
		"Hour 3: demand is 1,700 MW and the fleet gives at most 1,662 MW: 38 MW short": func(c *dispatch.Case) { c.Demand.Hourly[2] = 1700 },
		"Hour 3: demand plus 10% reserve is 1,760 MW":                                  func(c *dispatch.Case) { c.Demand.Hourly[2] = 1600 },
		"from before the plan: 50 MW too much": func(c *dispatch.Case) {
			c.Units[0].InitialHours, c.Demand.Hourly[2] = 1, 100
		},
		"Hour 11: the minimum up and down times leave output 200 MW above demand": func(c *dispatch.Case) {
			c.Units, c.Reserve, c.Demand.Hourly = c.Units[:2], 0, append(slices.Repeat([]float64{900}, 10), 100, 900)
		},
	} {
		c := fleettest.Builtin(t, "commit-10")
		change(c)
		if _, _, err := solve(t.Context(), c, solvers.Task{Goal: solvers.Goal{CostWeight: 1}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
