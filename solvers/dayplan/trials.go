package dayplan

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// trial is a commitment and what its LP gave.
type trial struct {
	on    [][]bool
	value float64
	// neededPrice is that of the goal's limit. It is a penalty if the commitment cannot keep the limit.
	neededPrice float64
	// keepsAll says that the LP missed neither the limit nor any other row.
	keepsAll bool
	duals
}

// duals are the prices of an LP, which the search takes cuts from. They are nil if there was no solution.
type duals struct {
	prices     []float64
	limitPrice float64
}

func (b *benders) dualsOf(solution rules.Solution) duals {
	if solution.Prices == nil {
		return duals{}
	}

	return duals{prices: solution.Prices, limitPrice: -solution.Prices[rules.LimitRow(b.dual.Rows)]}
}

// trialOf returns a commitment's trial, or nil if it has had none.
func (b *benders) trialOf(on [][]bool) *trial {
	k := slices.IndexFunc(b.trials, func(t trial) bool { return slices.EqualFunc(on, t.on, slices.Equal) })
	if k < 0 {
		return nil
	}

	return &b.trials[k]
}

// try dispatches a commitment, and gives the search its cuts.
func (b *benders) try(on [][]bool) error {
	outputs, _ := b.search.Dispatch(on)

	solution, err := b.dispatchNear(dispatch.Plan{Output: outputs, On: on})
	if err != nil {
		return err
	}

	if solution.Misses != nil {
		b.misses = solution.Misses
	}

	t := trial{on: on, value: solution.Bound, keepsAll: b.keepsAll(solution), duals: b.dualsOf(solution)}
	t.neededPrice = t.limitPrice

	if err := b.repriceWithSoftLimit(&t, solution.Plan); err != nil {
		return err
	}

	if t.prices != nil && t.value < b.best.value {
		b.best = t
		b.bestValues = solution.Values
	}

	b.trials = append(b.trials, t)
	b.learn(on, t.duals)

	return nil
}

func (b *benders) keepsAll(solution rules.Solution) bool {
	const rounding = 1e-7

	if solution.Values == nil || solution.Misses != nil {
		return false
	}

	onCost, onEmission, most := b.Goal.Limit()
	figure := onCost*solution.Values[rules.Cost] + onEmission*solution.Values[rules.Emission]

	return !b.Goal.Limited() || figure <= most+rounding*math.Abs(most)
}

// repriceWithSoftLimit is for an LP that could not keep the limit. That overloads lines and leaves load unserved
// to come near, so its prices are all penalties. Those that the search needs come from one that may pay the
// search's price instead.
func (b *benders) repriceWithSoftLimit(t *trial, around dispatch.Plan) error {
	const farHigher = 3

	if !b.Goal.Limited() || t.keepsAll || t.neededPrice <= farHigher*b.limit.price {
		return nil
	}

	round := lpRound{around: around, prices: b.dual.BestPrices, within: coarsest, softLimit: b.limit.price}

	solution, err := b.solveLP(round)
	if solution.Prices != nil {
		t.duals = b.dualsOf(solution)
	}

	return err
}

// learn gives the search the cuts from a commitment's LP, scaled to its own price of the limit.
func (b *benders) learn(on [][]bool, from duals) {
	if from.prices == nil {
		return
	}

	magnitudeAt := func(limitPrice float64) float64 { return b.system.Magnitude(b.Goal.Priced(limitPrice)) }
	scale := magnitudeAt(b.limit.price) / magnitudeAt(from.limitPrice)

	b.search.Learn(on, b.system.PriceHours(b.dual.Rows, from.prices, b.stores), scale)
}
