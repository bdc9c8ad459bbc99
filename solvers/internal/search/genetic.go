package search

import (
	"cmp"
	"slices"
)

// Genetic is the generation loop that the real-coded and binary-coded GAs
// share: tournaments of two, a contest of each child with its parent, and
// elitism, all on a score with an exterior penalty.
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

// Evolve runs until the budget is spent.
func (g Genetic[G]) Evolve(p *Problem, size int, crossover float64) {
	penalty, output := p.NewPenalty(), make([]float64, p.Units())
	evaluate := func(x *individual[G]) {
		g.Decode(x.genome, output)
		x.Raw = penalty.Evaluate(output)
	}
	var parents, children []individual[G]
	for _, seed := range p.Seeds(min(size, max(p.Remaining()/2, 1))) {
		parents, children = append(parents, individual[G]{genome: g.Encode(seed)}), append(children, individual[G]{genome: g.Encode(seed)})
		evaluate(&parents[len(parents)-1])
	}
	for {
		weight := penalty.Tightening()
		compare := func(a, b individual[G]) int { return cmp.Compare(a.Penalised(weight), b.Penalised(weight)) }
		elite := slices.MinFunc(parents, compare)
		g.Decode(elite.genome, output)
		p.Offer(output)
		mates := [2]individual[G]{}
		for k := 0; k < len(children); k += 2 {
			pair := children[k:min(k+2, len(children))]
			for i := range pair {
				mates[i] = slices.MinFunc([]individual[G]{parents[p.Random.Below(len(parents))], parents[p.Random.Below(len(parents))]}, compare)
				copy(pair[i].genome, mates[i].genome)
			}
			if len(pair) == 2 && p.Random.Float() < crossover {
				g.Cross(pair[0].genome, pair[1].genome)
			}
			for i := range pair {
				if p.Done() {
					return
				}
				g.Mutate(pair[i].genome)
				if evaluate(&pair[i]); compare(mates[i], pair[i]) < 0 {
					pair[i].become(mates[i])
				}
			}
		}
		children[p.Random.Below(len(children))].become(elite)
		parents, children = children, parents
	}
}

func (x *individual[G]) become(other individual[G]) {
	copy(x.genome, other.genome)
	x.Raw = other.Raw
}
