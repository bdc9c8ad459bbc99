package exact

import "math"

// Where the term is nearly flat at the better end, Newton's method converges beside that end, and rounding
// decides which of the two is less. So the shortcut is taken only if the term clearly rises from there.
const (
	clearRoundings = 1e6  // times the rounding in the term, plus
	clearRiseShare = 0.01 // of the rise from one end to the other
)

// minimiseUnitQuickly is the tuned form of [minimiseUnit], and a test holds it to the same answer.
//
// A unit with a ripple nearly always has its minimum at the end of a cell: a valve point or a limit. Where
// that can be shown from the samples at the ends, no sine or exponential need be computed. Anything else
// is left to minimiseUnit. rounding must be at least the error in a computed value of the unit's term.
func minimiseUnitQuickly(cells []cell, s *span, pr *prices, rounding float64, out *choice) float64 {
	first := &cells[s.from.cell]

	var f term
	f.set(first.piece, pr)

	onePiece := s.to.cell <= first.lastOfPiece
	smoothPartConvex := f.q2 >= 0 && !first.hasConcaveExp()
	if !onePiece || !smoothPartConvex {
		return minimiseUnit(cells, s, pr, out)
	}

	k := f.cellOfSmoothMinimum(cells, s.from.cell, s.to.cell)
	low, high := s.ends(cells, k)

	lowValue := f.value(low)
	highValue := f.value(high)

	best := low
	least := lowValue
	if highValue < lowValue {
		best = high
		least = highValue
	}

	// Newton's method would start only from an end where the term falls into the cell.
	lowSlope := f.slope(low)
	highSlope := f.slope(high)

	if lowSlope < 0 || highSlope > 0 {
		// The term's fourth derivative is not negative on a cell, so it lies above the cubic Hermite
		// interpolant of its ends. That cubic lies above the least of its Bernstein coefficients:
		//
		//	f(low),  f(low) + f'(low)·width/3,  f(high) - f'(high)·width/3,  f(high)
		third := (high.p - low.p) / 3
		nearLow := lowValue + lowSlope*third
		nearHigh := highValue - highSlope*third

		clearlyAbove := least + clearRoundings*rounding + clearRiseShare*math.Abs(highValue-lowValue)
		if nearLow <= clearlyAbove || nearHigh <= clearlyAbove {
			return minimiseUnit(cells, s, pr, out)
		}
	}

	out.place = place{cell: k, p: best.p}
	out.figures = cells[k].figures(best)

	return least
}
