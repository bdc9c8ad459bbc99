package runner_test

import (
	"context"
	"database/sql"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/metrics"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/runner"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/pareto"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

type queue struct {
	t *testing.T
	*store.Store
	*runner.Runner
}

func (q queue) check(err error) {
	q.t.Helper()
	if err != nil {
		q.t.Fatal(err)
	}
}

func newQueue(t *testing.T) queue {
	s, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"))
	q := queue{t, s, runner.New(s, metrics.New())}
	q.check(err)
	t.Cleanup(func() { q.check(s.Close()) })
	return q
}

func (q queue) serve(lanes func(context.Context)) {
	stopped := make(chan error)
	go func() { stopped <- q.Serve(q.t.Context(), lanes) }()
	q.t.Cleanup(func() { q.check(<-stopped) })
}

func (q queue) add(count, evaluations int) error {
	req := run.NewRequest()
	req.Objective = run.Cost
	req.Evaluations = evaluations
	r, err := run.New(req, fleettest.Builtin(q.t, "eed-6"))
	q.check(err)
	defer q.Wake()

	return q.AddRuns(q.t.Context(), slices.Repeat([]*run.Run{r}, count)...)
}

// lengthenBatch gives the only batch in the queue so many turns. One statement is far quicker than adding each run.
func (q queue) lengthenBatch(turns int) {
	db, err := sql.Open("sqlite", q.Path())
	q.check(err)

	const copied = "status, created_at, snapshot_id, case_name, solver, demand_mw, hours, cost_unit, emission_unit"

	_, err = db.ExecContext(q.t.Context(), `
		WITH RECURSIVE later (k) AS (SELECT max(turn) + 1 FROM runs UNION ALL SELECT k + 1 FROM later WHERE k < ?)
		INSERT INTO runs (turn, `+copied+`) SELECT k, `+copied+` FROM later, runs WHERE id = 1 ORDER BY k`, turns)
	q.check(errors.Join(err, db.Close()))
}

func (q queue) ended(id int64) *run.Run {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		r, err := q.Run(q.t.Context(), id)
		q.check(err)

		if r.Status.Ended() {
			return r
		}
	}

	q.t.Fatalf("run %d does not end", id)

	return nil
}

func TestAPanicFailsOneRunAndAnErrorQueuesItAgain(t *testing.T) {
	q := newQueue(t)
	tries := 0
	q.check(q.add(2, 100))

	faulty := func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
		tries++

		switch tries {
		case 1:
			panic("boom")
		case 2:
			return run.Outcome{}, errors.New("lost")
		}

		return runner.Here(1)(ctx, r, progress)
	}

	q.serve(func(ctx context.Context) { q.Lane(ctx, nil, store.Any, faulty) })

	first := q.ended(1)
	second := q.ended(2)

	if first.Status != run.Failed || !strings.Contains(first.Error.Reason, "boom") || second.Status != run.Done {
		t.Errorf("the runs are %s and %s", first.Status, second.Status)
	}
}

func TestAQuickRunPassesALongBatch(t *testing.T) {
	q := newQueue(t)
	q.serve(q.LocalLanes)
	q.check(q.add(300, 1e12))
	q.check(q.add(1, 100))

	if r := q.ended(301); r.Status != run.Done {
		t.Errorf("the quick run is %s", r.Status)
	}

	q.check(q.Cancel(t.Context(), 1))

	if q.ended(1).Status != run.Cancelled {
		t.Error("the long run was not cancelled")
	}
}

func TestAPageDoesNotWaitForASlowCancel(t *testing.T) {
	q := newQueue(t)
	started := make(chan struct{})
	mayEnd := make(chan struct{})

	q.check(q.add(1, 100))
	slow := func(ctx context.Context, r *run.Run, progress func(pareto.Progress)) (run.Outcome, error) {
		close(started)
		<-mayEnd

		return runner.Here(1)(ctx, r, progress)
	}
	q.serve(func(ctx context.Context) { q.Lane(ctx, nil, store.Any, slow) })

	<-started
	q.check(q.CancelWithin(t.Context(), 1, time.Millisecond))
	close(mayEnd)

	if r := q.ended(1); r.Status != run.Cancelled {
		t.Errorf("the run is %s", r.Status)
	}
}

func TestBatchesTakeTurnsAndTheQueueIsBounded(t *testing.T) {
	q := newQueue(t)
	q.check(q.add(3, 100))
	q.lengthenBatch(4998)
	q.check(q.add(2, 100))

	for _, want := range []int64{1, 4999, 2, 5000, 3} {
		if id, err := q.Claim(t.Context(), store.Batches); id != want {
			t.Errorf("claimed %d, %v; want %d", id, err, want)
		}
	}

	if err := q.add(2, 100); !errors.Is(err, store.ErrQueueFull) || !strings.Contains(err.Error(), "5000") {
		t.Errorf("a full queue gave %v", err)
	}

	q.check(q.add(1, 100))

	if count, _ := q.Unfinished(t.Context()); count != 5001 {
		t.Errorf("%d runs are unfinished", count)
	}
}
