package rules

// Spinning reserve is the family of rules for the room that running units keep above their outputs. A unit's
// spare MW lie under its ceilings and its ramp, and it answers a price on them in [Unit.HourlyCharges].

// Spinning is the rule that the units' spare MW cover the reserve.
var Spinning = &Rule{Name: "spinning reserve", Short: "the spinning reserve %s MW short", PenaltyDivisor: 2}

// newSpinningReserve returns one row for each hour that needs any:
//
//	Σ spare[i] ≥ reserve
func newSpinningReserve(s *System) fixedRows {
	var rows fixedRows

	for t := range s.Hours {
		if s.SpinningReserve(t) == 0 {
			continue
		}

		var terms []Term
		for _, u := range s.Units {
			if u.holdsSpare() {
				terms = append(terms, Term{1, u.spare.at(t)})
			}
		}

		rows = append(rows, atLeast(Spinning.inHour(t), s.SpinningReserve(t), terms...))
	}

	return rows
}

func (u *Unit) holdsSpare() bool { return u.spare.hours > 0 }

func (u *Unit) isPaidForSpare(charges Vector, t int) bool {
	return u.holdsSpare() && charges[u.spare.at(t)] < 0
}

// reachTerms returns output[t] + spare[t].
func (u *Unit) reachTerms(t int) []Term {
	terms := []Term{{1, u.output.at(t)}}
	if u.holdsSpare() {
		terms = append(terms, Term{1, u.spare.at(t)})
	}

	return terms
}

// addSpare gives the spare MW a column. The rows of the ceilings limit it.
func (u *Unit) addSpare(p *Program, t int) {
	if u.holdsSpare() && !p.isZero(u.on.at(t)) {
		low, high := u.Window(t)
		p.makeContinuous(u.spare.at(t), 0, high-low)
	}
}

// addFixedSpare is for a unit whose schedule is fixed. Unless a ramp may hold it back, all its room is spare:
//
//	output[t] + spare[t] ≤ reach
func (u *Unit) addFixedSpare(p *Program, t int) {
	if !u.holdsSpare() || p.isZero(u.on.at(t)) {
		return
	}

	_, reach := u.Window(t)
	if !p.isZero(u.start.at(t)) {
		reach = min(reach, u.First)
	}
	if t+1 < u.hours && !p.isZero(u.stop.at(t+1)) {
		reach = min(reach, u.Last)
	}

	spare := u.spare.at(t)
	lowest, highest := p.bounds(u.output.at(t))

	if rampedReach, isKnown := u.rampedReach(p, t, reach); isKnown && rampedReach >= highest {
		p.addConstant(spare, rampedReach)
		p.addTo(spare, -1, u.output.at(t))

		return
	}

	p.makeContinuous(spare, 0, max(reach-lowest, 0))
	p.add(atMost(ceilingRule.of(u, t), reach, u.reachTerms(t)...))
}

// rampedReach returns what the ramp from the hour before leaves of a reach, if that does not depend on the plan.
func (u *Unit) rampedReach(p *Program, t int, reach float64) (ramped float64, isKnown bool) {
	if t == 0 || p.isZero(u.on.at(t-1)) {
		return reach, true
	}

	lowest, highest := p.bounds(u.output.at(t - 1))

	return min(reach, lowest+u.Up), lowest+u.Up >= reach || lowest == highest
}
