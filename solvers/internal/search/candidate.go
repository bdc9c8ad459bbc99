package search

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

// Candidate is a balanced dispatch with each unit's share of its score, so that
// a trial recomputes only the units that it moved.
type Candidate struct {
	*dispatch.Draft
	// Score is the goal's value, plus a penalty if it breaks the limit. Lower is better.
	Score float64

	terms []term
	total term
}

// Objectives returns the goal's value and the quantity that it limits.
func (c *Candidate) Objectives() (value, limited float64) { return c.total.value, c.total.limited }

// NewCandidate returns a candidate that has no score until it is loaded.
func (p *Problem) NewCandidate() *Candidate {
	return &Candidate{
		Draft: p.Fleet.NewDraft(p.Fleet.Low),
		terms: make([]term, p.Units()),
	}
}

// Load makes c the repaired form of output and scores it. It costs one evaluation.
func (p *Problem) Load(c *Candidate, output []float64) {
	c.Reset(output)
	c.Repair(p.Random.Uint64())
	c.Keep()

	p.Spend()
	p.evaluateAll(c)
	c.Score = p.score(c.total)

	p.record(c.Output, c.total)
}

// evaluateAll computes a candidate's terms and totals afresh, as a change from nothing.
func (p *Problem) evaluateAll(c *Candidate) {
	clear(c.terms)
	c.total = p.evaluateChange(c, p.allUnits, math.Inf(1))
	copy(c.terms, p.trialTerms)
}

// Offer repairs a dispatch and enters it as a result. It costs one evaluation, and does nothing if none is left.
func (p *Problem) Offer(output []float64) {
	if p.offered == nil {
		p.offered = p.NewCandidate()
	}

	if p.Remaining() > 0 {
		p.Load(p.offered, output)
	}
}

// KeepIfBetter is greedy selection. It repairs the moves made on c, and keeps them if they
// lower its score; otherwise it undoes them. It costs one evaluation.
func (p *Problem) KeepIfBetter(c *Candidate) bool {
	c.Repair(p.Random.Uint64())
	p.Spend()

	// Since merit ≥ value + the Lagrangian term's minimum, a trial whose value grows by the cutoff has lost.
	cutoff := c.Score - c.total.value - p.lagrangian.minimum()
	change := p.evaluateChange(c, c.Moved(), cutoff)
	total := c.total.plus(change)
	merit := p.merit(total)

	better := change.value < cutoff && merit < c.Score
	if !better {
		c.Undo()
		return false
	}

	for _, unit := range c.Moved() {
		c.terms[unit] = p.trialTerms[unit]
	}
	c.total = total
	c.Score = merit
	c.Keep()

	p.record(c.Output, total)

	return true
}
