// Package exact is a Lagrangian branch-and-bound that proves how near the
// optimum its dispatch is.
//
// For any prices on the balance and on the limit, minimising each unit alone
// gives a lower bound. The search raises that bound over the prices, blends the
// dispatches on either side into a balanced one, and splits the range of the
// unit whose blend lies furthest below its true curve. A bound is valid whatever
// the prices are, so only the unit minimiser and the loss relaxation must be right.
package exact

import (
	"context"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

var tolerance = solvers.Option{
	Name: "tolerance", Label: "Tolerance", Help: "The search stops when it has proven its objective to within this fraction.",
	Default: 1e-10, Min: 1e-12, Max: 0.1,
}

// Solver is the branch-and-bound. One evaluation minimises every unit once.
type Solver struct{ search.SinglePeriod }

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name: "exact", Title: "Exact (branch and bound)",
		Summary: "Finds the optimum and proves it. At its work limit it gives its best dispatch and the true gap.",
		Options: []solvers.Option{tolerance},
	}
}

// Prepare cuts the units' curves into cells and bounds the loss's curvature.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	fleet, err := dispatch.NewFleet(c)
	if err != nil {
		return nil, err
	}
	m := &model{c: c, fleet: fleet, tolerance: s.Params.Get(tolerance)}
	if err := m.cutCells(); err != nil {
		return nil, err
	}
	m.flattest, m.steepest = lossCurvatures(fleet.B)
	return m, nil
}

// model is what every goal on one case shares.
type model struct {
	c         *dispatch.Case
	fleet     *dispatch.Fleet
	tolerance float64
	cells     [][]cell
	// size bounds the magnitudes of the terms that add up to a dispatch's
	// figures, and sizeMW those of its balance.
	size   figures
	sizeMW float64
	// flattest and steepest are diagonals D with B - D, and D - B, positive semi-definite.
	flattest, steepest []float64
}

type figures struct{ cost, emission float64 }

// Budget keeps the default work about the same whatever the fleet's size.
func (m *model) Budget() int {
	perEvaluation := len(m.fleet.B) * len(m.fleet.B) / 200
	for _, pieces := range m.fleet.Pieces {
		perEvaluation += len(pieces)
	}
	return max(2000, 6_000_000/max(perEvaluation, 20))
}

func (m *model) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	return newTree(m, task).search(ctx)
}
