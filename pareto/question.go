package pareto

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

func validateQuestion(goal solvers.Goal) error {
	_, _, most := goal.Limit()
	switch sum := goal.CostWeight + goal.EmissionWeight + math.Abs(most); {
	case goal.MaxCost != nil && goal.MaxEmission != nil:
		return dispatch.Invalid("max_cost", "give a cost budget or an emission cap, not both")
	case !(sum < 1e100) || goal.CostWeight < 0 || goal.EmissionWeight < 0 || goal.CostWeight+goal.EmissionWeight == 0:
		return dispatch.Invalid("objective", "the weights and the limit must be finite, and the weights 0 or more")
	}
	return nil
}

// answer leaves in the pool the one plan that best meets a goal.
func (s *sweeper) answer(ctx context.Context, goal solvers.Goal) error {
	s.progress.Total = 2
	asked := job{goal: goal, origin: FromQuestion, thorough: true}
	switch goal {
	case leastCost:
		asked.weight = new(1.0)
	case leastEmission:
		asked.weight = new(0.0)
	}
	if goal.MaxCost != nil || goal.MaxEmission != nil {
		s.progress.Total += 2
		if err := s.reachLimit(ctx, goal); err != nil {
			s.pool, s.trials = nil, nil
			return err
		}
	}
	trials, err := s.wave(ctx, "Solving", []job{asked})
	if len(s.pool) > 0 {
		s.pool = []Point{slices.MinFunc(s.pool, func(a, b Point) int { return compareFor(goal, a.Objectives, b.Objectives) })}
		s.pool[0].Origin, s.pool[0].Weight = asked.origin, asked.weight
	}
	if s.trials = nil; err != nil {
		return err
	}
	s.trials = trials
	s.trials[0].Point = s.pool[0]
	if len(s.proofs) > 0 && !s.c.HasEmission() { // proven, and with no ties to settle
		return nil
	}
	return s.retry(ctx, []job{asked})
}

// reachLimit solves the two ends, and fails if neither keeps the goal's limit.
// For a heuristic it adds a coarse sweep, so that the search starts near the limit.
func (s *sweeper) reachLimit(ctx context.Context, goal solvers.Goal) error {
	ends, err := s.wave(ctx, "Solving the two ends", []job{{goal: leastCost}, {goal: leastEmission}})
	if err != nil {
		return err
	}
	nearest := slices.MinFunc(ends, func(a, b Trial) int { return compareFor(goal, a.Objectives, b.Objectives) })
	if goal.Excess(nearest.Cost, nearest.Emission) > 0 {
		return unreachable(s.c, goal, nearest.Objectives, nearest.Stop == solvers.StopProven)
	}
	front := nonDominated(s.pool)
	if len(s.proofs) > 0 || s.Settings.AsPublished || len(front) == 1 {
		return nil
	}
	s.Weights, s.progress.Total = 13, s.progress.Total+11
	if err := s.weights(ctx, scaleOf(front)); err != nil || goal.MaxCost == nil {
		return err
	}
	return s.approach(ctx, *goal.MaxCost)
}

// approach closes in on a budget through emission caps. A heuristic slides along
// a cap far more easily than along a budget, which ripples.
func (s *sweeper) approach(ctx context.Context, budget float64) error {
	const rounds = 3
	var tried []float64
	for range rounds {
		front := nonDominated(s.pool)
		k := slices.IndexFunc(front, func(p Point) bool { return p.Cost > budget })
		if k < 1 {
			return nil
		}
		if err := s.tryCaps(ctx, spreadCaps(findHoles(front[k-1:k+1], tried), 2), &tried); err != nil {
			return err
		}
	}
	return nil
}

// CheckLimit returns a [*dispatch.InputError], with the least that is possible,
// if cfg asks for a cap or a budget that its prover shows to be impossible.
func (cfg *Config) CheckLimit(ctx context.Context, c *dispatch.Case) error {
	if cfg.Question == nil || cfg.Prover == nil {
		return nil
	}
	onCost, onEmission, most := cfg.Question.Limit()
	if onCost+onEmission == 0 {
		return nil
	}
	search, err := cfg.Prover.Prepare(c, solvers.Settings{})
	if err != nil {
		return nil //nolint:nilerr // nothing is shown to be impossible
	}
	result, err := search.Solve(ctx, solvers.Task{Goal: solvers.Goal{CostWeight: onCost, EmissionWeight: onEmission}, Evaluations: search.Budget()})
	if err != nil || result.Bound == nil || *result.Bound <= most {
		return err
	}
	least, err := dispatch.Check(c, result.Plan)
	if err != nil {
		return err
	}
	return unreachable(c, *cfg.Question, Objectives{least.Cost, least.Emission}, result.Stop == solvers.StopProven)
}

func unreachable(c *dispatch.Case, goal solvers.Goal, nearest Objectives, proven bool) error {
	field, what, least, unit := "max_emission", "emission", nearest.Emission, c.EmissionUnit
	if goal.MaxCost != nil {
		field, what, least, unit = "max_cost", "cost", nearest.Cost, c.CostUnit
	}
	if c.IsDayPlan() {
		unit = "over the plan"
	}
	_, _, most := goal.Limit()
	// Round up to eight digits, so that the figure works when it is typed back.
	step := math.Pow(10, 7-math.Floor(math.Log10(math.Abs(least)+1e-30)))
	figure := strings.TrimSpace(humanize.Commaf(math.Ceil(least*step)/step) + " " + unit)
	if proven {
		return dispatch.Invalid(field, "%s is out of reach: the least possible %s is %s", humanize.Commaf(most), what, figure)
	}
	return dispatch.Invalid(field, "no plan within %s was found: the least %s found is %s", humanize.Commaf(most), what, figure)
}
