package report

import "testing"

func TestAProofIsStatedAsAShareOfTheOptimum(t *testing.T) {
	// A cost of 100 with a gap of 0.2 has a bound of 80, and 100 is 25% above 80.
	for gap, want := range map[float64]string{0.2: "at most 25% above the optimum", 0.0001: "at most 0.011% above the optimum", 1e-7: "proven optimal", 1.5: "not usefully bounded"} {
		if got := Proof(&gap); got != want {
			t.Errorf("a gap of %v reads %q; want %q", gap, got, want)
		}
	}
}
