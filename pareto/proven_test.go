package pareto_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/bsa"
	"github.com/wattfront/wattfront/solvers/catalog"
	"github.com/wattfront/wattfront/solvers/ecga"
	"github.com/wattfront/wattfront/solvers/exact"
	"github.com/wattfront/wattfront/solvers/lambda"
	"github.com/wattfront/wattfront/solvers/nsga2"
)

// The files in testdata come from an independent branch-and-bound, at a gap of 1e-8.
const referenceFront = "testdata/eed-40-front.csv"

func full(solver solvers.Solver, points int) pareto.Config {
	return pareto.Config{Solver: solver, Seed: 1, Weights: 21, Points: points, Prover: exact.Solver{}}
}

func TestExactWeightsMatchTheReference(t *testing.T) {
	front := sweep(t, fleettest.Builtin(t, "eed-40"), full(exact.Solver{}, 0))
	for k, want := range fleettest.Figures(t, "testdata/eed-40-weights.csv") {
		got := front.Sweep[20-k]
		fleettest.Near(t, "weight", *got.Weight, want[0], 1e-12)
		fleettest.Near(t, "cost", got.Cost, want[1], 1e-7)
		fleettest.Near(t, "emission", got.Emission, want[2], 1e-7)
	}
}

func TestExactFrontsAreProvenAndBalanced(t *testing.T) {
	compromises := []struct {
		name           string
		cost, emission float64
	}{
		{"eed-6", 64784.49, 1288.542},
		{"eed-10", 113136.27, 4145.609},
		{"ieee30", 615.834, 0.200673},
		{"eed-40", 124115.15, 234225.08},
	}

	// The largest takes seconds under the race detector, and shares its work in the same way.
	if testing.Short() {
		compromises = compromises[:3]
	}

	for _, test := range compromises {
		front := sweep(t, fleettest.Builtin(t, test.name), full(exact.Solver{}, 101))
		best := front.Points[front.Compromise]
		fleettest.Near(t, test.name+" cost", best.Cost, test.cost, 5e-6)
		fleettest.Near(t, test.name+" emission", best.Emission, test.emission, 5e-6)

		isOpen := func(p pareto.Point) bool { return *p.Gap > pareto.ProvenGap }
		if n := len(front.Points); n < 99 || n > 102 || slices.ContainsFunc(front.Points, isOpen) {
			t.Errorf("%s: %d points, or one is not proven", test.name, n)
		}
		if test.name == "eed-40" && fleettest.HypervolumeShare(t, front.Places(), referenceFront) < 0.996 {
			t.Error("eed-40's hypervolume is below 99.6%")
		}
	}
}

func TestDefaultHeuristicsNearlyMatchTheProvenFront(t *testing.T) {
	fleettest.NotWhenShort(t, "two full sweeps")

	for _, solver := range []solvers.Solver{bsa.Solver{}, ecga.Solver{}} {
		front := sweep(t, fleettest.Builtin(t, "eed-40"), full(solver, 41))
		fleettest.Near(t, "least cost", front.Points[0].Cost, 121412.5355, 1e-4)
		if share := fleettest.HypervolumeShare(t, front.Places(), referenceFront); share < 0.98 || len(front.Proven) < 30 {
			t.Errorf("%s: hypervolume %.4f, %d proven points", solver.Info().Name, share, len(front.Proven))
		}
	}
}

// A weak heuristic leaves real gaps, and an exact front offers plans to refute them with.
func TestNoPlanRefutesAGap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Cases(6).Draw(t, "case")
		weak := quickBSA()
		weak.Evaluations = 100
		weak.Settings.AsPublished = true
		starved := full(exact.Solver{}, 12)
		starved.Evaluations = 100
		var all []pareto.Front

		for _, cfg := range []pareto.Config{weak, starved, full(exact.Solver{}, 30)} {
			front, err := pareto.Sweep(t.Context(), c, cfg)
			if err != nil {
				t.Fatal(err)
			}

			all = append(all, front)
		}

		for _, front := range all {
			for k, p := range front.Points {
				for _, q := range slices.Concat(all[0].Points, all[1].Points, all[2].Points) {
					own := p.Cost
					rival := q.Cost

					if k > 0 && k == len(front.Points)-1 {
						own = p.Emission
						rival = q.Emission
					}

					if q.Emission <= p.Emission-1e-7 && p.Gap != nil && rival < own-*p.Gap*math.Abs(own)-1e-6 {
						t.Fatalf("point %d at %+v claims a gap of %g, but %+v is feasible", k, p.Objectives, *p.Gap, q.Objectives)
					}
				}
			}
		}
	})
}

func TestFillingLandsInsideAStraightStretchAndEndsBreakTies(t *testing.T) {
	c := fleettest.Builtin(t, "valve-3")
	c.Demand.MW = 100
	c.Units = nil

	for k, rates := range [][2]float64{{10, 9}, {10, 5}, {20, 1}, {30, 1}} {
		curve := dispatch.Curve{CostLinear: rates[0], EmisLinear: rates[1]}
		c.Units = append(c.Units, dispatch.Unit{Name: string(rune('A' + k)), Pmax: 100, Curve: curve})
	}

	for _, solver := range []solvers.Solver{exact.Solver{}, bsa.Solver{}} {
		cfg := full(solver, 11)
		cfg.Weights = 4
		cfg.Evaluations = 3000
		front := sweep(t, c, cfg)
		fleettest.Near(t, "the cheapest plan's emission", front.Points[0].Emission, 500, 1e-6)
		fleettest.Near(t, "the cleanest plan's cost", front.Points[len(front.Points)-1].Cost, 2000, 1e-6)

		best := front.Points[front.Compromise]
		if len(front.Points) < 10 || math.Abs(best.FCPI-50) > 0.01 || best.Origin != pareto.FromFilling {
			t.Errorf("%s: %d points, compromise %+v", solver.Info().Name, len(front.Points), best)
		}
	}
}

func TestDirectQuestions(t *testing.T) {
	c := fleettest.Builtin(t, "eed-40")
	for _, test := range []struct {
		goal           solvers.Goal
		cost, emission float64
	}{
		{solvers.Goal{CostWeight: 1, MaxEmission: new(200_000.0)}, 125464.7142, 200_000},
		{solvers.Goal{EmissionWeight: 1, MaxCost: new(125464.7142)}, 125464.7142, 200_000},
		{solvers.Goal{CostWeight: 1, EmissionWeight: 8582.7358 / 183219.1186}, 125258.6252, 203760.2644}, // w = 0.5
	} {
		for solver, tolerance := range map[solvers.Solver]float64{exact.Solver{}: 1e-6, bsa.Solver{}: 5e-3} {
			cfg := full(solver, 0)
			cfg.Question = &test.goal
			cfg.Evaluations = 10_000

			front := sweep(t, c, cfg)
			p := front.Points[0]
			fleettest.Near(t, "cost", p.Cost, test.cost, tolerance)
			fleettest.Near(t, "emission", p.Emission, test.emission, tolerance)

			if len(front.Points) != 1 || test.goal.Excess(p.Cost, p.Emission) > 0 || *p.Gap > tolerance {
				t.Errorf("%s: %d points, the first %+v with gap %g",
					solver.Info().Name, len(front.Points), p.Objectives, *p.Gap)
			}
		}
	}

	cfg := full(exact.Solver{}, 0)
	cfg.Question = &solvers.Goal{CostWeight: 1, MaxEmission: new(1000.0)}

	_, err := pareto.Sweep(t.Context(), c, cfg)
	if err == nil || !strings.Contains(err.Error(), "least possible emission is 176,682.27") {
		t.Errorf("an impossible cap gave %v", err)
	}
}

func TestDefaultBSAHandlesZonesRampsAndFuels(t *testing.T) {
	for name, want := range map[string]float64{
		"zones-6": 15449.8995, "zones-15": 32704.4501, "fuels-10": 623.8266, "korea-140": 1658002.7254,
	} {
		p := sweep(t, fleettest.Builtin(t, name), full(bsa.Solver{}, 41)).Points[0]
		fleettest.Near(t, name, p.Cost, want, 5e-4)

		if *p.Gap > 5e-4 {
			t.Errorf("%s has a gap of %g", name, *p.Gap)
		}
	}
}

func TestNSGAIIGivesAWholeFront(t *testing.T) {
	fleettest.NotWhenShort(t, "up to five searches")

	const target = 0.96

	best := 0.0

	for seed := uint64(1); seed <= 5 && best < target; seed++ {
		front := sweep(t, fleettest.Builtin(t, "eed-40"), pareto.Config{Solver: nsga2.Solver{}, Seed: seed, Weights: 21})
		if front.Evaluations != 100_000 {
			t.Errorf("it spent %d evaluations", front.Evaluations)
		}

		share := fleettest.HypervolumeShare(t, front.Places(), referenceFront)
		t.Logf("seed %d: %.4f", seed, share)
		best = max(best, share)
	}

	if best < target {
		t.Errorf("its best hypervolume is %.4f", best)
	}
}

func TestEverySolverThatCanDrivesTheSweep(t *testing.T) {
	c := fleettest.Builtin(t, "eed-6")
	for _, solver := range catalog.All() {
		if solver.Accepts(c) != nil {
			continue
		}

		cfg := full(solver, 12)
		cfg.Weights = 5
		cfg.Evaluations = 4000
		front := sweep(t, c, cfg)
		best := front.Points[front.Compromise]
		fleettest.Near(t, solver.Info().Name+"'s compromise", best.Cost, 64784.49, 2e-3)

		if len(front.Points) < 10 || *best.Gap > 2e-3 {
			t.Errorf("%s: %d points, and a gap of %g", solver.Info().Name, len(front.Points), *best.Gap)
		}
	}
}

func TestLambdaIsTheCostOfOneMoreMW(t *testing.T) {
	c := fleettest.Builtin(t, "smooth-6")
	p := sweep(t, c, full(lambda.Solver{}, 0)).Points[0]
	c.Demand.MW += 0.01
	fleettest.Near(t, "lambda", *p.Lambda, (sweep(t, c, full(exact.Solver{}, 0)).Points[0].Cost-p.Cost)/0.01, 1e-4)
	fleettest.Near(t, "lambda against Mahrous and Mosaad's Table 4", *p.Lambda, 13.5402, 1e-5)
}

func TestPricePenaltyWeighsEmissionByItsFactor(t *testing.T) {
	c := fleettest.Builtin(t, "valve-3")
	cfg := full(exact.Solver{}, 0)
	c.Demand.MW = 150
	c.Units = nil

	// The ratios are 2, 10 and 80, and the second unit reaches the demand.
	for k, rates := range [][2]float64{{10, 5}, {30, 3}, {80, 1}} {
		curve := dispatch.Curve{CostLinear: rates[0], EmisLinear: rates[1]}
		c.Units = append(c.Units, dispatch.Unit{Name: string(rune('A' + k)), Pmax: 100, Curve: curve})
	}

	cfg.Scalarisation = pareto.PricePenalty
	cfg.Weights = 6
	front := sweep(t, c, cfg)
	// At w = 0.4 the units cost 34, 30 and 38 a MW, so B runs first and then A.
	got := front.Sweep[2].Output.Rows[0]
	if front.PenaltyFactor != 10 || math.Abs(got[0]-50)+math.Abs(got[1]-100) > 1e-6 {
		t.Errorf("h is %v, and w = 0.4 gives %v", front.PenaltyFactor, got)
	}
}

func TestALimitAtTheVeryOptimumIsKept(t *testing.T) {
	c := &dispatch.Case{Format: 1, Demand: dispatch.Demand{MW: 100}, Units: []dispatch.Unit{
		{Name: "A", Pmax: 80, Curve: dispatch.Curve{CostLinear: 20, EmisLinear: 1}},
		{Name: "B", Pmax: 100, Curve: dispatch.Curve{CostLinear: 12, CostQuad: 0.05, EmisLinear: 1, EmisQuad: 0.002}},
	}}

	cfg := full(exact.Solver{}, 0)
	cfg.Question = &solvers.Goal{EmissionWeight: 1, MaxCost: new(1680.0)} // at 20 and 80 MW
	fleettest.Near(t, "the cost", sweep(t, c, cfg).Points[0].Cost, 1680, 1e-10)
}

func TestAnOptimumOfZeroIsProven(t *testing.T) {
	c := &dispatch.Case{Format: 1, Demand: dispatch.Demand{MW: 100}, Units: []dispatch.Unit{
		{Name: "A", Pmin: 20, Pmax: 100, Curve: dispatch.Curve{CostLinear: 20}},
		{Name: "B", Pmax: 100, Curve: dispatch.Curve{CostLinear: -5, EmisLinear: 1}},
	}}

	front := sweep(t, c, full(exact.Solver{}, 0))
	cheapest := front.Points[0]
	cleanest := front.Points[len(front.Points)-1]

	if cheapest.Cost != 0 || cleanest.Emission != 0 || cheapest.Gap == nil || cleanest.Gap == nil {
		t.Errorf("the ends are %+v and %+v", cheapest, cleanest)
	}
}
