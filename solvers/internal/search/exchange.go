package search

import (
	"cmp"
	"math"
	"slices"
)

const (
	// convergingPasses of exchanges are allowed to converge from afar, and settlingPasses to tidy up after a move.
	convergingPasses = 40
	settlingPasses   = 3

	// leastPassGain is the share of the score that a pass must gain to earn another: the fast curves' own error.
	leastPassGain = 1e-13

	// differenceStep is the step, in MW, of the finite differences that give a curve's slope.
	differenceStep = 1e-4
)

// offer is a unit's terms for moving in one direction.
type offer struct {
	unit  int
	price float64 // the change in merit for each MW moved at the load
	room  float64 // MW to the next breakpoint
}

// equaliseIncrementalCosts exchanges output until no two units gain by it. Two units cannot slide
// along a limit, so a limit is first priced in, by the method of multipliers.
func (s *polisher) equaliseIncrementalCosts() {
	if !s.hasLimit {
		s.exchangePairs(convergingPasses)
		return
	}

	s.methodOfMultipliers()
	s.exchangePairs(settlingPasses)
}

// exchangePairs makes up to so many passes of pairwise exchange, and stops at one that gains nothing.
func (s *polisher) exchangePairs(passes int) {
	for range passes {
		before := s.current.Score
		s.exchangePass()

		if s.current.Score > before-leastPassGain*math.Abs(before) {
			return
		}
	}
}

// exchangePass pairs the cheapest unit to raise with the dearest to cut, the next with the next, and so on.
func (s *polisher) exchangePass() {
	s.raises = s.appendOffers(s.raises[:0], upward)
	s.cuts = s.appendOffers(s.cuts[:0], downward)

	for k := range min(len(s.raises), len(s.cuts)) {
		raise := s.raises[k]
		cut := s.cuts[k]
		if raise.price+cut.price >= 0 || s.Done() {
			return
		}

		// A unit on a crest gains in both directions, and so can meet itself.
		if raise.unit == cut.unit && k+1 < len(s.cuts) {
			cut = s.cuts[k+1]
		}

		if raise.unit != cut.unit {
			s.exchange(raise, cut)
		}
	}
}

// appendOffers lists the units that can move in a direction, cheapest first.
func (s *polisher) appendOffers(offers []offer, d direction) []offer {
	c := s.current
	now := s.merit(c.total)

	for unit, output := range c.Output {
		room := math.Abs(s.nextBreakpoint(unit, output, d) - output)
		step := min(room/2, differenceStep)
		to := d.step(output, step)
		if room == 0 || !s.allows(unit, to) {
			continue
		}

		after := s.merit(c.total.plus(s.change(unit, to)))
		price := (after - now) / (step * c.Delivery(unit))
		offers = append(offers, offer{unit: unit, price: price, room: room})
	}

	slices.SortFunc(offers, func(a, b offer) int {
		return cmp.Or(cmp.Compare(a.price, b.price), a.unit-b.unit)
	})

	return offers
}

// exchange raises one unit by the best step that keeps both on their smooth stretches, and balances with the other.
func (s *polisher) exchange(raise, cut offer) {
	c := s.current
	i, j := raise.unit, cut.unit

	// An earlier exchange of this pass may have moved the unit since it made its offer.
	headroom := s.Fleet.High[i] - c.Output[i]
	longest := min(raise.room, cut.room*c.Delivery(j)/c.Delivery(i), headroom)

	meritAfter := func(step float64) float64 {
		raised := s.change(i, c.Output[i]+step)
		lowered := s.change(j, c.Output[j]-s.balancingCut(i, j, step))

		return s.merit(c.total.plus(raised).plus(lowered))
	}

	step := goldenSectionSearch(meritAfter, longest, s.Done)
	if s.Done() {
		return
	}

	c.Set(i, c.Output[i]+step)
	c.Set(j, c.Balancing(j))
	s.KeepIfBetter(c)
}

// balancingCut returns how far unit j must fall when unit i is raised by a step, to second order in the loss:
//
//	linear = step · delivery[i] / delivery[j]
//	cut    = linear - (B[i][i]·step² - 2·B[i][j]·step·linear + B[j][j]·linear²) / delivery[j]
func (s *polisher) balancingCut(i, j int, step float64) float64 {
	c := s.current
	linear := step * c.Delivery(i) / c.Delivery(j)

	b := s.Fleet.B
	if b == nil {
		return linear
	}

	extraLoss := b[i][i]*step*step - 2*b[i][j]*step*linear + b[j][j]*linear*linear

	return linear - extraLoss/c.Delivery(j)
}
