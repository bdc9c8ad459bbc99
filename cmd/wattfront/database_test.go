package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOnlyStoringSomethingCreatesADatabase(t *testing.T) {
	folder := t.TempDir()
	d := desk{t, filepath.Join(folder, "mistyped", "wattfront.db")}

	for command, want := range map[string]int{
		"cases":                                0,
		"cases export eed-6":                   0,
		"runs":                                 0,
		"session":                              0,
		"studies":                              0,
		"backup " + filepath.Join(folder, "b"): 2,
		"cases export mine":                    2,
		"cases delete mine":                    2,
		"check mine --cost 5":                  2,
		"compare 1 2":                          2,
		"decide 1 --reason why":                2,
		"delete 1":                             2,
		"edit 1 --name x":                      2,
		"export 1":                             2,
		"restore 1":                            2,
		"session export Winter":                2,
		"session delete Winter":                2,
		"show 1":                               2,
		"solve mine":                           2,
		"studies 1":                            2,
		"what-if 1":                            2,
	} {
		status, _, log := d.try("", strings.Fields(command)...)
		if status != want || !strings.Contains(log, "there is no database at "+d.db) {
			t.Errorf("%s: exit %d, %q", command, status, log)
		}

		if left, _ := os.ReadDir(folder); len(left) > 0 {
			t.Fatalf("%s created %s", command, left[0].Name())
		}
	}

	if list := d.run("runs", "--format", "json"); strings.TrimSpace(list) != "[]" {
		t.Errorf("the runs are %s", list)
	}

	d.run("session", "create", "Winter")
	contains(t, d.run("session"), "Winter")
}

func TestBackupLeavesAnOlderDatabaseAsItIs(t *testing.T) {
	before := readFile(t, "testdata/releases/1.0.0.db")
	d := desk{t, writeFile(t, "old.db", string(before))}
	copied := desk{t, filepath.Join(t.TempDir(), "copy.db")}

	d.run("backup", copied.db)

	left, err := os.ReadDir(filepath.Dir(d.db))
	check(t, err)
	if len(left) != 1 || !bytes.Equal(readFile(t, d.db), before) {
		t.Errorf("the backup changed the database, or left files beside it: %v", left)
	}

	contains(t, copied.run("session"), "Winter")
}

func TestNoOutputReplacesADatabase(t *testing.T) {
	d := newDesk(t)
	d.run("solve", "eed-6", "--weights", "2", "--points", "0", "--evaluations", "100", "--session", "Winter")
	d.run("repeat", "1")

	before := readFile(t, d.db)

	elsewhere := t.TempDir()
	other := filepath.Join(elsewhere, "other.db")
	d.run("backup", other)
	t.Chdir(filepath.Dir(d.db))

	outputs := []string{d.db, filepath.Base(d.db), d.db + "-wal", d.db + "-shm", d.db + "-journal", other, other + "-wal"}
	for _, link := range []struct {
		make         func(target, name string) error
		target, name string
		within       string
	}{
		{make: os.Link, target: d.db, name: "hard"},
		{make: os.Symlink, target: d.db, name: "soft"},
		{make: os.Symlink, target: d.db + "-wal", name: "dangling"},
		{make: os.Symlink, target: filepath.Dir(d.db), name: "folder", within: filepath.Base(d.db) + "-wal"},
	} {
		check(t, link.make(link.target, filepath.Join(elsewhere, link.name)))
		outputs = append(outputs, filepath.Join(elsewhere, link.name, link.within))
	}

	for _, output := range outputs {
		d.refuses("name a new file", "backup", output)

		for _, command := range []string{
			"export 1", "compare 1 2", "session export Winter", "cases export eed-6", "cases template", "study eed-6",
		} {
			d.refuses("name a new file", append(strings.Fields(command), "--format", "json", "-o", output)...)
		}
	}

	if !bytes.Equal(readFile(t, d.db), before) {
		t.Error("the database has changed")
	}

	// A link to the database has its side files beside the database.
	desk{t, filepath.Join(elsewhere, "soft")}.refuses("own files", "export", "1", "--format", "json", "-o", d.db+"-wal")

	report := writeFile(t, "run.json", "an earlier export")
	d.run("export", "1", "-o", report)
	contains(t, string(readFile(t, report)), `"points"`)
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()

	data, err := os.ReadFile(path)
	check(t, err)

	return data
}
