package search

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// Method is a population method for one period.
type Method struct {
	// Published is the paper's budget, and Polished the budget when warm starts
	// and the polish share the work. With no Polished there is no polish.
	Published, Polished int
	// WeightedOnly, if it is not 0, says that Run cannot keep a limit, and gives the
	// smallest useful budget for one of the weighted solves that stand in for that.
	WeightedOnly int
	// Run searches until the problem is done or the population has converged.
	Run func(*Problem)
}

// Budget returns the evaluations that a task gets by default.
func (m Method) Budget(s solvers.Settings) int {
	if s.AsPublished || m.Polished == 0 {
		return m.Published
	}

	return m.Polished
}

// Prepare returns the method's search on a case.
func (m Method) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	fleet, err := dispatch.NewFleet(c)
	if err != nil {
		return nil, err
	}

	search := &prepared{
		Method:      m,
		c:           c,
		fleet:       fleet,
		asPublished: s.AsPublished || m.Polished == 0,
	}
	if m.WeightedOnly > 0 {
		return Priced(search, c, m.WeightedOnly), nil
	}

	return search, nil
}

// prepared is a method on one case.
type prepared struct {
	Method
	c           *dispatch.Case
	fleet       *dispatch.Fleet
	asPublished bool
}

func (s *prepared) Budget() int { return s.Method.Budget(solvers.Settings{AsPublished: s.asPublished}) }

func (s *prepared) Solve(ctx context.Context, t solvers.Task) (solvers.Result, error) {
	p := newProblem(ctx, s.c, s.fleet, t)
	if !s.asPublished {
		p.allowed -= int(polishShare * float64(t.Evaluations))
	}

	s.Run(p)

	result := solvers.Result{Stop: solvers.StopConverged}
	if p.Done() {
		result.Stop = solvers.StopBudget
	}

	if !s.asPublished {
		result.BeforePolish = s.unpolished(p)
		p.history.Pin(p.used)
		p.allowed = t.Evaluations
		polish(p)
	}

	if err := ctx.Err(); err != nil {
		return solvers.Result{}, err
	}

	result.Plan = dispatch.Plan{Output: [][]float64{p.rebalanced(t.Seed)}}
	result.Lambda = p.Lambda
	result.Evaluations = p.used
	result.History = p.history.Until(p.used)

	return orBestStart(s.c, t, result)
}

// unpolished returns the figures of the best dispatch so far, or nil if the budget was too small for one.
func (s *prepared) unpolished(p *Problem) *solvers.Unpolished {
	if math.IsInf(p.bestScore, 1) {
		return nil
	}

	u := &solvers.Unpolished{Evaluations: p.used}
	for i, output := range p.best {
		cost, emission := s.c.Units[i].At(output)
		u.Cost += cost
		u.Emission += emission
	}

	return u
}
