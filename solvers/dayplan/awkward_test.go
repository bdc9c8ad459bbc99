package dayplan_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
)

func readDay(t *testing.T, name string) *dispatch.Case {
	t.Helper()

	data, err := os.ReadFile("testdata/" + name + ".json")
	if err != nil {
		t.Fatal(err)
	}

	c, err := dispatch.ParseCase(data)
	if err != nil {
		t.Fatal(err)
	}

	return c
}

func TestAwkwardDaysAreSolvedAndProven(t *testing.T) {
	t.Parallel()

	for _, test := range []struct {
		name, awkward string
		goal          solvers.Goal
		want          float64
	}{
		{"free", "the optimum is 0", leastCost, 0},
		{"starts-only", "only hot starts cost anything", leastCost, 100},
		{"grams", "a penalty's rounding is large", solvers.Goal{EmissionWeight: 1}, 6e7},
		{"fixed-outputs", "twins differ only in their loss, and one balances", leastCost, 19.8},
		{"near-and-far", "one tangent plane of the loss favours the wrong twin", leastCost, 8058.34},
		{"low-hour", "the cheapest unit makes too much for one hour", leastCost, 20569.08},
		{"straight-with-loss", "an LP swings", solvers.Goal{CostWeight: 1, MaxEmission: new(1440.0)}, 56991.03},
	} {
		t.Run(test.awkward, func(t *testing.T) {
			task := solvers.Task{Goal: test.goal, Thorough: true}

			result, figures, err := solve(t.Context(), readDay(t, test.name), task)
			if err != nil {
				t.Fatal(err)
			}

			value := test.goal.Value(figures.Cost, figures.Emission)
			fleettest.Near(t, "the value", value, test.want, 1e-6)

			if value-deref(result.Bound) > 1e-6*math.Abs(value) {
				t.Errorf("the bound is %v", deref(result.Bound))
			}
		})
	}
}

// The repair of this day's commitments raises prices until their rounding looks like a gain.
func TestTheSearchEndsUnderSteepPrices(t *testing.T) {
	t.Parallel()

	_, _, err := solve(t.Context(), readDay(t, "steep-prices"), solvers.Task{Goal: leastCost, Thorough: true})
	if err == nil || !strings.Contains(err.Error(), "13 MW short of demand, in the plan that comes nearest") {
		t.Errorf("got %v", err)
	}
}
