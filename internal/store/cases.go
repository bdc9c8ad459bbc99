package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
)

func caseName(name string) string { return fmt.Sprintf("case %q", name) }

// Cases lists the stored cases by name.
func (s *Store) Cases(ctx context.Context) ([]run.CaseSummary, error) {
	scan := func(rows *sql.Rows, c *run.CaseSummary) error { return rows.Scan(inJSON(c)) }

	return collect(ctx, s.read, scan, `SELECT summary FROM cases ORDER BY name COLLATE NOCASE`)
}

// Case returns a stored case.
func (s *Store) Case(ctx context.Context, name string) (c *dispatch.Case, err error) {
	err = s.read.QueryRowContext(ctx, `SELECT body FROM cases WHERE name = ?`, name).Scan(inJSON(&c))

	return c, missing(err, caseName(name))
}

// SaveCase stores a case in place of the one named by replaces, if there is one.
// It refuses to overwrite any other.
func (s *Store) SaveCase(ctx context.Context, c *dispatch.Case, replaces string) error {
	const insertCase = `INSERT OR IGNORE INTO cases (name, summary, body) VALUES (?, ?, ?)`

	return s.change(ctx, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `DELETE FROM cases WHERE name = ?`, replaces); err != nil {
			return err
		}

		summary := run.SummariseCase(c, false)

		err := changeOne(ctx, tx, caseName(c.Name), insertCase, c.Name, inJSON(&summary), inJSON(c))
		if errors.Is(err, ErrNotFound) {
			return dispatch.Invalid("name",
				"there is already a case called %q; choose another name (--name), or replace it (--replace)", c.Name)
		}

		return err
	})
}

// DeleteCase removes a stored case. Its runs keep their snapshots.
func (s *Store) DeleteCase(ctx context.Context, name string) error {
	return s.update(ctx, caseName(name), `DELETE FROM cases WHERE name = ?`, name)
}
