// Package exact is a Lagrangian branch-and-bound that proves how near the
// optimum its dispatch is. It solves
//
//	minimise    value(P)
//	subject to  shortfall(P) = 0    the balance, with multiplier λ
//	            excess(P) ≤ 0       an emission cap or a budget, with multiplier μ ≥ 0
//
// For any multipliers, minimising each unit alone gives a lower bound. The search
// raises that bound by cutting planes, blends the dispatches behind those planes
// into a balanced one, and branches on the unit whose blend lies furthest below
// its true curve. A bound is valid whatever the multipliers are, so only the
// units' subproblems and the loss's relaxation must be right.
//
// From the top down:
//
//	tree.go        best-first search
//	node.go        bounding one node
//	dual.go        Kelley's cutting-plane method on the Lagrangian dual
//	boxstep.go     its trust region
//	master.go      its master problem, by the dual simplex method
//	lagrangian.go  one evaluation of the dual function
//	subproblem.go  the global minimum for one unit
//	endpoint.go    a shortcut to it, where it is at a valve point or a limit
//	losses.go      a separable relaxation of the loss
//	blend.go       a dispatch from the master's solution
//	branch.go      where to branch
//	incumbent.go   the best dispatch so far
package exact

import (
	"context"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

var tolerance = solvers.Option{
	Name:    "tolerance",
	Label:   "Tolerance",
	Help:    "The search stops when it has proven its objective to within this fraction.",
	Default: 1e-10,
	Min:     1e-12,
	Max:     0.1,
}

// Solver is the branch-and-bound. One evaluation minimises every unit once.
type Solver struct{ search.SinglePeriod }

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:     "exact",
		Title:    "Exact (branch and bound)",
		Summary:  "Finds the optimum and proves it. At its work limit it gives its best dispatch and the true gap.",
		Options:  []solvers.Option{tolerance},
		Supports: search.AnyCurveFeatures(),
	}
}

// Prepare cuts the units' curves into cells and bounds the loss's curvature.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	fleet, err := dispatch.NewFleet(c)
	if err != nil {
		return nil, err
	}

	cells, err := cutCells(fleet)
	if err != nil {
		return nil, err
	}

	m := &model{
		c:         c,
		fleet:     fleet,
		tolerance: s.Params.Get(tolerance),
		cells:     cells,
		magnitude: fleetMagnitude(fleet),
	}
	m.flattest, m.steepest = lossCurvatures(fleet.B)

	return m, nil
}

// model is what every goal on one case shares.
type model struct {
	c         *dispatch.Case
	fleet     *dispatch.Fleet
	tolerance float64
	cells     [][]cell // for each unit, in rising order
	magnitude magnitude

	// flattest and steepest are diagonals D with B - D, and D - B, positive semi-definite.
	flattest, steepest []float64
}

// Budget keeps the default work about the same whatever the fleet's size.
func (m *model) Budget() int {
	// Work is counted in minimisations of one piece.
	const (
		totalWork        = 6_000_000
		leastWork        = 20  // in one evaluation: the master problem costs as much on any fleet
		entriesPerPiece  = 200 // so many entries of B count as one piece
		leastEvaluations = 2000
	)

	work := len(m.fleet.B) * len(m.fleet.B) / entriesPerPiece
	for _, pieces := range m.fleet.Pieces {
		work += len(pieces)
	}

	return max(leastEvaluations, totalWork/max(work, leastWork))
}

func (m *model) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	return newTree(m, task).search(ctx)
}

// hasLossMatrix reports whether the loss has a quadratic part, which joins the units to one another.
func (m *model) hasLossMatrix() bool {
	return m.fleet.B != nil
}
