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

	ctx    context.Context //nolint:containedctx // a Problem lives for one call of Solve
	starts []dispatch.Plan
	curves [][]curve
	// The limit is onCost × cost + onEmission × emission ≤ most.
	onCost, onEmission, most float64
	// penalty is the score added for each unit of excess over the limit.
	penalty float64

	used, budget, nextCheck int
	cancelled               bool

	best      []float64
	bestScore float64
	bestValue float64
	history   History
	replaced  []unitTerm // what the last Try overwrote
}

// term is one unit's share, or the total, of the goal's value and of the limited quantity.
type term struct{ value, limited float64 }

type unitTerm struct {
	unit int
	term
}

// curve is a piece with the parts that the goal does not need zeroed, and its
// valve frequency in half turns.
type curve dispatch.Piece

func newProblem(ctx context.Context, f *dispatch.Fleet, t solvers.Task) *Problem {
	p := &Problem{
		Fleet: f, Random: NewRandom(t.Seed), Goal: t.Goal, ctx: ctx, starts: t.Starts,
		budget: t.Evaluations, best: slices.Clone(f.Low), bestScore: math.Inf(1),
	}
	p.onCost, p.onEmission, p.most = t.Goal.Limit()
	// Aim a little inside the limit, so that the plain formulas agree that it is kept.
	p.most -= 1e-10 * math.Abs(p.most)
	var size term
	for i, pieces := range f.Pieces {
		curves := make([]curve, len(pieces))
		for k, s := range pieces {
			s.ValveFreq /= math.Pi
			if t.Goal.CostWeight == 0 && p.onCost == 0 {
				s.ValveAmp = 0
			}
			if t.Goal.EmissionWeight == 0 && p.onEmission == 0 {
				s.ExpAmp = 0
			}
			curves[k] = curve(s)
		}
		p.curves = append(p.curves, curves)
		middle := p.termAt(i, (f.Low[i]+f.High[i])/2)
		size.value += math.Abs(middle.value)
		size.limited += math.Abs(middle.limited)
	}
	// So steep that any plan within the limit beats any plan outside it.
	p.penalty = 1e6 * (size.value + 1e-30) / (size.limited + 1e-30)
	return p
}

// pieceAt returns the piece of a unit that holds an output, or the next above it.
func (p *Problem) pieceAt(unit int, output float64) *curve {
	curves := p.curves[unit]
	k := 0
	for k+1 < len(curves) && output > curves[k].High {
		k++
	}
	return &curves[k]
}

// termAt is the fast twin of [dispatch.Unit.At].
func (p *Problem) termAt(unit int, x float64) term {
	s := p.pieceAt(unit, x)
	cost := s.Cost[0] + x*(s.Cost[1]+x*s.Cost[2])
	emission := s.Emission[0] + x*(s.Emission[1]+x*s.Emission[2])
	if s.ValveAmp != 0 {
		cost += s.ValveAmp * absSinPi(s.ValveFreq*(x-s.ValveOrigin))
	}
	if s.ExpAmp != 0 {
		emission += s.ExpAmp * exp(s.ExpRate*x)
	}
	return term{p.Goal.CostWeight*cost + p.Goal.EmissionWeight*emission, p.onCost*cost + p.onEmission*emission}
}

func (p *Problem) score(total term) float64 {
	if total.limited > p.most {
		return total.value + p.penalty*(total.limited-p.most)
	}
	return total.value
}

// Units returns the number of units.
func (p *Problem) Units() int { return len(p.curves) }

// Remaining returns the evaluations that are left.
func (p *Problem) Remaining() int { return p.budget - p.used }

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
func (p *Problem) record(output []float64, total term, score float64) {
	if score >= p.bestScore {
		return
	}
	copy(p.best, output)
	p.bestScore, p.bestValue = score, total.value
	if total.limited <= p.most {
		p.history.Add(p.used, total.value)
	}
}
