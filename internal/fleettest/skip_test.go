package fleettest_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/wattfront/wattfront/internal/fleettest"
)

// ending records how a test would have ended.
type ending struct {
	testing.TB
	said string
}

func (e *ending) Skip(args ...any) { e.said = "skipped: " + fmt.Sprint(args...) }

func (e *ending) Fatalf(format string, args ...any) {
	e.said = "failed: " + fmt.Sprintf(format, args...)
}

func TestASkipFailsInCIWithThePublicFiles(t *testing.T) {
	for _, test := range []struct{ ci, files, beside, want string }{
		{"", "", "other", "skipped: no referee"},
		{"", "files", "shared", "skipped: no referee"},
		{"true", "", "other", "skipped: no referee"},
		{"true", "files", "other", "failed: no referee"},
		{"true", "", "shared", "failed: no referee"},
	} {
		folder := t.TempDir()

		err := os.CopyFS(folder, fstest.MapFS{
			"project/go.mod":               {},
			"project/package/a_test.go":    {},
			test.beside + "/files/gen.csv": {},
		})
		if err != nil {
			t.Fatal(err)
		}

		t.Chdir(filepath.Join(folder, "project", "package"))
		t.Setenv("CI", test.ci)
		t.Setenv("WATTFRONT_TEST_FILES", test.files)

		end := &ending{TB: t}
		fleettest.Unavailable(end, "no referee")

		if !strings.HasPrefix(end.said, test.want) {
			t.Errorf("%+v: got %q", test, end.said)
		}
	}
}

func TestNoTestSkipsOnItsOwn(t *testing.T) {
	const root = "../.."

	read := 0

	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case strings.HasSuffix(path, "_test.go"):
			read++

			for _, place := range skipsIn(t, path) {
				t.Errorf("%s: use fleettest's Unavailable, NotWhenShort or Redraw, so that CI misses no test", place)
			}
		}

		return nil
	})
	if err != nil || read == 0 {
		t.Errorf("%d test files were read: %v", read, err)
	}
}

// skipsIn returns the places where a file skips. A benchmark, which is named b, may do so.
func skipsIn(t *testing.T, path string) (places []token.Position) {
	t.Helper()

	files := token.NewFileSet()

	file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}

	for node := range ast.Preorder(file) {
		method, ok := node.(*ast.SelectorExpr)
		if !ok || !slices.Contains([]string{"Skip", "Skipf", "SkipNow"}, method.Sel.Name) {
			continue
		}

		if receiver, ok := method.X.(*ast.Ident); !ok || receiver.Name != "b" {
			places = append(places, files.Position(method.Pos()))
		}
	}

	return places
}
