package main

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

const asProgram = "WATTFRONT_TEST_AS_PROGRAM"

// TestMain lets the test binary stand in for the program, for tests that need real processes.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}

	status := fleettest.Run(m)
	stopChromium()
	os.Exit(status)
}

// process returns the program as a command that ends with the test.
func process(tb testing.TB, args ...string) *exec.Cmd {
	tb.Helper()
	self, err := os.Executable()
	if err != nil {
		tb.Fatal(err)
	}
	cmd := exec.CommandContext(tb.Context(), self, args...)
	cmd.Env = append(os.Environ(), asProgram+"=1")
	return cmd
}

// daemon is a server or a worker in a process of its own.
type daemon struct {
	*exec.Cmd
	tb  testing.TB
	log string // the file that its standard error goes to
	url string
}

func launch(tb testing.TB, args ...string) *daemon {
	tb.Helper()

	log, err := os.CreateTemp(tb.TempDir(), "log")
	check(tb, err)

	defer func() { check(tb, log.Close()) }()

	d := &daemon{Cmd: process(tb, args...), tb: tb, log: log.Name()}
	out, err := d.StdoutPipe()
	check(tb, err)
	d.Stderr = log
	d.Env = append(d.Env, "WATTFRONT_NATS_TOKEN=sesame", "TMPDIR="+tb.TempDir())

	check(tb, d.Start())
	tb.Cleanup(d.kill)

	if args[0] == "serve" {
		d.url = readAddress(tb, out)
	}

	return d
}

func launchServer(tb testing.TB, db string, args ...string) *daemon {
	tb.Helper()
	return launch(tb, append([]string{"serve", "--db", db, "--addr", "127.0.0.1:0"}, args...)...)
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// kill ends the process, which may have ended already.
func (d *daemon) kill() {
	_ = d.Process.Kill()
	_ = d.Wait()
}

func (d *daemon) logged() string {
	text, err := os.ReadFile(d.log)
	check(d.tb, err)
	return string(text)
}

// send makes a request such as "GET /healthz". With no answer the status is 0.
func (d *daemon) send(request, body string) (status int, answer string) {
	method, path, _ := strings.Cut(request, " ")
	r, _ := http.NewRequestWithContext(d.tb.Context(), method, d.url+path, strings.NewReader(body))
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		return 0, err.Error()
	}

	defer response.Body.Close()

	data, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}

	return response.StatusCode, string(data)
}

func (d *daemon) must(request, body string) string {
	d.tb.Helper()
	status, answer := d.send(request, body)
	if status/100 != 2 {
		d.tb.Fatalf("%s: %d %.300s", request, status, answer)
	}
	return answer
}

func (d *daemon) run(id int64) run.Run {
	d.tb.Helper()
	return decode[run.Run](d.tb, d.must(fmt.Sprint("GET /api/v1/runs/", id), ""))
}

func (d *daemon) ended(id int64) (r run.Run) {
	d.tb.Helper()
	eventually(d.tb, fmt.Sprint("the end of run ", id), func() bool {
		r = d.run(id)

		return r.Status.Ended()
	})

	return r
}

func eventually(tb testing.TB, what string, happened func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(waitLimit); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting for %s", what)
		}
	}
}

// samePoints solves a finished run again in this process, and compares.
func samePoints(tb testing.TB, r run.Run) {
	tb.Helper()
	again := r.Solve(tb.Context(), 0, nil)
	if r.Status != run.Done || !reflect.DeepEqual(again.Points, r.Points) {
		tb.Errorf("run %d is %s (%v) with %d points, which are not the %d of a fresh solve",
			r.ID, r.Status, r.Error, len(r.Points), len(again.Points))
	}
}
