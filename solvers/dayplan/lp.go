package dayplan

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// lpRound is what one LP of a dispatch is drawn around.
type lpRound struct {
	around dispatch.Plan
	// prices are the best known for the system's rows.
	prices []float64
	// within is the fraction of the goal's value by which its lines may stray from the curves.
	within float64
	// step is the last round's change in each output, and moveLimit the most that one may change now. 0 is no limit.
	step      []float64
	moveLimit float64
	// isFeasible says that the plan is. Then its commitment can keep every row, and so can any outputs that are held.
	isFeasible bool
	// idleStores leaves the stores out, and isWhole holds no output still.
	idleStores, isWhole bool
	// softLimit, if above 0, is the price at which the LP may miss the goal's limit.
	softLimit float64
}

// limitMoves shortens the steps if one to some outputs would go back on the last.
// The loss's tangent plane has no curvature, so without that an LP can swing between two vertices for ever.
func (r *lpRound) limitMoves(to [][]float64) {
	const (
		shrinkage = 0.4
		shortest  = 1e-3 // MW
	)

	step := slices.Concat(to...)
	floats.Sub(step, slices.Concat(r.around.Output...))

	if r.step != nil && floats.Dot(step, r.step) < 0 {
		r.moveLimit = max(shrinkage*floats.Norm(step, math.Inf(1)), shortest)
	}

	r.step = step
}

// The LP may miss its limit, and at a far higher price its balance, so that it always gives the nearest plan.
// Each penalty is in percent of the value, for one percent of the limit or of the demand.
const (
	limitPenalty   = 1e4
	balancePenalty = 1e6
)

// solveLP dispatches a commitment. While that overloads lines, it gives them rows and goes on.
func (p *planner) solveLP(round lpRound) (rules.Solution, error) {
	scope := p.lpScope(round)

	penalty := func(rule *rules.Rule) float64 {
		switch {
		case rule == rules.Limit && round.softLimit > 0:
			return round.softLimit
		case round.isFeasible && p.isCoupled:
			return p.limitPenalty(rule)
		}

		return p.penalty(rule)
	}

	return p.solveAddingLines(func() (rules.Solution, error) {
		solution, err := p.solveWithKnownLines(scope, penalty)
		if err != nil {
			return solution, err
		}

		return solution, p.refute(solution)
	})
}

// solveWithKnownLines solves one LP, from the basis of the last.
func (p *planner) solveWithKnownLines(scope rules.Scope, penalty func(*rules.Rule) float64) (rules.Solution, error) {
	if p.Cancelled() {
		return rules.Solution{}, p.Ctx.Err()
	}

	program := p.system.NewProgram(scope)
	program.Minimise(p.withTieBreak(p.Goal), p.size)

	// The prices come back in the order of the dual's rows.
	rows := p.system.Rows(rules.Setting{Goal: p.Goal, Around: scope.Around[0].Output})
	rows = append(rows, p.dual.Cuts()...)
	p.system.Perturb(p.perturbation, rows)

	program.RequireOrPay(rows, penalty)

	solution, err := program.Solve(p.session, rules.Effort{Ticks: lpTicks, Basis: p.basis})
	if solution.Basis != nil {
		p.basis = solution.Basis
	}

	p.Spend(1)

	return solution, err
}

func (p *planner) lpScope(round lpRound) rules.Scope {
	const leastShare = 1e-3 // of the limit's price, so that the limited figure still counts when the limit is slack

	limitPrice := max(-round.prices[rules.LimitRow(p.dual.Rows)], leastShare*p.price)

	scope := rules.Scope{
		States:     p.system.Fixed(round.around.On),
		Around:     []dispatch.Plan{round.around},
		MoveLimit:  round.moveLimit,
		IdleStores: round.idleStores,
		Accuracy: rules.Accuracy{
			Weights:       p.Goal.Priced(limitPrice),
			Error:         p.errorEach(round.within),
			Growth:        2,
			KnotsEachSide: 3,
		},
	}

	// The first outputs may be far off, so the first knots reach further.
	if round.within == coarsest {
		scope.Accuracy.Growth = 4
	}

	if p.sifts(round) {
		// Outputs that are held must keep their ramps already.
		plan := day.WithOwnOutput(round.around)
		p.ClipToRamps(plan)

		charges := p.system.NewVector()
		rules.Charges(p.Goal, p.dual.Rows, round.prices, charges)

		scope.Around[0] = plan
		scope.Held = p.system.Sift(plan, charges, p.basis, p.freeEachHour())
	}

	return scope
}

// penalty returns what it costs to miss a row by one MW, or by one unit of the limit.
// It is 0 for a row that must be kept.
func (p *planner) penalty(rule *rules.Rule) float64 {
	if rule.PenaltyDivisor == 0 {
		return p.limitPenalty(rule)
	}

	return balancePenalty / rule.PenaltyDivisor * p.size / (1 + floats.Sum(p.Demand.Hourly))
}

// limitPenalty lets no row be missed but the limit.
func (p *planner) limitPenalty(rule *rules.Rule) float64 {
	if rule != rules.Limit || !p.Goal.Limited() {
		return 0
	}

	_, _, most := p.Goal.Limit()

	return limitPenalty * p.size / p.system.SizeOf(p.limited(), most)
}

// errorEach shares a fraction of the goal's value among the units and hours. About half are off, or at a limit.
func (p *planner) errorEach(fraction float64) float64 {
	return 2 * fraction * p.size / float64(p.Size())
}
