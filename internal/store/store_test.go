package store_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, path string) *store.Store {
	t.Helper()
	s, err := store.Open(t.Context(), path)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func newRun(t *testing.T) *run.Run {
	t.Helper()
	req := run.NewRequest()
	req.Weights = 3
	req.Evaluations = 200
	return must(run.New(req, fleettest.Builtin(t, "eed-6")))
}

func TestAnInterruptedRunIsQueuedAgainAndSavedOnce(t *testing.T) {
	ctx := t.Context()
	path := filepath.Join(t.TempDir(), "a.db")
	r := newRun(t)
	s := open(t, path)
	check(t, s.AddRuns(ctx, r))

	first := must(s.Claim(ctx, store.Any))
	second := must(s.Claim(ctx, store.Any))

	if first != r.ID || second != 0 {
		t.Fatalf("claimed %d and %d", first, second)
	}

	s = open(t, path)
	check(t, s.Requeue(ctx))

	if id := must(s.Claim(ctx, store.Any)); id != r.ID {
		t.Fatalf("claimed %d after a restart", id)
	}

	out := r.Solve(ctx, 1, nil)
	if !must(s.Finish(ctx, r.ID, &out)) || must(s.Finish(ctx, r.ID, &run.Outcome{Status: run.Cancelled})) {
		t.Error("the outcome was not saved exactly once")
	}

	if stored := must(s.Run(ctx, r.ID)); stored.Status != run.Done || len(stored.Points) != len(out.Points) {
		t.Errorf("stored %s with %d points", stored.Status, len(stored.Points))
	}
}

// modernc.org/sqlite works only with the exact libc that it was generated
// against, and another dependency can raise that without a word.
func TestLibcIsTheVersionThatSQLiteNeeds(t *testing.T) {
	goSays := func(args ...string) string {
		return string(must(exec.CommandContext(t.Context(), "go", args...).Output()))
	}

	list := func(format, module string) string {
		return strings.TrimSpace(goSays("list", "-m", "-f", format, module))
	}

	needs := goSays("mod", "edit", "-print", list("{{.GoMod}}", "modernc.org/sqlite"))
	have := "modernc.org/libc " + list("{{.Version}}", "modernc.org/libc")

	if !strings.Contains(needs, have+"\n") && !strings.Contains(needs, have+" ") {
		t.Errorf("the build has %s, which is not what sqlite's go.mod asks for", have)
	}
}
