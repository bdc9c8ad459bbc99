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
	draft.Reset(t.blend.output)
	if math.Abs(draft.Surplus()) > 1e-10 {
		t.rebalance()
	}
	total := t.figuresOf(draft.Output)
	if t.value(total) >= t.bestValue {
		return 0
	}
	if excess = t.excess(total) + t.margin/4; excess <= 0 {
		t.improve(draft.Output, t.value(total))
	}
	return excess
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
