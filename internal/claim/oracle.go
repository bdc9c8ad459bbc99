package claim

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// oracle solves each question about one case only once, however many provers ask it. It is safe for concurrent use.
type oracle struct {
	c      *dispatch.Case
	search solvers.Search

	mu     sync.Mutex
	solves map[question]func() (answer, error)
}

// newOracle prepares a method at the finest tolerance that it has.
func newOracle(c *dispatch.Case, method solvers.Solver) (*oracle, error) {
	var finest solvers.Params
	for _, option := range method.Info().Options {
		if option.Name == "tolerance" {
			finest = append(finest, solvers.Param{Name: option.Name, Value: option.Min})
		}
	}

	search, err := method.Prepare(c, solvers.Settings{Params: finest})
	if err != nil {
		return nil, err
	}

	return &oracle{c: c, search: search, solves: map[question]func() (answer, error){}}, nil
}

func (o *oracle) newProver() *prover { return &prover{oracle: o, answers: map[question]answer{}} }

func (o *oracle) solve(ctx context.Context, q question) (answer, error) {
	o.mu.Lock()

	once, asked := o.solves[q]
	if !asked {
		once = sync.OnceValues(func() (answer, error) { return o.solveAnew(ctx, q) })
		o.solves[q] = once
	}

	o.mu.Unlock()

	return once()
}

func (o *oracle) solveAnew(ctx context.Context, q question) (answer, error) {
	result, err := o.search.Solve(ctx, solvers.Task{Goal: q.goal(), Evaluations: o.search.Budget(), Thorough: true})
	if err != nil {
		return answer{}, err
	}

	figures, err := dispatch.Check(o.c, result.Plan)
	if err != nil {
		return answer{}, fmt.Errorf("the prover's plan: %s", err.Error())
	}

	a := answer{
		question: q,
		plan:     pareto.Objectives{Cost: figures.Cost, Emission: figures.Emission},
		bound:    math.Inf(-1),
		dispatch: result.Plan,
		loss:     figures.Loss,
	}

	if result.Bound != nil {
		a.bound = *result.Bound
	}

	return a, nil
}
