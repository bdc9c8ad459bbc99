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
	"github.com/wattfront/wattfront/internal/whatif"
	"github.com/wattfront/wattfront/pareto"
)

// input is the stored form of what a run asked for.
type input struct {
	Options  run.Options     `json:"options"`
	Changes  []whatif.Change `json:"changes,omitempty"`
	Warnings []string        `json:"warnings,omitempty"`
	// Baseline is given to an answer by the run that it answers.
	Baseline *pareto.Point `json:"baseline,omitempty"`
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

	in := input{Options: r.Options, Changes: r.Changes, Warnings: r.Warnings}
	labels := r.Labels

	var answerCap *float64

	if r.AnswerTo != 0 {
		in.Baseline = r.Baseline
		labels = run.Labels{}
		answerCap = r.Options.MaxEmission
	}

	session, err := joinSession(ctx, tx, labels.Session)
	if err != nil {
		return err
	}

	costUnit, emissionUnit := run.Units(r.Case)

	err = tx.QueryRowContext(ctx, `
		INSERT INTO runs (
			status, created_at, snapshot_id, base_snapshot_id, session_id, name, notes, decision,
			changes, question, imported, study_id, answer_to, answer_cap, turn,
			case_name, solver, as_published, demand_mw, hours, cost_unit, emission_unit)
		VALUES ('queued', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0), nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?)
		RETURNING id`,
		asTime{&r.Created}, snapshot, base, session, labels.Name, labels.Notes, inJSON(r.Decision),
		r.WhatIf(), r.Question(), r.Imported, r.Study, r.AnswerTo, answerCap, turn,
		r.Case.Name, r.Solver, r.Options.AsPublished, slices.Max(r.Case.Demand.Hours()), len(r.Case.Demand.Hourly),
		costUnit, emissionUnit,
	).Scan(&r.ID)
	if err != nil {
		return err
	}

	_, err = tx.ExecContext(ctx, `INSERT INTO run_bodies (run_id, input) VALUES (?, ?)`, r.ID, inJSON(&in))
	if err != nil {
		return err
	}

	if r.Status.Ended() {
		if _, err := finish(ctx, tx, r.ID, &r.Outcome); err != nil {
			return err
		}
	}

	if r.DecidedAnswer == nil {
		return nil
	}

	r.DecidedAnswer.AnswerTo = r.ID

	return addRun(ctx, tx, r.DecidedAnswer, turn, known)
}

// snapshots remembers the cases that one transaction has stored, since a batch shares a few.
type snapshots map[*dispatch.Case]*int64

func (known snapshots) add(ctx context.Context, tx *sql.Tx, c *dispatch.Case) (id *int64, err error) {
	const insertSnapshot = `INSERT OR IGNORE INTO snapshots (sha256, body) VALUES (?, ?)`

	if c == nil || known[c] != nil {
		return known[c], nil
	}

	body, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}

	sum := sha256.Sum256(body)
	if _, err := tx.ExecContext(ctx, insertSnapshot, sum[:], string(body)); err != nil {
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
		SELECT b.input, b.outcome, r.status, r.created_at, r.imported,
			coalesce(r.study_id, 0), coalesce(r.answer_to, 0), c.body, base.body
		FROM runs r JOIN run_bodies b ON b.run_id = r.id JOIN snapshots c ON c.id = r.snapshot_id
			LEFT JOIN snapshots base ON base.id = r.base_snapshot_id
		WHERE r.id = ?`, id,
	).Scan(inJSON(&in), inJSON(&r.Outcome), &r.Status, asTime{&r.Created}, &r.Imported,
		&r.Study, &r.AnswerTo, inJSON(&r.Case), inJSON(&r.Base))
	if err != nil {
		return nil, missing(err, runName(id))
	}

	r.Options = in.Options
	r.Solver = in.Options.Solver
	r.Seed = in.Options.Seed
	r.Changes = in.Changes
	r.Warnings = in.Warnings

	if !r.Status.Ended() {
		r.Baseline = in.Baseline
	}

	r.SettleBaseline()

	return r, s.Relabel(ctx, r)
}

// Relabel reads again all that can change on a run that has ended: its labels, its decision and whether it is deleted.
func (s *Store) Relabel(ctx context.Context, r *run.Run) error {
	r.Decision = nil

	err := s.read.QueryRowContext(ctx, `
		SELECT owner.name, owner.notes, coalesce(s.name, ''), coalesce(s.id, 0), r.decision, owner.deleted
		FROM runs r JOIN runs owner ON owner.id = coalesce(r.answer_to, r.id)
			LEFT JOIN sessions s ON s.id = owner.session_id
		WHERE r.id = ?`, r.ID,
	).Scan(&r.Name, &r.Notes, &r.Session, &r.SessionID, inJSON(&r.Decision), &r.Deleted)
	if err != nil {
		return missing(err, runName(r.ID))
	}

	return s.loadDecidedAnswer(ctx, r)
}

// ownerOf is the ID of the run ?1, or if that is an answer, of the run that it answers.
const ownerOf = `(SELECT coalesce(answer_to, id) FROM runs WHERE id = ?1)`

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

		return changeOne(ctx, tx, runName(id),
			`UPDATE runs SET name = ?, notes = ?, session_id = ? WHERE id = ?`,
			labels.Name, labels.Notes, session, id)
	})
}

// SetDecision records a run's decision; nil withdraws it. A run and the answers to it have one between them.
func (s *Store) SetDecision(ctx context.Context, id int64, d *run.Decision) error {
	return s.update(ctx, runName(id),
		`UPDATE runs SET decision = iif(id = ?1, ?2, NULL) WHERE id = `+ownerOf+` OR answer_to = `+ownerOf,
		id, inJSON(d))
}

// SetDeleted hides a run from lists, or restores it.
func (s *Store) SetDeleted(ctx context.Context, id int64, deleted bool) error {
	return s.update(ctx, runName(id), `UPDATE runs SET deleted = ? WHERE id = ?`, deleted, id)
}
