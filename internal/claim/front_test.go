package claim

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/exact"
)

func printed(decimals int, values ...float64) Printed {
	var words []string
	for _, v := range values {
		words = append(words, strconv.FormatFloat(v, 'f', decimals, 64))
	}

	return Printed(strings.Join(words, " "))
}

func expect(t rapid.TB, c *dispatch.Case, claim Claim, want Verdict) {
	t.Helper()

	j, err := Judge(context.Background(), claim, c)
	if err != nil {
		t.Fatal(err)
	}

	if j.Verdict != want {
		t.Errorf("dispatch %q, cost %q, emission %q: want %s, but: %s",
			claim.Dispatch, claim.Cost, claim.Emission, want, j.Summary)
	}
}

func fleet(demand float64, curves ...dispatch.Curve) *dispatch.Case {
	c := &dispatch.Case{Format: 1, Demand: dispatch.Demand{MW: demand}}
	for k, curve := range curves {
		c.Units = append(c.Units, dispatch.Unit{Name: fmt.Sprint("G", k+1), Pmax: 100, Curve: curve})
	}

	return c
}

func linear(cost, emission float64) dispatch.Curve {
	return dispatch.Curve{CostLinear: cost, EmisLinear: emission}
}

func TestAProvenPointIsOptimalHoweverItIsPrinted(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Awkward(4).Draw(t, "case")

		front, err := pareto.Sweep(t.Context(), c, pareto.Config{Solver: exact.Solver{}, Weights: 5})
		if err != nil {
			t.Fatal(err)
		}

		p := rapid.SampledFrom(front.Points).Draw(t, "point")
		decimals := rapid.IntRange(0, 3).Draw(t, "decimals")
		figures := Claim{Cost: printed(decimals, p.Cost), Emission: printed(decimals, p.Emission)}

		expect(t, c, figures, Optimal)
		expect(t, c, Claim{Dispatch: printed(decimals, p.Output.Rows[0]...)}, Optimal)

		figures.Dispatch = printed(decimals, p.Output.Rows[0]...)
		expect(t, c, figures, Optimal)
	})
}

func TestAClaimJustOffAnEndIsNotOptimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Awkward(4).Draw(t, "case")

		front, err := pareto.Sweep(t.Context(), c, pareto.Config{Solver: exact.Solver{}, Weights: 2})
		if err != nil {
			t.Fatal(err)
		}

		const step = 0.11 // just over the last digit
		cheapest := front.Points[0]
		cleanest := front.Points[len(front.Points)-1]
		at := func(cost, emission float64) Claim {
			return Claim{Cost: printed(1, cost), Emission: printed(1, emission)}
		}

		// Where a front ends in a flat curve, floating point places the end to a part in 10,000 or so.
		beyond := func(v float64) float64 { return v + step + 3e-4*math.Abs(v) }

		expect(t, c, at(cheapest.Cost, beyond(cheapest.Emission)), Dominated)
		expect(t, c, at(beyond(cleanest.Cost), cleanest.Emission), Dominated)
		expect(t, c, at(cheapest.Cost-step, cheapest.Emission), Impossible)
		expect(t, c, at(cleanest.Cost, cleanest.Emission-step), Impossible)
		expect(t, c, Claim{Cost: printed(1, cheapest.Cost+step)}, Dominated)
		expect(t, c, Claim{Emission: printed(1, cleanest.Emission+step)}, Dominated)
	})
}

func TestAVerdictOnAnyFeasiblePlanAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Awkward(3).Draw(t, "case")
		plans := fleettest.BruteForce(c)
		if len(plans) == 0 {
			fleettest.Redraw(t, "the grids miss the only plan")
		}

		p := rapid.SampledFrom(plans).Draw(t, "plan")
		j, err := Judge(t.Context(), Claim{Cost: printed(2, p.Cost), Emission: printed(2, p.Emission)}, c)
		if err != nil {
			t.Fatal(err)
		}

		const half = 0.005 + 1e-4
		beaten := plans.Least(solvers.Goal{CostWeight: 1, MaxEmission: new(*j.Emission - half)}) < *j.Cost-half
		if j.Verdict != Dominated && (beaten || j.Verdict != Optimal) {
			t.Fatalf("%+v is feasible, and beaten is %v, but: %s", p, beaten, j.Summary)
		}
	})
}

func TestATieInOneObjectiveIsSettledByTheOther(t *testing.T) {
	c := fleet(100, linear(10, 9), linear(10, 5), linear(20, 1), linear(30, 1))

	expect(t, c, Claim{Cost: "1000.0000", Emission: "500.0000"}, Optimal)
	expect(t, c, Claim{Cost: "1000.0000", Emission: "500.0002"}, Dominated)
	expect(t, c, Claim{Cost: "2000.0000", Emission: "100.0000"}, Optimal)
	expect(t, c, Claim{Cost: "2000.0002", Emission: "100.0000"}, Dominated)
	expect(t, c, Claim{Dispatch: "0.2 99.8 0.0 0.0"}, Dominated)
}

func TestACostOfZeroIsJudgedLikeAnyOther(t *testing.T) {
	c := fleet(100, linear(20, 0), linear(-5, 1))
	c.Units[0].Pmin = 20

	expect(t, c, Claim{Dispatch: "20.0 80.0"}, Optimal)
	expect(t, c, Claim{Cost: "0.0", Emission: "81.0"}, Dominated)
}

// With P from G1, the cost is 1000 + q (P² + (100 - P)²), which is least at P = 50 however small q is.
// The emission there is 75.
func TestTheEndOfAFlatCurveIsFoundToItsLastDigit(t *testing.T) {
	for _, q := range []float64{0.1, 0.001, 0.0001} {
		c := fleet(100, dispatch.Curve{CostLinear: 10, CostQuad: q, EmisLinear: 1},
			dispatch.Curve{CostLinear: 10, CostQuad: q, EmisLinear: 0.5})

		expect(t, c, Claim{Cost: printed(6, 1000+5000*q), Emission: "75.000000"}, Optimal)
		expect(t, c, Claim{Cost: printed(2, 1000+5000*q), Emission: "75.10"}, Dominated)
	}
}

// The zone leaves two stretches of front, which end at (1400, 80) and (1460, 77).
func TestAClaimInAJumpOfTheFrontIsDominated(t *testing.T) {
	c := fleet(100, linear(10, 1), linear(20, 0.5))
	c.Units[1].Zones = [][2]float64{{40, 46}}

	expect(t, c, Claim{Cost: "1430", Emission: "80"}, Dominated)
	expect(t, c, Claim{Cost: "1430", Emission: "78.5"}, Impossible)

	// Within their rounding, these figures match the cost of one stretch's end and the emission of the other's.
	c.Units[1].Zones = [][2]float64{{39.9, 42}}
	expect(t, c, Claim{Cost: "1.40e3", Emission: "80"}, Optimal)
	c.Units[1].Zones = [][2]float64{{39.4, 41.1}}
	expect(t, c, Claim{Cost: "1.41e3", Emission: "80"}, Dominated)
}

func TestADispatchIsJudgedByWhatItsDigitsCanStandFor(t *testing.T) {
	quadratic := dispatch.Curve{CostLinear: 10, CostQuad: 0.01}
	costOnly := fleet(100, quadratic, quadratic)

	expect(t, costOnly, Claim{Dispatch: "50 50"}, Optimal)
	expect(t, costOnly, Claim{Dispatch: "52 48"}, Dominated) // by 0.08, though 0.5 MW of either unit costs 5.5
	expect(t, costOnly, Claim{Dispatch: "50 50", Cost: "1053.00"}, Dominated)
	expect(t, costOnly, Claim{Dispatch: "50 50", Cost: "1047.00"}, Impossible)
	expect(t, costOnly, Claim{Dispatch: "50 50", Cost: "1070.00"}, Inconsistent)

	// Both pairs of figures are on the front, but 0.5 MW moves the balanced dispatch only as far as the first.
	line := fleet(100, linear(20, 1), linear(22, 0.9))

	expect(t, line, Claim{Dispatch: "50 50", Cost: "2100.80", Emission: "94.960"}, Optimal)
	expect(t, line, Claim{Dispatch: "50 50", Cost: "2110.00", Emission: "94.500"}, Inconsistent)

	// The twins must share alike at any point of the front.
	dirty := dispatch.Curve{CostLinear: 10, CostQuad: 0.01, EmisLinear: 1}
	traded := fleet(150, dirty, dirty, linear(30, 0.2))

	expect(t, traded, Claim{Dispatch: "50 50 50"}, Optimal)
	expect(t, traded, Claim{Dispatch: "55 45 50"}, Dominated)

	// Only G3 has room to rise, and its rounding covers 0.05 of the 0.1 MW that is missing.
	expect(t, fleet(250, dirty, dirty, dirty), Claim{Dispatch: "100.0 100.0 49.9"}, Infeasible)
}

func TestNoVerdictRestsOnAMissingOrAFalseBound(t *testing.T) {
	fleettest.CaptureLog(t)

	for _, factor := range []float64{0.99, 1.01} {
		prover := fleettest.Tampered(exact.Solver{}, func(_ solvers.Task, r *solvers.Result) { *r.Bound *= factor })

		for _, claim := range []Claim{{Cost: "63975.78"}, {Cost: "63900.00"}, {Cost: "64784.49", Emission: "1288.542"}} {
			j, err := judge(t.Context(), claim, fleettest.Builtin(t, "eed-6"), prover)
			if err != nil || j.Verdict != Undecided {
				t.Errorf("bounds times %v, on a cost of %s: %+v, %v", factor, claim.Cost, j, err)
			}
		}
	}
}

func TestABoundIsPrintedRoundedDown(t *testing.T) {
	for claimed, want := range map[float64]string{121000: "121,412.53", 121412.533: "121,412.535"} {
		if got := boundFigure(math.Nextafter(121412.5355, 0), claimed); got != want {
			t.Errorf("against %v the bound reads %s, want %s", claimed, got, want)
		}
	}
}
