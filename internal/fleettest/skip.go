package fleettest

import (
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"
)

const (
	filesVariable   = "WATTFRONT_TEST_FILES"
	refereeVariable = "WATTFRONT_REFEREE"
)

// InCI reports whether the tests are those of continuous integration.
func InCI() bool { return os.Getenv("CI") == "true" }

// Unavailable ends a test that lacks something from outside. It skips the test, unless this is CI with the public
// files at hand. Every test must run there, so it fails.
func Unavailable(tb testing.TB, why string) {
	tb.Helper()

	if InCI() && os.Getenv(filesVariable) != "" {
		tb.Fatalf("%s; with CI=true and %s set, no test may skip", why, filesVariable)
	} else {
		tb.Skip(why)
	}
}

// NotWhenShort skips a test under -short, which is how the race detector runs. CI runs it in the full suite.
func NotWhenShort(tb testing.TB, why string) {
	tb.Helper()

	if testing.Short() {
		tb.Skip(why)
	}
}

// Redraw gives up one draw of a property test, and another takes its place. Too many fail the test.
func Redraw(t *rapid.T, why string) {
	t.Helper()
	t.Skip(why)
}

// PublicPath locates one of the public data files, which are kept outside the project.
func PublicPath(tb testing.TB, name string) string {
	tb.Helper()

	folder := os.Getenv(filesVariable)
	if folder == "" {
		Unavailable(tb, filesVariable+" does not name the folder of public files")
	}

	return filepath.Join(folder, name)
}

// Referee locates the independent program that rechecks a run's JSON.
func Referee(tb testing.TB) string {
	tb.Helper()

	path := os.Getenv(refereeVariable)
	if path == "" {
		Unavailable(tb, refereeVariable+" does not name the referee")
	}

	return path
}
