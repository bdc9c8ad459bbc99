package pareto

import (
	"context"
	"fmt"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// answer is a solver's result for a goal, with its plan checked.
type answer struct {
	solvers.Result
	goal  solvers.Goal
	point Point
}

// ask gives a task to a solver's search. Several may run at once.
func (s *sweeper) ask(
	ctx context.Context, by solvers.Solver, search solvers.Search, task solvers.Task,
) (*answer, error) {
	result, err := search.Solve(ctx, task)
	if err != nil {
		return nil, err
	}

	point, err := s.checked(by, result.Plan)
	if err != nil {
		return nil, err
	}

	return &answer{Result: result, goal: task.Goal, point: point}, nil
}

// checked recomputes a solver's plan from the plain formulas.
func (s *sweeper) checked(by solvers.Solver, plan dispatch.Plan) (Point, error) {
	figures, err := dispatch.Check(s.c, plan)
	if err != nil {
		// The cause is not wrapped: a solver's bad plan is no fault in the user's input.
		return Point{}, fmt.Errorf("solver %s: %s", by.Info().Name, err.Error())
	}

	table := func(rows [][]float64) Output { return Output{Rows: rows, Hourly: rows != nil && s.c.IsDayPlan()} }

	return Point{
		Objectives: Objectives{Cost: figures.Cost, Emission: figures.Emission},
		Loss:       figures.Loss,
		Output:     table(plan.Output),
		On:         plan.On,
		Charge:     table(plan.Charge),
		Discharge:  table(plan.Discharge),
		Stored:     table(plan.Stored),
		Links:      table(plan.Links),
	}, nil
}

// enter puts answers in the ledger. One that is nil did not end.
func (s *sweeper) enter(answers ...*answer) {
	for _, a := range answers {
		if a != nil {
			s.ledger.addPlan(a.point.Objectives)
			s.ledger.addBound(a.goal, a.Bound)
		}
	}
}

func (a *answer) withinLimit() bool { return a.goal.Excess(a.point.Cost, a.point.Emission) == 0 }

// trial labels the answer as a job's result.
func (a *answer) trial(j job) Trial {
	point := a.point
	point.Origin = j.origin
	point.Weight = j.weight
	point.BeforePolish = a.BeforePolish

	// The least emission has a cost weight only to settle ties, which prices no power.
	pricesPower := j.goal.CostWeight > 0 && (j.weight == nil || *j.weight > 0)
	if a.Lambda != nil && pricesPower {
		point.Lambda = new(*a.Lambda / j.goal.CostWeight)
	}

	for k := range a.History {
		a.History[k].Best -= j.offset
	}

	return Trial{Point: point, Evaluations: a.Evaluations, Stop: a.Stop, History: a.History}
}
