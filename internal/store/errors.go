package store

import (
	"errors"
	"fmt"
	"slices"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

var (
	// ErrNotFound is wrapped by the error for anything that is not stored.
	ErrNotFound = errors.New("not found")

	// ErrQueueFull is wrapped by the error for runs that the queue has no room for.
	ErrQueueFull = errors.New("the queue is full")

	// ErrDiskFull is wrapped by the error for a change that could not be written.
	ErrDiskFull = errors.New("the database's disk is full or cannot be written to; " +
		"nothing that was saved is harmed, so free some space and try again")

	// ErrDamaged is what [ExplainDamage] wraps.
	ErrDamaged = errors.New("the database's file is damaged, or is no database; to restore a backup, " +
		"stop any server, move the file away with any -wal and -shm files beside it, and copy the backup to its place")
)

// hasCode reports whether SQLite gave one of some primary result codes.
func hasCode(err error, codes ...int) bool {
	const primary = 0xff

	fault, ok := errors.AsType[*sqlite.Error](err)

	return ok && slices.Contains(codes, fault.Code()&primary)
}

func explainWrite(err error) error {
	if hasCode(err, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR) {
		return fmt.Errorf("%w (%w)", ErrDiskFull, err)
	}

	return err
}

// ExplainDamage says what to do about an error that shows a damaged file, and returns any other as it is.
// Any read may be the first to meet a damaged page.
func ExplainDamage(err error) error {
	if hasCode(err, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) {
		return fmt.Errorf("%w: %w", err, ErrDamaged)
	}

	return err
}
