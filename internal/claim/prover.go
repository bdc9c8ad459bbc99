package claim

import (
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// prover holds the answers that one claim has asked for. Its verdict rests on those alone.
type prover struct {
	*oracle
	answers map[question]answer
	// refuted is true once one of its plans has beaten one of its bounds.
	refuted bool
}

// question asks for the least of one objective plus a weight times the other, with a limit on the other.
type question struct {
	axis                    axis
	otherWeight, otherLimit float64
}

func (q question) goal() solvers.Goal { return q.axis.goal(q.otherWeight, q.otherLimit) }

// answer is the best plan found, and a bound, which may be minus infinity.
type answer struct {
	question
	plan  pareto.Objectives
	bound float64
	// dispatch is the plan itself, which has that loss in MW.
	dispatch dispatch.Plan
	loss     float64
}

// found reports whether the plan keeps the limit.
func (a answer) found() bool { return a.axis.other().of(a.plan) <= a.otherLimit }

// least returns the objective that was minimised.
func (a answer) least() float64 { return a.axis.of(a.plan) }

// provenTo reports whether the plan is proven optimal to within a share of its value.
func (a answer) provenTo(share float64) bool {
	value := a.goal().Value(a.plan.Cost, a.plan.Emission)

	return a.found() && value-a.bound <= max(share*math.Abs(value), noise(value))
}

func (a answer) proven() bool { return a.provenTo(pareto.ProvenGap) }

func newProver(c *dispatch.Case, method solvers.Solver) (*prover, error) {
	shared, err := newOracle(c, method)
	if err != nil {
		return nil, err
	}

	return shared.newProver(), nil
}

// least minimises one objective, with a limit on the other.
func (p *prover) least(ctx context.Context, a axis, otherLimit float64) (answer, error) {
	return p.ask(ctx, question{axis: a, otherLimit: otherLimit})
}

func (p *prover) ask(ctx context.Context, q question) (answer, error) {
	if known, ok := p.answers[q]; ok {
		return known, nil
	}

	a, err := p.solve(ctx, q)
	if err != nil {
		return answer{}, err
	}

	p.answers[q] = a
	for _, earlier := range p.answers {
		p.refuted = p.refuted || a.refutes(earlier) || earlier.refutes(a)
	}

	return a, nil
}

func (a answer) refutes(b answer) bool {
	return b.goal().VetBound(b.bound, a.plan.Cost, a.plan.Emission) != nil
}

// bestSeen returns the plan so far that is least in one objective and keeps a limit on the other, or nil.
func (p *prover) bestSeen(a axis, otherLimit float64) *pareto.Objectives {
	rank := func(plan *pareto.Objectives) []float64 { return []float64{a.of(*plan), a.other().of(*plan)} }

	var best *pareto.Objectives
	for _, seen := range p.answers {
		if a.other().of(seen.plan) <= otherLimit && (best == nil || slices.Compare(rank(&seen.plan), rank(best)) < 0) {
			best = &seen.plan
		}
	}

	return best
}

// frontEnd is the plan that is best in the other objective, of those that are best in one.
type frontEnd struct {
	answer
	// doubt is how much higher the other objective of a plan may be, and that plan still be the end.
	doubt float64
}

// settleTies finds the end of the front that an optimal answer lies at, or beside.
// It reports false if that is not proven. A small weight on the other objective settles ties.
func (p *prover) settleTies(ctx context.Context, optimum answer) (frontEnd, bool, error) {
	other := optimum.axis.other()
	scale := sizeOf(optimum.least()) / sizeOf(other.of(optimum.plan))
	tied := optimum.least() + max(noise(optimum.least()), optimum.least()-optimum.bound)

	// A weight that gives up some of the first objective does more than settle ties, so try a smaller one.
	for _, share := range [...]float64{1e-5, 1e-6, 1e-7} {
		twice, err := p.ask(ctx, question{optimum.axis, 2 * share * scale, optimum.otherLimit})
		if err != nil || !twice.proven() {
			return frontEnd{}, false, err
		}

		if twice.least() > tied {
			continue
		}

		once, err := p.ask(ctx, question{optimum.axis, share * scale, optimum.otherLimit})
		if err != nil || !once.proven() {
			return frontEnd{}, false, err
		}

		size := sizeOf(other.of(once.plan))
		shift := math.Abs(other.of(once.plan)-other.of(twice.plan)) / size

		return frontEnd{once, size * endDoubt(shift, share)}, true, nil
	}

	return frontEnd{answer: optimum}, true, nil
}

// endDoubt says how far behind a weighted plan the end of the front may lie, given the shift that doubling the weight
// made. All are shares of the figures. At a corner or a tie there is no shift, and no doubt.
//
// Where the front ends in a curve, the first objective rises by κ·d² at a distance d in the other. So the weight
// has moved the plan by shift = weight / 2κ, and plans within √(resolution / κ) of the end cannot be told from it.
func endDoubt(shift, weight float64) float64 {
	const resolution = 2e-10 // twice the exact solver's default tolerance

	return shift + math.Sqrt(resolution*2*shift/weight)
}

func sizeOf(v float64) float64 {
	if v == 0 {
		return 1
	}

	return math.Abs(v)
}
