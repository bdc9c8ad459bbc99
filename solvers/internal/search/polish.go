package search

import "math"

// polishShare is the part of a budget that is held back for the polish.
const polishShare = 0.35

// polisher finishes what a population started. It is a local search from the best dispatch,
// with two kinds of move: hops between breakpoints, and pairwise exchanges along smooth stretches.
type polisher struct {
	*Problem
	current *Candidate
	scale   term // the problem's totalRange

	hopsOf [][]hop // each unit's hops
	ranked []*hop  // all of them, least reduced cost first
	chosen []*hop  // the combination that is being built

	slackUnits []slackUnit

	raises []offer
	cuts   []offer

	uncharged int // unit terms computed and not yet charged to the budget
}

// polish makes rounds of both kinds of move, until one gains nothing or the budget ends.
func polish(p *Problem) {
	if p.Done() || p.Units() < 2 {
		return
	}

	s := polisher{
		Problem: p,
		current: p.NewCandidate(),
		scale:   p.totalRange(),
		hopsOf:  make([][]hop, p.Units()),
	}

	before := math.Inf(1)
	for p.bestScore < before-clearGain*math.Abs(p.bestScore) && !p.Done() {
		before = p.bestScore

		p.Load(s.current, p.best)
		s.equaliseIncrementalCosts()
		if p.Done() {
			return
		}

		p.Load(s.current, p.best)
		s.descendByHops()
	}
}

// change returns what moving one unit would add to the totals, and charges for it.
func (s *polisher) change(unit int, to float64) term {
	s.charge(1)

	return s.termAt(unit, to).minus(s.current.terms[unit])
}

// charge spends one evaluation for each fleet's worth of unit terms. It takes at most that many at a time.
func (s *polisher) charge(terms int) {
	s.uncharged += terms

	if s.uncharged >= s.Units() && s.Remaining() > 0 {
		s.uncharged -= s.Units()
		s.Spend()
	}
}
