package pareto

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

var (
	leastCost     = solvers.Goal{CostWeight: 1}
	leastEmission = solvers.Goal{EmissionWeight: 1}
)

// Sweep computes a case's front, or answers the one question that cfg asks.
// The same case and config give the same points. If ctx ends first, Sweep
// returns the points found so far with the context's error.
func Sweep(ctx context.Context, c *dispatch.Case, cfg Config) (front Front, err error) {
	defer recoverInto(&err)
	if err := cfg.Validate(c); err != nil {
		return Front{}, err
	}
	s := &sweeper{Config: cfg, c: c}
	if s.search, err = cfg.Solver.Prepare(c, cfg.Settings); err != nil {
		return Front{}, err
	}
	s.Evaluations = cmp.Or(s.Evaluations, s.search.Budget())

	if cfg.Question == nil && c.HasEmission() {
		err = s.sweep(ctx)
	} else {
		err = s.question(ctx, s.goal())
	}

	front = Front{Points: nonDominated(s.pool), Sweep: s.trials, Evaluations: s.evaluations, PenaltyFactor: s.penaltyFactor}
	if err == nil {
		front.Proven, err = s.prove(ctx, front.Points)
	}

	s.attest(&front)
	if err == nil && len(front.Points) == 1 && cfg.Question == nil {
		front.Note = s.whyOnePoint(front.Points[0].Objectives)
	}

	// Of several trials, each has a weight.
	slices.SortFunc(front.Sweep, func(a, b Trial) int { return cmp.Compare(*a.Weight, *b.Weight) })
	front.index()

	return front, err
}

func (s *sweeper) sweep(ctx context.Context) (err error) {
	if s.Settings.AsPublished {
		s.Points = 0
	}
	if whole, ok := s.search.(solvers.FrontSearch); ok {
		return s.evolve(ctx, whole)
	}
	if s.Scalarisation == PricePenalty {
		if s.penaltyFactor, err = penaltyFactor(s.c); err != nil {
			return err
		}
	}
	s.progress.Total = s.Solves()
	ends := []job{{goal: leastCost, origin: FromWeight, weight: new(1.0)}, {goal: leastEmission, origin: FromWeight, weight: new(0.0)}}
	trials, err := s.wave(ctx, "Solving the two ends", ends)
	if err != nil {
		return err
	}
	s.trials = trials
	if err := s.retry(ctx, ends); err != nil {
		return err
	}

	// A day's slow proofs wait until there is a front to show, or until it seems that there is none.
	slowProofs := s.c.IsDayPlan() && !s.Settings.AsPublished
	if slowProofs && len(nonDominated(s.pool)) == 1 {
		if err := s.proveEnds(ctx, ends); err != nil {
			return err
		}
	}

	front := nonDominated(s.pool)
	if len(front) == 1 {
		return nil
	}

	if err := s.weights(ctx, scaleOf(front)); err != nil {
		return err
	}

	switch {
	case slowProofs:
		err = s.proveEnds(ctx, ends)
	case !s.solverBounds: // a heuristic's ends gain from starting at their neighbours
		err = s.retry(ctx, ends)
	}
	if err != nil {
		return err
	}

	return s.fill(ctx)
}

// proveEnds solves the two ends again, thoroughly.
func (s *sweeper) proveEnds(ctx context.Context, ends []job) error {
	again := slices.Clone(ends)
	for k := range again {
		again[k].thorough = true
	}

	return s.replace(ctx, "Proving the ends", ends, again)
}

// evolve takes the whole front from one search.
func (s *sweeper) evolve(ctx context.Context, search solvers.FrontSearch) error {
	s.progress.Total = 2
	return s.each(ctx, "Evolving the front", 1, func(ctx context.Context, _ int) error {
		plans, evaluations, stopped := search.SolveFront(ctx, solvers.Task{Seed: s.Seed, Evaluations: s.Evaluations})
		for _, plan := range plans {
			point, err := s.checked(s.Solver, plan)
			if err != nil {
				return err
			}
			point.Origin = FromPopulation
			s.pool = append(s.pool, point)
			s.ledger.addPlan(point.Objectives)
			s.show(point)
		}
		s.evaluations = int64(evaluations)
		return stopped
	})
}

// tieBreak is the weight, relative to its size, of the objective that only settles ties.
const tieBreak = 1e-6

// retry solves the first jobs of the run again from the best points so far, with
// the other objective settling ties.
func (s *sweeper) retry(ctx context.Context, jobs []job) error {
	if s.Settings.AsPublished {
		return nil
	}
	again := slices.Clone(jobs)
	for k := range again {
		again[k].thorough = false
		goal, first := &again[k].goal, s.trials[k].Objectives
		small := tieBreak * math.Abs(goal.Value(first.Cost, first.Emission))
		if goal.CostWeight == 0 && first.Cost != 0 {
			goal.CostWeight = cmp.Or(small, tieBreak) / math.Abs(first.Cost)
		} else if goal.EmissionWeight == 0 && first.Emission != 0 {
			goal.EmissionWeight = cmp.Or(small, tieBreak) / math.Abs(first.Emission)
		}
	}
	return s.replace(ctx, "Refining the ends", jobs, again)
}

// replace solves again in place of the run's first jobs, and keeps the better results.
func (s *sweeper) replace(ctx context.Context, stage string, jobs, again []job) error {
	trials, err := s.solve(ctx, stage, again)
	if err != nil {
		return err
	}
	for k, t := range trials {
		first := &s.trials[k]
		if !improves(jobs[k].goal, t.Objectives, first.Objectives) {
			continue
		}

		// The second solve began at the first one's result, so it says nothing of the method before the polish.
		t.BeforePolish = first.BeforePolish
		first.Point, s.pool[k] = t.Point, t.Point
		first.Evaluations += t.Evaluations
		first.History = append(first.History, solvers.Step{Evaluations: first.Evaluations, Best: jobs[k].goal.Value(t.Cost, t.Emission)})
	}
	return nil
}

// improves reports whether a meets a goal better than b, or as well and is
// clearly better in the other objective.
func improves(goal solvers.Goal, a, b Objectives) bool {
	if excessA, excessB := goal.Excess(a.Cost, a.Emission), goal.Excess(b.Cost, b.Emission); excessA != excessB {
		return excessA < excessB
	}
	valueA, valueB := goal.Value(a.Cost, a.Emission), goal.Value(b.Cost, b.Emission)
	clearly := func(x, y float64) bool { return x < y-10*tieBreak*math.Abs(y) }
	return below(valueA, valueB) || !below(valueB, valueA) && (clearly(a.Cost, b.Cost) || clearly(a.Emission, b.Emission))
}

// weights solves the weights between the ends: every fourth, then every second,
// then the rest, so that each can start from its neighbours.
func (s *sweeper) weights(ctx context.Context, ends scale) error {
	var waves [3][]job
	for k := 1; k < s.Weights-1; k++ {
		w, wave := float64(k)/float64(s.Weights-1), [...]int{0, 2, 1, 2}[k%4]
		if s.Settings.AsPublished {
			wave = 0
		}
		goal := ends.normalised(w)
		if s.penaltyFactor != 0 {
			goal = solvers.Goal{CostWeight: w, EmissionWeight: (1 - w) * s.penaltyFactor}
		}
		waves[wave] = append(waves[wave], job{goal: goal, origin: FromWeight, weight: &w})
	}
	for _, jobs := range waves {
		trials, err := s.wave(ctx, "Sweeping the weights", jobs)
		if err != nil {
			return err
		}
		for k, t := range trials {
			offset := jobs[k].goal.Value(ends.best.Cost, ends.best.Emission)
			for i := 0; i < len(t.History) && s.penaltyFactor == 0; i++ {
				t.History[i].Best -= offset
			}
		}
		s.trials = append(s.trials, trials...)
	}
	return nil
}

// normalised is equation 11 of the BSA paper, less its constant part.
func (s scale) normalised(w float64) solvers.Goal {
	return solvers.Goal{CostWeight: w / s.span.Cost, EmissionWeight: (1 - w) / s.span.Emission}
}
