package sanity_test

import (
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/casefile/sanity"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func TestANewMaximumWithTheOldHoursIsDoubted(t *testing.T) {
	saved := fleettest.TwoBuses()

	edited := saved.Clone()
	edited.Units[0].Pmax = 300
	edited.Units[2].Pmax = 180

	if doubts := sanity.EditDoubts(saved, edited); len(doubts) != 1 || !strings.Contains(doubts[0], ": Ridge.") {
		t.Errorf("got %q", doubts)
	}

	edited.Units[2].PmaxHourly[0] = 180

	if doubts := sanity.EditDoubts(saved, edited); doubts != nil {
		t.Errorf("got %q", doubts)
	}
}
