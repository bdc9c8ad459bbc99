package dayplan

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/commitment"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// negligibleGain is the share of the gap that is aimed at, below which a gain is not worth more of the quick search.
const negligibleGain = 0.1

// eliteSize is how many of its best commitments a search hands on.
const eliteSize = 8

// commit searches for commitments, from the relaxation's responses and those
// known along the front, and dispatches the most promising.
func (p *planner) commit() error {
	if p.isOneProgram && p.Found() {
		return nil // the polish goes on from there
	}

	if !p.Switches {
		solution, err := p.dispatch(p.Available())
		p.misses = solution.Misses

		return err
	}

	known := p.neighbours().commitments(p.weights())
	for _, start := range p.Starts {
		known = append(known, start.On)
	}

	if p.isCoupled {
		return p.commitByCuts(known)
	}

	found := p.searchCommitments(known, p.responses)
	ranked := p.rank(slices.Concat(found, known))

	p.commitments = nil
	for _, c := range ranked[:min(len(ranked), eliteSize)] {
		p.commitments = append(p.commitments, c.on)
	}

	for _, c := range ranked[:min(len(ranked), p.effort.dispatches)] {
		// Merit order is a relaxation, so what it cannot make better, the LP cannot.
		if p.Within() && c.value >= p.Value()-negligibleGain*p.effort.gap*p.scale() {
			break
		}

		if err := p.dispatchOrRepair(c.on); err != nil {
			return err
		}
	}

	return nil
}

// dispatchOrRepair dispatches a commitment. If that misses the balance, the LP's prices show which rows are to
// blame. Those are made dearer until the local search changes the commitment, which is then tried in its place.
func (p *planner) dispatchOrRepair(on [][]bool) error {
	prices := slices.Clone(p.dual.BestPrices)

	for range p.effort.repairs {
		solution, err := p.dispatch(on)
		if err != nil || solution.Misses == nil {
			return err
		}

		p.misses = solution.Misses

		// The LP may have given rows to more lines.
		prices = append(prices, make([]float64, len(solution.Prices)-len(prices))...)

		// At these prices a MW that is missed costs 1.
		missDuals := solution.Prices
		floats.Scale(1/p.penalty(rules.Balance), missDuals)

		repaired, changed := p.repair(on, prices, missDuals)
		if !changed {
			break
		}

		on = repaired
	}

	return nil
}

// repair adds ever more of the duals of a miss to the prices, in place, until the local search changes a commitment.
func (p *planner) repair(on [][]bool, prices, missDuals []float64) (repaired [][]bool, changed bool) {
	const (
		firstShare = 0.1
		lastShare  = 300
	)

	for share := firstShare; share < lastShare && !p.Cancelled(); share *= 2 {
		floats.AddScaled(prices, share*p.powerPrice, missDuals)

		repaired = p.meritOrder(p.weights(), prices).NewSearch(1).Mend(on)
		if !slices.EqualFunc(repaired, on, slices.Equal) {
			return repaired, true
		}
	}

	return nil, false
}

// searchCommitments runs the local search. It minimises a weighted sum, and the best
// commitment under a limit may not be the best at the limit's price, so it also tries either side of that.
func (p *planner) searchCommitments(known, responses [][][]bool) (found [][][]bool) {
	factors := []float64{1}
	if p.Goal.Limited() {
		factors = append(factors, 1/priceStep, priceStep)
	}

	passes := p.effort.searchPasses / len(factors)

	var latest [][][]bool

	for _, factor := range factors {
		if p.Cancelled() {
			return found
		}

		latest = p.searchAt(factor*p.price, slices.Concat(known, found), responses, passes)
		found = append(found, latest...)
		responses = nil
	}

	if p.Goal.Limited() && !p.provenTo(wideGap) && !p.Cancelled() {
		found = append(found, p.searchHigherPrices(latest[0], slices.Concat(known, found), passes)...)
	}

	return found
}

// searchAt returns the best commitments at one price of the limit. It starts from each response, and the best known.
func (p *planner) searchAt(price float64, known, responses [][][]bool, passes int) [][][]bool {
	merit := p.meritAt(price)
	search := merit.NewSearch(eliteSize)

	for _, on := range slices.Concat(bestOf(merit, known), responses) {
		search.DescendFrom(on)
	}

	// The bound says how low the weighted sum can go.
	_, _, most := p.Goal.Limit()
	lowest := p.bound + price*most
	search.Iterate(passes, lowest+negligibleGain*p.effort.gap*p.size)

	return search.Best()
}

// meritAt returns the merit order at the relaxation's prices, with the goal's limit at a price of its own.
func (p *planner) meritAt(price float64) *commitment.MeritOrder {
	return p.meritOrder(p.Goal.Priced(price), p.dual.BestPrices)
}

// meritOrder returns the merit order for some weights, with prices on the rows that join the hours.
func (p *planner) meritOrder(weights solvers.Goal, prices []float64) *commitment.MeritOrder {
	at := commitment.Setting{
		Weights: p.withTieBreak(weights),
		Prices:  prices,
		Outputs: p.around,
		Stores:  p.stores,
		Focused: prices != nil && p.isCoupled,
	}
	if prices != nil {
		at.Rows = p.dual.Rows
	}

	return commitment.NewMeritOrder(p.Search, p.system, at)
}

// bestOf returns a list of the best of some commitments, or of none if there are none.
func bestOf(merit *commitment.MeritOrder, commitments [][][]bool) [][][]bool {
	if commitments == nil {
		return nil
	}

	values := merit.Values(commitments)
	k := slices.Index(values, slices.Min(values))

	return commitments[k : k+1]
}

// candidate is a commitment and the value that merit order expects of it.
type candidate struct {
	on    [][]bool
	value float64
}

// rank returns the distinct commitments, best first. Under a limit, a commitment's value is its own Lagrangian dual:
//
//	max over price of  value(price) - price·most
func (p *planner) rank(commitments [][][]bool) []candidate {
	factors := []float64{1}
	if p.Goal.Limited() {
		factors = append(factors, 0.3, 0.6, 0.8, 0.92, 1.08, 1.25, 1.6, 3, 30)
	}

	_, _, most := p.Goal.Limit()

	ranked := make([]candidate, len(commitments))
	for k, on := range commitments {
		ranked[k] = candidate{on: on, value: math.Inf(-1)}
	}

	for _, factor := range factors {
		if p.Cancelled() {
			return nil
		}

		price := factor * p.price
		for k, value := range p.meritAt(price).Values(commitments) {
			ranked[k].value = max(ranked[k].value, value-price*most)
		}
	}

	slices.SortStableFunc(ranked, func(a, b candidate) int { return cmp.Compare(a.value, b.value) })

	return slices.CompactFunc(ranked, func(a, b candidate) bool {
		return math.Abs(a.value-b.value) <= 1e-11*math.Abs(a.value)
	})
}

// withTieBreak gives an objective that has no weight a tiny one.
// It steers the local search and the LP, and no bound uses it.
func (p *planner) withTieBreak(weights solvers.Goal) solvers.Goal {
	const share = 1e-7

	tiny := share * p.system.Magnitude(weights)

	switch {
	case weights.CostWeight == 0:
		weights.CostWeight = tiny / p.system.Magnitude(onlyCost)
	case weights.EmissionWeight == 0 && p.hasEmission:
		weights.EmissionWeight = tiny / p.system.Magnitude(onlyEmission)
	}

	return weights
}
