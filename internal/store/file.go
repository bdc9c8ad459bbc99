package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/pressly/goose/v3"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/wattfront/wattfront/migrations"
)

// ErrDiskFull is wrapped by the error for a change that could not be written.
var ErrDiskFull = errors.New("the database's disk is full or cannot be written to; nothing that was saved is harmed, so free some space and try again")

func explainWrite(err error) error {
	if fault, ok := errors.AsType[*sqlite.Error](err); ok && (fault.Code()&0xff == sqlite3.SQLITE_FULL || fault.Code()&0xff == sqlite3.SQLITE_IOERR) {
		return fmt.Errorf("%w (%w)", ErrDiskFull, err)
	}
	return err
}

// inspect refuses, without writing to it, a file that a newer version or another program made.
func inspect(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err != nil || info.Size() == 0 {
		return nil // opening it says what is wrong, if anything is
	}

	db := connect(path, "mode=ro", 1)
	defer func() { _ = db.Close() }() // nothing was written

	provider, err := migrator(db)
	if err != nil {
		return err
	}

	sources := provider.ListSources()
	known := sources[len(sources)-1].Version

	var tables, ours, version int64
	err = db.QueryRowContext(ctx, `SELECT count(*), count(*) FILTER (WHERE name = 'goose_db_version') FROM sqlite_schema`).Scan(&tables, &ours)
	if err == nil && ours > 0 {
		err = db.QueryRowContext(ctx, `SELECT coalesce(max(version_id), 0) FROM goose_db_version`).Scan(&version)
	}
	switch {
	case err != nil:
		return err
	case version > known:
		return fmt.Errorf("it was made by a newer Wattfront (format %d; this one knows up to %d) and is left untouched; upgrade Wattfront to open it", version, known)
	case tables > 0 && ours == 0:
		return errors.New("it is not a Wattfront database, and is left untouched")
	}
	return nil
}

func migrator(db *sql.DB) (*goose.Provider, error) {
	return goose.NewProvider(goose.DialectSQLite3, db, migrations.Files)
}

func (s *Store) migrate(ctx context.Context) error {
	provider, err := migrator(s.write)
	if err != nil {
		return err
	}

	// Another process may be making the same change. Each is one transaction, so the loser only has to look again.
	for try := 1; ; try++ {
		if _, err = provider.Up(ctx); err == nil || try == 8 || ctx.Err() != nil {
			return explainWrite(err)
		}
		time.Sleep(time.Duration(try) * 20 * time.Millisecond)
	}
}
