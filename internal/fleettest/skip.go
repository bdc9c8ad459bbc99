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

// outside locates something that is kept outside the project. It is where a variable says,
// or in CI in the folder "shared" beside the project. With neither, the path is empty.
func outside(variable, inShared string) string {
	if path := os.Getenv(variable); path != "" || !InCI() {
		return path
	}

	path := filepath.Join(projectFolder(), "..", "shared", inShared)
	if _, err := os.Stat(path); err != nil {
		return ""
	}

	return path
}

// projectFolder is the nearest folder, from the test's own upwards, that has a go.mod.
func projectFolder() string {
	folder, _ := os.Getwd() // with no folder, nothing is found

	for folder != filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			break
		}

		folder = filepath.Dir(folder)
	}

	return folder
}

func publicFolder() string { return outside(filesVariable, "files") }

// Unavailable ends a test that lacks something from outside. It skips the test, unless this is CI with the public
// files at hand. Every test must run there, so it fails.
func Unavailable(tb testing.TB, why string) {
	tb.Helper()

	if InCI() && publicFolder() != "" {
		tb.Fatalf("%s; with CI=true and the public files at hand, no test may skip", why)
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

	folder := publicFolder()
	if folder == "" {
		Unavailable(tb, filesVariable+" does not name the folder of public files")
	}

	return filepath.Join(folder, name)
}

// Referee locates the independent program that rechecks a run's JSON.
func Referee(tb testing.TB) string {
	tb.Helper()

	path := outside(refereeVariable, "bin/referee")
	if path == "" {
		Unavailable(tb, refereeVariable+" does not name the referee")
	}

	return path
}
