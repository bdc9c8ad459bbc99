package exact

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// neighbours are the nearest identical units on each side of a unit, or none.
type neighbours struct{ previous, next int32 }

// breakSymmetry links the units that can swap outputs with no effect on the goal or the limit.
// Some optimum has them in ascending order, so the search keeps to
//
//	P[previous] ≤ P[unit] ≤ P[next]
//
// A B matrix tells all units apart.
func (t *tree) breakSymmetry() []neighbours {
	links := slices.Repeat([]neighbours{{previous: none, next: none}}, len(t.cells))
	if t.hasLossMatrix() {
		return links
	}

	forms := make([][]dispatch.Piece, len(links))

	for i, pieces := range t.fleet.Pieces {
		for _, piece := range pieces {
			forms[i] = append(forms[i], t.canonicalForm(piece, len(pieces) == 1))
		}

		for j := i - 1; j >= 0; j-- {
			sameLoss := t.fleet.B0[i] == t.fleet.B0[j]
			sameTop := t.fleet.High[i] == t.fleet.High[j]

			if sameLoss && sameTop && slices.Equal(forms[i], forms[j]) {
				links[i].previous = int32(j)
				links[j].next = int32(i)

				break
			}
		}
	}

	return links
}

// canonicalForm zeroes the coefficients that cannot tell two pieces apart under this goal.
// The ripple's spacing always stays, since it numbers the cells.
func (t *tree) canonicalForm(piece dispatch.Piece, onlyPiece bool) dispatch.Piece {
	// With one piece, the constant terms are the same at every output.
	if onlyPiece {
		piece.Cost[0] = 0
		piece.Emission[0] = 0
	}

	costMatters := t.goal.CostWeight != 0 || t.limit.onCost != 0
	if !costMatters {
		piece.Cost = [3]float64{}
	}

	emissionMatters := t.goal.EmissionWeight != 0 || t.limit.onEmission != 0
	if !emissionMatters {
		piece.Emission = [3]float64{}
		piece.ExpAmp = 0
		piece.ExpRate = 0
	}

	return piece
}
