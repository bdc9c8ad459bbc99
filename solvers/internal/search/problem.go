// Package search holds what the population methods share: scoring, counting
// the budget, the record of the best plan, and the final polish.
package search

import (
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// limitMargin is the share of a limit by which a search aims inside it, so that
// the plain formulas agree with the fast ones that it is kept.
const limitMargin = 1e-10

// Problem is one task on one fleet, as a search sees it. It is not safe for concurrent use.
type Problem struct {
	Fleet  *dispatch.Fleet
	Random *Random
	Goal   solvers.Goal
	// Lambda is set by a method that finds the system lambda.
	Lambda *float64

	budget
	fleetCurves
	starts []dispatch.Plan

	// limit is the most that the limited quantity may be: the goal's emission cap or cost budget.
	limit float64
	// exactPenalty is the score added for each unit of excess over the limit.
	exactPenalty float64
	// lagrangian replaces that penalty while the polish slides along the limit.
	lagrangian augmentedLagrangian

	best      []float64
	bestScore float64
	history   History

	offered *Candidate // scratch for Offer
}

func newProblem(ctx context.Context, c *dispatch.Case, f *dispatch.Fleet, t solvers.Task) *Problem {
	_, _, limit := t.Goal.Limit()

	p := &Problem{
		Fleet:       f,
		Random:      NewRandom(t.Seed),
		Goal:        t.Goal,
		budget:      budget{ctx: ctx, allowed: t.Evaluations},
		fleetCurves: newFleetCurves(c, f, t.Goal),
		starts:      t.Starts,
		limit:       limit - limitMargin*math.Abs(limit),
		best:        slices.Clone(f.Low),
		bestScore:   math.Inf(1),
	}
	p.exactPenalty = p.steepPenalty()

	return p
}

// NewTwoObjectives returns a problem whose candidates' [Candidate.Objectives] are cost and emission.
func NewTwoObjectives(ctx context.Context, c *dispatch.Case, f *dispatch.Fleet, t solvers.Task) *Problem {
	t.Goal = solvers.Goal{CostWeight: 1, MaxEmission: new(math.MaxFloat64)}

	return newProblem(ctx, c, f, t)
}

// record remembers a balanced dispatch if it is the best so far.
func (p *Problem) record(output []float64, total term) {
	score := p.score(total)
	if score >= p.bestScore {
		return
	}

	copy(p.best, output)
	p.bestScore = score

	if total.limited <= p.limit {
		p.history.Add(p.used, total.value)
	}
}

// rebalanced returns the best dispatch, cleared of the rounding that many small moves have left in its balance.
// If that would carry a unit across a change of fuel, the rounding stays.
func (p *Problem) rebalanced(seed uint64) []float64 {
	draft := p.Fleet.NewDraft(p.best)
	draft.Repair(seed)

	for i, output := range p.best {
		if draft.Output[i] != output && p.pieceAt(i, output).mayChangeFuel(output) {
			return p.best
		}
	}

	return draft.Output
}
