package tradeoff

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/pareto"
)

// Hull is the corners of a front's lower convex hull, cheapest first. They are the plans that some carbon price
// makes the best. The slope between two neighbours on a front jumps with their gaps, and that of its hull only rises.
type Hull []pareto.Objectives

// HullOf returns the hull of any plans, by Andrew's monotone chain.
func HullOf(plans []pareto.Objectives) Hull {
	plans = slices.SortedFunc(slices.Values(plans), func(a, b pareto.Objectives) int {
		return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(a.Emission, b.Emission))
	})

	var h Hull

	for _, p := range plans {
		if len(h) > 0 && !isCleaner(p.Emission, h[len(h)-1].Emission) {
			continue
		}

		// A corner stays only if the price rises there.
		for len(h) > 1 && slope(h[len(h)-1], p) <= slope(h[len(h)-2], h[len(h)-1])*(1+noise) {
			h = h[:len(h)-1]
		}

		h = append(h, p)
	}

	return h
}

func isCleaner(emission, than float64) bool { return emission < than-noise*math.Abs(than) }

// slope is the cost of each unit of emission that is saved between two plans.
func slope(from, to pareto.Objectives) float64 {
	return (to.Cost - from.Cost) / (from.Emission - to.Emission)
}

// Price returns the cost of each tonne between corner k and the one before it.
func (h Hull) Price(k int) float64 { return slope(h[k-1], h[k]) }

// Beyond returns the cost of the next tonne below an emission. It reports false at the cleanest plan.
func (h Hull) Beyond(emission float64) (Marginal, bool) {
	k := slices.IndexFunc(h, func(p pareto.Objectives) bool { return isCleaner(p.Emission, emission) })
	if k < 0 || len(h) < 2 {
		return Marginal{}, false
	}

	k = max(k, 1)

	return Marginal{Price: h.Price(k), Until: h[k]}, true
}

// PriceFor returns the least carbon price at which the best plan emits no more than a figure.
// It reports false if the cheapest plan already does, or none does.
func (h Hull) PriceFor(emission float64) (float64, bool) {
	k := slices.IndexFunc(h, func(p pareto.Objectives) bool { return !isCleaner(emission, p.Emission) })
	if k < 1 {
		return 0, false
	}

	return h.Price(k), true
}
