package search

import "slices"

// RandomOutput returns a uniform draw between each unit's limits.
func (p *Problem) RandomOutput() []float64 {
	output := make([]float64, p.Units())
	for i := range output {
		output[i] = p.Random.Between(p.Fleet.Low[i], p.Fleet.High[i])
	}

	return output
}

// Seeds returns size dispatches to begin from: the task's starts in up to half
// of the places, and random ones in the rest.
func (p *Problem) Seeds(size int) [][]float64 {
	seeds := make([][]float64, size)
	for k := range seeds {
		if k < len(p.starts) && k <= size/2 {
			seeds[k] = slices.Clone(p.starts[k].Output[0])
		} else {
			seeds[k] = p.RandomOutput()
		}
	}

	return seeds
}

// Population repairs and scores [Problem.Seeds]. It is cut short, though never
// to nothing, if the budget ends.
func (p *Problem) Population(size int) []*Candidate {
	var population []*Candidate
	for _, seed := range p.Seeds(size) {
		c := p.NewCandidate()
		p.Load(c, seed)
		population = append(population, c)

		if p.Done() {
			break
		}
	}

	return population
}
