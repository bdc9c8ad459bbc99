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
	switch {
	case cfg.Question != nil:
		err = s.answer(ctx, *cfg.Question)
	case !c.HasEmission():
		front.Note = "The case has no emission data, so there is nothing to trade against cost: this is the cheapest plan."
		err = s.answer(ctx, leastCost)
	default:
		err = s.sweep(ctx)
	}
	front.Points, front.Sweep, front.Evaluations = nonDominated(s.pool), s.trials, s.evaluations
	if err == nil && len(front.Points) == 1 && cfg.Question == nil && front.Note == "" {
		front.Note = "The cheapest plan is also the cleanest, so there is no trade-off."
	}
	slices.SortFunc(front.Sweep, func(a, b Trial) int { return cmp.Compare(*a.Weight, *b.Weight) })
	front.index()
	return front, err
}

func (s *sweeper) sweep(ctx context.Context) error {
	s.progress.Total = s.Weights
	var err error
	ends := []job{{leastCost, FromWeight, new(1.0)}, {leastEmission, FromWeight, new(0.0)}}
	if s.trials, err = s.wave(ctx, "Solving the two ends", ends); err != nil {
		s.trials = nil
		return err
	}
	front := nonDominated(s.pool)
	if len(front) == 1 {
		return nil
	}
	return s.weights(ctx, scaleOf(front))
}

// weights solves the weights between the ends.
func (s *sweeper) weights(ctx context.Context, ends scale) error {
	var jobs []job
	for k := 1; k < s.Weights-1; k++ {
		w := float64(k) / float64(s.Weights-1)
		jobs = append(jobs, job{ends.normalised(w), FromWeight, &w})
	}
	trials, err := s.wave(ctx, "Sweeping the weights", jobs)
	if err != nil {
		return err
	}
	for k, t := range trials {
		offset := jobs[k].goal.Value(ends.best.Cost, ends.best.Emission)
		for i := range t.History {
			t.History[i].Best -= offset
		}
	}
	s.trials = append(s.trials, trials...)
	return nil
}

// normalised is equation 11 of the BSA paper, less its constant part.
func (s scale) normalised(w float64) solvers.Goal {
	return solvers.Goal{CostWeight: w / s.span.Cost, EmissionWeight: (1 - w) / s.span.Emission}
}

func (s *sweeper) answer(ctx context.Context, goal solvers.Goal) error {
	s.progress.Total = 1
	weight := goal.CostWeight / (goal.CostWeight + goal.EmissionWeight)
	trials, err := s.wave(ctx, "Solving", []job{{goal, FromQuestion, &weight}})
	if err == nil {
		s.trials = trials
	}
	return err
}
