package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// hop is a move of one unit to a valve point, kink, zone edge, change of fuel or limit.
type hop struct {
	unit      int
	to        float64
	delivered float64 // the change in MW at the load
	change    term
	regret    float64 // the change less what that power is worth elsewhere
}

// hopWidths is how many of the most promising hops are combined, for one hop at a time, two, and so on.
var hopWidths = [...]int{400, 80, 40, 26, 20, 18}

// hopOnce makes the first combination of hops that improves the dispatch, with
// one more unit taking up the slack. It reports whether it found one.
func (s *polisher) hopOnce() bool {
	price := s.listHops()
	if len(s.hops) == 0 {
		return false
	}
	// No combination can gain if its regrets pass what the slack unit and the
	// unused part of the limit could give back.
	allowance := max(0, -s.hops[0].regret) + price*max(0, s.most-s.c.total.limited)
	if s.c.total.limited > s.most {
		allowance = math.Inf(1)
	}
	for size, width := range hopWidths {
		if s.chosen = s.chosen[:0]; s.combine(s.hops[:min(width, len(s.hops))], size+1, allowance) {
			return true
		}
	}
	return false
}

func (s *polisher) combine(hops []hop, size int, allowance float64) bool {
	if size == 0 {
		return s.tryChosen()
	}
	for k, h := range hops {
		if float64(size)*h.regret > allowance || s.Done() {
			break
		}
		if s.moves(h.unit) {
			continue
		}
		s.chosen = append(s.chosen, h)
		if s.combine(hops[k+1:], size-1, allowance-h.regret) {
			return true
		}
		s.chosen = s.chosen[:len(s.chosen)-1]
	}
	return false
}

func (s *polisher) moves(unit int) bool {
	return slices.ContainsFunc(s.chosen, func(h hop) bool { return h.unit == unit })
}

func (s *polisher) tryChosen() bool {
	c := s.c
	total, surplus := c.total, 0.0
	for _, h := range s.chosen {
		total, surplus = total.plus(h.change), surplus+h.delivered
	}
	slack, least := -1, c.Score-1e-11*math.Abs(c.Score)
	for j, x := range c.Output {
		if x -= surplus / c.Delivery(j); x >= s.Fleet.Low[j] && x <= s.Fleet.High[j] {
			if score := s.score(total.plus(s.change(j, x))); score < least && s.allows(j, x) && !s.moves(j) {
				slack, least = j, score
			}
		}
	}
	if slack < 0 || s.Done() {
		return false
	}
	for _, h := range s.chosen {
		c.Set(h.unit, h.to)
	}
	c.Set(slack, c.Balancing(slack))
	return s.KeepIfBetter(c)
}

// listHops lists each unit's hops, least regret first, and returns the price on the limit that it ranked them by.
func (s *polisher) listHops() (limitPrice float64) {
	s.hops = s.hops[:0]
	for unit := range s.c.Output {
		first := len(s.hops)
		s.addNearestStops(unit)

		if s.curves[unit][0].multiFuel != nil {
			s.addFuelEnds(unit, first)
		}
	}

	if s.limited {
		typical := s.typical.value / s.typical.limited
		limitPrice = typical * math.Exp(bisect(-9, 9, 14, func(x float64) bool {
			return s.c.total.limited+s.rankHops(typical*math.Exp(x)) > s.most
		}))
	}
	s.rankHops(limitPrice)
	slices.SortStableFunc(s.hops, func(a, b hop) int { return cmp.Compare(a.regret, b.regret) })
	return limitPrice
}

// addNearestStops adds hops to a unit's two nearest stops on either side.
func (s *polisher) addNearestStops(unit int) {
	for _, direction := range [...]float64{-1, 1} {
		from := s.c.Output[unit]
		for range 2 {
			to := s.stop(unit, from, direction)
			if to != from {
				s.addHop(unit, to)
			}

			from = to
		}
	}
}

// addFuelEnds adds hops to the ends of a unit's fuels. Its figures jump there, so the far
// side of an edge is a stop of its own. The hops from first on are already this unit's.
func (s *polisher) addFuelEnds(unit, first int) {
	for _, c := range s.curves[unit] {
		for _, end := range [...]float64{c.low, c.high} {
			listed := slices.ContainsFunc(s.hops[first:], func(h hop) bool { return h.to == end })
			if end != s.c.Output[unit] && !listed {
				s.addHop(unit, end)
			}
		}
	}
}

func (s *polisher) addHop(unit int, to float64) {
	delivered := (to - s.c.Output[unit]) * s.c.Delivery(unit)
	s.hops = append(s.hops, hop{unit: unit, to: to, delivered: delivered, change: s.change(unit, to)})
}

// rankHops sets the regrets at the price of power where the hops that gain would
// balance each other. It returns what those hops add to the limited quantity.
func (s *polisher) rankHops(limitPrice float64) (limited float64) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, h := range s.hops {
		if s.curves[h.unit][0].multiFuel != nil && math.Abs(h.delivered) < dispatch.Tolerance {
			continue // a step across a change of fuel says nothing of the price of power
		}

		slope := (h.change.value + limitPrice*h.change.limited) / h.delivered
		low, high = min(low, slope), max(high, slope)
	}
	bisect(low, high, 22, func(powerPrice float64) bool {
		var delivered float64
		var best hop
		limited = 0
		for k := range s.hops {
			h := &s.hops[k]
			if h.regret = h.change.value + limitPrice*h.change.limited - powerPrice*h.delivered; h.regret < best.regret {
				best = *h
			}
			if k+1 == len(s.hops) || s.hops[k+1].unit != h.unit {
				delivered, limited, best = delivered+best.delivered, limited+best.change.limited, hop{}
			}
		}
		return delivered < 0
	})
	return limited
}

// bisect returns where tooLow turns from true to false.
func bisect(low, high float64, steps int, tooLow func(float64) bool) float64 {
	for range steps {
		if middle := (low + high) / 2; tooLow(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}
