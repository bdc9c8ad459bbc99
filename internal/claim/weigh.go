package claim

import (
	"cmp"
	"context"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// weighing sets a box against a case's front. The claim is optimal if the front passes through
// the box, impossible if the box lies wholly short of the front, and dominated if wholly behind it.
type weighing struct {
	prover *prover
	box    box
	words  words
}

func newWeighing(c *dispatch.Case, method solvers.Solver, b box) (*weighing, error) {
	p, err := newProver(c, method)

	return &weighing{prover: p, box: b, words: wordsFor(c)}, err
}

// weigh tries each test in turn. A test that settles nothing gives a finding with no verdict.
func (w *weighing) weigh(ctx context.Context) (finding, error) {
	for _, test := range []func(context.Context) (finding, error){w.ruleOut, w.outdo, w.meetFront} {
		found, err := test(ctx)
		if err != nil || found.verdict != "" {
			return found, err
		}
	}

	return undecided(), nil
}

// vetted withdraws a verdict that rests on the bounds of a prover that has given a false one.
func (w *weighing) vetted(found finding) finding {
	if w.prover.refuted && found.verdict != Dominated {
		return falseBound()
	}

	return found
}

// ruleOut looks for a bound that even the box's worst corner lies below.
func (w *weighing) ruleOut(ctx context.Context) (finding, error) {
	for _, q := range []question{
		{axis: emission, otherLimit: noLimit},
		{axis: cost, otherLimit: noLimit},
		{axis: cost, otherLimit: w.box.high(emission)},
	} {
		claimed := w.box[q.axis]
		if claimed == nil {
			continue
		}

		a, err := w.prover.ask(ctx, q)
		if err != nil {
			return finding{}, err
		}

		if a.bound > claimed.high {
			return w.words.impossible(a, claimed.value), nil
		}
	}

	return finding{}, nil
}

// outdo looks for plans that beat even the box's best corner.
func (w *weighing) outdo(ctx context.Context) (finding, error) {
	var gains []gain

	for _, a := range axes {
		if w.box[a] == nil {
			continue
		}

		inner, err := w.prover.least(ctx, a, w.box.low(a.other()))
		if err != nil {
			return finding{}, err
		}

		if inner.found() && inner.least() < w.box[a].low {
			gains = append(gains, gain{a, inner})
		}
	}

	if gains == nil {
		return finding{}, nil
	}

	return w.words.dominated(w.box, gains...), nil
}

// meetFront looks for a proven point of the front inside the box.
func (w *weighing) meetFront(ctx context.Context) (finding, error) {
	for _, a := range axes {
		if w.box[a] == nil {
			continue
		}

		found, err := w.enter(ctx, a, w.box.high(a.other()))
		if err != nil || found.verdict != "" {
			return found, err
		}
	}

	if w.box[cost] == nil || w.box[emission] == nil {
		return finding{}, nil
	}

	return w.cutCorner(ctx)
}

// enter judges by the point of the front that is best in one objective, with the other at most a limit in the box.
// It settles nothing if that point is not proven, or lies to one side of the box.
func (w *weighing) enter(ctx context.Context, a axis, otherLimit float64) (finding, error) {
	outer, err := w.prover.least(ctx, a, otherLimit)
	if err != nil || !outer.proven() {
		return finding{}, err
	}

	if least := outer.least(); least+noise(least) < w.box[a].low || least > w.box[a].high {
		return finding{}, nil
	}

	other := a.other()
	if w.box[other] == nil {
		return optimal(outer, w.box[a]), nil
	}

	// If the box's far side is dearer by a bound, the front turns within the box.
	inner, err := w.prover.least(ctx, a, w.box[other].low)
	if err != nil {
		return finding{}, err
	}

	if inner.bound > outer.least()+noise(outer.least()) {
		return optimal(outer, w.box[a]), nil
	}

	end, proven, err := w.prover.settleTies(ctx, outer)
	if err != nil || !proven {
		return finding{}, err
	}

	if other.of(end.plan)+end.doubt < w.box[other].low {
		return w.words.dominated(w.box, gain{other, end.answer}), nil
	}

	return optimal(outer, w.box[a]), nil
}

// cutCorner follows a front that comes from the box's cheap side and leaves by its clean side.
// Such a front either crosses the box's best corner, or jumps over it.
func (w *weighing) cutCorner(ctx context.Context) (finding, error) {
	last, err := w.prover.least(ctx, emission, w.box[cost].low)
	if err != nil || !last.proven() || last.least() > w.box[emission].high {
		return finding{}, err
	}

	beyond := last.least() - noise(last.least())
	if beyond < w.box[emission].low {
		return optimal(last, w.box[emission]), nil
	}

	return w.enter(ctx, cost, beyond)
}

// rival returns the plan found that is best in one objective and no worse than the claim in the other, if any.
func (w *weighing) rival(a axis) *pareto.Objectives {
	if w.box[a] == nil {
		return nil
	}

	other := a.other()
	asked := func(limit float64) bool {
		_, ok := w.prover.answers[question{axis: a, otherLimit: limit}]
		return ok
	}

	var asClaimed, withinRounding *pareto.Objectives
	if claimed := w.box[other]; claimed != nil && asked(claimed.low) {
		asClaimed = w.prover.bestSeen(a, claimed.value+noise(claimed.value))
	}

	if asked(w.box.high(other)) {
		withinRounding = w.prover.bestSeen(a, w.box.high(other))
	}

	return cmp.Or(asClaimed, withinRounding)
}
