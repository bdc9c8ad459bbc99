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
		Name:    "lambda-ga",
		Title:   "Lambda-based GA",
		Summary: "A genetic algorithm on the system incremental cost alone, so its size does not grow with the fleet.",
		Options: []solvers.Option{population, bits, crossover, mutation, scaling},
	}
}

// Accepts takes smooth curves on which each lambda gives one output.
func (Solver) Accepts(c *dispatch.Case) error {
	if err := coordination.Convex(c); err != nil {
		return err
	}
	for _, u := range c.Units {
		if s := u.Pieces(u.Pmin, u.Pmax)[0]; u.Pmin < u.Pmax && (s.Cost[2] == 0 || c.HasEmission() && s.Emission[2] == 0 && s.ExpAmp == 0) {
			return dispatch.Invalid("solver", "lambda alone cannot fix the output of a unit with a straight curve, such as %s", u.Name)
		}
	}
	return nil
}

// Prepare returns the GA's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	return search.Method{Published: 6000, WeightedOnly: 400, Run: func(p *search.Problem) { evolve(p, s.Params) }}.Prepare(c, s)
}

type evolution struct {
	*search.Problem
	equation     *coordination.Equation
	bits         int
	least, most  float64
	best         uint64
	leastMissing float64
}

func evolve(p *search.Problem, params solvers.Params) {
	e := evolution{Problem: p, equation: coordination.New(p.Fleet, p.Goal), bits: int(params.Get(bits)), leastMissing: math.Inf(1)}
	e.least, e.most = e.equation.Range()
	chromosomes := make([]uint64, int(params.Get(population)))
	for k := range chromosomes {
		chromosomes[k] = p.Random.Uint64() >> (64 - e.bits)
	}
	fitness := make([]float64, len(chromosomes))
	for {
		for k, chromosome := range chromosomes {
			if fitness[k] = e.fitness(chromosome, params.Get(scaling)); p.Done() || e.leastMissing < 1e-7 {
				return
			}
		}
		chromosomes = e.selectByStochasticRemainder(chromosomes, fitness)
		e.cross(chromosomes, params.Get(crossover))
		e.mutate(chromosomes, params.Get(mutation))
		chromosomes[0] = e.best
	}
}

// decode is equations 9 and 10.
func (e *evolution) decode(chromosome uint64) float64 {
	return e.least + (e.most-e.least)*float64(chromosome)/float64(uint64(1)<<e.bits-1)
}

// fitness is equations 15 and 16.
func (e *evolution) fitness(chromosome uint64, scaling float64) float64 {
	lambda := e.decode(chromosome)
	missing := math.Abs(e.equation.At(lambda))
	if missing < e.leastMissing {
		e.best, e.leastMissing, e.Lambda = chromosome, missing, &lambda
		e.Offer(e.equation.Output)
	} else {
		e.Spend()
	}
	return 1 / (1 + scaling*missing/max(e.Fleet.Demand, 1))
}

// selectByStochasticRemainder gives each chromosome the whole part of its
// expected number of copies, and spins a wheel of the fractions for the rest.
func (e *evolution) selectByStochasticRemainder(chromosomes []uint64, fitness []float64) []uint64 {
	parents, wheel := make([]uint64, 0, len(chromosomes)), make([]float64, len(chromosomes))
	mean, turned := floats.Sum(fitness)/float64(len(fitness)), 0.0
	for k, chromosome := range chromosomes {
		copies, fraction := math.Modf(fitness[k] / mean)
		for range int(copies) {
			parents = append(parents, chromosome)
		}
		turned += fraction
		wheel[k] = turned
	}
	for len(parents) < len(chromosomes) {
		k, _ := slices.BinarySearch(wheel, e.Random.Float()*turned)
		parents = append(parents, chromosomes[k])
	}
	search.Shuffle(e.Random, parents)
	return parents[:len(chromosomes)]
}

func (e *evolution) cross(chromosomes []uint64, probability float64) {
	for k := 1; k < len(chromosomes); k += 2 {
		if e.Random.Float() < probability {
			swapped := (chromosomes[k-1] ^ chromosomes[k]) & (1<<(1+e.Random.Below(e.bits-1)) - 1)
			chromosomes[k-1] ^= swapped
			chromosomes[k] ^= swapped
		}
	}
}

func (e *evolution) mutate(chromosomes []uint64, probability float64) {
	for k := range chromosomes {
		for bit := range e.bits {
			if e.Random.Float() < probability {
				chromosomes[k] ^= 1 << bit
			}
		}
	}
}
