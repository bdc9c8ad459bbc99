package store

import (
	"fmt"
	"log/slog"
	"os"
	"strings"

	"github.com/gofrs/flock"
)

// lockSuffix turns a database's path into that of the file that its server locks.
const lockSuffix = "-server"

// ServerLock keeps other servers off a database. The system lifts it when its process ends, however that ends.
type ServerLock struct{ file *flock.Flock }

// LockForServing fails if another server has the database. Each would take the other's runs for interrupted ones.
func (s *Store) LockForServing() (*ServerLock, error) {
	lock := &ServerLock{flock.New(followLinks(s.path) + lockSuffix)}

	isLocked, err := lock.file.TryLock()
	if err != nil {
		slog.Warn("the database cannot be locked, so start no other server on it", "error", err)
		return lock, nil
	}

	if !isLocked {
		return nil, fmt.Errorf("another Wattfront already serves %s%s; use that one, stop it, "+
			"or name another database with --db", s.path, lock.holder())
	}

	lock.Announce("")

	return lock, nil
}

// Announce leaves the server's address for a second server to name.
func (l *ServerLock) Announce(url string) {
	_ = os.WriteFile(l.file.Path(), []byte(url), 0o600) // a courtesy, which Windows refuses on a locked file
}

func (l *ServerLock) holder() string {
	url, err := os.ReadFile(l.file.Path())
	if err != nil || !strings.HasPrefix(string(url), "http://") {
		return ""
	}

	return " at " + string(url)
}

// Release lifts the lock. Its file stays, since another process may be about to lock that.
func (l *ServerLock) Release() error { return l.file.Close() }
