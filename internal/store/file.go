package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/pressly/goose/v3"

	"github.com/wattfront/wattfront/migrations"
)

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

	version, isOurs, err := formatOf(ctx, db)

	switch {
	case err != nil:
		return err
	case version > known:
		return fmt.Errorf("it was made by a newer Wattfront (format %d; this one knows up to %d) "+
			"and is left untouched; upgrade Wattfront to open it", version, known)
	case !isOurs:
		return errors.New("it is not a Wattfront database, and is left untouched")
	}

	return nil
}

// formatOf returns a database's last migration. One with no tables counts as ours.
func formatOf(ctx context.Context, db *sql.DB) (version int64, isOurs bool, err error) {
	const countTables = `SELECT count(*), count(*) FILTER (WHERE name = 'goose_db_version') FROM sqlite_schema`

	var all, ours int

	if err := db.QueryRowContext(ctx, countTables).Scan(&all, &ours); err != nil {
		return 0, false, err
	}

	if ours == 0 {
		return 0, all == 0, nil
	}

	err = db.QueryRowContext(ctx, `SELECT coalesce(max(version_id), 0) FROM goose_db_version`).Scan(&version)

	return version, true, err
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
		_, err := provider.Up(ctx)
		if err == nil || try == 8 || ctx.Err() != nil {
			return explainWrite(err)
		}

		time.Sleep(time.Duration(try) * 20 * time.Millisecond)
	}
}
