// Package ecga is the extended compact genetic algorithm of Chao-Hong Chen and
// Ying-Ping Chen, "Real-coded ECGA for economic dispatch" (GECCO 2007): Harik's
// ECGA on intervals found by split-on-demand, with a repair for the balance.
//
// Its paper is silent on replacement. Here a child takes a place only when it is
// better, which reproduces the published mean; replacing every place does not.
package ecga

import (
	"cmp"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// The default budgets, in evaluations for each solve. The first is the paper's.
const (
	publishedBudget = 200_000
	polishedBudget  = 36_000
)

var (
	population = solvers.Option{
		Name:    "population",
		Label:   "Population",
		Help:    "Dispatches in each generation.",
		Default: 400,
		Min:     8,
		Max:     2000,
		Whole:   true,
	}
	tournament = solvers.Option{
		Name:    "tournament",
		Label:   "Tournament size",
		Help:    "Dispatches that compete for each place among the parents.",
		Default: 8,
		Min:     1,
		Max:     64,
		Whole:   true,
	}
	crossover = solvers.Option{
		Name:    "crossover",
		Label:   "Crossover probability",
		Help:    "The chance that a child is sampled from the model, not copied.",
		Default: 0.975,
		Min:     0,
		Max:     1,
	}
	splitRate = solvers.Option{
		Name:    "split_rate",
		Label:   "Split rate",
		Help:    "An interval that holds this share of the parents is split.",
		Default: 0.5,
		Min:     0.01,
		Max:     1,
	}
	splitDecay = solvers.Option{
		Name:    "split_decay",
		Label:   "Split decay",
		Help:    "The split rate is multiplied by this in each generation.",
		Default: 0.999,
		Min:     0.5,
		Max:     1,
	}
)

// Solver is ECGA.
type Solver struct{ search.SinglePeriod }

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:     "ecga",
		Title:    "Extended compact GA (ECGA)",
		Polished: true,
		Summary: "A genetic algorithm that learns which units move together " +
			"and samples new dispatches from that model.",
		Options:  []solvers.Option{population, tournament, crossover, splitRate, splitDecay},
		Supports: search.AnyCurveFeatures(),
	}
}

// Duration is a fit to timings. Building the model compares every pair of units.
func (Solver) Duration(c *dispatch.Case, s solvers.Settings, evaluations int) time.Duration {
	evaluations = cmp.Or(evaluations, method(nil).Budget(s))

	return search.Duration(c, float64(evaluations)*float64(len(c.Units)), time.Nanosecond)
}

// Prepare returns ECGA's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	run := func(p *search.Problem) { evolve(p, s.Params) }

	return method(run).Prepare(c, s)
}

type evolution struct {
	*search.Problem
	population []*search.Candidate

	wins []int // tournaments won by each member
	// parents are the distinct winners, with weights their wins; pool has an
	// index into them for each tournament.
	parents [][]float64
	weights []int32
	pool    []int

	genes []gene
	model model

	// Scratch for a child, before and after its repair.
	output []float64
	child  *search.Candidate
}

func evolve(p *search.Problem, params solvers.Params) {
	e := newEvolution(p, int(params.Get(population)))
	rate := params.Get(splitRate)

	for !e.Done() && !e.Cancelled() {
		e.selectByTournament(int(params.Get(tournament)))

		e.discretise(rate)
		if e.hasConverged(rate) {
			return
		}

		groups := e.model.search(e.genes, e.weights, e.Cancelled)
		e.breed(groups, params.Get(crossover))

		rate *= params.Get(splitDecay)
	}
}

func newEvolution(p *search.Problem, size int) *evolution {
	e := &evolution{
		Problem: p,
		genes:   make([]gene, p.Units()),
		output:  make([]float64, p.Units()),
		child:   p.NewCandidate(),
	}

	e.population = p.Population(size)
	e.wins = make([]int, len(e.population))
	for range e.population {
		e.parents = append(e.parents, make([]float64, p.Units()))
	}

	return e
}

// selectByTournament holds a tournament for each place in the population, and makes the winners the parents.
func (e *evolution) selectByTournament(size int) {
	clear(e.wins)
	for range e.population {
		winner := e.tournamentWinner(size)
		e.wins[winner]++
	}

	e.weights = e.weights[:0]
	e.pool = e.pool[:0]

	for k, wins := range e.wins {
		if wins == 0 {
			continue
		}

		parent := len(e.weights)
		copy(e.parents[parent], e.population[k].Output)
		e.weights = append(e.weights, int32(wins))

		for range wins {
			e.pool = append(e.pool, parent)
		}
	}
}

// tournamentWinner returns the best of so many random members.
func (e *evolution) tournamentWinner(size int) int {
	winner := e.Random.Below(len(e.population))
	for range size - 1 {
		rival := e.Random.Below(len(e.population))
		if e.population[rival].Score < e.population[winner].Score {
			winner = rival
		}
	}

	return winner
}

// discretise encodes the parents' outputs by split-on-demand.
func (e *evolution) discretise(splitRate float64) {
	threshold := splitRate * float64(len(e.population))

	for i := range e.genes {
		limits := interval{low: e.Fleet.Low[i], high: e.Fleet.High[i]}
		e.genes[i].splitOnDemand(e.Random, e.parents, e.weights, i, limits, threshold)
	}
}

// hasConverged reports whether several parents all have the same codes, though split-on-demand tried to part them.
func (e *evolution) hasConverged(splitRate float64) bool {
	for _, g := range e.genes {
		if len(g.intervals) != 1 {
			return false
		}
	}

	return len(e.weights) > 1 && splitRate < 1
}

// breed offers each place in the population a repaired child.
func (e *evolution) breed(groups [][]int, crossover float64) {
	for k, member := range e.population {
		if e.Done() {
			return
		}

		sampled := e.Random.Float() < crossover
		if sampled {
			e.sample(groups)
		} else {
			copy(e.output, e.parents[e.pool[k]])
		}

		e.Load(e.child, e.output)
		if e.child.Score < member.Score {
			e.population[k], e.child = e.child, e.population[k]
		}
	}
}

// sample draws each group's codes from its marginal distribution, which is to
// take them from a random parent, and then an output within each code's interval.
func (e *evolution) sample(groups [][]int) {
	for _, group := range groups {
		parent := e.pool[e.Random.Below(len(e.pool))]

		for _, i := range group {
			code := e.genes[i].codes[parent]
			within := e.genes[i].intervals[code]
			e.output[i] = e.Random.Between(within.low, within.high)
		}
	}
}

func method(run func(*search.Problem)) search.Method {
	return search.Method{Published: publishedBudget, Polished: polishedBudget, Run: run}
}
