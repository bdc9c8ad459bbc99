package exact

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// twin links a unit to the nearest identical ones on each side, or to -1.
type twin struct{ before, after int32 }

// findTwins links the units that can swap outputs with no effect on the goal or
// the limit. A B matrix tells all units apart.
func (t *tree) findTwins() {
	t.twins = slices.Repeat([]twin{{-1, -1}}, len(t.cells))
	if t.fleet.B != nil {
		return
	}
	costMatters := t.goal.CostWeight != 0 || t.limitOn.cost != 0
	emissionMatters := t.goal.EmissionWeight != 0 || t.limitOn.emission != 0
	// essence drops what cannot tell two pieces apart. The ripple's spacing always
	// stays, since it numbers the cells.
	essence := func(s dispatch.Piece, onlyPiece bool) dispatch.Piece {
		if onlyPiece {
			s.Cost[0], s.Emission[0] = 0, 0
		}
		if !costMatters {
			s.Cost = [3]float64{}
		}
		if !emissionMatters {
			s.Emission, s.ExpAmp, s.ExpRate = [3]float64{}, 0, 0
		}
		return s
	}
	for i, pieces := range t.fleet.Pieces {
		same := func(a, b dispatch.Piece) bool { return essence(a, len(pieces) == 1) == essence(b, len(pieces) == 1) }
		for j := i - 1; j >= 0; j-- {
			if t.fleet.High[j] == t.fleet.High[i] && t.fleet.B0[j] == t.fleet.B0[i] && slices.EqualFunc(t.fleet.Pieces[j], pieces, same) {
				t.twins[i].before, t.twins[j].after = int32(j), int32(i)
				break
			}
		}
	}
}
