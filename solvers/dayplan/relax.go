package dayplan

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/lagrange"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// relax prices every coupling, which leaves each unit a problem of its own, and
// raises the bound. It keeps some of the units' last responses, as commitments.
func (p *planner) relax() error {
	near := p.neighbours()
	if price, known := near.limitPrice(p.Goal); known {
		p.price = price
	}
	p.setPrice(p.price)

	p.basis = near.basis(p.weights())

	if p.isOneProgram {
		p.borrowPrices(near)
		return nil
	}

	powerPrices := p.estimate()
	if p.Cancelled() {
		return p.Ctx.Err()
	}

	rows := p.system.Rows(rules.Setting{Goal: p.Goal, Around: p.around, Relaxed: true})
	p.dual = lagrange.NewDual(p.system, p.Goal, rows)

	steps := lagrange.Steps{Count: p.effort.dualSteps, First: p.effort.steps.warm, Last: p.effort.steps.last}
	if !near.startPrices(p.dual, p.weights()) {
		steps.First = p.effort.steps.cold
		steps.Count *= 2
		startAt(p.dual, powerPrices)
	}

	p.dual.SetLimitPrice(p.price)
	p.powerPrice = p.typicalPrice(powerPrices)
	p.ascend(steps)
	p.raise(p.boundAtNoPrices())

	p.size = p.system.SizeOf(p.Goal, p.Goal.Value(p.dual.Blend[rules.Cost], p.dual.Blend[rules.Emission]))

	return nil
}

// borrowPrices takes the neighbours' prices, or else those of merit order, and no steps from there.
func (p *planner) borrowPrices(near neighbours) {
	p.around = day.Grid[float64](p.Day)

	rows := p.system.Rows(rules.Setting{Goal: p.Goal, Around: p.around, Relaxed: true})
	p.dual = lagrange.NewDual(p.system, p.Goal, rows)

	if !near.startPrices(p.dual, p.weights()) {
		startAt(p.dual, p.estimate())
	}

	p.dual.SetLimitPrice(p.price)
	p.dual.Evaluate()
	p.raise(max(p.dual.Bound, p.boundAtNoPrices()))

	p.size = p.system.SizeOf(p.Goal, p.Goal.Value(p.dual.Response[rules.Cost], p.dual.Response[rules.Emission]))
}

// boundAtNoPrices lets each unit do as it likes. That proves an optimum of 0, which steps would only come near.
func (p *planner) boundAtNoPrices() float64 {
	unpriced := lagrange.NewDual(p.system, p.Goal, p.dual.Rows)
	unpriced.Evaluate()

	return unpriced.Bound
}

// ascend takes subgradient steps. On the way it adds cuts and lines, and towards the end it keeps responses.
func (p *planner) ascend(steps lagrange.Steps) {
	const (
		cutRounds  = 8
		linesEvery = 25 // steps
	)

	p.responses = nil

	steps.Continue = func(step int) bool {
		p.Spend(1)

		if isCheckpoint(step, steps.Count, cutRounds, 0, 0.7) {
			p.addCuts()
		}

		if step%linesEvery == linesEvery/4 {
			p.addLines(p.dual.Blend)
		}

		if isCheckpoint(step, steps.Count, p.effort.responses, 0.6, 1) {
			p.responses = append(p.responses, p.system.Commitment(p.dual.Response))
		}

		return !p.Cancelled()
	}
	p.dual.Ascend(steps, p.powerPrice)

	p.raise(p.dual.Bound)
	p.setPrice(p.dual.LimitPrice())
	p.stores = p.dual.Blend
}

// relaxFurther is for a gap so wide that the best prices may lie far from where the steps
// have been, as in an hour whose ramps are all but spent. It takes long steps, and commits again.
func (p *planner) relaxFurther() error {
	const farStep = 0.3

	// On a coupled day the first steps were as long.
	if (p.Draft || p.isCoupled) && p.Found() || !p.Switches || p.provenTo(wideGap) {
		return nil
	}

	before := p.dual.Bound

	p.dual.Restart()
	p.dual.SetLimitPrice(p.price)
	p.ascend(lagrange.Steps{Count: 2 * p.effort.dualSteps, First: farStep, Last: p.effort.steps.last})

	if p.dual.Bound == before {
		return nil
	}

	return p.commit()
}

// isCheckpoint reports whether a step is one of so many that are evenly spread from one share of all steps to another.
func isCheckpoint(step, steps, checkpoints int, from, to float64) bool {
	passed := func(step int) float64 {
		share := (float64(step)/float64(steps) - from) / (to - from)
		return math.Floor(min(max(share, 0), 1) * float64(checkpoints))
	}

	return passed(step+1) > passed(step)
}

// estimate dispatches a likely commitment by merit order. It keeps the outputs, and returns the hours' prices.
func (p *planner) estimate() []float64 {
	on := p.Best.On
	p.around = p.Best.Output

	if !p.Found() {
		on = p.system.FullCommitment()
		p.around = day.Grid[float64](p.Day)
	}

	merit := p.meritOrder(p.weights(), nil)
	if !p.Found() && p.Switches {
		search := merit.NewSearch(1)
		search.DescendFrom(on)
		on = search.Best()[0]
	}

	outputs, prices := merit.Dispatch(on)
	p.around = outputs

	return prices
}

// startAt gives each hour's balance a price, and what is left in a store their mean.
func startAt(dual *lagrange.Dual, powerPrices []float64) {
	for r, row := range dual.Rows {
		switch rule := row.Name.Rule; {
		case rule == rules.Balance:
			dual.Prices[r] = powerPrices[row.Name.Hour]
		case rule.PricesEnergy():
			dual.Prices[r] = max(stat.Mean(powerPrices, nil), 0)
		}
	}
}

// typicalPrice returns the size of the price of power, which a fleet that is free at the margin has too.
func (p *planner) typicalPrice(powerPrices []float64) float64 {
	mean := 0.0
	for _, price := range powerPrices {
		mean += math.Abs(price) / float64(len(powerPrices))
	}

	return max(mean, p.system.AverageValue(p.weights())/4)
}

// addCuts prices the cuts that the blend of responses breaks.
func (p *planner) addCuts() {
	if !p.Switches || len(p.system.Units) > mostUnitsForCuts {
		return
	}

	for _, cut := range p.system.Cuts(p.dual.Blend) {
		p.dual.AddCut(cut, 0)
	}
}
