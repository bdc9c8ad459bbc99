package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/wattfront/wattfront/dispatch"
)

// Backup writes a consistent copy of a database to a new file, while others go on using it.
// It neither creates nor migrates the database, so a copy made before an upgrade suits the older release.
func Backup(ctx context.Context, database, to string) error {
	if err := checkNotFolder(database); err != nil {
		return err
	}

	if Missing(database) {
		return dispatch.Invalid("db", "there is no database at %s, so there is nothing to copy", database)
	}

	if _, err := os.Lstat(to); !errors.Is(err, fs.ErrNotExist) {
		return dispatch.Invalid("", "%s already exists or cannot be reached; name a new file", to)
	}

	if err := CheckOutput(database, to); err != nil {
		return err
	}

	database, err := filepath.Abs(database)
	if err != nil {
		return err
	}

	if err := inspect(ctx, database); err != nil {
		return fmt.Errorf("database %s: %w", database, err)
	}

	return vacuumInto(ctx, database, to)
}

// vacuumInto gives the copy its name only when it is whole.
func vacuumInto(ctx context.Context, database, to string) error {
	part, err := os.CreateTemp(filepath.Dir(to), ".wattfront-backup-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(part.Name()) }() // it is gone once it has been renamed

	// A read-only connection could not clear the side files away when it closes.
	source := connect(database, "mode=rw", 1)
	defer func() { _ = source.Close() }() // nothing was written to it

	writing := writeCopy(ctx, source, part)
	closing := part.Close()

	if err := errors.Join(writing, closing); err != nil {
		return fmt.Errorf("writing %s: %w", to, err)
	}

	return os.Rename(part.Name(), to)
}

func writeCopy(ctx context.Context, source *sql.DB, to *os.File) error {
	if _, err := source.ExecContext(ctx, `VACUUM INTO ?`, to.Name()); err != nil {
		return err
	}

	return to.Sync()
}
