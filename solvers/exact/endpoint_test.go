package exact

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
)

func TestTheQuickMinimumIsThePlainOne(t *testing.T) {
	cases := rapid.OneOf(
		rapid.Just(fleettest.Builtin(t, "eed-40")),
		fleettest.Cases(10),
		fleettest.Awkward(4),
	)

	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "prices"), 0))
		tree := treeUnderACap(t, cases.Draw(t, "case"))

		for range 50 {
			at := tree.unscaled(randomMultipliers(r))

			for unit, cells := range tree.cells {
				in := randomInterval(r, cells)
				minimum := compareMinima(t, tree, unit, in, at)

				// A branch at a minimum leaves the curve nearly flat at an end of each child.
				nudged := at
				nudged.lambda *= 1 + r.NormFloat64()*math.Pow(10, -12*r.Float64())
				compareMinima(t, tree, unit, interval{from: in.from, to: minimum}, nudged)
				compareMinima(t, tree, unit, interval{from: minimum, to: in.to}, nudged)
			}
		}
	})
}

// compareMinima fails unless both minimisers give the same answer, and returns where the minimum is.
func compareMinima(t *rapid.T, tree *tree, unit int, in interval, at multipliers) place {
	cells := tree.cells[unit]
	s := newSpan(cells, in)
	pr := prices{weights: tree.lagrangianWeights(at.mu), linear: -at.lambda}

	var plain, quick choice
	want := minimiseUnit(cells, &s, &pr, &plain)
	got := minimiseUnitQuickly(cells, &s, &pr, tree.roundingAllowance(at), &quick)

	if got != want || quick != plain {
		t.Fatalf("unit %d on %+v at %+v: got %v at %+v, want %v at %+v", unit, in, pr, got, quick, want, plain)
	}

	return plain.place
}

// randomMultipliers returns some of the typical size, or as large as a cap at the least emission makes them.
// One μ in five is negative, and so counts as zero.
func randomMultipliers(r *rand.Rand) multipliers {
	size := 1.0
	if r.IntN(2) == 0 {
		size = math.Pow(10, 8*r.Float64())
	}

	return multipliers{lambda: size * (4*r.Float64() - 1), mu: size * (2.5*r.Float64() - 0.5)}
}

func treeUnderACap(t *rapid.T, c *dispatch.Case) *tree {
	search, err := Solver{}.Prepare(c, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}

	return newTree(search.(*model), solvers.Task{Goal: solvers.Goal{CostWeight: 1, MaxEmission: new(0.0)}})
}

// randomInterval returns a unit's whole range, or a part of it that can be as narrow as a branch leaves.
func randomInterval(r *rand.Rand, cells []cell) interval {
	in := wholeRange(cells)
	width := in.to.p - in.from.p

	placeNear := func(p float64) place {
		k := in.locate(cells, p)

		return place{cell: k, p: clamp(p, cells[k].low.p, cells[k].high.p)}
	}

	if r.IntN(2) == 0 {
		in.from = placeNear(in.from.p + width*r.Float64())
	}

	if r.IntN(2) == 0 {
		in.to = placeNear(in.from.p + width*math.Pow(r.Float64(), 8))
	}

	return in
}
