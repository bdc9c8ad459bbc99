package runner_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/pareto"
)

// solveAfter queues two runs in one lane. The first meets an error so many times before it can be solved.
func solveAfter(t *testing.T, errs int, cause error) (first, second *run.Run, tries int) {
	t.Helper()

	q := newQueue(t)
	q.check(q.add(1, 100))
	q.check(q.add(1, 100))

	solve := func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
		if r.ID == 1 && tries < errs {
			tries++
			return run.Outcome{}, cause
		}

		return runner.Here(1)(ctx, r, progress)
	}

	q.serve(func(ctx context.Context) { q.Lane(ctx, nil, store.Any, solve) })

	first = q.ended(1)
	second = q.ended(2)

	return first, second, tries
}

func TestALastingErrorFailsItsRunWithTheCause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		first, second, tries := solveAfter(t, 100, errors.New("NATS has insufficient resources"))

		if first.Status != run.Failed || tries != 5 || !strings.Contains(first.Error.Reason, "insufficient resources") {
			t.Errorf("after %d tries the run is %s (%v)", tries, first.Status, first.Error)
		}

		if second.Status != run.Done {
			t.Errorf("the run behind it is %s", second.Status)
		}
	})
}

func TestAnInterruptionIsNoAttempt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		first, _, tries := solveAfter(t, 20, fmt.Errorf("%w: its worker was stopped", runner.ErrInterrupted))

		if first.Status != run.Done || tries != 20 {
			t.Errorf("after %d interruptions the run is %s (%v)", tries, first.Status, first.Error)
		}
	})
}
