package pareto

import (
	"math"
	"testing"
	"time"

	"github.com/wattfront/wattfront/solvers"
)

func TestTheTimeLeftFollowsTheSolvesSoFar(t *testing.T) {
	m := newMeter(nil, solvers.Pacing{DraftShare: 0.25, ThoroughShare: 4})
	m.expect(8, draftSolve)
	m.expect(6, weightSolve)
	m.expect(2, thoroughSolve)

	// Two run at once.
	var elapsed time.Duration
	finish := func(solves int, kind solveKind, each time.Duration) {
		for range solves {
			m.finish(kind, each)
			elapsed += each / 2
		}
	}

	expect := func(why string, want float64) {
		t.Helper()

		if got := m.secondsLeft(elapsed); math.Abs(got-want) > 1e-9 {
			t.Errorf("%s: %v seconds are left, not %v", why, want, got)
		}
	}

	finish(3, draftSolve, time.Second)
	expect("three solves are too few to go by", 0)

	finish(1, draftSolve, time.Second)
	expect("the pacing gives the others' times", (4*1+6*4+2*16)/2)

	finish(4, draftSolve, time.Second)
	finish(4, weightSolve, 10*time.Second)
	expect("a kind's own times replace that", (2*10+2*16)/2)

	finish(5, weightSolve, 10*time.Second)
	finish(2, thoroughSolve, time.Second)
	expect("a sweep that overruns still has a solve to go", 4.0/2)
}
