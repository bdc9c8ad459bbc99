package dayplan

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/commitment"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// benders is the commit step of a coupled day, on which merit order alone is far off. It is Benders decomposition with
// the local search for its master problem: each LP's prices give cuts, which the search keeps from then on.
//
// The search holds the stores still, as the relaxation has them, and puts one price on the goal's limit.
// Under a limit it runs in phases. Between them the price moves, and the stores take their part in the best LP.
type benders struct {
	*planner
	search *commitment.Search
	// limit has the price of the limit in this phase.
	limit priceSearch
	// trials are the commitments that have been dispatched, and best is the one with the lowest LP.
	trials     []trial
	best       trial
	bestValues rules.Vector
}

func (p *planner) commitByCuts(known [][][]bool) error {
	if p.Cancelled() {
		return p.Ctx.Err()
	}

	b := benders{planner: p, limit: p.newPriceSearch(), best: trial{value: math.Inf(1)}}
	starts := slices.Concat(p.responses, known)

	phases := 1
	if p.Goal.Limited() {
		phases = p.effort.phases
	}

	for done, extra := 0, 0; done < phases; {
		if err := b.runPhase(starts, p.effort.searchPasses/phases); err != nil {
			return err
		}

		starts = b.search.Best()
		if b.best.prices == nil {
			break
		}

		b.limit.move(b.isPriceTooLowFor(starts[0]))
		b.stores = b.bestValues
		starts = append(starts, b.best.on)

		// Phases do not count until one has found a commitment that keeps the limit.
		if p.Goal.Limited() && !b.best.keepsAll && extra < mostExtraPrices {
			extra++
		} else {
			done++
		}
	}

	p.commitments = starts
	if !p.Found() {
		return p.dispatchOrRepair(starts[0])
	}

	return nil
}

// runPhase searches at one price, with the cuts of the relaxation and of every LP so far.
func (b *benders) runPhase(starts [][][]bool, passes int) error {
	b.search = b.meritAt(b.limit.price).NewSearch(eliteSize)
	b.learn(starts[0], duals{prices: b.dual.BestPrices, limitPrice: b.price})

	for _, earlier := range b.trials {
		b.learn(earlier.on, earlier.duals)
	}

	for _, on := range starts {
		b.search.DescendFrom(on)
	}

	if err := b.iterate(passes); err != nil {
		return err
	}

	return b.tryRunnersUp()
}

// iterate takes turns at searching and at checking what the search has found.
func (b *benders) iterate(passes int) error {
	const passesEachTurn = 100

	for {
		if err := b.verify(); err != nil {
			return err
		}

		if passes <= 0 || b.provenTo(b.effort.gap) {
			return nil
		}

		b.search.Iterate(min(passes, passesEachTurn), math.Inf(-1))
		passes -= passesEachTurn
	}
}

// verify dispatches the search's best commitment, and the next if the LP's cuts change its mind.
func (b *benders) verify() error {
	for range b.effort.repairs {
		on := b.search.Best()[0]
		if b.Cancelled() || b.trialOf(on) != nil {
			break
		}

		if err := b.try(on); err != nil {
			return err
		}

		b.search.Reconsider()
	}

	return b.Ctx.Err()
}

// tryRunnersUp dispatches the search's next best commitments. Under a limit one of those may be the best.
func (b *benders) tryRunnersUp() error {
	if !b.Goal.Limited() {
		return nil
	}

	others := b.search.Best()[1:]

	for _, on := range others[:min(len(others), b.effort.runnersUp)] {
		if b.Cancelled() || b.provenTo(b.effort.gap) || b.trialOf(on) != nil {
			continue
		}

		if err := b.try(on); err != nil {
			return err
		}
	}

	return nil
}

// isPriceTooLowFor reports whether a commitment needs a higher price than the search's to keep the limit.
func (b *benders) isPriceTooLowFor(on [][]bool) bool {
	t := b.trialOf(on)
	if t == nil || t.prices == nil {
		t = &b.best
	}

	return t.neededPrice > b.limit.price
}
