package exact

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

const (
	// mostStarts is how many of a task's starting plans are tried. Each takes a full check.
	mostStarts = 3

	// balancedMW is the miss in the balance that needs no mending. A draft's own repair stops there too.
	balancedMW = 1e-10

	// jumpShare is the least change in a figure, relative to its magnitude, that is taken for a change of fuel.
	// Moving a unit by negligibleMW along one curve changes far less.
	jumpShare = 1e-8
)

// tryStarts makes the best feasible starting plan the incumbent.
func (t *tree) tryStarts(starts []dispatch.Plan) {
	for _, start := range starts[:min(len(starts), mostStarts)] {
		got, err := dispatch.Check(t.c, start)
		if err == nil && t.goal.Excess(got.Cost, got.Emission) == 0 {
			t.updateIncumbent(start.Output[0], t.goal.Value(got.Cost, got.Emission))
		}
	}
}

// updateIncumbent keeps a feasible dispatch if it is the best so far.
func (t *tree) updateIncumbent(output []float64, value float64) {
	if value < t.incumbentValue {
		t.incumbent = append(t.incumbent[:0], output...)
		t.incumbentValue = value
		t.history.Add(t.evaluations, value)
	}
}

// offerBlend tries the blend, whose true figures are given, as the incumbent. If
// it is over the limit, a blend that backs off by twice as much may not be.
func (t *tree) offerBlend(total figures, inZone bool) {
	needsRepair := inZone || t.hasLossMatrix()
	if !needsRepair && t.value(total) >= t.incumbentValue {
		return
	}

	excess := t.tryBlend()
	if excess <= 0 {
		return
	}

	t.setBlend(2*excess + t.limit.margin)
	t.tryBlend()
	t.setBlend(0)
}

// tryBlend balances the blend and keeps it if it is the best so far. It returns
// how far over the limit a dispatch that would otherwise be the best is.
func (t *tree) tryBlend() (excess float64) {
	t.balanceBlend()

	total := t.figuresOf(t.draft.Output)
	if t.value(total) >= t.incumbentValue {
		return 0
	}

	// Balancing may use up most of the margin, but some must be left for rounding.
	excess = t.limit.excess(total) + t.limit.margin/4
	if excess <= 0 {
		t.updateIncumbent(t.draft.Output, t.value(total))
	}

	return excess
}

// balanceBlend makes the draft the blend, with its balance met.
//
// Units that stop just short of a change of fuel can together miss a round demand by a negligible amount.
// The dual takes that as balanced, so the blend stays as it is if mending it would change a fuel.
func (t *tree) balanceBlend() {
	draft := t.draft
	draft.Reset(t.blend)

	miss := math.Abs(draft.Surplus())
	if miss <= balancedMW {
		return
	}

	if miss > negligibleMW {
		t.rebalance()
		return
	}

	before := t.figuresOf(draft.Output)
	t.rebalance()
	change := t.figuresOf(draft.Output).minus(before).abs()

	costJumps := change.cost > jumpShare*t.magnitude.cost
	emissionJumps := change.emission > jumpShare*t.magnitude.emission
	if costJumps || emissionJumps {
		draft.Reset(t.blend)
	}
}

// rebalance gives the draft's surplus to one slack unit, or shares it if no unit can take it all.
func (t *tree) rebalance() {
	slackUnit := t.cheapestSlackUnit()
	if slackUnit != none {
		t.draft.Set(slackUnit, t.draft.Balancing(slackUnit))
	}

	t.repairSeed++
	t.draft.Repair(t.repairSeed)
}

// cheapestSlackUnit returns the unit that can balance the draft alone for the least rise in the Lagrangian, or none.
func (t *tree) cheapestSlackUnit() int {
	lagrangian := t.lagrangianWeights(t.unscaled(t.dual.best).mu)

	cheapest := none
	leastRise := math.Inf(1)

	for i, from := range t.draft.Output {
		to := t.draft.Balancing(i)

		cells := t.cells[i]
		c := &cells[locate(cells, 0, to)]
		if to < c.low.p || to > c.high.p {
			continue
		}

		var after figures
		after.cost, after.emission = c.piece.At(to)

		rise := lagrangian.of(after.minus(t.unitFigures(i, from)))
		if rise < leastRise {
			cheapest = i
			leastRise = rise
		}
	}

	return cheapest
}

// repairedBlend returns the blend with its balance met by any means. The next use of the draft overwrites it.
func (t *tree) repairedBlend() []float64 {
	t.draft.Reset(t.blend)
	t.draft.Repair(t.repairSeed)

	return t.draft.Output
}
