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
	Options  run.Options  `json:"options"`
	Changes  []run.Change `json:"changes,omitempty"`
	Warnings []string     `json:"warnings,omitempty"`
}

// AddRuns stores runs, queued or ended, and sets their IDs. It stores all or none.
func (s *Store) AddRuns(ctx context.Context, runs ...*run.Run) error {
	return s.change(ctx, func(tx *sql.Tx) error { return addRuns(ctx, tx, runs) })
}

func addRuns(ctx context.Context, tx *sql.Tx, runs []*run.Run) error {
	known := snapshots{}
	for k, r := range runs {
		turn := k + 1
		if len(runs) == 1 {
			turn = 0
		}
		if err := addRun(ctx, tx, r, turn, known); err != nil {
			return err
		}
	}
	if len(runs) == 0 || runs[0].Status.Ended() {
		return nil
	}
	return checkRoom(ctx, tx, len(runs) > 1)
}

func addRun(ctx context.Context, tx *sql.Tx, r *run.Run, turn int, known snapshots) error {
	snapshot, err := known.add(ctx, tx, r.Case)
	if err != nil {
		return err
	}
	base, err := known.add(ctx, tx, r.Base)
	if err != nil {
		return err
	}
	session, err := joinSession(ctx, tx, r.Session)
	if err != nil {
		return err
	}
	costUnit, emissionUnit := run.Units(r.Case)
	err = tx.QueryRowContext(ctx, `
		INSERT INTO runs (status, created_at, snapshot_id, base_snapshot_id, session_id, name, notes, decision, changes, imported, study_id,
			case_name, solver, demand_mw, hours, cost_unit, emission_unit, turn, as_published)
		VALUES ('queued', ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
		asTime{&r.Created}, snapshot, base, session, r.Name, r.Notes, inJSON(r.Decision), run.DescribeChanges(r.Changes), r.Imported, r.Study,
		r.Case.Name, r.Solver, slices.Max(r.Case.Demand.Hours()), len(r.Case.Demand.Hourly), costUnit, emissionUnit, turn,
		r.Options.AsPublished,
	).Scan(&r.ID)
	if err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO run_bodies (run_id, input) VALUES (?, ?)`, r.ID, inJSON(&input{r.Options, r.Changes, r.Warnings}))
	if err == nil && r.Status.Ended() {
		_, err = finish(ctx, tx, r.ID, &r.Outcome)
	}
	return err
}

// snapshots remembers the cases that one transaction has stored, since a batch shares a few.
type snapshots map[*dispatch.Case]*int64

func (known snapshots) add(ctx context.Context, tx *sql.Tx, c *dispatch.Case) (id *int64, err error) {
	if c == nil || known[c] != nil {
		return known[c], nil
	}
	body, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(body)
	if _, err := tx.ExecContext(ctx, `INSERT OR IGNORE INTO snapshots (sha256, body) VALUES (?, ?)`, sum[:], string(body)); err != nil {
		return nil, err
	}
	err = tx.QueryRowContext(ctx, `SELECT id FROM snapshots WHERE sha256 = ?`, sum[:]).Scan(&id)
	known[c] = id
	return id, err
}

// Run returns a whole run.
func (s *Store) Run(ctx context.Context, id int64) (*run.Run, error) {
	r := &run.Run{Format: run.Format, ID: id, Outcome: run.Outcome{Front: pareto.Front{Points: []pareto.Point{}}}}
	var in input
	err := s.read.QueryRowContext(ctx, `
		SELECT b.input, b.outcome, r.status, r.created_at, r.name, r.notes, coalesce(s.name, ''), coalesce(s.id, 0), r.decision, r.imported, r.deleted, coalesce(r.study_id, 0), c.body, base.body
		FROM runs r JOIN run_bodies b ON b.run_id = r.id JOIN snapshots c ON c.id = r.snapshot_id
			LEFT JOIN snapshots base ON base.id = r.base_snapshot_id LEFT JOIN sessions s ON s.id = r.session_id
		WHERE r.id = ?`, id,
	).Scan(inJSON(&in), inJSON(&r.Outcome), &r.Status, asTime{&r.Created}, &r.Name, &r.Notes, &r.Session, &r.SessionID, inJSON(&r.Decision),
		&r.Imported, &r.Deleted, &r.Study, inJSON(&r.Case), inJSON(&r.Base))
	if err != nil {
		return nil, missing(err, runName(id))
	}
	r.Options, r.Changes, r.Warnings, r.Solver, r.Seed = in.Options, in.Changes, in.Warnings, in.Options.Solver, in.Options.Seed
	return r, nil
}

// Relabel reads again all that can change on a run that has ended: its labels, its decision and whether it is deleted.
func (s *Store) Relabel(ctx context.Context, r *run.Run) error {
	r.Decision = nil

	err := s.read.QueryRowContext(ctx, `
		SELECT r.name, r.notes, coalesce(s.name, ''), coalesce(s.id, 0), r.decision, r.deleted
		FROM runs r LEFT JOIN sessions s ON s.id = r.session_id
		WHERE r.id = ?`, r.ID,
	).Scan(&r.Name, &r.Notes, &r.Session, &r.SessionID, inJSON(&r.Decision), &r.Deleted)

	return missing(err, runName(r.ID))
}

func runName(id int64) string { return fmt.Sprintf("run %d", id) }

// Label renames, annotates and moves a run.
func (s *Store) Label(ctx context.Context, id int64, labels run.Labels) error {
	if err := labels.Tidy(); err != nil {
		return err
	}
	return s.change(ctx, func(tx *sql.Tx) error {
		session, err := joinSession(ctx, tx, labels.Session)
		if err != nil {
			return err
		}
		return changeOne(ctx, tx, runName(id), `UPDATE runs SET name = ?, notes = ?, session_id = ? WHERE id = ?`, labels.Name, labels.Notes, session, id)
	})
}

// SetDecision records a run's decision; nil withdraws it.
func (s *Store) SetDecision(ctx context.Context, id int64, d *run.Decision) error {
	return s.update(ctx, runName(id), `UPDATE runs SET decision = ? WHERE id = ?`, inJSON(d), id)
}

// SetDeleted hides a run from lists, or restores it.
func (s *Store) SetDeleted(ctx context.Context, id int64, deleted bool) error {
	return s.update(ctx, runName(id), `UPDATE runs SET deleted = ? WHERE id = ?`, deleted, id)
}
