package catalog_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
	"github.com/wattfront/wattfront/solvers/exact"
)

func TestEverySolverRefusesByNameWhatItDoesNotSupport(t *testing.T) {
	for _, solver := range catalog.All() {
		info := solver.Info()
		if info.Supports == nil {
			t.Errorf("%s does not say what it supports", info.Name)
		}

		for _, c := range slices.Concat(cases.All(), trialCases()) {
			unsupported := slices.DeleteFunc(c.Features(), func(f dispatch.Feature) bool {
				return slices.Contains(info.Supports, f)
			})
			if len(unsupported) == 0 {
				continue
			}

			if err := solver.Accepts(c); err == nil || !strings.Contains(err.Error(), unsupported[0].Describe()) {
				t.Errorf("%s says %v of %s, which has %v", info.Name, err, c.Name, unsupported)
			}
		}
	}
}

func TestTheDefaultSolverAndTheProverTakeEveryCase(t *testing.T) {
	for _, c := range slices.Concat(cases.All(), trialCases()) {
		for _, solver := range []solvers.Solver{catalog.Default(c), catalog.Prover(c)} {
			if err := solver.Accepts(c); err != nil {
				t.Errorf("%s on %s: %v", solver.Info().Name, c.Name, err)
			}
		}
	}
}

// careless is a solver from elsewhere that accepts any case.
type careless struct {
	exact.Solver
	supports []dispatch.Feature
}

func (s careless) Info() solvers.Info         { return solvers.Info{Name: "careless", Supports: s.supports} }
func (careless) Accepts(*dispatch.Case) error { return nil }

func TestASweepChecksTheFeaturesItself(t *testing.T) {
	c := fleettest.Builtin(t, "valve-3")

	cfg := pareto.Config{Solver: careless{supports: []dispatch.Feature{dispatch.FeatureOneDemand}}, Weights: 3}
	want := "careless cannot take this case: no support for valve points (valve_amp, valve_freq)"

	if err := cfg.Validate(c); err == nil || dispatch.Reason(err) != want {
		t.Errorf("got %v; want %q", err, want)
	}

	// One that was written before solvers had such a list keeps working.
	cfg.Solver = careless{}
	if _, err := pareto.Sweep(t.Context(), c, cfg); err != nil {
		t.Error(err)
	}
}
