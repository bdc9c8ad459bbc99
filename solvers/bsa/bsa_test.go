package bsa_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/bsa"
)

// published returns a function that solves eed-40 for the least cost, by BSA as published.
func published(tb testing.TB) func(evaluations int) {
	tb.Helper()

	search, err := bsa.Solver{}.Prepare(fleettest.Builtin(tb, "eed-40"), solvers.Settings{AsPublished: true})
	if err != nil {
		tb.Fatal(err)
	}

	return func(evaluations int) {
		task := solvers.Task{Goal: solvers.Goal{CostWeight: 1}, Evaluations: evaluations}

		_, err := search.Solve(tb.Context(), task)
		if err != nil {
			tb.Fatal(err)
		}
	}
}

func TestGenerationsDoNotAllocate(t *testing.T) {
	solve := published(t)

	short := testing.AllocsPerRun(1, func() { solve(20_000) })
	long := testing.AllocsPerRun(1, func() { solve(200_000) })
	if long > short+100 {
		t.Errorf("%v allocations for 20,000 evaluations and %v for 200,000", short, long)
	}
}

func BenchmarkPublishedSolve(b *testing.B) {
	solve := published(b)
	for b.Loop() {
		solve(200_000)
	}
}

func TestBothEndsOfSmallMultiFuelFleetsAreFound(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for k := range 50 {
		c := fleettest.MultiFuel(r, 2+k%3)
		plans := fleettest.BruteForce(c)

		search, err := bsa.Solver{}.Prepare(c, solvers.Settings{})
		if err != nil {
			t.Fatal(err)
		}

		for _, goal := range []solvers.Goal{{CostWeight: 1}, {EmissionWeight: 1}} {
			result, err := search.Solve(t.Context(), solvers.Task{Goal: goal, Seed: 1, Evaluations: search.Budget()})
			if err != nil {
				t.Fatal(err)
			}

			got, err := dispatch.Check(c, result.Plan)
			value := goal.Value(got.Cost, got.Emission)
			least := plans.Least(goal)
			if err != nil || value > least+1e-7*math.Abs(least) {
				t.Errorf("fleet %d, %+v: found %v, but brute force finds %v (%v)", k, goal, value, least, err)
			}
		}
	}
}
