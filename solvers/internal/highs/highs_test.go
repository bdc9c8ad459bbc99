package highs

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
)

func TestTheModuleIsTheOneWhoseNamesWeUse(t *testing.T) {
	const pinned = "528be4365bea1d4188988646b244263f50320df55782e14d6af5bce7cd45c840"

	if got := fmt.Sprintf("%x", sha256.Sum256(wasm)); got != pinned {
		t.Errorf("highs.wasm has hash %s; read its export and import names from its highs.js", got)
	}
}

// solveAll solves a model under each of some options, in one session.
func solveAll(t *testing.T, m *Model, each ...Options) (solutions []Solution) {
	t.Helper()

	session := NewSession(t.Context())
	defer session.Close()

	for _, options := range each {
		solution, err := session.Solve(m, options)
		if err != nil {
			t.Fatal(err)
		}

		solutions = append(solutions, solution)
	}

	return solutions
}

// knapsack is worth 90 with its second and fourth items, and 105 if an item may be cut.
func knapsack(m *Model, column func(low, high float64) Column) {
	var weights []Term

	for k, worth := range []float64{10, 40, 30, 50} {
		item := column(0, 1)
		m.AddCost(item, -worth)
		weights = append(weights, Term{[]float64{5, 4, 6, 3}[k], item})
	}

	m.AddRow(0, 10, weights...)
}

func TestSolvesAKnapsackWithAndWithoutACutoff(t *testing.T) {
	var m Model
	knapsack(&m, m.Integer)

	got := solveAll(t, &m,
		Options{Ticks: 1e6},
		Options{Ticks: 1e6, Cutoff: new(-85.0)},
		Options{Ticks: 1e6, Cutoff: new(-95.0)})

	for _, solution := range got[:2] {
		if math.Abs(solution.Bound+90) > 1e-6 || !floats.EqualApprox(solution.Values, []float64{0, 1, 0, 1}, 1e-6) {
			t.Errorf("got %+v", solution)
		}
	}

	if got[2].Values != nil || got[2].Bound != -95 {
		t.Errorf("nothing is below the cutoff, and it gave %+v", got[2])
	}

	m.AddRow(2, 2, Term{1, 0})
	if impossible := solveAll(t, &m, Options{Ticks: 1e6})[0]; !math.IsInf(impossible.Bound, 1) {
		t.Errorf("an impossible model gave %+v", impossible)
	}
}

func TestAnLPGivesItsDualsAndABasisToGoOnFrom(t *testing.T) {
	var m Model
	knapsack(&m, m.Continuous)

	cold := solveAll(t, &m, Options{Ticks: 1e6})[0]
	want := &Basis{Columns: []Status{AtLow, AtHigh, Basic, AtHigh}, Rows: []Status{AtHigh}}

	if math.Abs(cold.Bound+105) > 1e-9 || math.Abs(cold.Duals[0]+5) > 1e-9 || !reflect.DeepEqual(cold.Basis, want) {
		t.Errorf("got %+v with %+v", cold, cold.Basis)
	}

	// A basis with too few members is completed.
	partial := &Basis{Columns: make([]Status, 4), Rows: []Status{AtHigh}}
	for _, warm := range solveAll(t, &m, Options{Ticks: 1e6, Basis: cold.Basis}, Options{Ticks: 1e6, Basis: partial}) {
		if !floats.EqualApprox(warm.Values, cold.Values, 1e-9) {
			t.Errorf("from a basis it gave %v", warm.Values)
		}
	}
}

func TestAModelWithNoColumnsStillHasItsRowsChecked(t *testing.T) {
	var m Model
	m.AddRow(1, 2)

	if got := solveAll(t, &m, Options{Ticks: 1e6})[0]; got.Values != nil || !math.IsInf(got.Bound, 1) {
		t.Errorf("got %+v", got)
	}
}

// marketSplit is a small problem on which branch and bound takes very long.
func marketSplit() *Model {
	const choices = 50

	var m Model
	for range choices {
		m.Integer(0, 1)
	}

	r := rand.New(rand.NewPCG(1, 1))
	for range 6 {
		terms := []Term{{1, m.Continuous(0, 1e4)}, {-1, m.Continuous(0, 1e4)}}
		m.AddCost(terms[0].Column, 1)
		m.AddCost(terms[1].Column, 1)

		for c := range Column(choices) {
			terms = append(terms, Term{float64(r.IntN(100)), c})
		}

		m.AddRow(1237, 1237, terms...)
	}

	return &m
}

func TestAHardModelStopsAtItsTicksAndOnCancel(t *testing.T) {
	m := marketSplit()

	// The second session has the first one's memory.
	first := solveAll(t, m, Options{Ticks: 5000})[0]
	again := solveAll(t, m, Options{Ticks: 5000})[0]
	if first.Ticks < 5000 || !reflect.DeepEqual(first, again) {
		t.Errorf("two solves differ:\n%+v\n%+v", first, again)
	}

	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()

	session := NewSession(ctx)
	defer session.Close()

	if _, err := session.Solve(m, Options{Ticks: 1e12}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a cancelled solve returned %v", err)
	}
}
