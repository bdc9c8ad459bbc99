package search

import (
	"math"
	"slices"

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

// RandomOutput fills output with a uniform draw between each unit's limits.
func (p *Problem) RandomOutput(output []float64) {
	for i := range output {
		output[i] = p.Random.Between(p.Fleet.Low[i], p.Fleet.High[i])
	}
}

// Seeds returns size dispatches to begin from: the task's starts in up to half
// of the places, and random ones in the rest.
func (p *Problem) Seeds(size int) [][]float64 {
	seeds := make([][]float64, size)
	for k := range seeds {
		if k < len(p.starts) && k <= size/2 {
			seeds[k] = slices.Clone(p.starts[k].Output[0])
			continue
		}
		seeds[k] = make([]float64, p.Units())
		p.RandomOutput(seeds[k])
	}
	return seeds
}

// Population repairs and scores [Problem.Seeds]. It is cut short, though never
// to nothing, if the budget ends.
func (p *Problem) Population(size int) []*Candidate {
	var population []*Candidate
	for _, seed := range p.Seeds(size) {
		if len(population) > 0 && p.Done() {
			break
		}
		c := p.NewCandidate()
		p.Load(c, seed)
		population = append(population, c)
	}
	return population
}

// NewCandidate returns a candidate that has no score until it is loaded.
func (p *Problem) NewCandidate() *Candidate {
	return &Candidate{Draft: p.Fleet.NewDraft(p.Fleet.Low), terms: make([]term, p.Units())}
}

// Load makes c the repaired form of output and scores it. It costs one evaluation.
func (p *Problem) Load(c *Candidate, output []float64) {
	c.Reset(output)
	c.Repair(p.Random.Uint64())
	c.Keep()
	clear(c.terms)
	c.total = p.rise(c, p.all, math.Inf(1))
	copy(c.terms, p.fresh)
	p.used++
	c.Score = p.score(c.total)
	p.record(c.Output, c.total)
}

// KeepIfBetter repairs the moves made on c, and keeps them if they lower its
// score; otherwise it undoes them. It costs one evaluation.
func (p *Problem) KeepIfBetter(c *Candidate) bool {
	c.Repair(p.Random.Uint64())
	p.used++
	// A merit is never less than its value, but for the floor of a soft limit.
	enough := c.Score - c.total.value - p.soft.floor()
	rise := p.rise(c, c.Moved(), enough)
	total := c.total.plus(rise)
	score := p.merit(total)
	if rise.value >= enough || !(score < c.Score) {
		c.Undo()
		return false
	}
	for _, unit := range c.Moved() {
		c.terms[unit] = p.fresh[unit]
	}
	c.total, c.Score = total, score
	c.Keep()
	p.record(c.Output, total)
	return true
}
