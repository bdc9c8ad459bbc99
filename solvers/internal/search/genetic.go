package search

import (
	"cmp"
	"slices"
)

// Genetic is the generation loop that the real-coded and binary-coded GAs share: binary tournament
// selection, a contest of each child with its parent, and elitism, all on a score with an exterior penalty.
type Genetic[G any] struct {
	// Encode returns a new genome for a dispatch, and Decode writes one's dispatch.
	Encode func(output []float64) []G
	Decode func(genome []G, output []float64)
	// Cross and Mutate change children in place.
	Cross  func(a, b []G)
	Mutate func(genome []G)
}

type individual[G any] struct {
	genome []G
	Raw
}

func (x *individual[G]) copyFrom(other individual[G]) {
	copy(x.genome, other.genome)
	x.Raw = other.Raw
}

// evolution is one run of a [Genetic].
type evolution[G any] struct {
	Genetic[G]
	*Problem
	crossover float64 // the chance that two parents are crossed

	penalty          *ExteriorPenalty
	penaltyParameter float64 // this generation's

	parents  []individual[G]
	children []individual[G]
	output   []float64 // scratch for decoding
}

// Evolve runs until the budget is spent.
func (g Genetic[G]) Evolve(p *Problem, size int, crossover float64) {
	e := evolution[G]{
		Genetic:   g,
		Problem:   p,
		crossover: crossover,
		penalty:   p.NewExteriorPenalty(),
		output:    make([]float64, p.Units()),
	}
	e.initialise(size)

	for {
		e.penaltyParameter = e.penalty.Tightening()

		elite := slices.MinFunc(e.parents, e.compare)
		e.Decode(elite.genome, e.output)
		e.Offer(e.output)

		for pair := range slices.Chunk(e.children, 2) {
			finished := e.breed(pair)
			if !finished {
				return
			}
		}

		// Elitism: the best parent takes the place of a random child.
		place := e.Random.Below(len(e.children))
		e.children[place].copyFrom(elite)

		e.parents, e.children = e.children, e.parents
	}
}

// initialise scores a first generation, which may take up to half of the budget.
func (e *evolution[G]) initialise(size int) {
	affordable := max(e.Remaining()/2, 1)

	for _, seed := range e.Seeds(min(size, affordable)) {
		parent := individual[G]{genome: e.Encode(seed)}
		e.evaluate(&parent)

		e.parents = append(e.parents, parent)
		e.children = append(e.children, individual[G]{genome: slices.Clone(parent.genome)})
	}
}

func (e *evolution[G]) evaluate(x *individual[G]) {
	e.Decode(x.genome, e.output)
	x.Raw = e.penalty.Evaluate(e.output)
}

// compare puts the fitter individual first.
func (e *evolution[G]) compare(a, b individual[G]) int {
	return cmp.Compare(a.Penalised(e.penaltyParameter), b.Penalised(e.penaltyParameter))
}

// selectByTournament returns the fitter of two random parents.
func (e *evolution[G]) selectByTournament() individual[G] {
	first := e.parents[e.Random.Below(len(e.parents))]
	second := e.parents[e.Random.Below(len(e.parents))]

	if e.compare(second, first) < 0 {
		return second
	}

	return first
}

// breed makes two children, or the last one of an odd population. A child that is worse than
// its parent gives way to it. It reports false if the search had to stop first.
func (e *evolution[G]) breed(children []individual[G]) (finished bool) {
	var parents [2]individual[G]
	for i := range children {
		parents[i] = e.selectByTournament()
		children[i].copyFrom(parents[i])
	}

	if len(children) == 2 {
		crossed := e.Random.Float() < e.crossover
		if crossed {
			e.Cross(children[0].genome, children[1].genome)
		}
	}

	for i := range children {
		if e.Done() {
			return false
		}

		child := &children[i]
		e.Mutate(child.genome)
		e.evaluate(child)

		if e.compare(parents[i], *child) < 0 {
			child.copyFrom(parents[i])
		}
	}

	return true
}
