package exact

import "math"

const (
	// mostNewtonSteps is ample: a step is at least about 1/ExpRate, or a third of the distance left.
	mostNewtonSteps = 400

	// shortestChordMW is the least width over which a chord's slope is more than rounding.
	shortestChordMW = 1e-9
)

// The directions in which Newton's method moves the output.
const (
	upward   = 1
	downward = -1
)

// choice is a unit's minimiser. Its figures are the relaxed ones: a concave
// exponential is replaced by its chord.
type choice struct {
	place
	figures
}

// line is intercept + slope·P.
type line struct{ intercept, slope float64 }

// subproblem is the search for the global minimum of one unit's term of the Lagrangian.
type subproblem struct {
	term // on the piece in hand

	// The least value so far, and where it is.
	least float64
	at    sample
	cell  int32
}

// minimiseUnit returns the least value of a unit's term over its span, and writes where that is into out.
func minimiseUnit(cells []cell, s *span, pr *prices, out *choice) float64 {
	sub := subproblem{least: math.Inf(1)}

	for first := s.from.cell; first <= s.to.cell; {
		last := min(cells[first].lastOfPiece, s.to.cell)
		sub.searchPiece(cells, s, pr, first, last)
		first = last + 1
	}

	out.place = place{cell: sub.cell, p: sub.at.p}
	out.figures = cells[sub.cell].figures(&sub.at)

	return sub.least
}

// searchPiece searches the cells from first to last, which are what the span leaves of one piece.
func (sub *subproblem) searchPiece(cells []cell, s *span, pr *prices, first, last int32) {
	sub.set(cells[first].piece, pr)
	concaveExp := cells[first].hasConcaveExp()

	var chord line
	if concaveExp {
		chord = expChord(cells, s, first, last)
		sub.q0 += pr.onEmission * chord.intercept
		sub.q1 += pr.onEmission * chord.slope
		sub.onExp = 0
	}

	from := first
	to := last
	if sub.q2 >= 0 {
		from = sub.cellOfSmoothMinimum(cells, first, last)
		to = from
	}

	for k := from; k <= to; k++ {
		low, high := s.ends(cells, k)
		sub.searchCell(&cells[k], k, low, high)
	}

	if concaveExp && sub.cell >= first {
		sub.at.exp = chord.intercept + chord.slope*sub.at.p
	}
}

// expChord returns the line under a concave exponential, over the span's part of one piece.
func expChord(cells []cell, s *span, first, last int32) line {
	low, _ := s.ends(cells, first)
	_, high := s.ends(cells, last)

	width := high.p - low.p
	if width < shortestChordMW {
		return line{intercept: min(low.exp, high.exp)}
	}

	slope := (high.exp - low.exp) / width

	return line{intercept: low.exp - slope*low.p, slope: slope}
}

// consider keeps a sample of the k-th cell if it is the lowest so far.
func (sub *subproblem) consider(k int32, s *sample) {
	value := sub.value(s)
	if value < sub.least {
		sub.least = value
		sub.at = *s
		sub.cell = k
	}
}

// searchCell considers a cell's ends and its local minima. On a cell the second
// derivative is convex, so the slope is first concave and then convex. A minimum
// where it is concave is reached by Newton's method from below without
// overshooting, and one where it is convex, from above.
func (sub *subproblem) searchCell(c *cell, k int32, low, high *sample) {
	sub.consider(k, low)
	sub.consider(k, high)

	fromBelow := sub.slope(low) < 0
	fromAbove := sub.slope(high) > 0

	// With no ripple the slope is convex throughout, or concave throughout.
	if c.piece.ValveAmp == 0 || sub.onRipple == 0 {
		fromBelow = fromBelow && sub.expRate < 0
		fromAbove = fromAbove && sub.expRate >= 0
	}

	if fromAbove {
		sub.newton(c, k, *high, downward, low.p)
	}

	if fromBelow {
		sub.newton(c, k, *low, upward, high.p)
	}
}

// newton follows Newton's method in one direction until it converges, or
// shows that there is no minimum of its kind before the far end.
func (sub *subproblem) newton(c *cell, k int32, s sample, direction, farEnd float64) {
	for range mostNewtonSteps {
		slope := sub.slope(&s)
		curvature := sub.curvature(&s, c.piece.ValveFreq)
		if slope*direction >= 0 || curvature <= 0 {
			return
		}

		step := -slope / curvature
		next := s.p + step
		if (next-farEnd)*direction >= 0 {
			return
		}

		gain := -slope * step
		if gain <= sub.rounding(&s) {
			return
		}

		s = c.sample(next)
		sub.consider(k, &s)
	}
}
