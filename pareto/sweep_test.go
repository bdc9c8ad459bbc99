package pareto_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/bsa"
	"github.com/wattfront/wattfront/solvers/dayplan"
	"github.com/wattfront/wattfront/solvers/exact"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func quickBSA() pareto.Config {
	return pareto.Config{Solver: bsa.Solver{}, Seed: 1, Weights: 7, Points: 12, Evaluations: 600, Prover: exact.Solver{}}
}

func sweep(t *testing.T, c *dispatch.Case, cfg pareto.Config) pareto.Front {
	t.Helper()
	front, err := pareto.Sweep(t.Context(), c, cfg)
	if err != nil {
		t.Fatal(err)
	}
	return front
}

func TestAFrontKeepsItsContract(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Cases(6).Draw(t, "case")
		front, err := pareto.Sweep(t.Context(), c, quickBSA())
		if err != nil {
			t.Fatal(err)
		}

		first := front.Points[0]
		last := front.Points[len(front.Points)-1]
		best := front.Points[front.Compromise]

		if len(front.Points) == 1 {
			if front.Note == "" || first.FCPI != 0 || first.ECPI != 0 {
				t.Fatalf("one point with note %q and indices %v, %v", front.Note, first.FCPI, first.ECPI)
			}

			return
		}

		if first.FCPI != 0 || first.ECPI != 100 || last.FCPI != 100 || last.ECPI != 0 {
			t.Fatalf("the indices do not follow the ends: %+v, %+v", first, last)
		}

		for k, p := range front.Points {
			figures, err := dispatch.Check(c, p.Plan())
			if err != nil || figures.Cost != p.Cost || figures.Emission != p.Emission {
				t.Fatalf("point %d: %+v, %v", k, figures, err)
			}

			if k > 0 && (p.Cost <= front.Points[k-1].Cost || p.Emission >= front.Points[k-1].Emission) {
				t.Fatalf("point %d is out of order or dominated", k)
			}

			if math.Abs(p.FCPI-p.ECPI) < math.Abs(best.FCPI-best.ECPI)-1e-9 {
				t.Fatalf("point %d is better balanced than the compromise", k)
			}
		}
	})
}

func TestPointsDoNotDependOnWorkers(t *testing.T) {
	c := fleettest.Builtin(t, "eed-40")
	cfg := quickBSA()
	cfg.Workers = 1
	alone := sweep(t, c, cfg)
	cfg.Workers = 5
	if !reflect.DeepEqual(sweep(t, c, cfg), alone) {
		t.Error("five workers gave other points than one")
	}

	cfg.Seed++

	if reflect.DeepEqual(sweep(t, c, cfg).Points, alone.Points) {
		t.Error("another seed gave the same points")
	}

	if len(alone.Sweep) != cfg.Weights || *alone.Sweep[3].Weight != 0.5 {
		t.Errorf("the sweep holds %d weights", len(alone.Sweep))
	}
}

func TestOnePointSaysWhy(t *testing.T) {
	aligned := fleettest.Builtin(t, "smooth-3")
	aligned.Loss = nil
	aligned.Demand.MW = 500
	aligned.Units[0].EmisLinear = 1

	for want, c := range map[string]*dispatch.Case{
		"no emission data": fleettest.Builtin(t, "valve-3"), "also the cleanest": aligned,
	} {
		if front := sweep(t, c, quickBSA()); len(front.Points) != 1 || !strings.Contains(front.Note, want) {
			t.Errorf("%d points and note %q, want one and %q", len(front.Points), front.Note, want)
		}
	}
}

func TestCancellingKeepsThePointsSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cfg := quickBSA()
	cfg.Settings.AsPublished = true
	cfg.Workers = 1

	cfg.Progress = func(p pareto.Progress) {
		if len(p.Front) >= 3 {
			cancel()
		}
	}

	front, err := pareto.Sweep(ctx, fleettest.Builtin(t, "eed-6"), cfg)
	if !errors.Is(err, context.Canceled) || len(front.Points) != 3 {
		t.Errorf("%d points, %v", len(front.Points), err)
	}
}

// faulty is a solver whose search does whatever the test says.
type faulty struct {
	bsa.Solver
	solve func() solvers.Result
}

func (f faulty) Prepare(*dispatch.Case, solvers.Settings) (solvers.Search, error) { return f, nil }
func (faulty) Budget() int                                                        { return 1 }
func (f faulty) Solve(context.Context, solvers.Task) (solvers.Result, error)      { return f.solve(), nil }

func TestAFaultySolverFailsTheSweep(t *testing.T) {
	for want, solve := range map[string]func() solvers.Result{
		"panicked": func() solvers.Result { panic("oops") },
		"infeasible": func() solvers.Result {
			return solvers.Result{Plan: dispatch.Plan{Output: [][]float64{{100, 100, 50}}}}
		},
	} {
		_, err := pareto.Sweep(t.Context(), fleettest.Builtin(t, "valve-3"),
			pareto.Config{Solver: faulty{solve: solve}, Weights: 3})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestADayGivesTheSamePointsOnAnyNumberOfWorkers(t *testing.T) {
	fleettest.NotWhenShort(t, "compiling HiGHS is slow under the race detector")

	for _, name := range []string{"commit-10", "ramp-5"} {
		morning := fleettest.Builtin(t, name)
		morning.Demand.Hourly = morning.Demand.Hourly[:8]

		var fronts [2]pareto.Front
		for k := range fronts {
			cfg := pareto.Config{Solver: dayplan.Solver{}, Weights: 4, Points: 7, Evaluations: 1000, Workers: 1 + 3*k}
			fronts[k] = sweep(t, morning, cfg)
		}

		if len(fronts[0].Points) < 4 || !reflect.DeepEqual(fronts[0], fronts[1]) {
			t.Errorf("%s: the fronts differ, with %d and %d points", name, len(fronts[0].Points), len(fronts[1].Points))
		}
	}
}

func TestADayWithNoTradeOffIsProvenToHaveNone(t *testing.T) {
	fleettest.NotWhenShort(t, "compiling HiGHS is slow under the race detector")

	// Each unit emits in proportion to its cost, and starts are free.
	c := &dispatch.Case{Format: 1, Demand: dispatch.Demand{Hourly: []float64{30, 130, 60}}}
	for k, rate := range []float64{1, 2, 3} {
		c.Units = append(c.Units, dispatch.Unit{
			Name: string(rune('A' + k)), Pmin: 20, Pmax: 100,
			Curve:      dispatch.Curve{CostConst: 500, CostLinear: 10 * rate, EmisConst: 50, EmisLinear: rate},
			Commitment: dispatch.Commitment{InitialHours: -1},
		})
	}

	front := sweep(t, c, pareto.Config{Solver: dayplan.Solver{}, Prover: dayplan.Solver{}, Weights: 3})
	if len(front.Points) != 1 || front.Points[0].Cost != 4500 || !strings.Contains(front.Note, "no trade-off") {
		t.Errorf("%+v, with the note %q", front.Places(), front.Note)
	}
}
