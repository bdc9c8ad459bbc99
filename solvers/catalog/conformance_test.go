package catalog_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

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
				for _, asPublished := range []bool{true, false} {
					search, err := solver.Prepare(c, solvers.Settings{AsPublished: asPublished})
					if err != nil {
						t.Fatalf("%s: %v", c.Name, err)
					}
					conform(t, c, search)
				}
			}
			if accepted == 0 {
				t.Error("it accepts no case")
			}
		})
	}
}

func conform(t *testing.T, c *dispatch.Case, search solvers.Search) {
	t.Helper()
	task := solvers.Task{Goal: solvers.Goal{CostWeight: 1, EmissionWeight: 0.5}, Seed: 7}
	for _, task.Evaluations = range []int{100, min(2003, search.Budget())} {
		result, err := search.Solve(t.Context(), task)
		if err != nil {
			t.Fatalf("%s: %v", c.Name, err)
		}
		figures, err := dispatch.Check(c, result.Plan)
		if err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
		if result.Evaluations < 1 || result.Evaluations > task.Evaluations || result.Stop == "" {
			t.Errorf("%s: spent %d of %d evaluations and stopped for %q", c.Name, result.Evaluations, task.Evaluations, result.Stop)
		}
		if len(result.History) == 0 {
			t.Fatalf("%s: no history", c.Name)
		}
		fleettest.Near(t, c.Name+": the history's last value", result.History[len(result.History)-1].Best, task.Goal.Value(figures.Cost, figures.Emission), 1e-7)
		if again, _ := search.Solve(t.Context(), task); !reflect.DeepEqual(again, result) {
			t.Errorf("%s: the same task gave another result", c.Name)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	task.Evaluations = 1 << 30
	if _, err := search.Solve(ctx, task); !errors.Is(err, context.Canceled) {
		t.Errorf("%s: a cancelled search returned %v", c.Name, err)
	}
}

func TestOptionsAreDeclaredAndChecked(t *testing.T) {
	for _, solver := range catalog.All() {
		info := solver.Info()
		if info.Title == "" || info.Summary == "" || (solvers.Params{{Name: "nonsense"}}).Validate(info) == nil {
			t.Errorf("%s lacks a description or takes any parameter", info.Name)
		}
		for _, o := range info.Options {
			good, bad := solvers.Params{{Name: o.Name, Value: o.Default}}, solvers.Params{{Name: o.Name, Value: o.Max + 1}}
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
					result, err := search.Solve(t.Context(), solvers.Task{Goal: solvers.Goal{CostWeight: 1}, Evaluations: min(3000, search.Budget())})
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
