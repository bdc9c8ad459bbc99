// Package nsga2 is the algorithm of Deb, Pratap, Agarwal and Meyarivan, "A Fast
// and Elitist Multiobjective Genetic Algorithm: NSGA-II" (2002), with each child
// repaired. It finds a whole front in one search. Given one goal, it ranks by
// that goal alone, which makes it a plain elitist GA.
package nsga2

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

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
	}
}

// Prepare returns a search that is also a [solvers.FrontSearch].
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	byScore := func(p *search.Problem) {
		evolve(p, s.Params, func(c *search.Candidate) (float64, float64) { return c.Score, c.Score })
	}
	single, err := search.Method{Published: 100_000, Run: byScore}.Prepare(c, s)
	if err != nil {
		return nil, err
	}
	fleet, err := dispatch.NewFleet(c)
	return frontSearch{single, c, fleet, s.Params}, err
}

type frontSearch struct {
	solvers.Search
	c      *dispatch.Case
	fleet  *dispatch.Fleet
	params solvers.Params
}

func (s frontSearch) SolveFront(ctx context.Context, t solvers.Task) (plans []dispatch.Plan, evaluations int, err error) {
	p := search.NewTwoObjectives(ctx, s.c, s.fleet, t)
	for _, m := range evolve(p, s.params, (*search.Candidate).Objectives) {
		if m.rank == 0 {
			plans = append(plans, dispatch.Plan{Output: [][]float64{m.Output}})
		}
	}
	return plans, t.Evaluations - p.Remaining(), ctx.Err()
}

type member struct {
	*search.Candidate
	objectives [2]float64
	rank       int
	crowding   float64
}

// crowdedOrder is the crowded-comparison operator.
func crowdedOrder(a, b member) int { return cmp.Or(a.rank-b.rank, cmp.Compare(b.crowding, a.crowding)) }

func evolve(p *search.Problem, params solvers.Params, objectives func(*search.Candidate) (float64, float64)) []member {
	var members []member
	add := func(c *search.Candidate) {
		m := member{Candidate: c}
		m.objectives[0], m.objectives[1] = objectives(c)
		members = append(members, m)
	}
	var spare []*search.Candidate
	for _, c := range p.Population(int(params.Get(population))) {
		add(c)
		spare = append(spare, p.NewCandidate())
	}
	size, children := len(members), [2][]float64{make([]float64, p.Units()), make([]float64, p.Units())}
	for {
		sortNonDominated(members)
		slices.SortStableFunc(members, crowdedOrder)
		for _, loser := range members[size:] {
			spare = append(spare, loser.Candidate)
		}
		if members = members[:size]; p.Done() {
			return members
		}
		for len(spare) > 0 && !p.Done() {
			for _, child := range children { // the members are in order, so the lower index wins a tournament
				copy(child, members[min(p.Random.Below(size), p.Random.Below(size))].Output)
			}
			if p.Random.Float() < params.Get(crossover) {
				simulatedBinaryCrossover(p.Random, children[0], children[1], params.Get(crossoverIndex))
			}
			for k := 0; k < 2 && len(spare) > 0 && !p.Done(); k++ {
				polynomialMutation(p, children[k], params.Get(mutationIndex))
				p.Load(spare[0], children[k])
				add(spare[0])
				spare = spare[1:]
			}
		}
	}
}

// sortNonDominated sets each member's rank and crowding distance. With two
// objectives, a member joins the first front whose last member does not dominate it.
func sortNonDominated(members []member) {
	slices.SortStableFunc(members, func(a, b member) int { return slices.Compare(a.objectives[:], b.objectives[:]) })
	var fronts [][]*member
	for k := range members {
		m := &members[k]
		m.rank = sort.Search(len(fronts), func(rank int) bool { return fronts[rank][len(fronts[rank])-1].objectives[1] > m.objectives[1] })
		if m.rank == len(fronts) {
			fronts = append(fronts, nil)
		}
		fronts[m.rank] = append(fronts[m.rank], m)
	}
	for _, front := range fronts {
		assignCrowding(front)
	}
}

func assignCrowding(front []*member) {
	first, last := front[0], front[len(front)-1]
	first.crowding, last.crowding = math.Inf(1), math.Inf(1)
	for k := 1; k < len(front)-1; k++ {
		front[k].crowding = 0
		for axis := range 2 {
			front[k].crowding += (front[k+1].objectives[axis] - front[k-1].objectives[axis]) / (last.objectives[axis] - first.objectives[axis])
		}
	}
}

func simulatedBinaryCrossover(r *search.Random, a, b []float64, index float64) {
	for i := range a {
		draw := r.Uint64()
		if draw&1 == 0 {
			continue
		}
		u := r.Float()
		spread := 2 * u
		if u > 0.5 {
			spread = 1 / (2 * (1 - u))
		}
		middle, half := (a[i]+b[i])/2, math.Pow(spread, 1/(index+1))*(a[i]-b[i])/2
		if draw&2 == 0 {
			half = -half
		}
		a[i], b[i] = middle+half, middle-half
	}
}

func polynomialMutation(p *search.Problem, output []float64, index float64) {
	for i := range output {
		if p.Random.Below(len(output)) != 0 {
			continue
		}
		u := p.Random.Between(-1, 1)
		output[i] += math.Copysign(1-math.Pow(math.Abs(u), 1/(index+1)), u) * (p.Fleet.High[i] - p.Fleet.Low[i])
	}
}
