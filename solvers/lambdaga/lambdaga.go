// Package lambdaga is the genetic algorithm of Mahrous and Mosaad, "A Novel
// λ-Based Genetic Algorithm Solution for Economic Dispatch Problem in Large-Scale
// Systems". Its chromosome holds only the system incremental cost.
//
// The paper gives no population, rates or scaling constant, so the defaults are
// usual ones, and the best chromosome is kept. The paper stops at a small
// imbalance; here what is left of it is repaired.
package lambdaga

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/coordination"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// The default budget, and the least that is worth giving to one weighted solve:
// 300 and 20 generations of the default population.
const (
	budget      = 6000
	leastBudget = 400
)

// balanceTolerance is the imbalance, in MW, at which the search stops.
const balanceTolerance = 1e-7

var (
	population = solvers.Option{
		Name:    "population",
		Label:   "Population",
		Help:    "Chromosomes in each generation.",
		Default: 20,
		Min:     4,
		Max:     2000,
		Whole:   true,
	}
	bits = solvers.Option{
		Name:    "bits",
		Label:   "Bits",
		Help:    "The length of a chromosome.",
		Default: 16,
		Min:     2,
		Max:     52,
		Whole:   true,
	}
	crossover = solvers.Option{
		Name:    "crossover",
		Label:   "Crossover probability",
		Help:    "The chance that two parents swap their tails.",
		Default: 0.8,
		Min:     0,
		Max:     1,
	}
	mutation = solvers.Option{
		Name:    "mutation",
		Label:   "Mutation probability",
		Help:    "The chance that each bit flips.",
		Default: 0.05,
		Min:     0,
		Max:     1,
	}
	scaling = solvers.Option{
		Name:    "scaling",
		Label:   "Scaling constant",
		Help:    "How sharply fitness falls with imbalance.",
		Default: 200,
		Min:     0.1,
		Max:     1e6,
	}
)

// Solver is the lambda-based GA.
type Solver struct{}

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:     "lambda-ga",
		Title:    "Lambda-based GA",
		Summary:  "A genetic algorithm on the system incremental cost alone, so its size does not grow with the fleet.",
		Options:  []solvers.Option{population, bits, crossover, mutation, scaling},
		Supports: search.ConvexFeatures(),
	}
}

// Accepts takes smooth curves on which each lambda gives one output.
func (s Solver) Accepts(c *dispatch.Case) error {
	if err := s.Info().CheckFeatures(c); err != nil {
		return err
	}

	hasEmission := c.HasEmission()
	for _, u := range c.Units {
		piece := u.Pieces(u.Pmin, u.Pmax)[0]
		straightCost := piece.Cost[2] == 0
		straightEmission := hasEmission && piece.Emission[2] == 0 && piece.ExpAmp == 0

		if u.Pmin < u.Pmax && (straightCost || straightEmission) {
			return dispatch.Invalid("solver",
				"lambda alone cannot fix the output of a unit with a straight curve, such as %s", u.Name)
		}
	}

	return nil
}

// Prepare returns the GA's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	run := func(p *search.Problem) { evolve(p, s.Params) }

	return search.Method{Published: budget, WeightedOnly: leastBudget, Run: run}.Prepare(c, s)
}

type evolution struct {
	*search.Problem
	equation *coordination.Equation

	bits                  int // in a chromosome
	lowLambda, highLambda float64

	best           uint64
	leastImbalance float64 // the best chromosome's, in MW
}

func evolve(p *search.Problem, params solvers.Params) {
	e := evolution{
		Problem:        p,
		equation:       coordination.New(p.Fleet, p.Goal),
		bits:           int(params.Get(bits)),
		leastImbalance: math.Inf(1),
	}
	e.lowLambda, e.highLambda = e.equation.Range()

	chromosomes := e.randomChromosomes(int(params.Get(population)))
	fitness := make([]float64, len(chromosomes))

	for {
		for k, chromosome := range chromosomes {
			imbalance := e.evaluate(chromosome)
			if e.Done() || e.leastImbalance < balanceTolerance {
				return
			}

			fitness[k] = e.fitness(imbalance, params.Get(scaling))
		}

		chromosomes = e.selectByStochasticRemainder(chromosomes, fitness)
		e.onePointCrossover(chromosomes, params.Get(crossover))
		e.flipBits(chromosomes, params.Get(mutation))
		chromosomes[0] = e.best // elitism
	}
}

func (e *evolution) randomChromosomes(size int) []uint64 {
	chromosomes := make([]uint64, size)
	for k := range chromosomes {
		chromosomes[k] = e.Random.Uint64() >> (64 - e.bits)
	}

	return chromosomes
}

// lowBits returns a chromosome with so many of its lowest bits set.
func lowBits(count int) uint64 { return 1<<count - 1 }

// decode is equations 9 and 10:
//
//	lambda = low + (high - low) · chromosome / (2^bits - 1)
func (e *evolution) decode(chromosome uint64) float64 {
	return e.lowLambda + (e.highLambda-e.lowLambda)*float64(chromosome)/float64(lowBits(e.bits))
}

// evaluate returns the MW by which a chromosome's dispatch misses the demand, and enters
// that dispatch as a result if it is the nearest so far. It costs one evaluation.
func (e *evolution) evaluate(chromosome uint64) float64 {
	lambda := e.decode(chromosome)
	imbalance := math.Abs(e.equation.At(lambda))

	if imbalance < e.leastImbalance {
		e.best = chromosome
		e.leastImbalance = imbalance
		e.Lambda = &lambda
		e.Offer(e.equation.Output)
	} else {
		e.Spend()
	}

	return imbalance
}

// fitness is equations 15 and 16.
func (e *evolution) fitness(imbalance, scaling float64) float64 {
	return 1 / (1 + scaling*imbalance/max(e.Fleet.Demand, 1))
}

// selectByStochasticRemainder gives each chromosome the whole part of its
// expected number of copies, and spins a roulette wheel of the fractions for the rest.
func (e *evolution) selectByStochasticRemainder(chromosomes []uint64, fitness []float64) []uint64 {
	size := len(chromosomes)
	mean := floats.Sum(fitness) / float64(size)

	parents := make([]uint64, 0, size)
	wheel := make([]float64, size) // the running sum of the fractions
	total := 0.0

	for k, chromosome := range chromosomes {
		copies, fraction := math.Modf(fitness[k] / mean)
		for range int(copies) {
			parents = append(parents, chromosome)
		}

		total += fraction
		wheel[k] = total
	}

	for len(parents) < size {
		k, _ := slices.BinarySearch(wheel, e.Random.Float()*total)
		parents = append(parents, chromosomes[k])
	}

	search.Shuffle(e.Random, parents)

	return parents[:size]
}

// onePointCrossover pairs neighbours, and swaps the tails of some pairs.
func (e *evolution) onePointCrossover(chromosomes []uint64, probability float64) {
	for k := 1; k < len(chromosomes); k += 2 {
		crossed := e.Random.Float() < probability
		if !crossed {
			continue
		}

		tail := lowBits(1 + e.Random.Below(e.bits-1))
		a, b := chromosomes[k-1], chromosomes[k]
		chromosomes[k-1] = (a &^ tail) | (b & tail)
		chromosomes[k] = (b &^ tail) | (a & tail)
	}
}

func (e *evolution) flipBits(chromosomes []uint64, probability float64) {
	for k := range chromosomes {
		for bit := range e.bits {
			flips := e.Random.Float() < probability
			if flips {
				chromosomes[k] ^= 1 << bit
			}
		}
	}
}
