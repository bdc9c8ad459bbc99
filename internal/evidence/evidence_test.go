package evidence_test

import (
	"testing"

	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func withGaps(t *testing.T, gaps ...*float64) *run.Run {
	t.Helper()

	r := &run.Run{Options: run.NewRequest().Options, Case: fleettest.Builtin(t, "eed-6")}
	r.Status = run.Done
	r.Proof = &pareto.Proof{GoalGap: gaps[0]}
	for _, gap := range gaps {
		r.Points = append(r.Points, pareto.Point{Gap: gap})
	}

	return r
}

func TestAGapIsStatedAsAShareOfTheOptimum(t *testing.T) {
	for gap, want := range map[float64]string{
		0.2:    "at most 25% above the optimum", // a cost of 100 with this gap has a bound of 80, and 100 is 25% above 80
		0.0001: "at most 0.011% above the optimum",
		1e-7:   "proven optimal",
		1.5:    "not usefully bounded",
	} {
		if got := evidence.Of(withGaps(t, &gap)).Point(0); got != want {
			t.Errorf("a gap of %v reads %q; want %q", gap, got, want)
		}
	}
}

func TestAFrontIsSummedUpByItsGaps(t *testing.T) {
	closed := new(0.0)
	open := new(0.2)
	wide := new(3.0)

	for _, test := range []struct {
		gaps                        []*float64
		summary, cheapest, cleanest string
	}{
		{[]*float64{closed, closed}, "Every point is proven optimal.", "Cheapest", "Cleanest"},
		{
			[]*float64{closed, open},
			"1 of 2 points are proven optimal; the rest are at most 25% above the optimum.",
			"Cheapest",
			"Cleanest found",
		},
		{
			[]*float64{open, open},
			"Every point is proven to be at most 25% above the optimum.",
			"Cheapest found",
			"Cleanest found",
		},
		{[]*float64{nil, closed}, "1 of 2 points are proven optimal.", "Cheapest found", "Cleanest"},
		{[]*float64{open, wide}, "Not every point has a useful bound.", "Cheapest found", "Cleanest found"},
	} {
		r := withGaps(t, test.gaps...)

		got := [...]string{evidence.Of(r).Summary(), evidence.Cheapest(r), evidence.Cleanest(r)}
		if want := [...]string{test.summary, test.cheapest, test.cleanest}; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAProvenAnswerUnderACapIsNoEndOfTheFront(t *testing.T) {
	r := withGaps(t, new(0.0))
	r.Options.MaxEmission = new(1300.0)

	got := [...]string{evidence.Of(r).Subject(), evidence.Cheapest(r), evidence.Cleanest(r)}
	if want := [...]string{"The cheapest plan under 1,300 lb/h", "Cheapest found", "Cleanest found"}; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
