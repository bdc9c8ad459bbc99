package pareto

import (
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// limit is a question's emission cap or cost budget.
type limit struct {
	// goal minimises the quantity that is limited.
	goal solvers.Goal
	most float64
}

// limitOf returns a goal's limit, if it has one.
func limitOf(goal solvers.Goal) (limit, bool) {
	onCost, onEmission, most := goal.Limit()

	return limit{goal: solvers.Goal{CostWeight: onCost, EmissionWeight: onEmission}, most: most}, goal.Limited()
}

// of returns the quantity that is limited.
func (l limit) of(p Objectives) float64 { return l.goal.Value(p.Cost, p.Emission) }

// keptBy allows the exact solver's tolerance, or a limit at the very optimum could never be kept.
func (l limit) keptBy(p Objectives) bool { return l.of(p) <= l.most+1e-10*math.Abs(l.most) }

// CheckLimit returns a [*dispatch.InputError], with the least that is possible,
// if cfg asks for a cap or a budget that its prover shows to be impossible. That takes a solve.
func (cfg *Config) CheckLimit(ctx context.Context, c *dispatch.Case) error {
	s := &sweeper{Config: *cfg, c: c}

	l, limited := limitOf(s.goal())
	if !limited {
		return nil
	}

	if err := s.probe(ctx, solvers.Task{Goal: l.goal}); err != nil {
		return err
	}

	return s.outOfReach(l)
}

// probe gives the prover, if there is one, its whole budget for a task, and enters its answer in the ledger.
func (s *sweeper) probe(ctx context.Context, task solvers.Task) error {
	prover, err := s.prepareProver()
	if prover == nil {
		return err
	}

	task.Evaluations = prover.Budget()
	a, err := s.ask(ctx, s.Prover, prover, task)
	s.enter(a)

	return err
}

// refuse explains why the solver's nearest plan breaks the limit. Only the prover can say whether any plan keeps it.
func (s *sweeper) refuse(ctx context.Context, l limit, nearest Point) error {
	task := solvers.Task{Goal: l.goal, Starts: []dispatch.Plan{nearest.Plan()}, Thorough: true}
	if err := s.probe(ctx, task); err != nil {
		return err
	}

	if err := s.outOfReach(l); err != nil {
		return err
	}

	return s.notFound(l, nearest.Objectives)
}

// approach solves the two ends. For a heuristic it adds a coarse sweep, so that the search starts near the limit.
func (s *sweeper) approach(ctx context.Context, l limit) error {
	const coarseWeights = 13

	ends := []job{{goal: leastCost, effort: s.firstEffort()}, {goal: leastEmission, effort: s.firstEffort()}}
	s.meter.expect(len(ends), ends[0].kind())

	if _, err := s.wave(ctx, "Solving the two ends", ends); err != nil {
		return err
	}

	// Only a plan at the very end may keep the limit, and a refusal should give the least that is possible.
	if s.drafts() && !l.keptBy(s.ledger.best(l.goal)) {
		if _, err := s.wave(ctx, "Solving the two ends", []job{{goal: l.goal, effort: thorough}}); err != nil {
			return err
		}
	}

	if err := s.outOfReach(l); err != nil {
		return err
	}

	front := nonDominated(s.pool)
	if s.solverBounds || s.Settings.AsPublished || len(front) == 1 {
		return nil
	}

	s.Weights = coarseWeights
	s.meter.expect(coarseWeights-len(ends), ends[0].kind())

	if err := s.solveWeights(ctx, scaleOf(front)); err != nil {
		return err
	}

	if l.goal == leastCost {
		return s.approachBudget(ctx, l.most)
	}

	return nil
}

// approachBudget closes in on a budget through emission caps. A heuristic slides along
// a cap far more easily than along a budget, which ripples.
func (s *sweeper) approachBudget(ctx context.Context, budget float64) error {
	const rounds = 3

	var tried []float64
	for range rounds {
		front := nonDominated(s.pool)
		k := slices.IndexFunc(front, func(p Point) bool { return p.Cost > budget })
		if k < 1 {
			return nil
		}

		caps := spreadCaps(findHoles(front[k-1:k+1], tried), 2)
		tried = append(tried, caps...)

		if err := s.solveCaps(ctx, caps); err != nil {
			return err
		}
	}

	return nil
}

// lookFurther solves for a cut one step beyond an answer, and returns the best of all the plans seen.
// The step is that of a usual front. Where gaps stay open it is longer, so that its cost stands out from them.
func (s *sweeper) lookFurther(ctx context.Context, answer Objectives) ([]Objectives, error) {
	steps := 40.0
	if s.pacing.SlowProofs {
		steps = 10
	}

	cleanest := s.ledger.best(leastEmission).Emission
	further := answer.Emission - (s.ledger.best(leastCost).Emission-cleanest)/steps

	if further > cleanest {
		s.meter.expectOnly(1, limitSolve)

		if _, err := s.solve(ctx, "Pricing the next cut", []job{capped(further)}); err != nil {
			return nil, err
		}
	}

	var seen []Point
	for _, plan := range s.ledger.plans {
		seen = append(seen, Point{Objectives: plan})
	}

	return placesOf(nonDominated(seen)), nil
}
