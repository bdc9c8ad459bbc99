package present_test

import (
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/present"
)

func TestAWaitIsRoundedToWhatCanBeKnown(t *testing.T) {
	for wait, want := range map[time.Duration]string{
		time.Millisecond:  "a few seconds",
		18 * time.Second:  "about 20 seconds",
		58 * time.Second:  "about 1 minute",
		200 * time.Second: "about 3 minutes",
		43 * time.Minute:  "about 45 minutes",
		95 * time.Minute:  "about 2 hours",
		70 * time.Hour:    "about 3 days",
	} {
		if got := present.Wait(wait.Seconds()); got != want {
			t.Errorf("%v is %q, not %q", wait, want, got)
		}
	}
}
