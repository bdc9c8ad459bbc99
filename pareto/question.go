package pareto

import (
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

func validateQuestion(goal solvers.Goal) error {
	const largest = 1e100

	_, _, most := goal.Limit()
	isFinite := goal.CostWeight+goal.EmissionWeight+math.Abs(most) < largest
	hasWeights := goal.CostWeight >= 0 && goal.EmissionWeight >= 0 && goal.CostWeight+goal.EmissionWeight > 0

	switch {
	case goal.MaxCost != nil && goal.MaxEmission != nil:
		return dispatch.Invalid("max_cost", "give a cost budget or an emission cap, not both")
	case !isFinite || !hasWeights:
		return dispatch.Invalid("objective", "the weights and the limit must be finite, and the weights 0 or more")
	}

	return nil
}

// question leaves in the pool the one plan that best meets a goal.
func (s *sweeper) question(ctx context.Context, goal solvers.Goal) error {
	s.meter.expect(2, thoroughSolve) // the question, and its ties

	l, limited := limitOf(goal)
	if limited {
		if err := s.approach(ctx, l); err != nil {
			s.forgetPoints()
			return err
		}
	}

	asked := questionJob(goal)
	trials, err := s.wave(ctx, "Solving", []job{asked})

	// What the approach found on its way is no part of the result, unless it is the best.
	found := s.pool
	s.forgetPoints()
	if len(found) == 0 {
		return err
	}

	best := slices.MinFunc(found, func(a, b Point) int { return compareFor(goal, a.Objectives, b.Objectives) })
	if limited && !l.keptBy(best.Objectives) {
		if err != nil {
			return err
		}

		return s.refuse(ctx, l, best)
	}

	best.Origin = asked.origin
	best.Weight = asked.weight
	best.BeforePolish = trials[0].BeforePolish
	s.pool = []Point{best}
	if err != nil {
		return err
	}

	s.trials = trials
	s.trials[0].Point = best
	s.trialJobs = []job{asked}
	if s.solverBounds && !s.c.HasEmission() { // there are no ties to settle
		return nil
	}

	return s.settleTies(ctx, 1)
}

func (s *sweeper) forgetPoints() {
	s.pool = nil
	s.trials = nil
	s.trialJobs = nil
}

func questionJob(goal solvers.Goal) job {
	asked := job{goal: goal, origin: FromQuestion, effort: thorough}

	switch goal {
	case leastCost:
		asked.weight = new(1.0)
	case leastEmission:
		asked.weight = new(0.0)
	}

	return asked
}
