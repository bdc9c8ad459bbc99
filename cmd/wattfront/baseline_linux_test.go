package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// The benchmarks time whole processes, and give their seconds and memory. With the outside baselines they also give
// a ratio to one in the same run. Each fails if it misses its target.

const (
	peerVariable = "WATTFRONT_PEER"
	milpVariable = "WATTFRONT_MILP"
)

func hasBaseline(variable string) bool { return os.Getenv(variable) != "" }

// baseline runs the program that an environment variable names, and decodes its output.
func baseline[T peerReport | milpReport](b *testing.B, variable string, args ...string) (report T, err error) {
	b.Helper()

	program := os.Getenv(variable)

	out, err := exec.CommandContext(b.Context(), program, args...).Output()
	if err != nil {
		return report, fmt.Errorf("%s %v: %w", program, args, err)
	}

	return decode[T](b, string(out)), nil
}

// milpReport is what the MILP baseline found, and its CPU time, which is M.
type milpReport struct {
	CPU    float64             `json:"cpu_seconds"`
	Points []pareto.Objectives `json:"points"`
}

// milp hands a day of straight curves to native HiGHS.
func milp(b *testing.B, args ...string) (milpReport, error) {
	b.Helper()

	return baseline[milpReport](b, milpVariable, args...)
}

// peerReport is what one of pagmo's methods took and found.
type peerReport struct {
	Wall float64 `json:"wall_s"`
	CPU  float64 `json:"cpu_s"`
	// Points are the last generation, each with its cost first.
	Points [][2]float64 `json:"points"`
}

// peer runs one of pagmo's methods on eed-40.
func peer(b *testing.B, method string, evaluations, seed int) peerReport {
	b.Helper()

	const path = "../../dispatch/cases/eed-40.json"

	report, err := baseline[peerReport](b, peerVariable, path, method, fmt.Sprint(evaluations), fmt.Sprint(seed))
	check(b, err)

	return report
}

// measureT returns T, the wall time of 100,000 evaluations of NSGA-II. It is NaN without that baseline.
func measureT(b *testing.B) float64 {
	b.Helper()

	if !hasBaseline(peerVariable) {
		return math.NaN()
	}

	return peer(b, "nsga2", 100_000, 1).Wall
}

// measureM returns M, the CPU time of a MILP, and its least cost. They are NaN without that baseline.
func measureM(b *testing.B, args ...string) (seconds, cost float64) {
	b.Helper()

	if !hasBaseline(milpVariable) {
		return math.NaN(), math.NaN()
	}

	report, err := milp(b, args...)
	check(b, err)
	b.ReportMetric(report.CPU, "M-in-s")

	return report.CPU, report.Points[0].Cost
}

// usage is what a process took.
type usage struct{ wall, cpu, megabytes float64 }

func (u usage) report(b *testing.B) {
	b.ReportMetric(u.wall, "s")
	b.ReportMetric(u.cpu, "cpu-s")
	b.ReportMetric(u.megabytes, "MB")

	// A benchmark that misses its target prints no metrics.
	b.Cleanup(func() {
		if b.Failed() {
			b.Logf("it took %.2f s, %.2f s of CPU and %.0f MB", u.wall, u.cpu, u.megabytes)
		}
	})
}

// worse returns the greater of each figure.
func (u usage) worse(other usage) usage {
	return usage{max(u.wall, other.wall), max(u.cpu, other.cpu), max(u.megabytes, other.megabytes)}
}

func measure(b *testing.B, wantStatus int, args ...string) (out string, used usage) {
	b.Helper()

	// Linux starts a child's peak memory at its parent's, so that is put back first.
	debug.FreeOSMemory()
	check(b, os.WriteFile("/proc/self/clear_refs", []byte("5"), 0))

	var stdout, stderr bytes.Buffer
	cmd := process(b, args...)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr

	began := time.Now()
	_ = cmd.Run() // the exit status says more
	used.wall = time.Since(began).Seconds()

	state := cmd.ProcessState
	if state.ExitCode() != wantStatus {
		b.Fatalf("%v: %s: %s", args, state, &stderr)
	}

	used.cpu = (state.UserTime() + state.SystemTime()).Seconds()
	used.megabytes = float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024

	return stdout.String(), used
}

func timedSolve(b *testing.B, args ...string) (run.Run, usage) {
	b.Helper()

	out, used := measure(b, 0, append([]string{"solve", "--no-save", "--format", "json"}, args...)...)

	return decode[run.Run](b, out), used
}

// repeats is how many pairs of timings a ratio is the median of.
const repeats = 3

func ppm(fraction float64) float64 { return 1e6 * fraction }

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// solveWithin requires a solve to take at most so many times T, and so much memory.
func solveWithin(b *testing.B, inT, megabytes float64, args ...string) (r run.Run) {
	b.Helper()

	var ratios []float64
	var used usage
	var peak float64

	for range repeats {
		t := measureT(b)
		r, used = timedSolve(b, args...)
		ratios = append(ratios, used.wall/t)
		peak = max(peak, used.megabytes)
	}

	used.report(b)
	againstBaseline(b, "T", median(ratios), inT)
	atMost(b, "MB", peak, megabytes)

	return r
}

// againstBaseline is atMost for a figure that is NaN without its baseline.
func againstBaseline(b *testing.B, unit string, got, target float64) {
	b.Helper()

	if !math.IsNaN(got) {
		atMost(b, unit, got, target)
	}
}

func atMost(b *testing.B, unit string, got, target float64) {
	b.Helper()
	b.ReportMetric(got, unit)

	if !(got <= target) {
		b.Errorf("%g %s misses the target of at most %g", got, unit, target)
	}
}

func atLeast(b *testing.B, unit string, got, target float64) {
	b.Helper()
	b.ReportMetric(got, unit)

	if !(got >= target) {
		b.Errorf("%g %s misses the target of at least %g", got, unit, target)
	}
}

func writeCase(tb testing.TB, c *dispatch.Case) string {
	tb.Helper()

	data, err := json.Marshal(c)
	check(tb, err)

	return writeFile(tb, "case.json", string(data))
}
