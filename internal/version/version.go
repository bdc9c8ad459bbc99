// Package version names this build.
package version

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"runtime"
	"runtime/debug"
)

const release = "1.1.0"

// setting returns what the build recorded under a key, or "".
func setting(key string) string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}

	for _, s := range info.Settings {
		if s.Key == key {
			return s.Value
		}
	}

	return ""
}

// commit is empty after go run, and after a build outside a git checkout.
func commit() string {
	const shown = 12

	revision := setting("vcs.revision")

	return revision[:min(shown, len(revision))]
}

// String returns the release, and the commit if the build recorded one.
func String() string {
	if commit() == "" {
		return release
	}

	return release + "+" + commit()
}

// IsOfACommit reports whether the source was that of the commit in [String], with nothing changed.
func IsOfACommit() bool { return commit() != "" && setting("vcs.modified") == "false" }

// Processor names the instructions that the build uses. From GOAMD64=v3 on, those fuse a multiply and an add.
func Processor() string {
	if level := setting("GOAMD64"); level != "" && level != "v1" {
		return runtime.GOARCH + " " + level
	}

	return runtime.GOARCH
}

// Checksum returns the SHA-256 of the program's file, or "" if that cannot be read.
func Checksum() string {
	path, err := os.Executable()
	if err != nil {
		return ""
	}

	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }() // nothing was written

	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return ""
	}

	return hex.EncodeToString(sum.Sum(nil))
}
