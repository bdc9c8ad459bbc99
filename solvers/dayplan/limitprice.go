package dayplan

import (
	"math"
	"slices"
)

// The local search puts one price on a goal's limit, and takes it from the relaxation. That may run part of a unit,
// and so keep the limit at a price at which no commitment does. It can be too low many times over.

// priceSearch closes in on the price at which the local search's best commitment just keeps the limit.
type priceSearch struct {
	price float64
	// tooLow and tooHigh are the nearest prices that have been found so, or 0.
	tooLow, tooHigh float64
	// chord is the price between two plans on either side of the limit.
	chord float64
}

func (p *planner) newPriceSearch() priceSearch {
	return priceSearch{price: p.price, chord: p.chordPrice}
}

// priceStep is the factor between the relaxation's price and the first others that are tried.
const priceStep = 1.15

// move goes on from a price that was too low, or else too high.
func (s *priceSearch) move(wasTooLow bool) {
	hasRisen := s.tooLow > 0

	if wasTooLow {
		s.tooLow = s.price
	} else {
		s.tooHigh = s.price
	}

	switch {
	case s.isBracketed():
		s.price = math.Sqrt(s.tooLow * s.tooHigh)
	case !wasTooLow:
		s.price /= priceStep
	case hasRisen:
		s.price = max(s.price*priceStep*priceStep, math.Sqrt(s.price*s.chord))
	default:
		s.price *= priceStep
	}
}

func (s *priceSearch) isBracketed() bool { return s.tooLow > 0 && s.tooHigh > 0 }

// isNarrow reports whether the price is known to within a first step on either side.
func (s *priceSearch) isNarrow() bool {
	const rounding = 1 + 1e-9

	return s.isBracketed() && s.tooHigh/s.tooLow <= priceStep*priceStep*rounding
}

// searchHigherPrices goes on from the search a step above the relaxation's price, if its
// best commitment passes the limit. It leaves the planner with the last price that it tried.
func (p *planner) searchHigherPrices(best [][]bool, known [][][]bool, passes int) (found [][][]bool) {
	limit := p.newPriceSearch()
	limit.move(true)

	for range mostExtraPrices {
		limit.move(p.passesLimit(best, limit.price))
		if limit.isNarrow() {
			break
		}

		latest := p.searchAt(limit.price, slices.Concat(known, found), nil, passes)
		if p.Cancelled() {
			break
		}

		best = latest[0]
		found = append(found, latest...)
		p.setPrice(limit.price)
	}

	return found
}

// passesLimit reports whether merit order at a price takes a commitment past the limit.
// The limited figure is the rate at which the value rises with that price.
func (p *planner) passesLimit(on [][]bool, price float64) bool {
	step := 1e-3 * price

	valueAt := func(price float64) float64 { return p.meritAt(price).Values([][][]bool{on})[0] }
	_, _, most := p.Goal.Limit()

	return (valueAt(price+step)-valueAt(price))/step > most
}
