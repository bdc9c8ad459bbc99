package bsa_test

import (
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/bsa"
)

func published(tb testing.TB) func(evaluations int) {
	tb.Helper()
	search, err := bsa.Solver{}.Prepare(fleettest.Builtin(tb, "eed-40"), solvers.Settings{AsPublished: true})
	if err != nil {
		tb.Fatal(err)
	}
	return func(evaluations int) {
		if _, err := search.Solve(tb.Context(), solvers.Task{Goal: solvers.Goal{CostWeight: 1}, Evaluations: evaluations}); err != nil {
			tb.Fatal(err)
		}
	}
}

func TestGenerationsDoNotAllocate(t *testing.T) {
	solve := published(t)
	short, long := testing.AllocsPerRun(1, func() { solve(20_000) }), testing.AllocsPerRun(1, func() { solve(200_000) })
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
