// Package rcga is a real-coded genetic algorithm with arithmetic crossover,
// Gaussian mutation, elitism and an exterior penalty on the balance, after a
// published study of the IEEE 25-bus system.
//
// The study gives no schedule for its penalty and no way to pick mates. Here the
// penalty grows fifty-fold over the run, mates win tournaments of two, and each
// generation's best is repaired to give a result that meets the balance.
package rcga

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// The default budgets, in evaluations for each solve. The first is 300 generations of 30.
const (
	publishedBudget = 30 * 300
	polishedBudget  = 24_000
)

// mostRedraws bounds the tries at a mutation within the limits. After so many, the gene stays as it is.
const mostRedraws = 50

var (
	population = solvers.Option{
		Name:    "population",
		Label:   "Population",
		Help:    "Dispatches in each generation.",
		Default: 30,
		Min:     4,
		Max:     2000,
		Whole:   true,
	}
	crossover = solvers.Option{
		Name:    "crossover",
		Label:   "Crossover probability",
		Help:    "The chance that two parents are blended.",
		Default: 0.8,
		Min:     0,
		Max:     1,
	}
	mutation = solvers.Option{
		Name:    "mutation",
		Label:   "Mutation probability",
		Help:    "The chance that each output is disturbed.",
		Default: 0.08,
		Min:     0,
		Max:     1,
	}
	scale = solvers.Option{
		Name:    "scale",
		Label:   "Mutation scale",
		Help:    "The disturbance's deviation, as a share of the unit's range.",
		Default: 0.1,
		Min:     0.001,
		Max:     1,
	}
)

// Solver is the real-coded GA.
type Solver struct{ search.SinglePeriod }

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:     "rcga",
		Title:    "Real-coded GA",
		Polished: true,
		Summary:  "A genetic algorithm that blends and disturbs outputs directly, with a penalty for imbalance.",
		Options:  []solvers.Option{population, crossover, mutation, scale},
		Supports: search.AnyCurveFeatures(),
	}
}

// Prepare returns the GA's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	run := func(p *search.Problem) { evolve(p, s.Params) }

	return search.Method{Published: publishedBudget, Polished: polishedBudget, Run: run}.Prepare(c, s)
}

// evolve runs the GA on genomes that are the outputs themselves.
func evolve(p *search.Problem, params solvers.Params) {
	ga := search.Genetic[float64]{
		Encode: slices.Clone[[]float64],
		Decode: func(genome, output []float64) { copy(output, genome) },
		Cross:  func(a, b []float64) { arithmeticCrossover(a, b, p.Random.Float()) },
		Mutate: func(genome []float64) { gaussianMutation(p, genome, params.Get(mutation), params.Get(scale)) },
	}

	ga.Evolve(p, int(params.Get(population)), params.Get(crossover))
}

// arithmeticCrossover is equations 10 and 11.
func arithmeticCrossover(a, b []float64, share float64) {
	for i := range a {
		x, y := a[i], b[i]
		a[i] = share*x + (1-share)*y
		b[i] = (1-share)*x + share*y
	}
}

// gaussianMutation is equation 12. A gene that would break a limit is drawn again.
func gaussianMutation(p *search.Problem, genome []float64, probability, scale float64) {
	for i, x := range genome {
		mutates := p.Random.Float() < probability
		if !mutates {
			continue
		}

		low, high := p.Fleet.Low[i], p.Fleet.High[i]
		deviation := scale * (high - low)

		for range mostRedraws {
			next := x + deviation*p.Random.Normal()
			if next >= low && next <= high {
				genome[i] = next
				break
			}
		}
	}
}
