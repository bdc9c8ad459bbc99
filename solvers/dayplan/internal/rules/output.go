package rules

import (
	"slices"
)

// Output is the family of rules for where a running unit may be, and what that costs and emits:
// its limits, zones, fuels and curves. It answers a price on its [Hull].

var (
	segmentRule = &Rule{Name: "segment of a running unit"}
	outageRule  = &Rule{Name: "no allowed output"}
	stretchRule = &Rule{Name: "one stretch of the curve"}
)

// Clamp returns the point of the unit's hull that is nearest to a vertex, of those that an hour allows.
// The hull is convex, so a vertex that is best at some price gives the best that is allowed.
func (u *Unit) Clamp(h *Hull, vertex, t int) Vertex {
	v := h.Vertices[vertex]

	low, high := u.Window(t)
	if v.MW < low || v.MW > high {
		return h.at(min(max(v.MW, low), high))
	}

	return v
}

// Lower returns the point of the unit's hull that is nearest to one on it, of those that a ceiling allows.
func (u *Unit) Lower(h *Hull, v Vertex, c Ceiling) Vertex {
	if highest := u.ceilings.all[c].output; v.MW > highest {
		return h.at(highest)
	}

	return v
}

// addOutput gives a unit's output in an hour its columns. Where the curves have several
// convex stretches, a running unit chooses one of them:
//
//	Σ chosen[k] = on
func (u *Unit) addOutput(p *Program, t int, under Ceiling) {
	on := u.on.at(t)
	if p.isZero(on) {
		return
	}

	if !u.CanRunUnder(t, under) {
		p.add(atMost(outageRule.of(u, t), 0, Term{1, on}))
		return
	}

	if held, isHeld := u.heldAt(p.scope, t); isHeld {
		u.addVertex(p, t, held, on)
		return
	}

	expected := u.expectedOutputs(p.scope, t)

	stretches := u.stretches(p.scope, t, under, expected)
	if !p.scope.Relaxed {
		p.noteSegments(u.output.at(t), stretches[0], expected[0])
	}

	if len(stretches) == 1 {
		u.addStretch(p, t, stretches[0], on)
		return
	}

	choice := []Term{{-1, on}}
	for _, s := range stretches {
		chosen := p.newInteger(0, u.count())
		choice = append(choice, Term{1, chosen})
		u.addStretch(p, t, s, chosen)
	}

	p.add(equal(stretchRule.of(u, t), 0, choice...))
}

// addStretch adds a column for each straight segment. Their slopes rise, so the lower ones fill first.
// Scaling each by the units that run makes this the convex hull of being on or off:
//
//	output     = first.MW·running   + Σ segment[k]
//	cost       = first.Cost·running + Σ slope[k].Cost·segment[k], and so for emission
//	segment[k] ≤ width[k]·running
func (u *Unit) addStretch(p *Program, t int, s stretch, running Variable) {
	u.addVertex(p, t, s[0], running)
	least, most := p.bounds(running)

	for k := 1; k < len(s); k++ {
		width := s[k].MW - s[k-1].MW
		segment := p.newContinuous(0, width*most)
		u.addVertex(p, t, slope(s[k-1], s[k]), segment)

		switch {
		case running == u.on.at(t) && u.Highest() > 0:
			u.addUnderSwitches(p, segmentRule.of(u, t), []Term{{1, segment}}, span{low: s[k-1].MW, high: s[k].MW})
		case least < most:
			p.add(atMost(segmentRule.of(u, t), 0, Term{1, segment}, Term{-width, running}))
		}
	}
}

func (u *Unit) addVertex(p *Program, t int, v Vertex, times Variable) {
	p.addTo(u.output.at(t), v.MW, times)
	p.addFigures(v, times)
}

// stretches returns the straight lines that stand for the unit's curves in an hour.
func (u *Unit) stretches(scope Scope, t int, under Ceiling, expected []float64) []stretch {
	window := u.windowUnder(t, under)

	if scope.MoveLimit > 0 {
		window.low = max(window.low, expected[0]-scope.MoveLimit)
		window.high = min(window.high, expected[0]+scope.MoveLimit)
	}

	var knots []float64
	if len(expected) > 0 && !u.curve.straight(scope.Accuracy.Weights) {
		knots = append(u.curve.gradedKnots(expected[0], window, scope.Accuracy), expected[1:]...)
		slices.Sort(knots)
	}

	if scope.Relaxed {
		return u.curve.outline(window, knots, scope.Accuracy.Weights)
	}

	return []stretch{u.curve.chords(window, expected[0], knots)}
}

// expectedOutputs returns the unit's output in each of the scope's plans that runs it.
func (u *Unit) expectedOutputs(scope Scope, t int) []float64 {
	var outputs []float64

	for _, plan := range scope.Around {
		k := slices.IndexFunc(u.Members, func(i int) bool { return plan.Running(t, i) })
		if k >= 0 {
			outputs = append(outputs, plan.Output[t][u.Members[k]])
		}
	}

	return outputs
}
