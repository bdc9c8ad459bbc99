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
			// One μ in five is negative, and so counts as zero.
			at := tree.unscaled(multipliers{lambda: 4*r.Float64() - 1, mu: 2.5*r.Float64() - 0.5})
			pr := prices{weights: tree.lagrangianWeights(at.mu), linear: -at.lambda}

			for i, cells := range tree.cells {
				s := randomSpan(r, cells)

				var plain, quick choice
				want := minimiseUnit(cells, &s, &pr, &plain)
				got := minimiseUnitQuickly(cells, &s, &pr, tree.roundingAllowance(at), &quick)

				if got != want || quick != plain {
					t.Fatalf("unit %d on %+v at %+v: got %v at %+v, want %v at %+v",
						i, s.interval, pr, got, quick, want, plain)
				}
			}
		}
	})
}

func treeUnderACap(t *rapid.T, c *dispatch.Case) *tree {
	search, err := Solver{}.Prepare(c, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}

	return newTree(search.(*model), solvers.Task{Goal: solvers.Goal{CostWeight: 1, MaxEmission: new(0.0)}})
}

// randomSpan returns a unit's whole range, or a part of it that can be as narrow as a branch leaves.
func randomSpan(r *rand.Rand, cells []cell) span {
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

	return newSpan(cells, in)
}
