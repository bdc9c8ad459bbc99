package search

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
)

func TestASlackUnitsParabolaLiesUnderItsTrueChange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		c := fleettest.Random(r, 1)

		fleet, err := dispatch.NewFleet(c)
		if err != nil {
			t.Fatal(err)
		}

		goal := solvers.Goal{CostWeight: r.Float64(), EmissionWeight: 10 * r.Float64()}
		valueAt := func(mw float64) float64 { return goal.Value(c.Units[0].At(mw)) }

		for _, piece := range newFleetCurves(c, fleet, goal).single {
			from := piece.low + r.Float64()*(piece.high-piece.low)
			to := piece.low + r.Float64()*(piece.high-piece.low)
			under := piece.underChange(&piece.value, from, valueAt(from))

			if change := valueAt(to) - valueAt(from); under.at(to-from) > change {
				t.Fatalf("from %v to %v MW the change is %v, below %v", from, to, change, under.at(to-from))
			}
		}
	})
}
