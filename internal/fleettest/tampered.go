package fleettest

import (
	"context"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// Tampered returns a solver whose every result is changed on its way out.
func Tampered(honest solvers.Solver, change func(solvers.Task, *solvers.Result)) solvers.Solver {
	return tampered{Solver: honest, change: change}
}

type tampered struct {
	solvers.Solver
	solvers.Search
	change func(solvers.Task, *solvers.Result)
}

func (s tampered) Prepare(c *dispatch.Case, settings solvers.Settings) (_ solvers.Search, err error) {
	s.Search, err = s.Solver.Prepare(c, settings)

	return s, err
}

func (s tampered) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	result, err := s.Search.Solve(ctx, task)
	if err == nil {
		s.change(task, &result)
	}

	return result, err
}
