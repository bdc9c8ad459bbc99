package search

import "math"

// leastHopGain is the share of the score that a combination of hops must promise. Less may be rounding.
const leastHopGain = 1e-11

// bestSlackUnit returns the unit that best takes back the surplus of the chosen hops, given the
// totals after them. It finds none unless the result would beat the current dispatch.
// The polish spends most of its time here.
func (s *polisher) bestSlackUnit(total term, surplus float64) (slack int, found bool) {
	c := s.current
	low, high := s.Fleet.Low, s.Fleet.High
	toBeat := c.Score - leastHopGain*math.Abs(c.Score)
	tried := 0

	for unit, output := range c.Output {
		to := output - surplus/c.Delivery(unit)

		withinLimits := to >= low[unit] && to <= high[unit]
		if !withinLimits {
			continue
		}
		tried++

		// Ripples are never negative, so the score without one is a lower bound. That rules out most units.
		if s.single != nil {
			curve := &s.single[unit]

			growth := 0.0
			if s.hasExponential {
				growth = curve.growthAt(to)
			}

			leastChange := curve.smoothTerm(to, growth).minus(c.terms[unit])
			if s.score(total.plus(leastChange)) >= toBeat {
				continue
			}
		}

		change := s.termAt(unit, to).minus(c.terms[unit])
		score := s.score(total.plus(change))

		if score < toBeat && s.allows(unit, to) && !s.isChosen(unit) {
			slack = unit
			found = true
			toBeat = score
		}
	}
	s.charge(tried)

	return slack, found
}
