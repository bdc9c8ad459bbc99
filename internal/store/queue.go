package store

import (
	"context"
	"database/sql"
	"errors"

	"github.com/wattfront/wattfront/internal/run"
)

// Claim marks the next queued run as running and returns its ID, or 0 if none waits.
func (s *Store) Claim(ctx context.Context) (id int64, err error) {
	err = s.change(ctx, func(tx *sql.Tx) error {
		return tx.QueryRowContext(ctx, `
			UPDATE runs SET status = 'running'
			WHERE id = (SELECT id FROM runs WHERE status = 'queued' ORDER BY id LIMIT 1) RETURNING id`).Scan(&id)
	})
	if errors.Is(err, sql.ErrNoRows) {
		return 0, nil
	}
	return id, err
}

// Requeue returns to the queue the runs that a stopped server left running.
func (s *Store) Requeue(ctx context.Context) error {
	return s.change(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `UPDATE runs SET status = 'queued' WHERE status = 'running'`)
		return err
	})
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

func finish(ctx context.Context, tx *sql.Tx, id int64, out *run.Outcome) (bool, error) {
	var cost, emission *float64
	if len(out.Points) > 0 {
		cost, emission = &out.Points[out.Compromise].Cost, &out.Points[out.Compromise].Emission
	}
	result, err := tx.ExecContext(ctx, `
		UPDATE runs SET status = ?, points = ?, seconds = ?, cost = ?, emission = iif(emission_unit = '', NULL, ?), gap = ?
		WHERE id = ? AND status IN ('queued', 'running')`,
		out.Status, len(out.Points), out.Seconds, cost, emission, out.WorstGap(), id)
	if err != nil {
		return false, err
	}
	if changed, err := result.RowsAffected(); changed == 0 {
		return false, err
	}
	_, err = tx.ExecContext(ctx, `UPDATE run_bodies SET outcome = ? WHERE run_id = ?`, inJSON(out), id)
	return true, err
}
