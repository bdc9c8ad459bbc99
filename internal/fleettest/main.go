package fleettest

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/wattfront/wattfront/solvers"
)

// Main runs a package's tests with a fixed seed for its property tests, which -rapid.seed overrides.
// It fails them if a false bound is logged. Call it from TestMain.
func Main(m *testing.M) { os.Exit(Run(m)) }

// Run is [Main] for a TestMain that has something to stop afterwards. It returns the exit status.
func Run(m *testing.M) int {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}

	logTo(Watched(os.Stderr))
	status := m.Run()

	if count := falseBounds.Load(); count > 0 {
		fmt.Fprintf(os.Stderr, "FAIL: %d false bounds were logged\n", count)
		status = 1
	}

	return status
}

var falseBounds atomic.Int64

// Watched returns a log that fails the package's tests if a false bound is written to it.
func Watched(log io.Writer) io.Writer { return watched{log} }

type watched struct{ log io.Writer }

func (w watched) Write(line []byte) (int, error) {
	falseBounds.Add(int64(bytes.Count(line, []byte(solvers.ErrFalseBound.Error()))))

	return w.log.Write(line)
}

// CaptureLog takes the log away from [Main] until the test ends, for a test that provokes a false bound.
// That test must not be parallel. The function returned gives what has been logged.
func CaptureLog(tb testing.TB) func() string {
	tb.Helper()

	before := slog.Default()
	tb.Cleanup(func() { slog.SetDefault(before) })

	log := new(captured)
	logTo(log)

	return log.String
}

type captured struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (c *captured) Write(line []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()

	return c.text.Write(line)
}

func (c *captured) String() string {
	c.mu.Lock()
	defer c.mu.Unlock()

	return c.text.String()
}

func logTo(log io.Writer) { slog.SetDefault(slog.New(slog.NewTextHandler(log, nil))) }
