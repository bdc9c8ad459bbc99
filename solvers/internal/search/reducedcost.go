package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// Hops are ranked by Lagrangian relaxation. With a price on the limit and one on the balance, each is judged alone:
//
//	reduced cost = Δvalue + limitPrice·Δlimited - powerPrice·Δdelivered
//
// The relaxed problem is solved by each unit making its hop of least reduced cost, if that is negative.
// The prices only guide the search, so a few steps of bisection find them closely enough.
const (
	powerPriceBisections = 22
	limitPriceBisections = 14

	// logPriceRange is the natural logarithm of the most by which the limit's price may differ from
	// its typical size: a factor of about 8,000 either way.
	logPriceRange = 9.0
)

// rankHops puts all the hops in order of reduced cost.
func (s *polisher) rankHops(limitPrice float64) {
	s.priceHops(limitPrice)

	s.ranked = s.ranked[:0]
	for _, hops := range s.hopsOf {
		for k := range hops {
			s.ranked = append(s.ranked, &hops[k])
		}
	}

	slices.SortStableFunc(s.ranked, func(a, b *hop) int { return cmp.Compare(a.reducedCost, b.reducedCost) })
}

// limitPrice returns the price at which the relaxed solution just keeps the limit, or 0 if there is no limit.
func (s *polisher) limitPrice() float64 {
	if !s.hasLimit {
		return 0
	}

	typical := s.scale.value / s.scale.limited
	logFactor := bisect(-logPriceRange, logPriceRange, limitPriceBisections, func(logFactor float64) bool {
		added := s.priceHops(typical * math.Exp(logFactor))
		return s.current.total.limited+added > s.limit
	})

	return typical * math.Exp(logFactor)
}

// priceHops bisects on the price of power until the relaxed solution meets the balance, and leaves the
// reduced costs at the last price tried. It returns what that solution adds to the limited quantity.
func (s *polisher) priceHops(limitPrice float64) (limited float64) {
	low, high := s.powerPriceRange(limitPrice)

	bisect(low, high, powerPriceBisections, func(powerPrice float64) bool {
		var delivered float64
		delivered, limited = s.solveRelaxation(limitPrice, powerPrice)

		return delivered < 0
	})

	return limited
}

// powerPriceRange returns the least and the greatest price of power at which some hop breaks even.
func (s *polisher) powerPriceRange(limitPrice float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)

	for unit, hops := range s.hopsOf {
		for _, h := range hops {
			if math.Abs(h.delivered) < dispatch.Tolerance && s.isMultiFuel(unit) {
				continue // a step across a change of fuel says nothing of the price of power
			}

			breakEven := (h.change.value + limitPrice*h.change.limited) / h.delivered
			low = min(low, breakEven)
			high = max(high, breakEven)
		}
	}

	return low, high
}

// solveRelaxation sets every hop's reduced cost. It returns what the relaxed solution adds
// to the power at the load and to the limited quantity.
func (s *polisher) solveRelaxation(limitPrice, powerPrice float64) (delivered, limited float64) {
	var stay hop

	for _, hops := range s.hopsOf {
		best := &stay
		for k := range hops {
			h := &hops[k]
			h.reducedCost = h.change.value + limitPrice*h.change.limited - powerPrice*h.delivered
			if h.reducedCost < best.reducedCost {
				best = h
			}
		}

		delivered += best.delivered
		limited += best.change.limited
	}

	return delivered, limited
}
