package catalog_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// trial holds one search on one case to the contract of [solvers.Search].
type trial struct {
	t        *testing.T
	c        *dispatch.Case
	search   solvers.Search
	polished bool
	// known are feasible plans: brute force's where the case is small enough, and the search's own.
	known  fleettest.Plans
	bounds []claimedBound
}

type claimedBound struct {
	goal  solvers.Goal
	least float64
}

func newTrial(t *testing.T, c *dispatch.Case, search solvers.Search, polished bool) *trial {
	tr := &trial{t: t, c: c, search: search, polished: polished}
	if len(c.Units) <= 3 && !c.IsDayPlan() {
		tr.known = fleettest.BruteForce(c)
	}

	return tr
}

// solve runs a task, and checks what holds of every result.
func (tr *trial) solve(task solvers.Task) (solvers.Result, pareto.Objectives) {
	t := tr.t
	name := tr.c.Name
	t.Helper()

	result, err := tr.search.Solve(t.Context(), task)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}

	figures, err := dispatch.Check(tr.c, result.Plan)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}

	if result.Evaluations < 1 || result.Evaluations > task.Evaluations || result.Stop == "" {
		t.Errorf("%s: spent %d of %d evaluations and stopped for %q",
			name, result.Evaluations, task.Evaluations, result.Stop)
	}

	place := pareto.Objectives{Cost: figures.Cost, Emission: figures.Emission}
	tr.known = append(tr.known, place)
	tr.checkBound(task.Goal, result, place)
	tr.checkPolish(task.Goal, result, place)

	return result, place
}

// checkBound sets every bound so far against every plan so far, and a stop as proven against its own bound.
func (tr *trial) checkBound(goal solvers.Goal, result solvers.Result, place pareto.Objectives) {
	tr.t.Helper()

	bound := math.Inf(-1)
	if result.Bound != nil {
		bound = *result.Bound
		tr.bounds = append(tr.bounds, claimedBound{goal, bound})
	}

	for _, b := range tr.bounds {
		if least := tr.known.Least(b.goal); !(b.least <= least+1e-9*math.Abs(least)+1e-7) {
			tr.t.Fatalf("%s: a bound of %v is above a plan of %v", tr.c.Name, b.least, least)
		}
	}

	value := goal.Value(place.Cost, place.Emission)
	within := goal.Excess(place.Cost, place.Emission) == 0

	if result.Stop == solvers.StopProven && within && value-bound > pareto.ProvenGap*math.Abs(value) {
		tr.t.Errorf("%s: it stopped as proven at %v with a bound of %v", tr.c.Name, value, bound)
	}
}

func (tr *trial) checkPolish(goal solvers.Goal, result solvers.Result, place pareto.Objectives) {
	tr.t.Helper()

	before := result.BeforePolish
	if (before != nil) != tr.polished {
		tr.t.Fatalf("%s: before the polish %+v, though polished is %v", tr.c.Name, before, tr.polished)
	}

	if _, _, most := goal.Limit(); before == nil || most != 0 {
		return
	}

	was := goal.Value(before.Cost, before.Emission)
	now := goal.Value(place.Cost, place.Emission)

	if now > was+1e-9*math.Abs(was) {
		tr.t.Errorf("%s: the polish went from %v to %v", tr.c.Name, was, now)
	}

	marked := slices.ContainsFunc(result.History, func(s solvers.Step) bool {
		return s.Evaluations == before.Evaluations && math.Abs(s.Best-was) <= 1e-7*math.Abs(was)
	})
	if !marked {
		tr.t.Errorf("%s: the history %v lacks the start of the polish, %+v", tr.c.Name, result.History, *before)
	}
}

func (tr *trial) budget() int { return min(2003, tr.search.Budget()) }

// weighted gives the search a goal with no limit, at a starved budget and a fair one.
func (tr *trial) weighted() {
	t := tr.t
	name := tr.c.Name
	t.Helper()

	task := solvers.Task{Goal: solvers.Goal{CostWeight: 1, EmissionWeight: 0.5}, Seed: 7}
	for _, task.Evaluations = range []int{100, tr.budget()} {
		result, place := tr.solve(task)
		if len(result.History) == 0 {
			t.Fatalf("%s: no history", name)
		}

		last := result.History[len(result.History)-1].Best
		fleettest.Near(t, name+": the history's last value", last, task.Goal.Value(place.Cost, place.Emission), 1e-7)

		if again, _ := tr.search.Solve(t.Context(), task); !reflect.DeepEqual(again, result) {
			t.Errorf("%s: the same task gave another result", name)
		}
	}
}

// limitedAndWarm asks for a cap and a budget between the search's own ends: cold, and then from a plan
// that keeps the limit.
func (tr *trial) limitedAndWarm() {
	tr.t.Helper()

	task := solvers.Task{Goal: solvers.Goal{CostWeight: 1}, Seed: 7, Evaluations: tr.budget()}
	cheap, cheapAt := tr.solve(task)
	tr.warm(task.Goal, cheap.Plan, cheapAt)

	if !tr.c.HasEmission() {
		return
	}

	task.Goal = solvers.Goal{EmissionWeight: 1}
	clean, cleanAt := tr.solve(task)

	between := func(own, other float64) *float64 { return new(max(own, (own+other)/2) + 1e-6*math.Abs(own)) }
	capped := solvers.Goal{CostWeight: 1, MaxEmission: between(cleanAt.Emission, cheapAt.Emission)}
	budgeted := solvers.Goal{EmissionWeight: 1, MaxCost: between(cheapAt.Cost, cleanAt.Cost)}

	task.Goal = capped
	tr.solve(task)
	tr.warm(capped, clean.Plan, cleanAt)
	tr.warm(budgeted, cheap.Plan, cheapAt)
}

// warm starts a starved search from a plan within the goal's limit.
// It must keep the limit, and do no worse than that plan.
func (tr *trial) warm(goal solvers.Goal, start dispatch.Plan, startAt pareto.Objectives) {
	t := tr.t
	name := tr.c.Name
	t.Helper()

	untouched := slices.Clone(start.Output[0])
	_, place := tr.solve(solvers.Task{Goal: goal, Seed: 8, Evaluations: 100, Starts: []dispatch.Plan{start}})

	was := goal.Value(startAt.Cost, startAt.Emission)
	now := goal.Value(place.Cost, place.Emission)

	if excess := goal.Excess(place.Cost, place.Emission); excess > 0 || now > was+1e-9*math.Abs(was) {
		t.Errorf("%s: from a start of %v it ended at %v, %g over its limit", name, was, now, excess)
	}

	if !slices.Equal(start.Output[0], untouched) {
		t.Errorf("%s: it changed its start", name)
	}
}

func (tr *trial) cancelled() {
	tr.t.Helper()

	ctx, cancel := context.WithCancel(tr.t.Context())
	cancel()

	task := solvers.Task{Goal: solvers.Goal{CostWeight: 1, EmissionWeight: 0.5}, Evaluations: 1 << 30}
	if _, err := tr.search.Solve(ctx, task); !errors.Is(err, context.Canceled) {
		tr.t.Errorf("%s: a cancelled search returned %v", tr.c.Name, err)
	}
}
