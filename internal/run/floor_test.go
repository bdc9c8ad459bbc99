package run

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
)

func TestNoPlanIsBelowTheFloor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)

		one := fleettest.Random(r, 1+r.IntN(2))
		day := fleettest.RandomDay(r, 2, 1+r.IntN(2))

		for c, plans := range map[*dispatch.Case]fleettest.Plans{
			one: fleettest.BruteForce(one),
			day: fleettest.FiguresOf(fleettest.BruteForceDay(day, 4)),
		} {
			for _, weights := range []solvers.Goal{{CostWeight: 1}, {EmissionWeight: 1}} {
				got := floor(c, weights)
				least := plans.Least(weights)

				if !(got <= least) {
					t.Fatalf("the floor is %v, and a plan gives %v, for %+v", got, least, c)
				}
			}
		}
	})
}

func TestTheFloorIsNearEnoughToCatchAMistake(t *testing.T) {
	for name, leastCost := range map[string]float64{"eed-40": 121412.5355, "commit-10": 563937.6875} {
		got := floor(fleettest.Builtin(t, name), solvers.Goal{CostWeight: 1})
		if got < 0.9*leastCost || got > leastCost {
			t.Errorf("%s: the floor is %v, and the least cost %v", name, got, leastCost)
		}
	}
}
