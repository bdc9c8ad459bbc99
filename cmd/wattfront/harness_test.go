package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

// desk is a user's database and the commands that they run on it.
type desk struct {
	t  *testing.T
	db string
}

func newDesk(t *testing.T) desk { return desk{t, filepath.Join(t.TempDir(), "watt front?.db")} }

// try runs a command with the given standard input.
func (d desk) try(input string, args ...string) (status int, out, log string) {
	var stdout, stderr bytes.Buffer

	// A command may take over the process's log, which parallel tests then write to.
	watched := fleettest.Watched(&stderr)

	args = append([]string{"--db", d.db}, args...)
	status = execute(d.t.Context(), args, strings.NewReader(input), &stdout, watched)

	return status, stdout.String(), stderr.String()
}

// run runs a command that must succeed, and returns its standard output.
func (d desk) run(args ...string) string {
	d.t.Helper()
	status, out, log := d.try("", args...)
	if status != 0 {
		d.t.Fatalf("wattfront %s: exit %d: %s", strings.Join(args, " "), status, log)
	}
	return out
}

// solved returns the run of a solve that is not saved.
func (d desk) solved(args ...string) run.Run {
	d.t.Helper()

	out := d.run(append([]string{"solve", "--no-save", "--format", "json"}, args...)...)

	return decode[run.Run](d.t, out)
}

// refuses runs a command that must exit with status 2 and say why.
func (d desk) refuses(want string, args ...string) {
	d.t.Helper()
	if status, out, log := d.try("", args...); status != 2 || out != "" || !strings.Contains(log, want) {
		d.t.Errorf("wattfront %s: exit %d, output %q, error %q; want exit 2 and %q",
			strings.Join(args, " "), status, out, log, want)
	}
}

func decode[T any](t testing.TB, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.200s", err, text)
	}
	return value
}

func contains(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%.1500s", want, text)
		}
	}
}

// serve starts the real server on a free port and returns its address.
func (d desk) serve() (url string, stop func()) {
	d.t.Helper()

	ctx, cancel := context.WithCancel(context.Background())
	reader, writer := io.Pipe()
	ended := make(chan int)

	go func() {
		status := execute(ctx, []string{"--db", d.db, "serve", "--addr", "127.0.0.1:0"},
			nil, writer, fleettest.Watched(io.Discard))
		_ = writer.Close()
		ended <- status
	}()

	stop = sync.OnceFunc(func() {
		cancel()

		if <-ended != 0 {
			d.t.Error("the server did not stop cleanly")
		}
	})

	d.t.Cleanup(stop)

	return readAddress(d.t, reader), stop
}

func readAddress(tb testing.TB, output io.Reader) string {
	tb.Helper()
	line, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		tb.Fatalf("the server printed no address: %v", err)
	}
	return strings.TrimSpace(strings.TrimPrefix(line, "Wattfront is at"))
}
