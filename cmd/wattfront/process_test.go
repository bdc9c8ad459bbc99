package main

import (
	"os"
	"os/exec"
	"testing"
)

const asProgram = "WATTFRONT_TEST_AS_PROGRAM"

// TestMain lets the test binary stand in for the program, for tests that need real processes.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	m.Run()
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
