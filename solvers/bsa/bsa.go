// Package bsa is the backtracking search algorithm, as Bhattacharjee,
// Bhattacharya and Halder nee Dey apply it in "Backtracking search optimization
// based economic environmental power dispatch problems" (2015).
//
// It departs from the paper in two ways. The crossover map marks the genes that
// mutate, which the printed pseudo-code fails to do. And a trial is repaired by
// moving units in random order, because a single slack unit rejects most trials
// on a large fleet.
package bsa

import (
	"cmp"
	"slices"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// The default budgets for one demand, in evaluations for each solve. The paper gives none.
const (
	publishedBudget = 200_000
	polishedBudget  = 36_000
)

var (
	population = solvers.Option{
		Name:    "population",
		Label:   "Population",
		Help:    "Dispatches in each generation.",
		Default: 50,
		Min:     4,
		Max:     2000,
		Whole:   true,
	}
	mixrate = solvers.Option{
		Name:    "mixrate",
		Label:   "Mixrate",
		Help:    "The largest share of units that one trial changes.",
		Default: 1,
		Min:     0.01,
		Max:     1,
	}
	amplitude = solvers.Option{
		Name:    "amplitude",
		Label:   "Amplitude",
		Help:    "Each generation's step is this times a normal random number.",
		Default: 3,
		Min:     0.01,
		Max:     10,
	}
)

// Solver is BSA.
type Solver struct{}

// Accepts takes one period, or a day on which all units run.
func (s Solver) Accepts(c *dispatch.Case) error { return s.Info().CheckFeatures(c) }

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:     "bsa",
		Title:    "Backtracking search (BSA)",
		Polished: true,
		Summary:  "A population search that steps towards dispatches it remembers from earlier generations.",
		Options:  []solvers.Option{population, mixrate, amplitude},
		Supports: append(search.AnyCurveFeatures(), dispatch.FeatureHourlyDemand, dispatch.FeatureRamps),
	}
}

// Duration is a fit to timings. A day's trial is repaired and evaluated whole, so it takes longer for each gene.
func (Solver) Duration(c *dispatch.Case, s solvers.Settings, evaluations int) time.Duration {
	if c.IsDayPlan() {
		budget := cmp.Or(evaluations, daySearch{settings: s}.Budget())
		return search.Duration(c, float64(budget), 40*time.Nanosecond)
	}

	budget := cmp.Or(evaluations, method(nil).Budget(s))

	return search.Duration(c, float64(budget), 10*time.Nanosecond)
}

// Prepare returns BSA's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	if c.IsDayPlan() {
		d, err := day.New(c)
		return daySearch{day: d, settings: s}, err
	}

	run := func(p *search.Problem) { evolve(p, s.Params) }

	return method(run).Prepare(c, s)
}

// evolution is one run of BSA on one demand. A gene is a unit's output.
type evolution struct {
	*search.Problem
	mixrate float64

	population []*search.Candidate
	historical [][]float64

	// genes is a permutation of the units, twice over, so that a stretch of it can wrap around.
	genes  []int32
	mutant []float64 // scratch for the mutated genes
}

func evolve(p *search.Problem, params solvers.Params) {
	e := evolution{Problem: p, mixrate: params.Get(mixrate)}
	e.initialise(int(params.Get(population)))

	for {
		e.selectHistory()

		scaleFactor := params.Get(amplitude) * e.Random.Normal() // the paper's F
		manyGenes := e.Random.Coin()
		if manyGenes {
			e.shuffleGenes()
		}

		for k, c := range e.population {
			if e.Done() {
				return
			}

			genes := e.crossover(manyGenes)
			e.mutate(c, e.historical[k], scaleFactor, genes)
			e.KeepIfBetter(c) // selection II
		}
	}
}

// initialise is equations 12 and 13.
func (e *evolution) initialise(size int) {
	e.population = e.Population(size)
	for range e.population {
		e.historical = append(e.historical, e.RandomOutput())
	}

	for i := range e.Units() {
		e.genes = append(e.genes, int32(i))
	}
	e.genes = slices.Repeat(e.genes, 2)

	e.mutant = make([]float64, e.Units())
}

// selectHistory is selection I, equations 14 and 15.
func (e *evolution) selectHistory() {
	redefine := e.Random.Coin()
	if redefine {
		for k, c := range e.population {
			copy(e.historical[k], c.Output)
		}
	}

	search.Shuffle(e.Random, e.historical)
}

func (e *evolution) shuffleGenes() {
	n := e.Units()

	search.Shuffle(e.Random, e.genes[:n])
	copy(e.genes[n:], e.genes[:n])
}

// crossover picks the genes that mutate: one, or a share set by the mixrate.
// They are a random stretch of the generation's shuffled genes.
func (e *evolution) crossover(manyGenes bool) []int32 {
	n := e.Units()

	count := 1
	if manyGenes {
		share := e.mixrate * e.Random.Float()
		count = min(1+int(share*float64(n)), n)
	}

	first := e.Random.Below(n)

	return e.genes[first : first+count]
}

// lehmerMultiplier steps a multiplicative congruential generator modulo 2⁶⁴, whose state must be odd.
// It gives each gene a draw for the price of one product. Only the high bits of such a draw are good.
const lehmerMultiplier = 0xd1342543de82ef95

// mutate is equation 16:
//
//	mutant = P + F·(historical - P)
func (e *evolution) mutate(c *search.Candidate, historical []float64, scaleFactor float64, genes []int32) {
	output := c.Output
	low, high := e.Fleet.Low, e.Fleet.High
	mutant := e.mutant[:len(genes)]
	draw := e.Random.Uint64() | 1

	for k, i := range genes {
		x := output[i] + scaleFactor*(historical[i]-output[i])

		draw *= lehmerMultiplier
		mutant[k] = controlBoundary(x, low[i], high[i], draw)
	}

	c.SetAll(genes, mutant)
}

// controlBoundary is equation 17: a gene past a limit takes that limit or a fresh value, with equal chances.
// The high 32 bits of the draw place the fresh value, and the next bit chooses.
func controlBoundary(x, low, high float64, draw uint64) float64 {
	share := float64(uint32(draw>>32)) / (1 << 32)
	clamped := min(max(x, low), high)
	fresh := low + share*(high-low)

	// The choice is an index, since no processor can predict a branch on a coin.
	coin := draw >> 31 % 2

	return [2]float64{clamped, fresh}[coin*indicator(clamped != x)]
}

func indicator(holds bool) uint64 {
	if holds {
		return 1
	}

	return 0
}

func method(run func(*search.Problem)) search.Method {
	return search.Method{Published: publishedBudget, Polished: polishedBudget, Run: run}
}
