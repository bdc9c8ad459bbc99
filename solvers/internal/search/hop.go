package search

import (
	"math"
	"slices"
)

// breakpointsEachWay is how many breakpoints a hop may reach on either side of a unit's output.
const breakpointsEachWay = 2

// candidateListSizes is how many of the most promising hops are combined, for one hop at a time, two,
// and so on. The lists shorten so that no neighbourhood has more than about 20,000 combinations.
var candidateListSizes = [...]int{400, 80, 40, 26, 20, 18}

// hop is a move of one unit to a breakpoint. Where cost dominates, nearly every unit of the optimum is on one.
type hop struct {
	unit        int
	to          float64
	delivered   float64 // the change in MW at the load
	change      term
	reducedCost float64 // the change less what that power is worth elsewhere
}

// descendByHops is variable neighbourhood descent, with a few passes of exchanges after each gain.
func (s *polisher) descendByHops() {
	for !s.Done() {
		improved := s.hopOnce()
		if !improved {
			return
		}

		s.exchangePairs(settlingPasses)
	}
}

// hopOnce is a first-improvement search: it makes the first combination of hops that improves the
// dispatch, with one more unit taking up the slack. It tries the smallest first, and reports whether it found one.
func (s *polisher) hopOnce() bool {
	s.listHops()
	limitPrice := s.limitPrice()
	s.rankHops(limitPrice)
	if len(s.ranked) == 0 {
		return false
	}

	s.listSlackUnits()

	allowance := s.allowance(limitPrice)
	for k, listSize := range candidateListSizes {
		candidates := s.ranked[:min(listSize, len(s.ranked))]

		improved := s.combine(candidates, k+1, allowance)
		if improved {
			return true
		}
	}

	return false
}

// listHops lists the hops that each unit can make from the current dispatch.
func (s *polisher) listHops() {
	for unit := range s.hopsOf {
		s.hopsOf[unit] = s.hopsOf[unit][:0]

		s.addNearestBreakpoints(unit, downward)
		s.addNearestBreakpoints(unit, upward)

		if s.isMultiFuel(unit) {
			s.addFuelEnds(unit)
		}
	}
}

func (s *polisher) addNearestBreakpoints(unit int, d direction) {
	from := s.current.Output[unit]
	for range breakpointsEachWay {
		to := s.nextBreakpoint(unit, from, d)
		if to == from {
			return
		}

		s.addHop(unit, to)
		from = to
	}
}

// addFuelEnds adds hops to the ends of a unit's fuels. Its figures jump there, so the far
// side of an edge is a breakpoint of its own.
func (s *polisher) addFuelEnds(unit int) {
	for _, c := range s.curves[unit] {
		for _, end := range [...]float64{c.low, c.high} {
			listed := slices.ContainsFunc(s.hopsOf[unit], func(h hop) bool { return h.to == end })
			if end != s.current.Output[unit] && !listed {
				s.addHop(unit, end)
			}
		}
	}
}

func (s *polisher) addHop(unit int, to float64) {
	s.hopsOf[unit] = append(s.hopsOf[unit], hop{
		unit:      unit,
		to:        to,
		delivered: (to - s.current.Output[unit]) * s.current.Delivery(unit),
		change:    s.change(unit, to),
	})
}

// allowance returns the sum of reduced costs above which no combination can gain. That is what the
// slack unit and the unused part of the limit could give back. Over the limit, any hop may help.
func (s *polisher) allowance(limitPrice float64) float64 {
	unused := s.limit - s.current.total.limited
	if unused < 0 {
		return math.Inf(1)
	}

	fromSlack := max(0, -s.ranked[0].reducedCost)

	return fromSlack + limitPrice*unused
}

// combine is a depth-first search for count more hops to add to the chosen ones, pruned by
// reduced cost. It reports whether a combination improved the dispatch.
func (s *polisher) combine(candidates []*hop, count int, allowance float64) bool {
	if count == 0 {
		return s.tryChosen()
	}

	for k, h := range candidates {
		// The candidates are in order, so none that follows is cheaper than this one.
		if float64(count)*h.reducedCost > allowance || s.Done() {
			break
		}
		if s.isChosen(h.unit) {
			continue
		}

		s.chosen = append(s.chosen, h)
		improved := s.combine(candidates[k+1:], count-1, allowance-h.reducedCost)
		s.chosen = s.chosen[:len(s.chosen)-1]

		if improved {
			return true
		}
	}

	return false
}

func (s *polisher) isChosen(unit int) bool {
	return slices.ContainsFunc(s.chosen, func(h *hop) bool { return h.unit == unit })
}

// tryChosen makes the chosen hops, if with some slack unit they improve the dispatch.
func (s *polisher) tryChosen() bool {
	c := s.current

	total := c.total
	surplus := 0.0
	for _, h := range s.chosen {
		total = total.plus(h.change)
		surplus += h.delivered
	}

	slack, found := s.bestSlackUnit(total, surplus)
	if !found || s.Done() {
		return false
	}

	for _, h := range s.chosen {
		c.Set(h.unit, h.to)
	}
	c.Set(slack, c.Balancing(slack))

	return s.KeepIfBetter(c)
}
