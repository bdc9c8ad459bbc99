package claim

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers/exact"
)

func judged(t rapid.TB, c *dispatch.Case, claim Claim) *Judgement {
	t.Helper()

	j, err := Judge(context.Background(), claim, c)
	if err != nil {
		t.Fatal(err)
	}

	return j
}

func exactFront(t rapid.TB, c *dispatch.Case, points int) []pareto.Objectives {
	t.Helper()

	sweep := pareto.Config{Solver: exact.Solver{}, Weights: 5, Points: points}

	front, err := pareto.Sweep(context.Background(), c, sweep)
	if err != nil {
		t.Fatal(err)
	}

	return front.Places()
}

func tableOf(decimals int, places []pareto.Objectives) Printed {
	text := "cost, emission"
	for _, p := range places {
		text += fmt.Sprintf("\n%s, %s", printed(decimals, p.Cost), printed(decimals, p.Emission))
	}

	return Printed(text)
}

func TestEachPointGetsTheVerdictThatItWouldAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Awkward(4).Draw(t, "case")
		if !c.HasEmission() {
			fleettest.Redraw(t, "it has no front")
		}

		places := exactFront(t, c, 0)
		for k := range places {
			places[k].Cost *= rapid.SampledFrom([]float64{0.99, 1, 1.01}).Draw(t, "factor")
		}

		decimals := rapid.IntRange(0, 3).Draw(t, "decimals")

		for k, p := range judged(t, c, Claim{Front: tableOf(decimals, places)}).Front.Points {
			alone := judged(t, c, Claim{
				Cost:     printed(decimals, places[k].Cost),
				Emission: printed(decimals, places[k].Emission),
			})

			isSame := p.Verdict == alone.Verdict && strings.Contains(alone.Summary, p.Grounds)
			isBeaten := p.CheaperBy != nil || p.CleanerBy != nil

			if !isSame || isBeaten != (p.Verdict == Dominated) {
				t.Fatalf("%+v, but alone: %s", p, alone.Summary)
			}
		}
	})
}

func TestHypervolumeOfAStraightFront(t *testing.T) {
	// The front runs straight from (100, 300) to (300, 100).
	c := fleet(100, linear(1, 3), linear(3, 1))

	j := judged(t, c, Claim{Front: "100.0 300.0\n200.0 200.0\n300.0 100.0\n120.0 120.0\n250.0 250.0"})
	h := j.Front.Hypervolume

	if j.Verdict != Impossible || !j.Reference.Proven || h.Points != 4 {
		t.Fatalf("got %+v and %+v", j, h)
	}

	for _, pair := range [][2]float64{
		{h.Value, 0.46}, {*h.WithImpossible, 1.02}, {*j.Front.Points[4].CheaperBy, 99.95},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-4 {
			t.Errorf("got %v, want %v", pair[0], pair[1])
		}
	}

	if whole := *j.Reference.Hypervolume; whole < 0.69 || whole > 0.71 || h.AtWorstRounding >= h.Value {
		t.Errorf("the reference has %v, and the claim %+v", whole, h)
	}

	for _, few := range []Printed{"200.0 200.0", "200.0 200.0\n200.0 200.0", "200.0 200.0\n120.0 120.0"} {
		if h := judged(t, c, Claim{Front: few}).Front.Hypervolume; h != nil {
			t.Errorf("%q has the hypervolume %+v", few, h)
		}
	}
}

func TestAReferenceIsProvenOnlyIfEveryGapSaysSo(t *testing.T) {
	for _, gap := range []*float64{nil, new(2e-6)} {
		if r := referenceOf(pareto.Front{Points: []pareto.Point{{Gap: new(0.0)}, {Gap: gap}}}); r.Proven {
			t.Errorf("got %+v", r)
		}
	}
}

func TestFiguresFarFromTheFrontGetAHint(t *testing.T) {
	for front, want := range map[Printed]string{
		"1360.1 63976\n1240.7 65992": swappedHint,
		"639.76 1360.1":              "These figures lie far",
		"63976 1360.1\n1240.7 65992": "",
	} {
		hint := judged(t, fleettest.Builtin(t, "eed-6"), Claim{Front: front}).Hint
		if !strings.HasPrefix(hint, want) || want == "" && hint != "" {
			t.Errorf("%q gets the hint %q", front, hint)
		}
	}
}

func TestTheBetterDispatchIsFeasibleAndBetter(t *testing.T) {
	for name, claim := range map[string]Claim{
		"eed-40":  {Cost: "124187.87", Emission: "233544.88"},
		"eed-6":   {Emission: "1300"},
		"valve-3": {Dispatch: "400.00 300.00 150.00"},
	} {
		c := fleettest.Builtin(t, name)
		j := judged(t, c, claim)

		figures, err := dispatch.Check(c, dispatch.Plan{Output: j.Better.Output.Rows})
		if err != nil || figures.Cost != j.Better.Cost || j.Reference != nil {
			t.Fatalf("%s: %+v gives %+v, %v", name, j, figures, err)
		}

		if j.Cost != nil && figures.Cost >= *j.Cost || j.Emission != nil && figures.Emission > *j.Emission {
			t.Errorf("%s: %+v is no better", name, figures)
		}

		if j.Better.Claimed.IsZero() != (claim.Dispatch == "") {
			t.Errorf("%s: the claimed dispatch is %+v", name, j.Better.Claimed)
		}
	}
}

func TestAFrontInJSONKeepsItsDigits(t *testing.T) {
	var claim Claim
	if err := json.Unmarshal([]byte(`{"front": [[63976.00, 1360.1], [63976, 1360.1]]}`), &claim); err != nil {
		t.Fatal(err)
	}

	points := judged(t, fleettest.Builtin(t, "eed-6"), claim).Front.Points
	if got := []Verdict{points[0].Verdict, points[1].Verdict}; !slices.Equal(got, []Verdict{Dominated, Optimal}) {
		t.Errorf("got %v", got)
	}
}

func TestFrontsThatAreRefused(t *testing.T) {
	const two = "63976 1360.1\n65992 1240.7"

	for _, test := range []struct {
		name  string
		claim Claim
		want  string
	}{
		{"valve-3", Claim{Front: two}, "no emission data"},
		{"eed-6", Claim{Front: two, Cost: "63976"}, "but not both"},
		{"eed-6", Claim{Front: two, Patience: time.Nanosecond}, "give about 1 point at a time"},
	} {
		_, err := Judge(t.Context(), test.claim, fleettest.Builtin(t, test.name))
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

func TestASlowReferenceIsLeftOutAndTheVerdictStays(t *testing.T) {
	j := judged(t, fleettest.Builtin(t, "ramp-5"), Claim{Front: "1 1", Patience: 2 * time.Nanosecond})
	if j.Verdict != Impossible || j.Reference != nil || j.Untraced == "" {
		t.Errorf("got %+v", j)
	}
}

func BenchmarkAFrontOf41Points(b *testing.B) {
	for _, name := range []string{"eed-10", "eed-40"} {
		b.Run(name, func(b *testing.B) {
			c := fleettest.Builtin(b, name)
			claim := Claim{Front: tableOf(2, exactFront(b, c, 41))}

			for b.Loop() {
				judged(b, c, claim)
			}
		})
	}
}
