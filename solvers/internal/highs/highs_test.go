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
)

func TestTheModuleIsTheOneWhoseNamesWeUse(t *testing.T) {
	if got := fmt.Sprintf("%x", sha256.Sum256(wasm)); got != "528be4365bea1d4188988646b244263f50320df55782e14d6af5bce7cd45c840" {
		t.Errorf("highs.wasm has hash %s; read its export and import names from its highs.js", got)
	}
}

func TestSolvesAKnapsack(t *testing.T) {
	var m Model
	m.Row(0, 10, Term{5, m.Whole(-10, 0, 1)}, Term{4, m.Whole(-40, 0, 1)}, Term{6, m.Whole(-30, 0, 1)}, Term{3, m.Whole(-50, 0, 1)})
	got, err := m.Solve(t.Context(), Limits{Ticks: 1e6})
	if err != nil || math.Abs(got.Bound+90) > 1e-6 || math.Round(got.Values[1]+got.Values[3]) != 2 {
		t.Errorf("got %+v, %v", got, err)
	}
	m.Row(2, 2, Term{1, 0})
	if got, err = m.Solve(t.Context(), Limits{Ticks: 1e6}); err != nil || !got.Infeasible {
		t.Errorf("an impossible model gave %+v, %v", got, err)
	}
}

func TestAHardModelStopsAtItsTicksAndOnCancel(t *testing.T) {
	var m Model // a market split problem
	for range 50 {
		m.Whole(0, 0, 1)
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range 6 {
		terms := []Term{{1, m.Real(1, 0, 1e4)}, {-1, m.Real(1, 0, 1e4)}}
		for c := range Column(50) {
			terms = append(terms, Term{float64(r.IntN(100)), c})
		}
		m.Row(1237, 1237, terms...)
	}
	first, err := m.Solve(t.Context(), Limits{Ticks: 5000})
	if again, _ := m.Solve(t.Context(), Limits{Ticks: 5000}); err != nil || first.Ticks < 5000 || !reflect.DeepEqual(first, again) {
		t.Errorf("two solves differ: %v\n%+v\n%+v", err, first, again)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := m.Solve(ctx, Limits{Ticks: 1e12}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a cancelled solve returned %v", err)
	}
}
