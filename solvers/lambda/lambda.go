// Package lambda is lambda iteration with losses: bisection on the system
// incremental cost until the coordination equation meets the demand.
package lambda

import (
	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/coordination"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

const (
	// weightedBudget is enough evaluations for one weighted solve to close its bracket on lambda.
	weightedBudget = 60
	// budget allows for the 40 weighted solves that find the price of a limit.
	budget = 40 * weightedBudget
)

// Solver is lambda iteration. One evaluation is one value of lambda.
type Solver struct{}

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:  "lambda",
		Title: "Lambda iteration",
		Summary: "The textbook method: all units run at one incremental cost, " +
			"the system lambda, which it also reports.",
		Supports: search.ConvexFeatures(),
	}
}

// Accepts takes smooth, convex curves.
func (s Solver) Accepts(c *dispatch.Case) error { return s.Info().CheckFeatures(c) }

// Prepare returns the iteration on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	return search.Method{Published: budget, WeightedOnly: weightedBudget, Run: iterate}.Prepare(c, s)
}

func iterate(p *search.Problem) {
	equation := coordination.New(p.Fleet, p.Goal)

	equation.Iterate(func(lambda float64, output []float64) bool {
		p.Offer(output)
		p.Lambda = &lambda

		return !p.Done()
	})
}
