package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/version"
)

// holds reports whether got has everything in want. JSON of any shape is compared, hence the loose type.
func holds(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		object, ok := got.(map[string]any)
		for key := range want {
			ok = ok && holds(object[key], want[key])
		}

		return ok
	case []any:
		list, ok := got.([]any)

		return ok && slices.EqualFunc(list, want, holds)
	}

	return reflect.DeepEqual(got, want)
}

// Each release adds a database to testdata/releases, with the API's answers about it. Neither ever changes.
func TestEveryReleasedDatabaseOpensWhole(t *testing.T) {
	files, err := filepath.Glob("testdata/releases/*.db")
	check(t, err)

	release, _, _ := strings.Cut(version.String(), "+")
	if !slices.Contains(files, filepath.Join("testdata", "releases", release+".db")) {
		t.Errorf("release %s has no database among %q", release, files)
	}

	for _, file := range files {
		opensWhole(t, file)
	}
}

func opensWhole(t *testing.T, file string) {
	data, err := os.ReadFile(file)
	check(t, err)

	answers, err := os.ReadFile(file + ".json")
	check(t, err)

	server := launchServer(t, writeFile(t, "old.db", string(data)))

	for path, want := range decode[map[string]any](t, string(answers)) {
		if !holds(decode[any](t, server.must("GET /api/v1"+path, "")), want) {
			t.Errorf("%s: %s has lost or changed something", file, path)
		}
	}

	for _, r := range decode[[]run.Summary](t, server.must("GET /api/v1/runs", "")) {
		if r.Name == "Left in the queue" {
			samePoints(t, server.ended(r.ID))
		}

		server.must(fmt.Sprint("GET /runs/", r.ID), "")
	}
}
