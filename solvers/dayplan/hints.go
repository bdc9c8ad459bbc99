package dayplan

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/lagrange"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// hint is what one task hands on along the front. Prices, cuts and commitments all stay valid when the goal changes.
type hint struct {
	goal  solvers.Goal
	bound float64
	// weights are the goal's with its limit priced in, and cost and emission those of the relaxation there.
	weights        solvers.Goal
	cost, emission float64

	// prices are those of the system's rows. Single precision halves their size, and they are only a start.
	prices      []float32
	cuts        []lagrange.PricedRow
	commitments [][][]bool
	basis       *rules.Basis
}

func (h *hint) Goal() solvers.Goal { return h.goal }

func (p *planner) hint() *hint {
	h := &hint{
		goal:        p.Goal,
		bound:       p.bound,
		weights:     p.Goal.Priced(p.dual.LimitPrice()),
		cost:        p.dual.Blend[rules.Cost],
		emission:    p.dual.Blend[rules.Emission],
		cuts:        p.usefulCuts(),
		commitments: p.commitments,
		basis:       p.basis,
	}

	if p.isOneProgram {
		h.cost = p.Figures.Cost
		h.emission = p.Figures.Emission
	}

	for _, price := range p.dual.BestPrices[:len(p.dual.Rows)-len(p.dual.Cuts())] {
		h.prices = append(h.prices, float32(price))
	}

	return h
}

// carbonPrice returns what weights make a unit of emission cost. It is infinite for emission alone.
func carbonPrice(weights solvers.Goal) float64 { return weights.EmissionWeight / weights.CostWeight }

// neighbours are the hints of a task, by rising carbon price.
type neighbours []*hint

func (p *planner) neighbours() neighbours {
	var all neighbours
	for _, given := range p.Hints {
		if h, ok := given.(*hint); ok {
			all = append(all, h)
		}
	}

	slices.SortStableFunc(all, func(a, b *hint) int {
		return cmp.Compare(carbonPrice(a.weights), carbonPrice(b.weights))
	})

	return all
}

// around returns the hints on either side of some weights. Either may be nil. Of equals, it takes the latest.
func (n neighbours) around(weights solvers.Goal) (cheaper, cleaner *hint) {
	for _, h := range n {
		switch {
		case carbonPrice(h.weights) <= carbonPrice(weights):
			cheaper = h
		case cleaner == nil || carbonPrice(h.weights) == carbonPrice(cleaner.weights):
			cleaner = h
		}
	}

	return cheaper, cleaner
}

// limitPrice estimates the price of a goal's limit, from the two hints between which the relaxation crosses it.
func (n neighbours) limitPrice(goal solvers.Goal) (price float64, known bool) {
	onCost, onEmission, most := goal.Limit()
	over := func(h *hint) float64 { return onCost*h.cost + onEmission*h.emission - most }

	for k := 1; k < len(n); k++ {
		cheaper, cleaner := n[k-1], n[k]
		if over(cheaper)*over(cleaner) >= 0 {
			continue
		}

		low, high := carbonPrice(cheaper.weights), carbonPrice(cleaner.weights)
		carbon := low + (high-low)*over(cheaper)/(over(cheaper)-over(cleaner))

		// Beside the cleanest plan the price rises without end, and the chord's slope is a better guess.
		if math.IsInf(high, 1) {
			carbon = max(low, (cleaner.cost-cheaper.cost)/(cheaper.emission-cleaner.emission))
		}

		price = carbon*goal.CostWeight - goal.EmissionWeight
		if goal.MaxCost != nil {
			price = goal.EmissionWeight/carbon - goal.CostWeight
		}

		return price, price > 0 && price < math.Inf(1)
	}

	return 0, false
}

// startPrices gives a dual the blend of its neighbours' prices whose weights add up to its own, and
// reports whether there is one. The dual is concave, so the blend's bound is at least that blend of theirs.
func (n neighbours) startPrices(dual *lagrange.Dual, weights solvers.Goal) bool {
	cheaper, cleaner := n.around(weights)

	switch {
	case cheaper != nil && carbonPrice(cheaper.weights) == carbonPrice(weights):
		cheaper.addPrices(dual, weights.Value(1, 1)/cheaper.weights.Value(1, 1))
	case cheaper != nil && cleaner != nil:
		determinant := cross(cheaper.weights, cleaner.weights)
		cheaper.addPrices(dual, cross(weights, cleaner.weights)/determinant)
		cleaner.addPrices(dual, cross(cheaper.weights, weights)/determinant)
	default:
		return false
	}

	return true
}

func cross(a, b solvers.Goal) float64 {
	return a.CostWeight*b.EmissionWeight - a.EmissionWeight*b.CostWeight
}

func (h *hint) addPrices(dual *lagrange.Dual, share float64) {
	for r, price := range h.prices {
		dual.Prices[r] += share * float64(price)
	}

	for _, cut := range h.cuts {
		dual.AddCut(cut.Row, share*cut.Price)
	}
}

// commitments returns those of the hints on either side of some weights.
func (n neighbours) commitments(weights solvers.Goal) [][][]bool {
	var known [][][]bool

	cheaper, cleaner := n.around(weights)
	for _, h := range []*hint{cheaper, cleaner} {
		if h != nil {
			known = append(known, h.commitments...)
		}
	}

	return known
}

// basis returns that of the nearest hint on the cheaper side, or else on the cleaner, or nil.
func (n neighbours) basis(weights solvers.Goal) *rules.Basis {
	if h := cmp.Or(n.around(weights)); h != nil {
		return h.basis
	}

	return nil
}

// resume takes the bound of an earlier task with the same goal, and reports whether that leaves little to gain.
func (p *planner) resume() bool {
	const share = 0.25 // of the gap that is aimed at

	for _, h := range p.neighbours() {
		if h.goal == p.Goal {
			p.raise(h.bound)
		}
	}

	return p.provenTo(share * p.effort.gap)
}
