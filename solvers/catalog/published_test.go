package catalog_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

var leastCost, leastEmission = solvers.Goal{CostWeight: 1}, solvers.Goal{EmissionWeight: 1}

// asPublished returns the goal's value for seeds 1 to seeds, at the paper's budget.
func asPublished(t *testing.T, name, caseName string, goal solvers.Goal, seeds uint64) []float64 {
	t.Helper()

	c := fleettest.Builtin(t, caseName)
	solver, err := catalog.Named(name)
	if err != nil {
		t.Fatal(err)
	}

	search, err := solver.Prepare(c, solvers.Settings{AsPublished: true})
	if err != nil {
		t.Fatal(err)
	}

	var values []float64

	for seed := range seeds {
		result, err := search.Solve(t.Context(), solvers.Task{Goal: goal, Seed: seed + 1, Evaluations: search.Budget()})
		if err != nil {
			t.Fatal(err)
		}

		figures, err := dispatch.Check(c, result.Plan)
		if err != nil {
			t.Fatal(err)
		}

		values = append(values, goal.Value(figures.Cost, figures.Emission))
	}

	return values
}

func TestPublishedBSAReachesTheEnds(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name           string
		cost, emission float64
	}{{"eed-6", 63975.7788, 1240.6542}, {"eed-10", 111497.6308, 3932.2433}, {"ieee30", 605.9984, 0.1941785}} {
		fleettest.Near(t, test.name+" cost", asPublished(t, "bsa", test.name, leastCost, 1)[0], test.cost, 1e-5)
		fleettest.Near(t, test.name+" emission", asPublished(t, "bsa", test.name, leastEmission, 1)[0], test.emission, 1e-5)
	}
}

func TestPublishedMeansOnFortyUnits(t *testing.T) {
	t.Parallel()

	for _, test := range []struct {
		solver string
		seeds  uint64
		most   float64
	}{{"bsa", 10, 121_600}, {"ecga", 4, 121_900}} {
		costs := asPublished(t, test.solver, "eed-40", leastCost, test.seeds)
		mean := stat.Mean(costs, nil)
		t.Logf("%s: mean %.1f of %.0f", test.solver, mean, costs)

		if mean > test.most {
			t.Errorf("%s: the mean is above %v", test.solver, test.most)
		}
	}
}

func TestThePapersOtherMethodsReachTheirTargets(t *testing.T) {
	t.Parallel()

	optima := map[string]float64{
		"ieee25": 2010.4355, "smooth-3": 3618.4649, "smooth-6": 15442.6566, "smooth-40": 143926.4239,
	}

	smooth := []string{"smooth-3", "smooth-6", "smooth-40"}

	for _, test := range []struct {
		solver string
		cases  []string
		within float64
	}{
		{"rcga", []string{"ieee25"}, 2e-4}, {"bcga", []string{"ieee25"}, 3e-4}, {"bfgs", []string{"ieee25"}, 1e-4},
		{"lambda-ga", smooth, 1e-4}, {"lambda", smooth, 1e-6}, {"pso", []string{"smooth-6"}, 1e-4},
	} {
		for _, name := range test.cases {
			costs := asPublished(t, test.solver, name, leastCost, 5)
			t.Logf("%s on %s: %.4f", test.solver, name, costs)
			fleettest.Near(t, test.solver+" on "+name, slices.Min(costs), optima[name], test.within)
		}
	}
}
