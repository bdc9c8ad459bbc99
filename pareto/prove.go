package pareto

import (
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// ProvenGap is the largest gap at which a point is called optimal.
const ProvenGap = 1e-6

// proof says that no plan within a goal's limit has a value below the bound.
type proof struct {
	goal  solvers.Goal
	bound float64
}

// leastCostAt returns what the proof says of the cost of plans that emit no more than p.
func (f proof) leastCostAt(p Objectives) float64 {
	// A budget that p keeps is also kept by anything cheaper, so it is no obstacle.
	if f.goal.CostWeight == 0 || f.goal.Excess(p.Cost, p.Emission) > 0 {
		return math.Inf(-1)
	}
	priced := f.goal.EmissionWeight * p.Emission
	return (f.bound - priced - 0x1p-50*(math.Abs(f.bound)+math.Abs(priced))) / f.goal.CostWeight
}

// leastEmissionWithin returns what the proof says of the emission of plans within a budget.
func (f proof) leastEmissionWithin(budget *float64) float64 {
	if f.goal.CostWeight != 0 || f.goal.MaxEmission != nil || f.goal.MaxCost != nil && (budget == nil || *budget > *f.goal.MaxCost) {
		return math.Inf(-1)
	}
	return f.bound / f.goal.EmissionWeight
}

// claims returns the goals whose bounds make up a point's gap.
func (s *sweeper) claims(front []Point, k int) []solvers.Goal {
	cheapest := capped(front[k].Emission).goal
	switch {
	case !s.c.HasEmission() || k == 0 && s.c.IsDayPlan() && (s.Question == nil || *s.Question == leastCost): // a cap makes a day much harder to prove
		return []solvers.Goal{leastCost}
	case k > 0 && k == len(front)-1:
		return []solvers.Goal{leastEmission}
	case s.Question != nil && s.Question.CostWeight == 0:
		return []solvers.Goal{cheapest, *s.Question}
	}
	return []solvers.Goal{cheapest}
}

// gap returns how far the proofs so far leave p from meeting a claim.
func (s *sweeper) gap(claim solvers.Goal, p Objectives) float64 {
	own, least := p.Cost, math.Inf(-1)
	for _, f := range s.proofs {
		if claim.CostWeight == 0 {
			own, least = p.Emission, max(least, f.leastEmissionWithin(claim.MaxCost))
		} else {
			least = max(least, f.leastCostAt(p))
		}
	}
	// No fraction of zero covers a shortfall, but one of 1e-12 is rounding.
	if own == 0 && least > -1e-12 {
		return 0
	}
	return max(0, (own-least)/math.Abs(own))
}

// setGaps gives each point the gap that the proofs support, if any.
func (s *sweeper) setGaps(front []Point) {
	for k := range front {
		worst := 0.0
		for _, claim := range s.claims(front, k) {
			worst = max(worst, s.gap(claim, front[k].Objectives))
		}
		if !math.IsInf(worst, 0) {
			front[k].Gap = &worst
		}
	}
}

// prove asks the prover about each point that is not yet shown to be optimal,
// and returns the optima that it finds on the way.
func (s *sweeper) prove(ctx context.Context, front []Point) ([]Objectives, error) {
	if s.Prover == nil || s.Prover.Accepts(s.c) != nil {
		return nil, nil //nolint:nilerr // a case that the prover cannot take gets no gaps
	}
	// A prover that is also the solver has already spent its budget where it fell short.
	itself := s.Prover.Info().Name == s.Solver.Info().Name
	if itself && (s.c.IsDayPlan() || slices.ContainsFunc(s.trials, func(t Trial) bool { return t.Stop == solvers.StopBudget })) {
		return nil, nil
	}
	var tasks []solvers.Task
	for k, p := range front {
		for _, claim := range s.claims(front, k) {
			if s.gap(claim, p.Objectives) > ProvenGap/10 {
				tasks = append(tasks, solvers.Task{Goal: claim, Starts: []dispatch.Plan{p.Plan()}, Thorough: k == 0 || k == len(front)-1})
			}
		}
	}
	if len(tasks) == 0 {
		return nil, nil
	}
	prover := s.search
	if !itself {
		var err error
		if prover, err = s.Prover.Prepare(s.c, solvers.Settings{}); err != nil {
			return nil, nil //nolint:nilerr // a case that defeats the prover gets no gaps
		}
	}
	optima, err := s.runProofs(ctx, prover, tasks)
	if itself {
		return nil, err
	}
	return (&Front{Points: nonDominated(optima)}).Places(), err
}

func (s *sweeper) runProofs(ctx context.Context, prover solvers.Search, tasks []solvers.Task) (optima []Point, err error) {
	s.progress.Total = s.progress.Done + len(tasks)
	results := make([]solvers.Result, len(tasks))
	err = s.each(ctx, "Proving the gaps", len(tasks), func(ctx context.Context, k int) (err error) {
		// Many points share the work that a few would get.
		budget := float64(prover.Budget() / min(len(tasks), 4))
		if s.c.IsDayPlan() { // a day's proof takes seconds, so a run that was cut short gets a short one
			budget *= min(1, float64(s.Evaluations)/float64(s.search.Budget()))
		}
		tasks[k].Evaluations = max(int(budget), leastEvaluations)
		results[k], err = prover.Solve(ctx, tasks[k])
		return err
	})
	for k, result := range results {
		if result.Bound == nil {
			continue
		}
		s.proofs = append(s.proofs, proof{tasks[k].Goal, *result.Bound})
		if optimum, err := s.checked(result.Plan); err == nil && result.Stop == solvers.StopProven {
			optima = append(optima, optimum)
		}
	}
	return optima, err
}
