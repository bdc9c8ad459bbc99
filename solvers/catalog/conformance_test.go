package catalog_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

// trialCases are the small built-in cases and some awkward random ones.
func trialCases() []*dispatch.Case {
	var all []*dispatch.Case

	for _, c := range cases.All() {
		if len(c.Units) <= 15 {
			all = append(all, c)
		}
	}

	r := rand.New(rand.NewPCG(1, 1))

	for k := range 25 {
		all = append(all, fleettest.Random(r, 1+k%6))
	}

	for k := range 6 {
		all = append(all, fleettest.MultiFuel(r, 2+k%3))
	}

	return append(all, systemCases()...)
}

// systemCases have wind that is partly available: for one demand, over some hours, and beside a store and a line.
func systemCases() (all []*dispatch.Case) {
	const (
		thermal = `{"bus": "A", "pmin": 20, "pmax": 150, "cost_linear": 20, "cost_quad": 0.02, "emis_linear": 1,
			"emis_quad": 0.001, "ramp_up": 45, "ramp_down": 45},
			{"bus": "B", "pmax": 150, "cost_linear": 35, "cost_quad": 0.01, "emis_linear": 0.4, "emis_quad": 0.001}`
		wind = `{"bus": "A", "pmax": 100, "cost_quad": 0.001, "emis_quad": 0.0001, `
		grid = `"storage": [{"bus": "B", "charge_mw": 20, "discharge_mw": 20, "energy_mwh": 40}],
			"network": {"buses": [{"name": "A"}, {"name": "B", "load_mw": 1}],
			"lines": [{"from": "A", "to": "B", "mw_per_radian": 100, "max_mw": 120}]}`

		oneDemand = `"demand_mw": 160, "units": [` + thermal + `, ` + wind + `"pmin_hourly": [10], "pmax_hourly": [30]}]`
		day       = `"demand_mw": [160, 110, 220], "units": [` + thermal + `, ` + wind + `"pmax_hourly": [30, 95, 0]}]`
	)

	for k, keys := range []string{oneDemand, day, oneDemand + `, "reserve_mw": [20], ` + grid, day + ", " + grid} {
		c, err := dispatch.ParseCase(fmt.Appendf(nil, `{"name": "system-%d", %s}`, k+1, keys))
		if err != nil {
			panic(err)
		}

		all = append(all, c)
	}

	return all
}

func TestEverySolverConforms(t *testing.T) {
	for _, solver := range catalog.All() {
		t.Run(solver.Info().Name, func(t *testing.T) {
			t.Parallel()

			accepted := 0

			for _, c := range trialCases() {
				if err := solver.Accepts(c); err != nil {
					if _, ok := errors.AsType[*dispatch.InputError](err); !ok {
						t.Errorf("%s is refused without a reason for the user: %v", c.Name, err)
					}

					continue
				}

				accepted++

				// A solver with no polish is the same search either way, so its cases take the settings in turn.
				asPublished := accepted%2 == 0
				conforms(t, solver, c, asPublished)

				if solver.Info().Polished {
					conforms(t, solver, c, !asPublished)
				}
			}

			if accepted < 2 {
				t.Errorf("it accepts %d cases", accepted)
			}
		})
	}
}

func conforms(t *testing.T, solver solvers.Solver, c *dispatch.Case, asPublished bool) {
	t.Helper()

	search, err := solver.Prepare(c, solvers.Settings{AsPublished: asPublished})
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}

	trial := newTrial(t, c, search, solver.Info().Polished && !asPublished)
	trial.weighted()
	trial.limitedAndWarm()
	trial.cancelled()
}

func TestOptionsAreDeclaredAndChecked(t *testing.T) {
	for _, solver := range catalog.All() {
		info := solver.Info()
		if info.Title == "" || info.Summary == "" || (solvers.Params{{Name: "nonsense"}}).Validate(info) == nil {
			t.Errorf("%s lacks a description or takes any parameter", info.Name)
		}

		for _, o := range info.Options {
			good := solvers.Params{{Name: o.Name, Value: o.Default}}
			bad := solvers.Params{{Name: o.Name, Value: o.Max + 1}}

			if o.Help == "" || good.Validate(info) != nil || bad.Validate(info) == nil {
				t.Errorf("%s: option %s is badly declared", info.Name, o.Name)
			}
		}
	}
}

func TestOptionsWorkAtTheirExtremes(t *testing.T) {
	for _, solver := range catalog.All() {
		for _, c := range trialCases() {
			if solver.Accepts(c) != nil {
				continue
			}

			for _, o := range solver.Info().Options {
				for _, value := range []float64{o.Min, o.Max} {
					search, err := solver.Prepare(c, solvers.Settings{Params: solvers.Params{{Name: o.Name, Value: value}}})
					if err != nil {
						t.Fatal(err)
					}

					result, err := search.Solve(t.Context(),
						solvers.Task{Goal: solvers.Goal{CostWeight: 1}, Evaluations: min(3000, search.Budget())})
					if err == nil {
						_, err = dispatch.Check(c, result.Plan)
					}

					if err != nil {
						t.Errorf("%s with %s=%g: %v", solver.Info().Name, o.Name, value, err)
					}
				}
			}

			break
		}
	}
}
