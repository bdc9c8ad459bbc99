package dayplan_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

func whole(t *rapid.T, low, high int) float64 {
	return float64(rapid.IntRange(low, high).Draw(t, ""))
}

func oneIn(t *rapid.T, n int) bool { return whole(t, 1, n) == 1 }

// wholeNumberDay has whole-number limits and straight curves. Without ramps or a cap,
// its optimum is therefore at whole numbers of MW.
func wholeNumberDay(t *rapid.T, ramps bool) *dispatch.Case {
	c := &dispatch.Case{Format: 1, Reserve: whole(t, 0, 1) / 5}
	capacity := 0.0

	for i := range int(whole(t, 2, 3)) {
		u := wholeNumberUnit(t, ramps)
		if i > 0 && oneIn(t, 4) {
			u = c.Units[0]
		}

		u.Name = fmt.Sprint("G", i)
		c.Units = append(c.Units, u)
		capacity += u.Pmax
	}

	lightest := int(capacity/4) + 1
	heaviest := lightest + int(capacity/2)

	for range int(whole(t, 1, 5)) {
		c.Demand.Hourly = append(c.Demand.Hourly, whole(t, lightest, heaviest))
	}

	return c
}

func wholeNumberUnit(t *rapid.T, ramps bool) dispatch.Unit {
	u := dispatch.Unit{Pmin: whole(t, 0, 2)}
	u.Pmax = u.Pmin + whole(t, 1, 3)

	u.Curve = dispatch.Curve{
		CostConst:  whole(t, 0, 9),
		CostLinear: whole(t, 1, 9),
		EmisConst:  whole(t, 0, 3),
		EmisLinear: whole(t, 1, 9),
	}

	u.Commitment = dispatch.Commitment{
		InitialHours: whole(t, -3, 3),
		MinUp:        whole(t, 0, 8) / 2,
		MinDown:      whole(t, 0, 6) / 2,
		HotStart:     whole(t, 0, 8),
		ColdStart:    whole(t, 0, 16),
		ColdHours:    whole(t, 0, 2),
	}

	if u.Pmax-u.Pmin == 3 && oneIn(t, 4) {
		u.Zones = [][2]float64{{u.Pmin, u.Pmin + 2}}
	}

	if !ramps {
		return u
	}

	u.RampUp = whole(t, 0, 2)
	u.RampDown = whole(t, 0, 2)

	if u.InitialHours >= 0 && oneIn(t, 2) {
		u.P0 = new(u.Pmax)
	}

	return u
}

// mostPlans ends a search. One day in thirty has more, and some have millions.
const mostPlans = 20_000

// wholeNumberPlans returns the figures of every feasible plan. It takes hours off a day that has too many.
func wholeNumberPlans(c *dispatch.Case) []dispatch.Figures {
	for {
		search := wholeNumberSearch{day: c}
		search.tryUnit(dispatch.Plan{}, nil, nil)

		if len(search.plans) <= mostPlans {
			return search.plans
		}

		c.Demand.Hourly = c.Demand.Hourly[:len(c.Demand.Hourly)-1]
	}
}

// A wholeNumberSearch collects the figures of every feasible plan at whole numbers of MW.
type wholeNumberSearch struct {
	day   *dispatch.Case
	plans []dispatch.Figures
}

// tryUnit tries each state of the next unit, in the hour that follows the plan.
func (s *wholeNumberSearch) tryUnit(plan dispatch.Plan, output []float64, on []bool) {
	unserved := s.day.Demand.Hourly[len(plan.Output)]
	for _, p := range output {
		unserved -= p
	}

	if len(output) == len(s.day.Units) {
		if unserved == 0 {
			s.tryHours(dispatch.Plan{Output: extended(plan.Output, output), On: extended(plan.On, on)})
		}

		return
	}

	s.tryUnit(plan, extended(output, 0), extended(on, false))

	u := &s.day.Units[len(output)]
	for p := u.Pmin; p <= min(u.Pmax, unserved); p++ {
		s.tryUnit(plan, extended(output, p), extended(on, true))
	}
}

// tryHours goes on from a plan of the first hours, if it keeps every rule so far.
func (s *wholeNumberSearch) tryHours(plan dispatch.Plan) {
	if len(s.plans) > mostPlans {
		return
	}

	hours := len(plan.Output)

	soFar := *s.day
	soFar.Demand.Hourly = s.day.Demand.Hourly[:hours]

	figures, err := dispatch.Check(&soFar, plan)
	if err != nil {
		return
	}

	if hours < len(s.day.Demand.Hourly) {
		s.tryUnit(plan, nil, nil)

		return
	}

	s.plans = append(s.plans, figures)
}

func extended[T float64 | bool | []float64 | []bool](list []T, last T) []T {
	return append(slices.Clip(list), last)
}

func leastValue(plans []dispatch.Figures, goal solvers.Goal) float64 {
	least := math.Inf(1)

	for _, f := range plans {
		if goal.Excess(f.Cost, f.Emission) == 0 {
			least = min(least, goal.Value(f.Cost, f.Emission))
		}
	}

	return least
}

func TestSmallDaysMatchExhaustiveSearch(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		for range 6 {
			matchExhaustiveSearch(rt)
		}
	})
}

func matchExhaustiveSearch(t *rapid.T) {
	ramps := oneIn(t, 3)
	c := wholeNumberDay(t, ramps)

	plans := wholeNumberPlans(c)

	goals := []solvers.Goal{leastCost, {EmissionWeight: 1}, {CostWeight: 1, EmissionWeight: 0.7}}
	goal := rapid.SampledFrom(goals).Draw(t, "goal")

	if goal.EmissionWeight == 0 && plans != nil && oneIn(t, 2) {
		goal.MaxEmission = new(plans[len(plans)/2].Emission + 0.01)
	}

	result, got, err := solve(t.Context(), c, solvers.Task{Goal: goal, Thorough: true, Evaluations: 8000})
	_, refused := errors.AsType[*dispatch.InputError](err)

	// Under ramps, a day with no plan at whole numbers may have one between them.
	if plans == nil && (refused || ramps && err == nil) {
		return
	}

	if err != nil || plans == nil {
		t.Fatalf("%d plans exist, and the solver says %v: %s", len(plans), err, asJSON(c))
	}

	least := leastValue(plans, goal)
	value := goal.Value(got.Cost, got.Emission)
	bound := deref(result.Bound)
	isOptimum := !ramps && goal.MaxEmission == nil

	switch {
	case goal.Excess(got.Cost, got.Emission) > 0:
		t.Fatalf("%+v is over the cap of %s: %s", got, asJSON(goal), asJSON(c))

	case value > least+1e-4, isOptimum && value < least-1e-4:
		t.Fatalf("got %v, and exhaustive search %v: %s %s", value, least, asJSON(goal), asJSON(c))

	case result.Bound == nil, bound > least+1e-9, isOptimum && bound < least-1e-3:
		t.Fatalf("the bound is %v, and exhaustive search %v: %s %s", bound, least, asJSON(goal), asJSON(c))
	}
}
