package dayplan_test

import (
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan"
)

// Each draw of a property test here costs a MILP or an exhaustive search, so there are half as many as usual.
// -rapid.checks asks for more.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.checks", "50"); err != nil {
		panic(err)
	}

	fleettest.Main(m)
}

// solve runs one task, with the default budget if it has none, and checks its plan.
func solve(ctx context.Context, c *dispatch.Case, task solvers.Task) (solvers.Result, dispatch.Figures, error) {
	search, err := dayplan.Solver{}.Prepare(c, solvers.Settings{})
	if err != nil {
		return solvers.Result{}, dispatch.Figures{}, err
	}

	task.Evaluations = cmp.Or(task.Evaluations, search.Budget())

	result, err := search.Solve(ctx, task)
	if err != nil {
		return result, dispatch.Figures{}, err
	}

	figures, err := dispatch.Check(c, result.Plan)

	return result, figures, err
}

var leastCost = solvers.Goal{CostWeight: 1}

// mustSolve is solve for a day that has a plan. It returns the plan's value and its gap.
func mustSolve(t *testing.T, c *dispatch.Case, task solvers.Task) (value, gap float64) {
	t.Helper()

	result, figures, err := solve(t.Context(), c, task)
	if err != nil {
		t.Fatal(err)
	}

	if task.Goal.Excess(figures.Cost, figures.Emission) > 0 {
		t.Fatalf("%+v is over the limit", figures)
	}

	value = task.Goal.Value(figures.Cost, figures.Emission)

	return value, 1 - deref(result.Bound)/value
}

func deref(bound *float64) float64 { return *cmp.Or(bound, new(math.Inf(-1))) }

func asJSON[T *dispatch.Case | solvers.Goal](v T) []byte {
	data, _ := json.Marshal(v) // both types always encode

	return data
}

func TestCommitTenIsSolvedAndProven(t *testing.T) {
	t.Parallel()

	twice := fleettest.Copies(t, "commit-10", 2, 0)

	for want, c := range map[float64]*dispatch.Case{
		563937.6875:  fleettest.Builtin(t, "commit-10"),
		550613.7223:  fleettest.Builtin(t, "commit-10-simple"),
		1123297.4326: twice,
	} {
		cost, gap := mustSolve(t, c, solvers.Task{Goal: leastCost, Thorough: true})
		fleettest.Near(t, c.Name, cost, want, 1e-9)

		if gap < 0 || gap > 1e-6 {
			t.Errorf("%s: the gap is %v", c.Name, gap)
		}
	}
}

func TestRampedDaysReachThePublishedEndsWithTightBounds(t *testing.T) {
	t.Parallel()

	for _, test := range []struct {
		name      string
		goal      solvers.Goal
		most, gap float64
	}{
		{"ramp-5", leastCost, 43717.6, 0.005},
		{"ramp-5", solvers.Goal{EmissionWeight: 1}, 17852.9584, 1e-6},
		{"ramp-10", leastCost, 2466860, 0.002},
		{"ramp-10", solvers.Goal{EmissionWeight: 1}, 292234, 1e-4},
	} {
		task := solvers.Task{Goal: test.goal, Thorough: true, Evaluations: 20_000} // half the default

		value, gap := mustSolve(t, fleettest.Builtin(t, test.name), task)
		if value > test.most || gap < 0 || gap > test.gap {
			t.Errorf("%+v: got %v with a gap of %v", test, value, gap)
		}
	}
}

// A draft has no MILP, so its bound is the relaxation's alone.
func TestTheRelaxationKeepsRampsAndWholeUnits(t *testing.T) {
	t.Parallel()

	// With no ramp the cheap unit would take the whole rise, for 2,200.
	ramped := &dispatch.Case{Demand: dispatch.Demand{Hourly: []float64{20, 200}}, Units: []dispatch.Unit{
		{Name: "slow", Pmax: 200, RampUp: 30, Curve: dispatch.Curve{CostLinear: 10}},
		{Name: "dear", Pmax: 200, Curve: dispatch.Curve{CostLinear: 50}},
	}}

	cost, gap := mustSolve(t, ramped, solvers.Task{Goal: leastCost, Draft: true})
	if math.Abs(cost-8200) > 1e-6 || gap > 0.01 {
		t.Errorf("the ramped day costs %v, with a gap of %v", cost, gap)
	}

	// Without the rounded reserve rows this gap is 0.8%.
	_, gap = mustSolve(t, fleettest.Builtin(t, "commit-10"), solvers.Task{Goal: leastCost, Draft: true})
	if gap > 0.004 {
		t.Errorf("the gap of commit-10 is %v", gap)
	}
}

func TestALargeDayIsSiftedToATightGap(t *testing.T) {
	t.Parallel()

	c := fleettest.StraightDay(rand.New(rand.NewPCG(1, 1)), 520, 24)

	cheapest, _, err := solve(t.Context(), c, solvers.Task{Goal: leastCost, Draft: true})
	if err != nil {
		t.Fatal(err)
	}

	figures, _ := dispatch.Check(c, cheapest.Plan)
	task := solvers.Task{
		Goal:        solvers.Goal{CostWeight: 1, MaxEmission: new(0.95 * figures.Emission)},
		Starts:      []dispatch.Plan{cheapest.Plan},
		Hints:       []solvers.Hint{cheapest.Hint},
		Evaluations: 20_000,
	}

	if _, gap := mustSolve(t, c, task); gap < 0 || gap > 1e-3 {
		t.Errorf("the gap is %v", gap)
	}
}

func TestACapThatAPlanMeetsExactlyIsKept(t *testing.T) {
	t.Parallel()

	running := dispatch.Commitment{InitialHours: 1}

	// In floating point 3 × 0.1 is above 0.3.
	c := &dispatch.Case{Demand: dispatch.Demand{Hourly: []float64{1, 1, 1}}, Units: []dispatch.Unit{
		{Name: "gas", Pmax: 1, Curve: dispatch.Curve{CostLinear: 1, EmisConst: 0.1}, Commitment: running},
		{Name: "clean", Pmax: 1, Curve: dispatch.Curve{CostLinear: 9}, Commitment: running},
	}}

	cost, _ := mustSolve(t, c, solvers.Task{Goal: solvers.Goal{CostWeight: 1, MaxEmission: new(0.3)}, Thorough: true})
	fleettest.Near(t, "the cost", cost, 3, 1e-9)
}

func TestAnImpossibleDayIsExplained(t *testing.T) {
	for want, change := range map[string]func(*dispatch.Case){
		"Hour 3: demand is 1,700 MW and the fleet gives at most 1,662 MW: 38 MW short": func(c *dispatch.Case) {
			c.Demand.Hourly[2] = 1700
		},
		"Hour 3: demand plus 10% reserve is 1,760 MW": func(c *dispatch.Case) { c.Demand.Hourly[2] = 1600 },
		"from before the plan: 50 MW too much": func(c *dispatch.Case) {
			c.Units[0].InitialHours = 1
			c.Demand.Hourly[2] = 100
		},
		"Hour 11: the units' output limits and minimum up and down times " +
			"leave output 200 MW above": func(c *dispatch.Case) {
			c.Units = c.Units[:2]
			c.Reserve = 0
			c.Demand.Hourly = append(slices.Repeat([]float64{900}, 10), 100, 900)
		},
	} {
		c := fleettest.Builtin(t, "commit-10")
		change(c)

		_, _, err := solve(t.Context(), c, solvers.Task{Goal: leastCost})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
