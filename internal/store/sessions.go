package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
)

const selectSessions = `
	SELECT id, name, notes, created_at,
		coalesce((SELECT id FROM runs WHERE id = s.baseline_run AND session_id = s.id AND NOT deleted), 0), target,
		(SELECT count(*) FROM runs WHERE session_id = s.id AND NOT deleted)
	FROM sessions s`

func (s *Store) sessions(ctx context.Context, where string, args ...any) ([]run.Session, error) {
	scan := func(rows *sql.Rows, x *run.Session) error {
		return rows.Scan(&x.ID, &x.Name, &x.Notes, asTime{&x.Created}, &x.BaselineRun, inJSON(&x.Target), &x.RunCount)
	}

	return collect(ctx, s.read, scan, selectSessions+` WHERE `+where+` ORDER BY id DESC`, args...)
}

// Sessions lists the planning sessions, newest first.
func (s *Store) Sessions(ctx context.Context) ([]run.Session, error) { return s.sessions(ctx, "true") }

// SessionNames lists the names of the planning sessions, newest first.
func (s *Store) SessionNames(ctx context.Context) ([]string, error) {
	scan := func(rows *sql.Rows, name *string) error { return rows.Scan(name) }

	return collect(ctx, s.read, scan, `SELECT name FROM sessions ORDER BY id DESC`)
}

// Session returns a planning session by its ID.
func (s *Store) Session(ctx context.Context, id int64) (run.Session, error) {
	found, err := s.sessions(ctx, "id = ?", id)

	return first(found, err, fmt.Sprintf("session %d", id))
}

// SessionNamed returns a planning session by its name.
func (s *Store) SessionNamed(ctx context.Context, name string) (run.Session, error) {
	found, err := s.sessions(ctx, "name = ?", name)

	return first(found, err, fmt.Sprintf("session %q", name))
}

// SaveSession creates a session and sets its ID, or updates the one with its ID.
func (s *Store) SaveSession(ctx context.Context, x *run.Session) error {
	if err := x.Tidy(); err != nil {
		return err
	}

	return s.change(ctx, func(tx *sql.Tx) error {
		const isNameTaken = `SELECT count(*) > 0 FROM sessions WHERE name = ? AND id != ?`

		var taken bool
		if err := tx.QueryRowContext(ctx, isNameTaken, x.Name, x.ID).Scan(&taken); err != nil {
			return err
		}

		if taken {
			return dispatch.Invalid("name", "there is already a session called %q; choose another name", x.Name)
		}

		if x.ID != 0 {
			return changeOne(ctx, tx, fmt.Sprintf("session %d", x.ID),
				`UPDATE sessions SET name = ?, notes = ?, baseline_run = nullif(?, 0), target = ? WHERE id = ?`,
				x.Name, x.Notes, x.BaselineRun, inJSON(&x.Target), x.ID)
		}

		x.Created = time.Now().UTC().Truncate(time.Second)

		return tx.QueryRowContext(ctx,
			`INSERT INTO sessions (name, notes, created_at, target) VALUES (?, ?, ?, ?) RETURNING id`,
			x.Name, x.Notes, asTime{&x.Created}, inJSON(&x.Target)).Scan(&x.ID)
	})
}

// DeleteSession removes a session and its notes. Its runs stay, in no session.
func (s *Store) DeleteSession(ctx context.Context, id int64) error {
	return s.update(ctx, fmt.Sprintf("session %d", id), `DELETE FROM sessions WHERE id = ?`, id)
}

// joinSession returns the ID of the session with that name, which it creates if
// need be. No name gives nil.
func joinSession(ctx context.Context, tx *sql.Tx, name string) (id *int64, err error) {
	const insertIfNew = `
		INSERT INTO sessions (name, created_at)
		SELECT ?1, ?2 WHERE NOT EXISTS (SELECT 1 FROM sessions WHERE name = ?1)`

	if name == "" {
		return nil, nil
	}

	now := time.Now()
	if _, err := tx.ExecContext(ctx, insertIfNew, name, asTime{&now}); err != nil {
		return nil, err
	}

	err = tx.QueryRowContext(ctx, `SELECT id FROM sessions WHERE name = ?`, name).Scan(&id)

	return id, err
}

// addNotes adds a paragraph to a session's notes, unless they hold it.
const addNotes = `
	UPDATE sessions SET notes = trim(notes || char(10, 10) || ?1, char(10))
	WHERE id = ?2 AND instr(notes, ?1) = 0`

// Import stores an exported run or session. Notes are added to those of a session with the same name,
// which keeps its own baseline and target if it has runs.
func (s *Store) Import(ctx context.Context, b *run.Bundle) error {
	return s.change(ctx, func(tx *sql.Tx) error {
		id, err := joinSession(ctx, tx, b.Session.Name)
		if err != nil {
			return err
		}

		if _, err := tx.ExecContext(ctx, addNotes, b.Session.Notes, id); err != nil {
			return err
		}

		baseline := slices.IndexFunc(b.Runs, func(r *run.Run) bool { return r.ID != 0 && r.ID == b.Session.BaselineRun })

		var isEmpty bool

		err = tx.QueryRowContext(ctx, `SELECT count(*) = 0 FROM runs WHERE session_id = ?`, id).Scan(&isEmpty)
		if err != nil {
			return err
		}

		if err := addRuns(ctx, tx, b.Runs); err != nil {
			return err
		}

		// A session that had runs keeps its own baseline and target.
		if !isEmpty {
			return nil
		}

		var baselineRun *int64
		if baseline >= 0 {
			baselineRun = &b.Runs[baseline].ID
		}

		_, err = tx.ExecContext(ctx,
			`UPDATE sessions SET baseline_run = ?, target = coalesce(nullif(?, '{}'), target) WHERE id = ?`,
			baselineRun, inJSON(&b.Session.Target), id)

		return err
	})
}
