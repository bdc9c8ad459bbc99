package main

import (
	"bytes"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/wattfront/wattfront/internal/run"
)

type idAnswer struct{ ID int64 }

func askDatabase(t *testing.T, path, statement string) (answer string) {
	t.Helper()
	db, err := sql.Open("sqlite", path)
	check(t, err)
	check(t, db.QueryRowContext(t.Context(), statement).Scan(&answer))
	check(t, db.Close())
	return answer
}

func sound(t *testing.T, path string) {
	t.Helper()
	if verdict := askDatabase(t, path, "PRAGMA integrity_check"); verdict != "ok" {
		t.Errorf("the integrity check says %s", verdict)
	}
}

func TestFiftyKillsLoseAndDoubleNothing(t *testing.T) {
	db := filepath.Join(t.TempDir(), "test.db")
	random := rand.New(rand.NewPCG(1, 1))
	accepted := map[int64]int64{}
	seed := int64(0)

	for kill := range 50 {
		if kill%10 == 0 { // some fall while it starts, and the first while it creates the database
			starting := process(t, "serve", "--db", db, "--addr", "127.0.0.1:0")
			check(t, starting.Start())
			time.Sleep(time.Duration(random.IntN(60)) * time.Millisecond)
			_ = starting.Process.Kill()
			_ = starting.Wait()
		}
		server := launchServer(t, db)
		killed := make(chan struct{})

		time.AfterFunc(time.Duration(random.IntN(150_000))*time.Microsecond, func() {
			server.kill()
			close(killed)
		})

		for range 3 {
			seed++

			status, answer := server.send("POST /api/v1/runs",
				fmt.Sprintf(`{"case":"eed-6","seed":%d,"weights":5,"points":0,"evaluations":5000}`, seed))
			if status == http.StatusAccepted {
				accepted[seed] = decode[idAnswer](t, answer).ID
			}

			time.Sleep(time.Duration(random.IntN(30)) * time.Millisecond)
		}

		<-killed
	}

	server := launchServer(t, db)
	found := map[int64]int64{}

	for _, line := range decode[[]run.Summary](t, server.must("GET /api/v1/runs?limit=200", "")) {
		r := server.ended(line.ID)
		samePoints(t, r)

		if found[r.Seed] != 0 {
			t.Errorf("seed %d has two runs", r.Seed)
		}

		found[r.Seed] = r.ID
	}

	for seed, id := range accepted {
		if found[seed] != id {
			t.Errorf("run %d was accepted and is lost", id)
		}
	}

	server.kill()

	if len(accepted) < 20 {
		t.Errorf("only %d runs were accepted", len(accepted))
	}

	sound(t, db)
}

const endlessRun = `{"case":"eed-40","evaluations":100000000}`

func TestSIGTERMLeavesARunForTheNextStart(t *testing.T) {
	db := filepath.Join(t.TempDir(), "test.db")
	server := launchServer(t, db, "--log-format", "json")
	server.must("POST /api/v1/runs", endlessRun)
	eventually(t, "the run to begin", func() bool { return server.run(1).Status == run.Running })
	contains(t, server.must("GET /metrics", ""), "wattfront_unfinished_runs 1",
		`wattfront_http_request_seconds_count{route="/api/v1/runs",status="202"} 1`)
	check(t, server.Process.Signal(syscall.SIGTERM))
	check(t, server.Wait())
	contains(t, server.logged(), `"msg":"request","method":"POST","path":"/api/v1/runs","status":202`)

	if status := askDatabase(t, db, "SELECT status FROM runs"); status != "queued" {
		t.Errorf("the run is %s", status)
	}
}

func TestAFullDiskIsExplainedAndOutlived(t *testing.T) {
	db := filepath.Join(t.TempDir(), "test.db")
	server := launchServer(t, db)
	log, err := os.Stat(db + "-wal")
	check(t, err)

	limit := func(size uint64) {
		check(t, unix.Prlimit(server.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: size, Max: unix.RLIM_INFINITY}, nil))
	}

	limit(uint64(log.Size()) + 100_000) // room for a request, and not for its front
	server.must("POST /api/v1/runs", `{"case":"eed-40","solver":"exact","points":201}`)

	eventually(t, "the news of a full disk", func() bool {
		return strings.Contains(server.must("GET /api/v1/runs/1", ""), "disk is full")
	})

	limit(uint64(log.Size()))

	status, answer := server.send("POST /api/v1/runs", `{"case":"eed-6"}`)
	if status != http.StatusInsufficientStorage || !strings.Contains(answer, "free some space") {
		t.Errorf("got %d %s", status, answer)
	}

	limit(unix.RLIM_INFINITY)
	samePoints(t, server.ended(1))
	server.kill()
	sound(t, db)
}

func TestTheCommandLineSharesAndBacksUpAServedDatabase(t *testing.T) {
	d := desk{t, filepath.Join(t.TempDir(), "test.db")}
	server := launchServer(t, d.db)
	restored := desk{t, filepath.Join(t.TempDir(), "copy.db")}
	server.must("POST /api/v1/runs", endlessRun)
	d.run("solve", "eed-6", "--solver", "exact")
	samePoints(t, server.run(2))
	d.run("backup", restored.db)
	d.refuses("already exists", "backup", restored.db)
	sound(t, restored.db)

	if restored.run("show", "2", "--format", "json") != d.run("show", "2", "--format", "json") {
		t.Error("the backup's run differs")
	}

	d.run("delete", "1")

	if r := server.ended(1); r.Status != run.Cancelled {
		t.Errorf("the deleted run is %s", r.Status)
	}
}

func TestANewerOrForeignDatabaseIsRefusedUntouched(t *testing.T) {
	for want, change := range map[string]string{
		"newer Wattfront":          "INSERT INTO goose_db_version (version_id, is_applied) VALUES (999, 1) RETURNING id",
		"not a Wattfront database": "DROP TABLE goose_db_version; SELECT 1",
	} {
		d := desk{t, filepath.Join(t.TempDir(), "test.db")}
		d.run("session", "create", "Winter")
		askDatabase(t, d.db, change)

		before, err := os.ReadFile(d.db)
		check(t, err)

		status, _, log := d.try("", "runs")
		if after, _ := os.ReadFile(d.db); status != 1 || !strings.Contains(log, want) || !bytes.Equal(before, after) {
			t.Errorf("exit %d, %q; the file is the same: %v", status, log, bytes.Equal(before, after))
		}
	}
}

func TestSeveralProcessesCreateOneDatabase(t *testing.T) {
	db := filepath.Join(t.TempDir(), "test.db")
	var all []*daemon

	for range 6 {
		all = append(all, launch(t, "solve", "valve-3", "--solver", "exact", "--db", db))
	}

	for _, d := range all {
		if err := d.Wait(); err != nil {
			t.Errorf("%v: %s", err, d.logged())
		}
	}

	if count := askDatabase(t, db, "SELECT count(*) FROM runs"); count != "6" {
		t.Errorf("%s runs were saved", count)
	}
}
