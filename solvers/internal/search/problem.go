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

// Problem is one task on one fleet, as a search sees it. It is not safe for concurrent use.
type Problem struct {
	Fleet  *dispatch.Fleet
	Random *Random
	Goal   solvers.Goal
	// Lambda is set by a method that finds the system lambda.
	Lambda *float64

	ctx    context.Context //nolint:containedctx // a Problem lives for one call of Solve
	starts []dispatch.Plan
	fleetCurves
	// The limit is onCost × cost + onEmission × emission ≤ most.
	onCost, onEmission, most float64
	// penalty is the score added for each unit of excess over the limit.
	penalty float64
	soft    softLimit // replaces the penalty while the polish slides along the limit

	used, budget, nextCheck int
	cancelled               bool

	best      []float64
	bestScore float64
	offered   *Candidate // scratch for Offer
	history   History
}

// term is one unit's share, or the total, of the goal's value and of the limited quantity.
type term struct{ value, limited float64 }

func (a term) plus(b term) term  { return term{a.value + b.value, a.limited + b.limited} }
func (a term) minus(b term) term { return term{a.value - b.value, a.limited - b.limited} }

func newProblem(ctx context.Context, c *dispatch.Case, f *dispatch.Fleet, t solvers.Task) *Problem {
	p := &Problem{
		Fleet: f, Random: NewRandom(t.Seed), Goal: t.Goal, ctx: ctx, starts: t.Starts,
		budget: t.Evaluations, best: slices.Clone(f.Low), bestScore: math.Inf(1),
	}
	p.onCost, p.onEmission, p.most = t.Goal.Limit()
	// Aim a little inside the limit, so that the plain formulas agree that it is kept.
	p.most -= 1e-10 * math.Abs(p.most)
	p.compile(c.Units)
	var size term
	for i := range p.curves {
		middle := p.termAt(i, (f.Low[i]+f.High[i])/2)
		size = size.plus(term{math.Abs(middle.value), math.Abs(middle.limited)})
	}
	// So steep that any plan within the limit beats any plan outside it.
	p.penalty = 1e6 * (size.value + 1e-30) / (size.limited + 1e-30)
	return p
}

// NewTwoObjectives returns a problem whose candidates' [Candidate.Objectives] are cost and emission.
func NewTwoObjectives(ctx context.Context, c *dispatch.Case, f *dispatch.Fleet, t solvers.Task) *Problem {
	t.Goal = solvers.Goal{CostWeight: 1, MaxEmission: new(math.MaxFloat64)}
	return newProblem(ctx, c, f, t)
}

func (p *Problem) score(total term) float64 {
	if total.limited > p.most {
		return total.value + p.penalty*(total.limited-p.most)
	}
	return total.value
}

// merit is what a trial must lower to be kept: its score, except under a soft limit.
func (p *Problem) merit(total term) float64 {
	if p.soft.stiffness != 0 {
		return total.value + p.soft.value(total.limited-p.most)
	}
	return p.score(total)
}

// Units returns the number of units.
func (p *Problem) Units() int { return len(p.curves) }

// Remaining returns the evaluations that are left.
func (p *Problem) Remaining() int { return p.budget - p.used }

// Spend counts an evaluation that a method made by its own means.
func (p *Problem) Spend() { p.used++ }

// swing returns how far the totals move between all units' least and greatest outputs.
func (p *Problem) swing() term {
	sum := term{1e-100, 1e-100}
	for i := range p.Units() {
		step := p.termAt(i, p.Fleet.High[i]).minus(p.termAt(i, p.Fleet.Low[i]))
		sum = sum.plus(term{math.Abs(step.value), math.Abs(step.limited)})
	}
	return sum
}

// Progress returns the share of the budget that is spent, from 0 to 1.
func (p *Problem) Progress() float64 { return float64(p.used) / float64(p.budget) }

// Done reports whether the search must stop: its budget is spent or it was cancelled.
func (p *Problem) Done() bool { return p.used >= p.nextCheck && p.check() }

func (p *Problem) check() bool {
	const between = 256 // evaluations between looks at the context
	if p.cancelled = p.ctx.Err() != nil; p.cancelled || p.used >= p.budget {
		return true
	}
	p.nextCheck = min(p.used+between, p.budget)
	return false
}

// record remembers a balanced dispatch if it is the best so far.
func (p *Problem) record(output []float64, total term) {
	score := p.score(total)
	if score >= p.bestScore {
		return
	}
	copy(p.best, output)
	p.bestScore = score
	if total.limited <= p.most {
		p.history.Add(p.used, total.value)
	}
}

// rebalanced returns the best dispatch, cleared of the rounding that many small moves have left in its balance.
// If that would carry a unit across a change of fuel, the rounding stays.
func (p *Problem) rebalanced(seed uint64) []float64 {
	draft := p.Fleet.NewDraft(p.best)
	draft.Repair(seed)

	for i, moved := range draft.Output {
		if moved != p.best[i] && p.pieceAt(i, p.best[i]).mayChangeFuel(p.best[i]) {
			return p.best
		}
	}

	return draft.Output
}
