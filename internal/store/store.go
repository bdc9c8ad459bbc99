// Package store keeps runs and everything around them in one SQLite file.
package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// Store is an open database. It is safe for concurrent use, and several
// processes may open the same file.
type Store struct {
	path  string
	read  *sql.DB
	write *sql.DB // one connection, since SQLite has one writer
}

// Open opens the database at path, and creates or migrates it as needed.
func Open(ctx context.Context, path string) (*Store, error) {
	if err := checkNotFolder(path); err != nil {
		return nil, err
	}

	s, err := open(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("database %s: %w", path, err)
	}

	return s, nil
}

func open(ctx context.Context, path string) (*Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}

	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return nil, err
	}

	if err := inspect(ctx, path); err != nil {
		return nil, err
	}

	const (
		reading = "_pragma=query_only(1)"
		writing = "_pragma=journal_mode(wal)&_pragma=synchronous(full)&_pragma=foreign_keys(1)&_txlock=immediate"
	)

	s := &Store{path: path, read: connect(path, reading, 4), write: connect(path, writing, 1)}

	if err := s.migrate(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}

	return s, nil
}

// Empty returns a store that holds nothing and has no file, to stand in for a database that does not exist.
func Empty(ctx context.Context) (*Store, error) {
	// What is in memory belongs to one connection, which therefore both reads and writes.
	db := connect("empty", "mode=memory", 1)
	s := &Store{read: db, write: db}

	if err := s.migrate(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}

	return s, nil
}

func connect(path, settings string, connections int) *sql.DB {
	address := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: "_pragma=busy_timeout(30000)&" + settings,
	}

	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		panic(err) // Open only looks the driver up
	}

	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)

	return db
}

// Path returns the database's file.
func (s *Store) Path() string { return s.path }

// Close closes the database.
func (s *Store) Close() error { return errors.Join(s.read.Close(), s.write.Close()) }

// change runs work in one write transaction.
func (s *Store) change(ctx context.Context, work func(*sql.Tx) error) (err error) {
	defer func() { err = explainWrite(err) }()

	tx, err := s.write.BeginTx(ctx, nil)
	if err != nil {
		return err
	}

	if err := work(tx); err != nil {
		_ = tx.Rollback() // work's error is the one that matters
		return err
	}

	return tx.Commit()
}

// collect runs a query and scans each row.
func collect[T any](
	ctx context.Context, db *sql.DB, scan func(*sql.Rows, *T) error, query string, args ...any,
) ([]T, error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()

	items := []T{}
	for rows.Next() {
		var item T
		if err := scan(rows, &item); err != nil {
			return nil, err
		}

		items = append(items, item)
	}

	return items, rows.Err()
}

// missing turns "no rows" into an error that says what was not found.
func missing(err error, what string) error {
	if errors.Is(err, sql.ErrNoRows) {
		return fmt.Errorf("%s was %w", what, ErrNotFound)
	}

	return err
}

// first returns the one item that a query should have found.
func first[T any](found []T, err error, what string) (item T, _ error) {
	if err != nil || len(found) == 0 {
		return item, missing(cmp.Or(err, sql.ErrNoRows), what)
	}

	return found[0], nil
}

// update runs one statement that must change a row.
func (s *Store) update(ctx context.Context, what, statement string, args ...any) error {
	return s.change(ctx, func(tx *sql.Tx) error { return changeOne(ctx, tx, what, statement, args...) })
}

// updateAny runs one statement that need not change a row.
func (s *Store) updateAny(ctx context.Context, statement string, args ...any) error {
	return s.change(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, statement, args...)
		return err
	})
}

func changeOne(ctx context.Context, tx *sql.Tx, what, statement string, args ...any) error {
	result, err := tx.ExecContext(ctx, statement, args...)
	if err != nil {
		return err
	}

	if changed, err := result.RowsAffected(); changed == 0 {
		return missing(cmp.Or(err, sql.ErrNoRows), what)
	}

	return nil
}
