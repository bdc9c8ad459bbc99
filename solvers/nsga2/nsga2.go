// Package nsga2 is the algorithm of Deb, Pratap, Agarwal and Meyarivan, "A Fast
// and Elitist Multiobjective Genetic Algorithm: NSGA-II" (2002), with each child
// repaired. It finds a whole front in one search. Given one goal, it ranks by
// that goal alone, which makes it a plain elitist GA.
package nsga2

import (
	"context"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// budget is the default number of evaluations: 1,000 generations of the default population.
const budget = 100_000

var (
	population = solvers.Option{
		Name:    "population",
		Label:   "Population",
		Help:    "Dispatches in each generation, and the most points on the front.",
		Default: 100,
		Min:     4,
		Max:     500,
		Whole:   true,
	}
	crossover = solvers.Option{
		Name:    "crossover",
		Label:   "Crossover probability",
		Help:    "The chance that two parents are crossed.",
		Default: 0.9,
		Min:     0,
		Max:     1,
	}
	crossoverIndex = solvers.Option{
		Name:    "crossover_index",
		Label:   "Crossover index",
		Help:    "The higher, the nearer children lie to their parents.",
		Default: 20,
		Min:     0,
		Max:     100,
	}
	mutationIndex = solvers.Option{
		Name:    "mutation_index",
		Label:   "Mutation index",
		Help:    "The higher, the smaller a mutation. One output in a child mutates, on average.",
		Default: 20,
		Min:     0,
		Max:     100,
	}
)

// Solver is NSGA-II. Its budget is for the whole front.
type Solver struct{ search.SinglePeriod }

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:       "nsga2",
		Title:      "NSGA-II",
		WholeFront: true,
		Summary:    "The field's usual baseline: one population spreads along the whole front, with no weights.",
		Options:    []solvers.Option{population, crossover, crossoverIndex, mutationIndex},
		Supports:   search.AnyCurveFeatures(),
	}
}

// Prepare returns a search that is also a [solvers.FrontSearch].
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	byScore := func(c *search.Candidate) (float64, float64) { return c.Score, c.Score }
	run := func(p *search.Problem) { evolve(p, s.Params, byScore) }

	single, err := search.Method{Published: budget, Run: run}.Prepare(c, s)
	if err != nil {
		return nil, err
	}

	fleet, err := dispatch.NewFleet(c)

	return frontSearch{Search: single, c: c, fleet: fleet, params: s.Params}, err
}

type frontSearch struct {
	solvers.Search
	c      *dispatch.Case
	fleet  *dispatch.Fleet
	params solvers.Params
}

// SolveFront returns the last generation's first front, and the evaluations that it took.
func (s frontSearch) SolveFront(ctx context.Context, t solvers.Task) ([]dispatch.Plan, int, error) {
	p := search.NewTwoObjectives(ctx, s.c, s.fleet, t)
	members := evolve(p, s.params, (*search.Candidate).Objectives)

	var plans []dispatch.Plan
	for _, m := range members {
		if m.rank == 0 {
			plans = append(plans, dispatch.Plan{Output: [][]float64{m.Output}})
		}
	}

	return plans, t.Evaluations - p.Remaining(), ctx.Err()
}

// objectives returns the two figures by which a candidate is ranked.
type objectives func(*search.Candidate) (float64, float64)

type evolution struct {
	*search.Problem
	params     solvers.Params
	objectives objectives

	// members begins with the size parents, best first. Their children follow.
	members []member
	size    int

	spare    []*search.Candidate // one for each child that is still to be made
	children [2][]float64        // scratch for a pair, before their repair
}

// evolve runs until the budget is spent, and returns the last generation.
func evolve(p *search.Problem, params solvers.Params, objectives objectives) []member {
	e := evolution{Problem: p, params: params, objectives: objectives}
	e.initialise()

	for {
		e.selectSurvivors()
		if e.Done() {
			return e.members
		}

		for e.wantsChild() {
			e.breedPair()
		}
	}
}

func (e *evolution) initialise() {
	for _, c := range e.Population(int(e.params.Get(population))) {
		e.add(c)
		e.spare = append(e.spare, e.NewCandidate())
	}
	e.size = len(e.members)

	for k := range e.children {
		e.children[k] = make([]float64, e.Units())
	}
}

func (e *evolution) add(c *search.Candidate) {
	first, second := e.objectives(c)
	e.members = append(e.members, member{Candidate: c, objectives: [2]float64{first, second}})
}

// selectSurvivors keeps the best of the parents and children together.
func (e *evolution) selectSurvivors() {
	sortNonDominated(e.members)
	slices.SortStableFunc(e.members, crowdedOrder)

	for _, loser := range e.members[e.size:] {
		e.spare = append(e.spare, loser.Candidate)
	}
	e.members = e.members[:e.size]
}

func (e *evolution) wantsChild() bool { return len(e.spare) > 0 && !e.Done() }

// selectByTournament returns the better of two random parents. They are in order, so that is the earlier.
func (e *evolution) selectByTournament() member {
	first := e.Random.Below(e.size)
	second := e.Random.Below(e.size)

	return e.members[min(first, second)]
}

// breedPair adds two children to the members, or one if no more is wanted.
func (e *evolution) breedPair() {
	for _, child := range e.children {
		parent := e.selectByTournament()
		copy(child, parent.Output)
	}

	crossed := e.Random.Float() < e.params.Get(crossover)
	if crossed {
		simulatedBinaryCrossover(e.Random, e.children[0], e.children[1], e.params.Get(crossoverIndex))
	}

	for _, child := range e.children {
		if !e.wantsChild() {
			return
		}

		polynomialMutation(e.Problem, child, e.params.Get(mutationIndex))

		c := e.spare[0]
		e.spare = e.spare[1:]
		e.Load(c, child)
		e.add(c)
	}
}
