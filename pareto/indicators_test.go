package pareto_test

import (
	"math"
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
)

// at maps places on the unit square to costs of 100 to 200 and emissions of 10 to 30.
func at(places ...[2]float64) (front []pareto.Objectives) {
	for _, p := range places {
		front = append(front, pareto.Objectives{Cost: 100 + 100*p[0], Emission: 10 + 20*p[1]})
	}
	return front
}

func TestIndicatorsMatchWorkedValues(t *testing.T) {
	a := at([2]float64{0, 1}, [2]float64{0.2, 0.4}, [2]float64{1, 0})
	b := at([2]float64{0.1, 0.7}, [2]float64{0.5, 0.8 / 2}, [2]float64{1, 0})
	y, _ := pareto.NewYardstick(a, b) // the reference is a's points and (0.1, 0.7)
	fleettest.Near(t, "hypervolume of a", y.Hypervolume(a), 1.1*0.1+0.9*0.6+0.1*0.4, 1e-12)
	fleettest.Near(t, "hypervolume of b", y.Hypervolume(b), 1.0*0.4+0.6*0.3+0.1*0.4, 1e-12)
	fleettest.Near(t, "IGD+ of a", y.IGDPlus(a), (0+0.1+0+0)/4, 1e-12)
	fleettest.Near(t, "IGD+ of b", y.IGDPlus(b), (0.1+0+0.3+0)/4, 1e-12)
	// a's nearest neighbours are 0.8, 0.8 and 1.2 away: 2/15, 2/15 and 4/15 from their mean.
	fleettest.Near(t, "spacing of a", y.Spacing(a), math.Sqrt((4+4+16)/225.0/2), 1e-12)
	fleettest.Near(t, "a covers b", pareto.Coverage(a, b), 2.0/3, 1e-12)
	fleettest.Near(t, "b covers a", pareto.Coverage(b, a), 1.0/3, 1e-12)

	if _, ok := pareto.NewYardstick(a[:1]); ok {
		t.Error("one point gave a scale")
	}
}

func TestRulesPickTheirOwnPoints(t *testing.T) {
	front := at([2]float64{0, 1}, [2]float64{0.02, 0.62}, [2]float64{0.15, 0.48},
		[2]float64{0.38, 0.37}, [2]float64{0.6, 0.12}, [2]float64{1, 0})
	// Sums: .64, .63, .75, .72. Angles past a right angle: 35.3°, 45.6°, 61.9°, 51.0°.
	// Closeness, with spans of 0.294 and 0.421 after normalising: .560, .625, .627, .660.
	for rule, want := range map[pareto.Rule]int{pareto.Balanced: 3, pareto.Fuzzy: 2, pareto.Knee: 1, pareto.TOPSIS: 4} {
		if got := rule.Pick(front); got != want {
			t.Errorf("%s picked %d, want %d", rule, got, want)
		}
	}
}
