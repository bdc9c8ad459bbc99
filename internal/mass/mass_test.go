package mass

import (
	"math"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		amount, gas string
		tonnes      float64
	}{
		{"t", "", 1},
		{"Tonnes", "", 1},
		{"tCO2", "CO2", 1},
		{"kg NOx", "NOx", 0.001},
		{"lbs", "", 1 / 2204.62262185},
		{"short tons SO2", "SO2", 0.90718474},
		{"ton", "", 0},
		{"TONS", "", 0},
		{"GJ", "", 0},
		{"units", "", 0},
		{"kg NOx/day", "", 0},
		{"", "", 0},
	} {
		unit, gas := Parse(c.amount)
		if gas != c.gas || math.Abs(unit.Tonnes-c.tonnes) > 1e-12 {
			t.Errorf("%q is %v of %q; want %v tonnes of %q", c.amount, unit, gas, c.tonnes, c.gas)
		}
	}
}
