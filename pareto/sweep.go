package pareto

import (
	"cmp"
	"context"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

var (
	leastCost     = solvers.Goal{CostWeight: 1}
	leastEmission = solvers.Goal{EmissionWeight: 1}
)

// endCount is the number of a front's ends. They are its first trials.
const endCount = 2

// Sweep computes a case's front, or answers the one question that cfg asks.
// The same case and config give the same points. If ctx ends first, Sweep
// returns the points found so far with the context's error.
func Sweep(ctx context.Context, c *dispatch.Case, cfg Config) (front Front, err error) {
	defer recoverInto(&err)

	s, err := newSweeper(c, cfg)
	if err != nil {
		return Front{}, err
	}

	if cfg.Question == nil && c.HasEmission() {
		err = s.sweep(ctx)
	} else {
		err = s.question(ctx, s.goal())
	}

	front = Front{
		Points:        nonDominated(s.pool),
		Sweep:         s.trials,
		Evaluations:   s.evaluations,
		PenaltyFactor: s.penaltyFactor,
	}

	if err == nil {
		front.Proven, err = s.prove(ctx, front.Points)
	}

	s.attest(&front)
	if err == nil && cfg.LookFurther && s.goal().Limited() {
		front.Nearby, err = s.lookFurther(ctx, front.Points[0].Objectives)
	}

	if err == nil && len(front.Points) == 1 && cfg.Question == nil {
		front.Note = s.whyOnePoint(front.Points[0].Objectives)
	}

	// Of several trials, each has a weight.
	slices.SortFunc(front.Sweep, func(a, b Trial) int { return cmp.Compare(*a.Weight, *b.Weight) })
	front.index()

	return front, err
}

// sweep is the weighted-sum method, and then the ε-constraint method in the holes that it leaves.
func (s *sweeper) sweep(ctx context.Context) error {
	if whole, ok := s.search.(solvers.FrontSearch); ok {
		return s.evolve(ctx, whole)
	}

	if s.Scalarisation == PricePenalty {
		factor, err := penaltyFactor(s.c)
		if err != nil {
			return err
		}

		s.penaltyFactor = factor
	}

	s.expectSweep()

	if err := s.solveEnds(ctx); err != nil {
		return err
	}

	front := nonDominated(s.pool)
	if len(front) == 1 {
		return nil
	}

	if err := s.solveWeights(ctx, scaleOf(front)); err != nil {
		return err
	}

	if err := s.revisit(ctx); err != nil {
		return err
	}

	return s.fill(ctx)
}

// solveEnds finds the cheapest plan and the cleanest, which scale the weights.
func (s *sweeper) solveEnds(ctx context.Context) error {
	ends := []job{
		{goal: leastCost, origin: FromWeight, weight: new(1.0), effort: s.firstEffort()},
		{goal: leastEmission, origin: FromWeight, weight: new(0.0), effort: s.firstEffort()},
	}

	if err := s.addTrials(ctx, "Solving the two ends", ends); err != nil {
		return err
	}

	if err := s.settleTies(ctx, endCount); err != nil {
		return err
	}

	// Drafts are no ground for saying that there is no trade-off.
	if s.drafts() && len(nonDominated(s.pool)) == 1 {
		return s.revisit(ctx)
	}

	return nil
}

// revisit improves on the first trials, now that each has neighbours to start from.
func (s *sweeper) revisit(ctx context.Context) error {
	if s.solverBounds && !s.drafts() {
		return nil
	}

	if err := s.tighten(ctx); err != nil {
		return err
	}

	return s.settleTies(ctx, endCount)
}

// evolve takes the whole front from one search.
func (s *sweeper) evolve(ctx context.Context, search solvers.FrontSearch) error {
	s.meter.expect(2, weightSolve)

	return s.each(ctx, "Evolving the front", []solveKind{weightSolve}, func(ctx context.Context, _ int) error {
		plans, evaluations, stopped := search.SolveFront(ctx, solvers.Task{Seed: s.Seed, Evaluations: s.Evaluations})

		for _, plan := range plans {
			point, err := s.checked(s.Solver, plan)
			if err != nil {
				return err
			}

			point.Origin = FromPopulation
			s.pool = append(s.pool, point)
			s.ledger.addPlan(point.Objectives)
			s.meter.show(point.Objectives)
		}

		s.evaluations = int64(evaluations)

		return stopped
	})
}
