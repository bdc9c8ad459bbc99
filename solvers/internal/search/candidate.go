package search

import (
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
	c.total = term{}
	for i, x := range c.Output {
		c.terms[i] = p.termAt(i, x)
		c.total.value += c.terms[i].value
		c.total.limited += c.terms[i].limited
	}
	p.used++
	c.Score = p.score(c.total)
	p.record(c.Output, c.total, c.Score)
}

// KeepIfBetter repairs the moves made on c, and keeps them if they lower its
// score; otherwise it undoes them. It costs one evaluation.
func (p *Problem) KeepIfBetter(c *Candidate) bool {
	c.Repair(p.Random.Uint64())
	total, replaced, terms, output := c.total, p.replaced[:0], c.terms, c.Output
	for _, m := range c.Moves() {
		was, now := terms[m.Unit], p.termAt(m.Unit, output[m.Unit])
		replaced = append(replaced, unitTerm{m.Unit, was})
		terms[m.Unit] = now
		total.value += now.value - was.value
		total.limited += now.limited - was.limited
	}
	p.replaced = replaced
	p.used++
	if score := p.score(total); score < c.Score {
		c.total, c.Score = total, score
		c.Keep()
		p.record(output, total, score)
		return true
	}
	for _, r := range slices.Backward(replaced) {
		terms[r.unit] = r.term
	}
	c.Undo()
	return false
}
