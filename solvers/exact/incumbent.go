package exact

import "math"

// offer tries the blend, whose true figures are given, as the best dispatch. If
// it is over the limit, a blend that backs off by twice as much may not be.
func (t *tree) offer(total figures, allowed bool) {
	if allowed && t.fleet.B == nil && t.value(total) >= t.bestValue {
		return
	}
	excess := t.tryBlend()
	if excess <= 0 {
		return
	}
	t.mix(2*excess + t.margin)
	t.tryBlend()
	t.mix(0)
}

// tryBlend balances the blend and keeps it if it is the best so far. It returns
// how far over the limit a dispatch that would otherwise be the best is.
func (t *tree) tryBlend() (excess float64) {
	draft := t.blend.draft
	t.balanceBlend()
	total := t.figuresOf(draft.Output)
	if t.value(total) >= t.bestValue {
		return 0
	}
	if excess = t.excess(total) + t.margin/4; excess <= 0 {
		t.improve(draft.Output, t.value(total))
	}
	return excess
}

// balanceBlend makes the draft the blend, with its balance met.
//
// Units that stop just short of a change of fuel can together miss a round demand by a negligible amount.
// The dual takes that as balanced, so the blend stays as it is if mending it would change a fuel.
func (t *tree) balanceBlend() {
	draft := t.blend.draft
	draft.Reset(t.blend.output)

	miss := math.Abs(draft.Surplus())
	if miss <= 1e-10 {
		return
	}

	if miss > negligibleMW {
		t.rebalance()
		return
	}

	before := t.figuresOf(draft.Output)
	t.rebalance()
	after := t.figuresOf(draft.Output)

	const jump = 1e-8 // of the size of the figures
	costJumps := math.Abs(after.cost-before.cost) > jump*t.size.cost
	emissionJumps := math.Abs(after.emission-before.emission) > jump*t.size.emission
	if costJumps || emissionJumps {
		draft.Reset(t.blend.output)
	}
}

// rebalance gives the draft's surplus to the one unit that takes it most cheaply.
func (t *tree) rebalance() {
	draft, pr := t.blend.draft, t.pricesAt(t.dual.peak)
	taker, to, least := -1, 0.0, math.Inf(1)
	for i, from := range draft.Output {
		p := draft.Balancing(i)
		c := &t.cells[i][locate(t.cells[i], 0, p)]
		if p < c.low.p || p > c.high.p {
			continue
		}
		cost, emission := c.piece.At(p)
		was := t.unitFigures(i, from)
		if rise := pr.onCost*(cost-was.cost) + pr.onEmission*(emission-was.emission); rise < least {
			taker, to, least = i, p, rise
		}
	}
	if taker >= 0 {
		draft.Set(taker, to)
	}
	t.seed++
	draft.Repair(t.seed)
}

func (t *tree) unitFigures(unit int, p float64) (f figures) {
	f.cost, f.emission = t.c.Units[unit].At(p)
	return f
}

func (t *tree) figuresOf(output []float64) (total figures) {
	for i, p := range output {
		f := t.unitFigures(i, p)
		total = figures{total.cost + f.cost, total.emission + f.emission}
	}
	return total
}
