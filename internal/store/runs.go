package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// input is the stored form of what a run asked for.
type input struct {
	Options  run.Options `json:"options"`
	Warnings []string    `json:"warnings,omitempty"`
}

// AddRuns stores runs, queued or ended, and sets their IDs. It stores all or none.
func (s *Store) AddRuns(ctx context.Context, runs ...*run.Run) error {
	return s.change(ctx, func(tx *sql.Tx) error {
		for _, r := range runs {
			if err := addRun(ctx, tx, r); err != nil {
				return err
			}
		}
		return nil
	})
}

func addRun(ctx context.Context, tx *sql.Tx, r *run.Run) error {
	snapshot, err := addSnapshot(ctx, tx, r.Case)
	if err != nil {
		return err
	}
	costUnit, emissionUnit := run.Units(r.Case)
	err = tx.QueryRowContext(ctx, `
		INSERT INTO runs (status, created_at, snapshot_id, case_name, solver, demand_mw, hours, cost_unit, emission_unit)
		VALUES ('queued', ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
		asTime{&r.Created}, snapshot, r.Case.Name, r.Solver, slices.Max(r.Case.Demand.Hours()), len(r.Case.Demand.Hourly), costUnit, emissionUnit,
	).Scan(&r.ID)
	if err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO run_bodies (run_id, input) VALUES (?, ?)`, r.ID, inJSON(&input{r.Options, r.Warnings}))
	if err == nil && r.Status.Ended() {
		_, err = finish(ctx, tx, r.ID, &r.Outcome)
	}
	return err
}

func addSnapshot(ctx context.Context, tx *sql.Tx, c *dispatch.Case) (id int64, err error) {
	body, err := json.Marshal(c)
	if err != nil {
		return 0, err
	}
	sum := sha256.Sum256(body)
	if _, err := tx.ExecContext(ctx, `INSERT OR IGNORE INTO snapshots (sha256, body) VALUES (?, ?)`, sum[:], string(body)); err != nil {
		return 0, err
	}
	err = tx.QueryRowContext(ctx, `SELECT id FROM snapshots WHERE sha256 = ?`, sum[:]).Scan(&id)
	return id, err
}

// Run returns a whole run.
func (s *Store) Run(ctx context.Context, id int64) (*run.Run, error) {
	r := &run.Run{Format: run.Format, ID: id, Outcome: run.Outcome{Front: pareto.Front{Points: []pareto.Point{}}}}
	var in input
	err := s.read.QueryRowContext(ctx, `
		SELECT b.input, b.outcome, r.status, r.created_at, c.body
		FROM runs r JOIN run_bodies b ON b.run_id = r.id JOIN snapshots c ON c.id = r.snapshot_id
		WHERE r.id = ?`, id,
	).Scan(inJSON(&in), inJSON(&r.Outcome), &r.Status, asTime{&r.Created}, inJSON(&r.Case))
	if err != nil {
		return nil, missing(err, fmt.Sprintf("run %d", id))
	}
	r.Options, r.Warnings, r.Solver, r.Seed = in.Options, in.Warnings, in.Options.Solver, in.Options.Seed
	return r, nil
}
