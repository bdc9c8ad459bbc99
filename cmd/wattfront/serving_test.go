package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wattfront/wattfront/internal/run"
)

// fails runs a command that must exit with status 1 and say why.
func (d desk) fails(want string, args ...string) {
	d.t.Helper()

	if status, _, log := d.try("", args...); status != 1 || !strings.Contains(log, want) {
		d.t.Errorf("wattfront %s: exit %d, error %q; want exit 1 and %q", strings.Join(args, " "), status, log, want)
	}
}

func TestADatabaseHasOneServer(t *testing.T) {
	d := newDesk(t)
	first := launchServer(t, d.db)

	d.fails("already serves "+d.db+" at "+first.url, "serve", "--addr", "127.0.0.1:0")

	if answer := d.run("health", "--addr", first.url); answer != "ok\n" {
		t.Errorf("the first server's health is %q", answer)
	}

	first.kill()
	d.fails("does not answer", "health", "--addr", first.url)

	launchServer(t, d.db).must("GET /healthz", "")
}

func TestAFolderIsNoDatabase(t *testing.T) {
	folder := t.TempDir()

	for _, path := range []string{folder, filepath.Join(folder, "new") + string(filepath.Separator)} {
		d := desk{t, path}
		want := "is a folder; name a file, such as " + filepath.Join(path, "wattfront.db")

		d.refuses(want, "session", "create", "Winter")
		d.refuses(want, "backup", filepath.Join(folder, "copy.db"))
	}

	desk{t, folder}.refuses("is a folder", "runs")
}

func TestADamagedDatabaseSaysHowToRestore(t *testing.T) {
	const (
		pageSize = 4096
		remedy   = "to restore a backup"
	)

	whole, err := os.ReadFile("testdata/releases/1.1.0.db")
	check(t, err)

	// The listed runs are overwritten, and the schema is not. So this one opens, and fails later.
	rows := bytes.Index(whole, []byte("Left in the queue")) / pageSize * pageSize
	overwritten := bytes.Clone(whole)
	copy(overwritten[rows:], bytes.Repeat([]byte{0xff}, pageSize))

	damaged := []string{strings.Repeat("no database ", 100), string(whole[:len(whole)/2]), string(overwritten)}

	for _, content := range damaged {
		d := desk{t, writeFile(t, "damaged.db", content)}
		d.fails(remedy, "runs")
		d.fails(remedy, "backup", filepath.Join(t.TempDir(), "copy.db"))
	}

	status, page := launchServer(t, writeFile(t, "served.db", string(overwritten))).send("GET /runs", "")
	if status != 500 || !strings.Contains(page, remedy) {
		t.Errorf("the list of runs answers %d: %.2000s", status, page)
	}
}

func TestEveryFlagOfARequestIsAKeyOfTheAPI(t *testing.T) {
	requestFlags(&cobra.Command{}).flags.VisitAll(func(flag *pflag.Flag) {
		body, err := json.Marshal(map[string]*int{flag.Name: nil})
		check(t, err)

		if err := run.DecodeJSON(body, new(run.Request)); err != nil {
			t.Errorf("--%s: %v", flag.Name, err)
		}
	})
}

func TestAKeyDoesWhatItsFlagDoes(t *testing.T) {
	d := newDesk(t)
	server := launchServer(t, d.db)

	byFlags := d.solved("eed-10", "--objective", "cost", "--evaluations", "500", "--param", "population=20",
		"--out", "G1", "--derate", "G9=400", "--derate", "G10=-10%", "--grow-load", "-5", "--scale-cost", "G3=1.5")

	server.must("POST /api/v1/runs", `{"case": "eed-10", "objective": "cost", "evaluations": 500,
		"param": "population=20", "out": "G1", "derate": ["G9=400", "G10=-10%"], "grow-load": -5,
		"scale_cost": {"G3": 1.5}}`)

	byKeys := server.ended(1)
	if !reflect.DeepEqual(byKeys.Changes, byFlags.Changes) || !reflect.DeepEqual(byKeys.Points, byFlags.Points) {
		t.Errorf("the keys give %+v, and the flags %+v", byKeys.Changes, byFlags.Changes)
	}

	server.must("POST /api/v1/runs/1/what-if", `{"retire": ["G2"]}`)

	if changes := server.ended(2).Changes; len(changes) != len(byKeys.Changes)+1 {
		t.Errorf("a what-if has the changes %+v", changes)
	}

	refusals := map[string]string{
		`{"case": "eed-10", "derate": "G1"}`: `"field":"derate","reason":"\"G1\": write it as NAME=MW"`,
		`{"case": "eed-10", "out": true}`:    `"field":"out"`,
		`{"case": "eed-10", "out": "G99"}`:   `G99`,
	}

	for body, want := range refusals {
		if status, answer := server.send("POST /api/v1/runs", body); status != 422 || !strings.Contains(answer, want) {
			t.Errorf("%s: %d %s", body, status, answer)
		}
	}
}

func TestTheListOfStudiesGoesToItsFile(t *testing.T) {
	d := newDesk(t)
	path := filepath.Join(t.TempDir(), "studies.csv")

	d.run("study", "valve-3", "--seeds", "1", "--evaluations", "100", "--name", "Seeds")
	d.run("studies", "-o", path)
	d.refuses("give a study's ID", "studies", "--format", "pdf")

	written, err := os.ReadFile(path)
	check(t, err)
	contains(t, string(written), "1,Seeds,")
}
