package rules

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
)

// at returns the stretch's point at an output, if it reaches that.
func (s stretch) at(mw float64) (v Vertex, reaches bool) {
	if mw < s[0].MW || mw > s[len(s)-1].MW {
		return Vertex{}, false
	}

	return (&Hull{Vertices: s}).at(mw), true
}

// randomPoint returns a point of a unit's true curves.
func randomPoint(r *rand.Rand, pieces []dispatch.Piece) Vertex {
	piece := &pieces[r.IntN(len(pieces))]

	return vertexOn(piece, piece.Low+r.Float64()*(piece.High-piece.Low))
}

// randomCurve returns that of an awkward unit, its range, and a few knots.
func randomCurve(t *rapid.T, r *rand.Rand) (c curve, whole span, knots []float64) {
	u := compile(t, fleettest.RandomDay(r, 1, 1)).Units[0]

	for range r.IntN(6) {
		knots = append(knots, randomPoint(r, u.Pieces).MW)
	}
	slices.Sort(knots)

	return u.curve, span{low: u.Pmin, high: u.Pmax}, knots
}

func isUnder(a, b Vertex) bool { return a.Cost <= b.Cost+1e-7 && a.Emission <= b.Emission+1e-7 }

func TestAnOutlineLiesUnderTheCurves(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		c, whole, knots := randomCurve(t, r)
		outline := c.outline(whole, knots, bothFigures)

		for range 100 {
			point := randomPoint(r, c.pieces)

			isCovered := slices.ContainsFunc(outline, func(s stretch) bool {
				v, reaches := s.at(point.MW)
				return reaches && isUnder(v, point)
			})
			if !isCovered {
				t.Fatalf("no stretch of %v lies under %v", outline, point)
			}
		}
	})
}

func TestChordsLieAboveTheCurvesAndTouchThem(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		c, whole, knots := randomCurve(t, r)

		expected := randomPoint(r, c.pieces)
		knots = slices.Sorted(slices.Values(append(knots, expected.MW)))
		chords := c.chords(whole, expected.MW, knots)

		nearest, _ := chords.at(expected.MW)
		if math.Abs(nearest.Cost-expected.Cost)+math.Abs(nearest.Emission-expected.Emission) > 1e-4 {
			t.Fatalf("%v does not touch %v", chords, expected)
		}

		for range 100 {
			point := randomPoint(r, c.pieces)

			if v, reaches := chords.at(point.MW); reaches && !isUnder(point, v) {
				t.Fatalf("%v passes under %v", chords, point)
			}
		}
	})
}
