package dayplan

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// dispatch offers plans for a commitment, and returns the solution of its last LP.
func (p *planner) dispatch(on [][]bool) (rules.Solution, error) {
	outputs, _ := p.meritAt(p.price).Dispatch(on)

	return p.dispatchNear(dispatch.Plan{Output: outputs, On: on})
}

// dispatchNear does the same from the outputs of a merit order.
func (p *planner) dispatchNear(plan dispatch.Plan) (rules.Solution, error) {
	if !p.system.Convex(p.weights()) {
		if byHours, ok := p.dispatchHours(plan.On); ok {
			plan = byHours
			p.offerMended(byHours)
		}
	}

	if p.isOneProgram {
		return p.dispatchFrom(plan, coarsest, p.effort.precision)
	}

	return p.dispatchFrom(plan, coarsest, coarsest)
}

// The straight lines of a first LP stray from the curves by coarsest, as a fraction of
// the goal's value. Those of each further round are up to so many times finer.
const (
	coarsest   = 3e-5
	refinement = 10
)

// dispatchFrom dispatches a plan's commitment by successive linear programming. Each round draws straight lines for the
// curves closer around the last outputs, from one precision to another, and takes the loss's tangent plane there.
func (p *planner) dispatchFrom(plan dispatch.Plan, within, precision float64) (last rules.Solution, err error) {
	mostRounds := 16
	if p.Loss != nil || p.Network != nil {
		mostRounds *= 2
	}

	round := p.firstRound(plan, within)
	before := math.Inf(1)

	for range mostRounds {
		solution, err := p.solveLP(round)
		if err != nil || solution.Plan.Output == nil {
			return last, err
		}

		last = solution
		isFeasible := p.offerRepaired(solution.Plan)
		isLossOpen := !isFeasible && p.isAheadOfRepair(solution, precision)

		gain := math.Abs(before-solution.Bound) / p.size
		if p.isSettled(round, solution, gain, precision) && !isLossOpen || p.isProvenBy(solution) {
			break
		}

		if p.Loss != nil {
			round.limitMoves(solution.Plan.Output)
		}

		// Outputs that gained much in this round may still have far to go.
		if gain <= refinement*round.within || math.IsInf(before, 1) {
			round.within = max(round.within/refinement, precision)
		}

		round.around = solution.Plan
		round.prices = solution.Prices
		round.isFeasible = isFeasible && p.Loss == nil
		round.idleStores = false
		before = solution.Bound
	}

	// Where no unit has a choice of hours, the LP's prices are the best there are.
	p.dual.Try(last.Prices)
	p.raise(p.dual.Bound)

	return last, nil
}

// firstRound begins a dispatch. The stores tie a large network's hours together, which makes
// each simplex step slow. So with no basis to start from, the first LP does without them.
func (p *planner) firstRound(plan dispatch.Plan, within float64) lpRound {
	round := lpRound{around: plan, prices: p.dual.BestPrices, within: within}

	if p.isCoupled && p.Loss == nil {
		_, err := dispatch.Check(p.Case, plan)
		round.isFeasible = err == nil
	}

	isLargeNetwork := p.Network != nil && p.Size() > mostUnitHoursWhole
	round.idleStores = isLargeNetwork && len(p.Storage) > 0 && p.basis == nil && !round.isFeasible

	return round
}

// isProvenBy reports whether an LP's prices prove the best plan of a day that is one program.
func (p *planner) isProvenBy(solution rules.Solution) bool {
	const share = 0.2 // of the gap that is aimed at

	if !p.isOneProgram {
		return false
	}

	p.dual.Try(solution.Prices)
	p.raise(p.dual.Bound)

	return p.provenTo(share * p.effort.gap)
}

// isSettled reports whether another round could gain nothing that matters.
func (p *planner) isSettled(round lpRound, solution rules.Solution, gain, precision float64) bool {
	isWhole := p.Loss == nil && !p.sifts(round)
	isStraight := p.system.Straight(p.weights())

	// At this rate it would take over ten rounds to catch up with the best plan.
	isHopeless := p.Within() && solution.Bound-p.Value() > (10*gain+round.within)*p.size

	switch {
	case round.idleStores:
		return false
	case isHopeless:
		return true
	case isWhole && (isStraight || solution.Misses != nil || precision == coarsest):
		return true
	case isStraight || round.within <= precision:
		return gain <= refinement*precision
	}

	return false
}

// isAheadOfRepair reports whether an LP that misses the true loss has a lower value than any repair has reached.
func (p *planner) isAheadOfRepair(solution rules.Solution, precision float64) bool {
	isReached := p.Within() && p.Value()-solution.Bound <= refinement*precision*p.size

	return p.Loss != nil && solution.Misses == nil && !isReached
}

// offerRepaired offers a plan that may miss its balance a little. It reports whether the plan was feasible as it stood.
func (p *planner) offerRepaired(plan dispatch.Plan) (feasible bool) {
	_, feasible = p.Offer(plan)
	if feasible && p.Loss == nil {
		return true
	}

	repaired := day.WithOwnOutput(plan)
	if p.Repair(repaired) == 0 {
		p.Offer(repaired)
	}

	return feasible
}

// offerMended offers a plan whose hours balance, after mending its ramps.
func (p *planner) offerMended(plan dispatch.Plan) {
	mended := day.WithOwnOutput(plan)
	if p.Ramps {
		p.MendRamps(mended, p.weights())
	}

	p.Offer(mended)
}

// polish finishes the best plan's dispatch.
// The LP finds a local optimum, so where the curves are not convex, pair moves come first.
func (p *planner) polish() (err error) {
	isConvex := p.system.Convex(p.weights())
	if !isConvex {
		p.setPrice(p.Exchange(p.effort.pairMoves, p.price))
	}

	hasFinerLines := p.effort.precision < coarsest && (!p.system.Straight(p.weights()) || p.Loss != nil)

	switch {
	case p.Figures == p.started || !isConvex: // no LP has had it for this goal
		_, err = p.dispatchFrom(p.Best, coarsest, p.effort.precision)
	case hasFinerLines && !p.isOneProgram:
		_, err = p.dispatchFrom(p.Best, coarsest/refinement, p.effort.precision)
	}

	return err
}
