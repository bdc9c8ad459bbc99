package search

import "math"

// polishShare is the part of a budget that is held back for the polish.
const polishShare = 0.35

// polisher finishes what a population started. It is a local search from the
// best dispatch: hops between valve points, and exchanges along smooth stretches.
type polisher struct {
	*Problem
	c *Candidate

	hops    []hop
	chosen  []hop
	offers  []offer
	takers  []offer
	terms   int // unit terms computed and not yet charged to the budget
	typical term
}

func polish(p *Problem) {
	if p.Done() || p.Units() < 2 {
		return
	}
	s := polisher{Problem: p, c: p.NewCandidate(), typical: p.swing()}
	for before := math.Inf(1); p.bestScore < before-1e-9*math.Abs(p.bestScore) && !p.Done(); {
		before = p.bestScore
		p.Load(s.c, p.best)
		s.level()
		if p.Done() {
			return
		}
		p.Load(s.c, p.best)
		for !p.Done() && s.hopOnce() {
			s.exchangeAll(3)
		}
	}
}

// change returns what moving one unit would add to the totals. A fleet's worth
// of these costs one evaluation.
func (s *polisher) change(unit int, to float64) term {
	if s.terms++; s.terms >= s.Units() && s.used < s.budget {
		s.terms, s.used = 0, s.used+1
	}
	return s.termAt(unit, to).minus(s.c.terms[unit])
}

// stop returns the nearest valve point, kink, zone edge or limit beyond an
// output, upward if direction is 1 and downward if it is -1. It returns the
// output itself if there is none.
func (s *polisher) stop(unit int, from, direction float64) float64 {
	const beyond = 1e-7 // MW
	curves, x := s.curves[unit], from+direction*beyond
	if x < curves[0].low || x > curves[len(curves)-1].high {
		return from
	}
	c := s.pieceAt(unit, x)
	if x < c.low { // in a zone
		if direction > 0 {
			return c.low
		}
		k := 0
		for curves[k+1].low < x {
			k++
		}
		return curves[k].high
	}
	next := direction * math.Inf(1)
	if c.turns != 0 {
		next = (math.Round(c.turns*x+c.phase) + direction/2 - c.phase) / c.turns
	}
	return min(max(next, c.low), c.high)
}

func (s *polisher) allows(unit int, x float64) bool {
	c := s.pieceAt(unit, x)
	return x >= c.low && x <= c.high
}
