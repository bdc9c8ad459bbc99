package search

import "math"

// leastHopGain is the share of the score that a combination of hops must promise. Less may be rounding.
const leastHopGain = 1e-11

// slackUnit is what the search for a slack unit needs to know of one unit, at the current dispatch.
type slackUnit struct {
	output, delivery float64
	low, high        float64
	// value and limited lie under the change in the unit's term, as a function of its shift.
	value, limited parabola
}

type parabola struct{ constant, linear, quad float64 }

func (p *parabola) at(x float64) float64 { return p.constant + x*(p.linear+x*p.quad) }

// listSlackUnits describes every unit at the current dispatch.
func (s *polisher) listSlackUnits() {
	c := s.current
	s.slackUnits = s.slackUnits[:0]

	for unit, output := range c.Output {
		u := slackUnit{output: output, delivery: c.Delivery(unit), low: s.Fleet.Low[unit], high: s.Fleet.High[unit]}
		u.value.constant = math.Inf(-1)
		u.limited.constant = math.Inf(-1)

		if s.single != nil {
			curve := &s.single[unit]
			u.value = curve.underChange(&curve.value, output, c.terms[unit].value)
			u.limited = curve.underChange(&curve.limited, output, c.terms[unit].limited)
		}

		s.slackUnits = append(s.slackUnits, u)
	}
}

// underChange returns a parabola that lies under how a weighted curve changes from its term at an output. It drops
// the ripple, which is never negative, and takes the tangent of the exponential, if that is convex.
func (c *curve) underChange(k *coefficients, output, now float64) parabola {
	const rounding = 1e-9

	if k.expAmp < 0 {
		return parabola{constant: math.Inf(-1)}
	}

	exponential := k.expAmp * c.growthAt(output)
	farthest := max(math.Abs(c.low), math.Abs(c.high))
	size := math.Abs(k.constant) + farthest*(math.Abs(k.linear)+farthest*math.Abs(k.quad)) + exponential

	return parabola{
		constant: k.polynomial(output) + exponential - now - rounding*size,
		linear:   k.linear + 2*k.quad*output + c.expRate*exponential,
		quad:     k.quad,
	}
}

// bestSlackUnit returns the unit that best takes back the surplus of the chosen hops, given the
// totals after them. It finds none unless the result would beat the current dispatch.
// The polish spends most of its time here.
func (s *polisher) bestSlackUnit(total term, surplus float64) (slack int, found bool) {
	c := s.current
	toBeat := c.Score - leastHopGain*math.Abs(c.Score)
	tried := 0

	for unit := range s.slackUnits {
		u := &s.slackUnits[unit]
		shift := -surplus / u.delivery
		to := u.output + shift

		withinLimits := to >= u.low && to <= u.high
		if !withinLimits {
			continue
		}
		tried++

		// A lower bound on the score rules out most units.
		if s.score(total.plus(term{u.value.at(shift), u.limited.at(shift)})) >= toBeat {
			continue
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
