package dayplan

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/commitment"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// benders is the commit step of a coupled day, on which merit order alone is far off. It is Benders decomposition with
// the local search for its master problem: each LP's prices give cuts, which the search keeps from then on.
//
// The search holds the stores still, as the relaxation has them, and puts one price on the goal's limit.
// Under a limit it runs in phases, between which the price and the stores move towards those of the best LP.
type benders struct {
	*planner
	search *commitment.Search
	// searchPrice is the price of the limit in this phase.
	searchPrice float64
	// trials are the commitments that have been dispatched, and best is the one with the lowest LP.
	trials     []trial
	best       trial
	bestValues rules.Vector
}

// trial is a commitment and what its LP gave. The prices are nil if there was no solution.
type trial struct {
	on     [][]bool
	value  float64
	prices []float64
	// limitPrice is that of the goal's limit in the LP.
	limitPrice float64
}

func (p *planner) commitByCuts(known [][][]bool) error {
	if p.Cancelled() {
		return p.Ctx.Err()
	}

	b := benders{planner: p, searchPrice: p.price, best: trial{value: math.Inf(1)}}
	starts := slices.Concat(p.responses, known)

	phases := 1
	if p.Goal.Limited() {
		phases = p.effort.phases
	}

	for range phases {
		b.beginPhase(starts)

		if err := b.iterate(p.effort.searchPasses / phases); err != nil {
			return err
		}

		starts = b.search.Best()
		if b.best.prices == nil {
			break
		}

		starts = append(starts, b.best.on)
		b.followBest()
	}

	p.commitments = starts
	if !p.Found() {
		return p.dispatchOrRepair(starts[0])
	}

	return nil
}

// beginPhase makes a search that has the cuts of the relaxation and of every LP so far.
func (b *benders) beginPhase(starts [][][]bool) {
	b.search = b.meritAt(b.searchPrice).NewSearch(eliteSize)
	b.learn(trial{on: starts[0], prices: b.dual.BestPrices, limitPrice: b.price})

	for _, earlier := range b.trials {
		b.learn(earlier)
	}

	for _, on := range starts {
		b.search.DescendFrom(on)
	}
}

// learn gives the search the cuts from an LP, scaled to its own price of the limit.
func (b *benders) learn(t trial) {
	if t.prices == nil {
		return
	}

	scale := b.system.Magnitude(b.Goal.Priced(b.searchPrice)) / b.system.Magnitude(b.Goal.Priced(t.limitPrice))

	b.search.Learn(t.on, b.system.PriceHours(b.dual.Rows, t.prices, b.stores), scale)
}

// iterate takes turns at searching and at checking what the search has found.
func (b *benders) iterate(passes int) error {
	const passesEachTurn = 100

	for ; ; passes -= passesEachTurn {
		if err := b.verify(); err != nil || passes <= 0 || b.provenTo(b.effort.gap) {
			return err
		}

		b.search.Iterate(min(passes, passesEachTurn), math.Inf(-1))
	}
}

// verify dispatches the search's best commitment, and the next if the LP's cuts change its mind.
func (b *benders) verify() error {
	for range b.effort.repairs {
		on := b.search.Best()[0]

		isTried := func(t trial) bool { return slices.EqualFunc(on, t.on, slices.Equal) }
		if b.Cancelled() || slices.ContainsFunc(b.trials, isTried) {
			break
		}

		if err := b.try(on); err != nil {
			return err
		}

		b.search.Reconsider()
	}

	return b.Ctx.Err()
}

func (b *benders) try(on [][]bool) error {
	outputs, _ := b.search.Dispatch(on)

	solution, err := b.dispatchNear(dispatch.Plan{Output: outputs, On: on})
	if err != nil {
		return err
	}

	if solution.Misses != nil {
		b.misses = solution.Misses
	}

	t := trial{on: on, value: solution.Bound, prices: solution.Prices}
	if t.prices != nil {
		t.limitPrice = -t.prices[rules.LimitRow(b.dual.Rows)]
	}

	if t.prices != nil && t.value < b.best.value {
		b.best = t
		b.bestValues = solution.Values
	}
	b.trials = append(b.trials, t)
	b.learn(t)

	return nil
}

// followBest takes the stores from the best LP, and moves the limit's price towards its.
func (b *benders) followBest() {
	const mostFactor = 1.15

	b.stores = b.bestValues
	b.searchPrice = min(max(b.best.limitPrice, b.searchPrice/mostFactor), b.searchPrice*mostFactor)
}
