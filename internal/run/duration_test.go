package run

import (
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func longWaitFor(t *testing.T, c *dispatch.Case) string {
	t.Helper()

	r, err := New(NewRequest(), c)
	if err != nil {
		t.Fatal(err)
	}

	return LongWait(r)
}

func TestOnlyALongRunGetsAWarning(t *testing.T) {
	for _, c := range cases.All() {
		if warning := longWaitFor(t, c); warning != "" {
			t.Errorf("%s: %s", c.Name, warning)
		}
	}

	week := fleettest.Copies(t, "commit-10", 200, 0.05)
	week.Demand.Hourly = slices.Repeat(week.Demand.Hourly, 7)

	warning := longWaitFor(t, week)
	if !strings.HasPrefix(warning, "With 2,000 units over 168 hours, this takes about ") {
		t.Errorf("the warning is %q", warning)
	}
}
