// Package dayplan is the default method for day plans, and for a network, storage or spinning reserve.
// It proves a lower bound.
//
// A case is compiled once into resources and couplings (package rules). Each task then takes these steps:
//
//  1. Lagrangian relaxation gives a bound, prices and commitments (relax.go).
//  2. An iterated local search improves the commitments (commit.go), on a coupled day with cuts (benders.go).
//  3. An LP dispatches the best of them (dispatch.go, lines.go). Pair moves finish curves that are not convex.
//  4. If that gives no plan, a MILP finds one, or shows why there is none (impossible.go, explain.go).
//  5. Where all units run, solving hours alone closes the gap that convex hulls leave (hours.go).
//  6. Branch and cut works on the choices that the prices leave open (core.go, branch.go).
//
// What one task learns is a hint for the next along the front (hints.go). How hard each step works is in effort.go.
// [MarginsOf] prices a finished plan with the same LP.
package dayplan

import (
	"context"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

var tolerance = solvers.Option{
	Name:    "tolerance",
	Label:   "Tolerance",
	Help:    "The search stops when it has proven its objective to within this fraction.",
	Default: 1e-6,
	Min:     1e-7,
	Max:     0.1,
}

var (
	onlyCost     = solvers.Goal{CostWeight: 1}
	onlyEmission = solvers.Goal{EmissionWeight: 1}
	bothFigures  = solvers.Goal{CostWeight: 1, EmissionWeight: 1}
)

// Solver is the method. One evaluation is a pass of dynamic programs over the
// units, a move of two units, or about as much work in HiGHS.
type Solver struct{}

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:    "day",
		Title:   "Day planner",
		Summary: "Plans units, storage and lines hour by hour, and proves how near the optimum that is.",
		Options: []solvers.Option{tolerance},
		Supports: []dispatch.Feature{
			dispatch.FeatureOneDemand,
			dispatch.FeatureHourlyDemand,
			dispatch.FeatureSwitching,
			dispatch.FeatureRamps,
			dispatch.FeatureInitialOutput,
			dispatch.FeatureReserve,
			dispatch.FeatureLosses,
			dispatch.FeatureValvePoints,
			dispatch.FeatureZones,
			dispatch.FeatureFuels,
			dispatch.FeaturePiecewiseCurves,
			dispatch.FeatureConcaveCurves,
			dispatch.FeatureAvailability,
			dispatch.FeatureSwitchingRamps,
			dispatch.FeatureStartCategories,
			dispatch.FeatureStopCosts,
			dispatch.FeatureSpinningReserve,
			dispatch.FeatureStorage,
			dispatch.FeatureNetwork,
		},
	}
}

// Accepts takes any case.
func (s Solver) Accepts(c *dispatch.Case) error { return s.Info().CheckFeatures(c) }

// Prepare compiles the case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	m, err := newModel(c, s)
	if err != nil {
		return nil, err
	}

	return m, nil
}

func newModel(c *dispatch.Case, s solvers.Settings) (*model, error) {
	d, err := day.New(c)
	if err != nil {
		return nil, err
	}

	highs.Preload()

	system, err := rules.Compile(d)
	if err != nil {
		return nil, err
	}

	m := &model{system: system, tolerance: s.Params.Get(tolerance), hasEmission: c.HasEmission()}
	m.isCoupled = isCoupled(c.Features())
	m.isOneProgram = c.Network != nil && !d.Switches && system.Convex(bothFigures)

	return m, nil
}

// model is what every goal on one day shares.
type model struct {
	system      *rules.System
	tolerance   float64
	hasEmission bool
	isCoupled   bool
	// isOneProgram says that the day is a network with no choices, so that an LP gives both its plan and its
	// bound. Subgradient steps are slow to find the prices of lines, and would add nothing.
	isOneProgram bool
}

func (m *model) Budget() int { return defaultBudget }

func (m *model) Pacing() solvers.Pacing { return pacing }

func (m *model) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	session := highs.NewSession(ctx)
	defer session.Close()

	p := m.newPlanner(ctx, task, session)
	if err := p.plan(); err != nil {
		return solvers.Result{}, err
	}

	return p.result()
}
