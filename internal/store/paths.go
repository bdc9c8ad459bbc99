package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
)

// fileSuffixes turn a database's path into that of each of its files: itself, and those that are kept beside it.
var fileSuffixes = []string{"", "-wal", "-shm", "-journal", lockSuffix}

// Missing reports whether opening a path would create a database there.
func Missing(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}

	return info.Mode().IsRegular() && info.Size() == 0
}

// checkNotFolder refuses a folder, of which SQLite would say only "disk I/O error".
func checkNotFolder(path string) error {
	info, err := os.Stat(path)
	isFolder := err == nil && info.IsDir()
	endsAsFolder := path != "" && os.IsPathSeparator(path[len(path)-1])

	if !isFolder && !endsAsFolder {
		return nil
	}

	return dispatch.Invalid("db", "%s is a folder; name a file, such as %s", path, filepath.Join(path, "wattfront.db"))
}

// CheckOutput returns an input error if writing to a path would replace the database,
// any other SQLite database, or a side file of one. Neither path need exist.
func CheckOutput(database, output string) error {
	database = followLinks(database)
	target := followLinks(output)

	for _, suffix := range fileSuffixes {
		if sameFile(target, database+suffix) {
			return dispatch.Invalid("output", "%s is one of the database's own files; name a new file", output)
		}
	}

	for _, suffix := range fileSuffixes {
		if other, ok := strings.CutSuffix(target, suffix); ok && isDatabase(other) {
			return dispatch.Invalid("output", "%s is one of the files of a database; name a new file", output)
		}
	}

	return nil
}

// followLinks returns the file that writing to a path would write, whether or not that file exists.
func followLinks(path string) string {
	const mostLinks = 40 // Linux gives up there too

	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}

		if !filepath.IsAbs(target) {
			// Join would take ".." by its spelling, which is wrong in a folder that is itself a link.
			folder, _ := filepath.Split(path)
			target = folder + target
		}

		path = target
	}

	return path
}

// sameFile reports whether two paths name one file, or would if it were created.
func sameFile(a, b string) bool {
	folderA, nameA := filepath.Split(a)
	folderB, nameB := filepath.Split(b)

	// Windows and macOS usually ignore case.
	return bothExistAsOne(a, b) || strings.EqualFold(nameA, nameB) && bothExistAsOne(folderA+".", folderB+".")
}

func bothExistAsOne(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)

	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// isDatabase reports whether a file begins as SQLite's do.
func isDatabase(path string) bool {
	const header = "SQLite format 3\x00"

	// Opening a pipe would wait for a writer.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}

	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // it was only read

	start := make([]byte, len(header))
	_, err = io.ReadFull(file, start)

	return err == nil && string(start) == header
}
