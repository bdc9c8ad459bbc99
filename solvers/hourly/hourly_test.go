package hourly_test

import (
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/hourly"
)

func TestFuelCostsAreNearThePapers(t *testing.T) {
	c := fleettest.Builtin(t, "commit-10-simple")
	for solver, published := range map[solvers.Solver]float64{
		hourly.ED{}: 640842.2, hourly.UC{}: 544601.4, hourly.UCED{}: 544084.7,
	} {
		search, err := solver.Prepare(c, solvers.Settings{AsPublished: true})
		if err != nil {
			t.Fatal(err)
		}

		result, err := search.Solve(t.Context(),
			solvers.Task{Goal: solvers.Goal{CostWeight: 1}, Seed: 1, Evaluations: search.Budget()})
		if err != nil {
			t.Fatal(err)
		}

		got, err := dispatch.Check(c, result.Plan)
		if err != nil {
			t.Fatal(err)
		}

		fleettest.Near(t, solver.Info().Name, got.Cost-got.Starts, published, 0.01)
	}
}
