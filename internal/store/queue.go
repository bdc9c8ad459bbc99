package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"

	"github.com/wattfront/wattfront/internal/run"
)

// Kind is the runs that a lane takes, as the least and the greatest turn.
type Kind [2]int64

// The kinds of run. A batch is a study, or the several runs of one request.
var (
	Singles = Kind{0, 0}
	Batches = Kind{1, math.MaxInt64}
	Any     = Kind{0, math.MaxInt64}
)

// How many runs may be waiting or being solved. Batches have their own limit, so they never shut out a single run.
const (
	maxSingles = 200
	maxBatched = 5000
)

const countUnfinished = `SELECT count(*) FROM runs WHERE status IN ('queued', 'running') AND turn BETWEEN ? AND ?`

// checkRoom fails if the runs just added have put the queue past its limit.
func checkRoom(ctx context.Context, tx *sql.Tx, batch bool) error {
	kind := Singles
	most := maxSingles
	what := "single runs"

	if batch {
		kind = Batches
		most = maxBatched
		what = "runs of studies and lists"
	}

	var count int
	if err := tx.QueryRowContext(ctx, countUnfinished, kind[0], kind[1]).Scan(&count); err != nil {
		return err
	}

	if count > most {
		return fmt.Errorf("%w: the limit is %d unfinished %s; wait for some to end, or cancel them",
			ErrQueueFull, most, what)
	}

	return nil
}

// Unfinished counts the runs that are waiting or being solved.
func (s *Store) Unfinished(ctx context.Context) (count int, err error) {
	err = s.read.QueryRowContext(ctx, countUnfinished, Any[0], Any[1]).Scan(&count)

	return count, err
}

// Claim marks the next queued run of a kind as running and returns its ID, or 0 if none waits.
func (s *Store) Claim(ctx context.Context, kind Kind) (int64, error) {
	id, err := s.claim(ctx, kind)
	if errors.Is(err, sql.ErrNoRows) {
		return 0, nil
	}

	return id, err
}

func (s *Store) claim(ctx context.Context, kind Kind) (id int64, err error) {
	const (
		findNext  = `SELECT id FROM runs WHERE status = 'queued' AND turn BETWEEN ? AND ? ORDER BY turn, id LIMIT 1`
		claimNext = `UPDATE runs SET status = 'running' WHERE id = (` + findNext + `) RETURNING id`
	)

	// An idle lane only reads, and so keeps out of writers' way.
	if err := s.read.QueryRowContext(ctx, findNext, kind[0], kind[1]).Scan(&id); err != nil {
		return 0, err
	}

	err = s.change(ctx, func(tx *sql.Tx) error {
		return tx.QueryRowContext(ctx, claimNext, kind[0], kind[1]).Scan(&id)
	})

	return id, err
}

// Status returns how far a run has come.
func (s *Store) Status(ctx context.Context, id int64) (status run.Status, err error) {
	err = s.read.QueryRowContext(ctx, `SELECT status FROM runs WHERE id = ?`, id).Scan(&status)

	return status, missing(err, runName(id))
}

// Release returns a claimed run to the queue, unless it has ended.
func (s *Store) Release(ctx context.Context, id int64) error {
	return s.updateAny(ctx, `UPDATE runs SET status = 'queued' WHERE id = ? AND status = 'running'`, id)
}

// Requeue returns to the queue the runs that a stopped server left running.
func (s *Store) Requeue(ctx context.Context) error {
	return s.updateAny(ctx, `UPDATE runs SET status = 'queued' WHERE status = 'running'`)
}

// Finish saves a run's outcome, unless the run has already ended, and reports
// whether it did. So an outcome that arrives twice is saved once.
func (s *Store) Finish(ctx context.Context, id int64, out *run.Outcome) (saved bool, err error) {
	err = s.change(ctx, func(tx *sql.Tx) error {
		saved, err = finish(ctx, tx, id, out)
		return err
	})

	return saved && err == nil, err
}

const finishRun = `
	UPDATE runs SET status = ?, points = ?, seconds = ?, cost = ?, emission = iif(emission_unit = '', NULL, ?),
		gap = ?, narrow_gap = (? AND emission_unit != '')
	WHERE id = ? AND status IN ('queued', 'running')`

func finish(ctx context.Context, tx *sql.Tx, id int64, out *run.Outcome) (bool, error) {
	var cost, emission *float64

	if len(out.Points) > 0 {
		compromise := &out.Points[out.Compromise]
		cost = &compromise.Cost
		emission = &compromise.Emission
	}

	isGapNarrow := len(out.Points) > 0 && out.Proof == nil

	result, err := tx.ExecContext(ctx, finishRun,
		out.Status, len(out.Points), out.Seconds, cost, emission, out.WorstGap(), isGapNarrow, id)
	if err != nil {
		return false, err
	}

	if changed, err := result.RowsAffected(); changed == 0 {
		return false, err
	}

	_, err = tx.ExecContext(ctx, `UPDATE run_bodies SET outcome = ? WHERE run_id = ?`, inJSON(out), id)

	return true, err
}
