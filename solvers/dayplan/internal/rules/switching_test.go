package rules

import (
	"slices"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// A row that forbids too much gives a false bound, and only on a day whose best plan needs what it forbids.
func TestAProgramAllowsJustTheSchedulesThatKeepTheMinimumTimes(t *testing.T) {
	const (
		hours = 6
		mw    = 50
	)

	cycled := dispatch.Unit{Name: "Cycled", Pmin: 10, Pmax: 100}
	cycled.InitialHours = 4
	cycled.MinUp = 2
	cycled.MinDown = 3

	c := &dispatch.Case{
		Demand: dispatch.Demand{Hourly: slices.Repeat([]float64{mw}, hours)},
		Units:  []dispatch.Unit{cycled, {Name: "Steady", Pmax: 100, Curve: dispatch.Curve{CostLinear: 1}}},
	}
	s := compile(t, c)

	session := highs.NewSession(t.Context())
	defer session.Close()

	for schedule := range 1 << hours {
		var plan dispatch.Plan

		for hour := range hours {
			isOn := schedule>>hour&1 == 1
			output := mw * indicator(isOn)

			plan.On = append(plan.On, []bool{isOn, true})
			plan.Output = append(plan.Output, []float64{output, mw - output})
		}

		// A unit whose states are all given gets no rows, so they are left open and then required.
		program := s.NewProgram(Scope{States: day.Grid[State](s.Day), Relaxed: true, Around: []dispatch.Plan{plan}})

		for hour, on := range plan.On {
			u := s.Units[0]
			program.Require([]Row{equal(transitionRule.of(u, hour), indicator(on[0]), Term{1, u.on.at(hour)})})
		}

		program.Minimise(solvers.Goal{CostWeight: 1}, 1)

		solution, err := program.Solve(session, Effort{Ticks: 1000})
		if err != nil {
			t.Fatal(err)
		}

		_, fault := dispatch.Check(c, plan)
		if isAllowed := solution.Plan.Output != nil; isAllowed != (fault == nil) {
			t.Errorf("%v: the program allows it: %v; the check says %v", plan.On, isAllowed, fault)
		}
	}
}
