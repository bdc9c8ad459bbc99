package tradeoff_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

// Between neighbours a tonne costs 16, 40, 62, 103 and 15. The last three are one stretch of the hull.
func TestTheNextTonnesCostDoesNotJumpAbout(t *testing.T) {
	plans := []pareto.Objectives{{Cost: 1000, Emission: 50}}

	for _, price := range []float64{16, 40, 62, 103, 15} {
		last := plans[len(plans)-1]
		plans = append(plans, pareto.Objectives{Cost: last.Cost + price, Emission: last.Emission - 1})
	}

	var prices []float64

	for _, p := range plans {
		if next, ok := tradeoff.HullOf(plans).Beyond(p.Emission); ok {
			prices = append(prices, next.Price)
		}
	}

	if !slices.Equal(prices, []float64{16, 40, 60, 60, 60}) {
		t.Errorf("the next tonne costs %v", prices)
	}
}

func TestAHullsPriceBringsItsCutAbout(t *testing.T) {
	place := rapid.Custom(func(t *rapid.T) pareto.Objectives {
		figure := rapid.IntRange(1, 40)

		return pareto.Objectives{Cost: float64(figure.Draw(t, "cost")), Emission: float64(figure.Draw(t, "emission"))}
	})

	rapid.Check(t, func(t *rapid.T) {
		plans := rapid.SliceOfN(place, 1, 12).Draw(t, "plans")

		bestAt := func(price float64) pareto.Objectives {
			return slices.MinFunc(plans, func(a, b pareto.Objectives) int {
				return cmp.Compare(a.Cost+price*a.Emission, b.Cost+price*b.Emission)
			})
		}

		for _, p := range plans {
			price, ok := tradeoff.HullOf(plans).PriceFor(p.Emission)

			if ok && (bestAt(price+1e-6).Emission > p.Emission || bestAt(price-1e-6).Emission <= p.Emission) {
				t.Fatalf("%v is not the least price that brings emission down to %v", price, p.Emission)
			}
		}
	})
}

func TestADifferenceHasNoShareOrAverageThatWouldMislead(t *testing.T) {
	d := tradeoff.Against(pareto.Objectives{Cost: 200, Emission: 50}, pareto.Objectives{Cost: 230, Emission: 40})

	share, _ := d.CostShare()
	cut, _ := d.Cut()
	average, _ := d.Average()

	if share != 0.15 || cut != 0.2 || average != 3 {
		t.Errorf("the share is %v, the cut %v and the average %v", share, cut, average)
	}

	dirtier := tradeoff.Against(pareto.Objectives{Cost: -5, Emission: 0}, pareto.Objectives{Cost: 1, Emission: 2})

	_, hasShare := dirtier.CostShare()
	_, hasCut := dirtier.Cut()
	_, hasAverage := dirtier.Average()

	if hasShare || hasCut || hasAverage {
		t.Error("a share of nothing, or a price of no saving, is given")
	}
}

// A plan in tonnes must recompute from its case in tonnes, or a page's tables would disagree with its headline.
func TestAnAnswerInTonnesAddsUp(t *testing.T) {
	const tonnesInPound = 0.45359237e-3

	for _, c := range []*dispatch.Case{
		fleettest.Builtin(t, "eed-10"), fleettest.Builtin(t, "invented-15"), fleettest.TwoBuses(),
	} {
		c.EmissionUnit = "lb/h"

		req := run.NewRequest()
		req.Cut = new(3.0)
		req.Evaluations = 2000

		r, err := run.New(req, c)
		if err != nil {
			t.Fatal(err)
		}

		r.Outcome = r.Solve(t.Context(), 0, nil)
		a := tradeoff.At(r, 0)

		audit, err := dispatch.Inspect(a.Run.Case, a.Plan().Plan(), dispatch.Tolerance, dispatch.Tolerance)
		if err != nil {
			t.Fatal(err)
		}

		tonnes := r.Points[0].Emission * tonnesInPound
		fleettest.Near(t, "the plan's tonnes", a.Plan().Emission, tonnes, 1e-12*tonnes)
		fleettest.Near(t, "the tonnes of its units", audit.Total.Emission, tonnes, 1e-9*tonnes)

		if cut, _ := tradeoff.Against(a.Baseline().Objectives, a.Plan().Objectives).Cut(); cut < 0.03-1e-9 {
			t.Errorf("%s is cut by %v", c.Name, cut)
		}

		moved := 0.0
		for _, move := range tradeoff.ByFuel(a.BaselineSupply(), a.Supply()) {
			moved += move.Change(1)
		}

		if lost := a.Plan().Loss - a.Baseline().Loss; math.Abs(moved-lost) > 0.05 {
			t.Errorf("the fuels of %s move by %v in all, and its loss by %v", c.Name, moved, lost)
		}
	}
}
