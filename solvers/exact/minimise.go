package exact

import "math"

// prices define one unit's share of the Lagrangian:
//
//	onCost cost(P) + onEmission emission(P) + linear P + quad P²
type prices struct{ onCost, onEmission, linear, quad float64 }

// choice is a unit's minimiser. Its figures are the relaxed ones: a concave
// exponential is replaced by its chord.
type choice struct {
	place
	figures
}

// minimiser finds the global minimum of a unit's share of the Lagrangian.
type minimiser struct {
	// On the piece in hand the share is q0 + q1 P + q2 P² + onRipple ripple + onExp exp.
	q0, q1, q2, onRipple, onExp float64
	rate                        float64

	least float64
	at    sample
	cell  int32
}

// minimise returns the least value over the span, and writes where it is into out.
func minimise(cells []cell, s *span, pr *prices, out *choice) float64 {
	m := minimiser{least: math.Inf(1)}
	var bestChord [2]float64
	for first := s.from.cell; first <= s.to.cell; {
		piece, last := cells[first].piece, min(cells[first].last, s.to.cell)
		m.q0 = pr.onCost*piece.Cost[0] + pr.onEmission*piece.Emission[0]
		m.q1 = pr.onCost*piece.Cost[1] + pr.onEmission*piece.Emission[1] + pr.linear
		m.q2 = pr.onCost*piece.Cost[2] + pr.onEmission*piece.Emission[2] + pr.quad
		m.onRipple, m.onExp, m.rate = pr.onCost, pr.onEmission, piece.ExpRate
		var chord [2]float64
		if piece.ExpAmp < 0 {
			chord = expChord(cells, s, first, last)
			m.q0, m.q1, m.onExp = m.q0+pr.onEmission*chord[0], m.q1+pr.onEmission*chord[1], 0
		}
		from, to := first, last
		if m.q2 >= 0 {
			from = m.smoothMinimum(cells, first, last)
			to = from
		}
		for k := from; k <= to; k++ {
			low, high := s.ends(cells, k)
			m.overCell(&cells[k], k, low, high)
		}
		if m.cell >= first {
			bestChord = chord
		}
		first = last + 1
	}
	best := &cells[m.cell]
	if best.piece.ExpAmp < 0 {
		m.at.exp = bestChord[0] + bestChord[1]*m.at.p
	}
	*out = choice{place{m.cell, m.at.p}, best.figures(&m.at)}
	return m.least
}

// expChord returns the intercept and slope of the line under a concave
// exponential, over the span's part of one piece.
func expChord(cells []cell, s *span, first, last int32) [2]float64 {
	low, _ := s.ends(cells, first)
	_, high := s.ends(cells, last)
	if high.p-low.p < 1e-9 {
		return [2]float64{min(low.exp, high.exp), 0}
	}
	slope := (high.exp - low.exp) / (high.p - low.p)
	return [2]float64{low.exp - slope*low.p, slope}
}

// smoothMinimum returns the cell that holds the minimum of the convex part. The
// ripple is zero at that cell's inner ends and never negative, so no other cell
// of the piece can do better.
func (m *minimiser) smoothMinimum(cells []cell, first, last int32) int32 {
	for first < last {
		if middle := (first + last) / 2; m.smoothSlope(&cells[middle].high) < 0 {
			first = middle + 1
		} else {
			last = middle
		}
	}
	return first
}

func (m *minimiser) smoothSlope(s *sample) float64 { return m.q1 + 2*m.q2*s.p + m.onExp*m.rate*s.exp }
func (m *minimiser) slope(s *sample) float64       { return m.smoothSlope(s) + m.onRipple*s.rippleSlope }

func (m *minimiser) consider(k int32, s *sample) {
	if v := m.q0 + s.p*(m.q1+s.p*m.q2) + m.onRipple*s.ripple + m.onExp*s.exp; v < m.least {
		m.least, m.at, m.cell = v, *s, k
	}
}

// overCell considers a cell's ends and its local minima. On a cell the second
// derivative is convex, so the slope is first concave and then convex. A minimum
// where it is concave is reached by Newton's method from below without
// overshooting, and one where it is convex, from above.
func (m *minimiser) overCell(c *cell, k int32, low, high *sample) {
	m.consider(k, low)
	m.consider(k, high)
	falls, rises := m.slope(low) < 0, m.slope(high) > 0
	// With no ripple the slope is convex throughout, or concave throughout.
	if c.piece.ValveAmp == 0 || m.onRipple == 0 {
		falls, rises = falls && m.rate < 0, rises && m.rate >= 0
	}
	if rises {
		m.descend(c, k, *high, -1, low.p)
	}
	if falls {
		m.descend(c, k, *low, 1, high.p)
	}
}

// descend follows Newton's method in one direction until it converges, or
// shows that there is no minimum of its kind before the far end.
func (m *minimiser) descend(c *cell, k int32, s sample, direction, far float64) {
	bend := m.onRipple * c.piece.ValveFreq * c.piece.ValveFreq
	// Steps are at least about 1/rate or a third of the distance left, so this is ample.
	for range 400 {
		slope := m.slope(&s)
		curvature := 2*m.q2 + m.onExp*m.rate*m.rate*s.exp - bend*s.ripple
		if slope*direction >= 0 || curvature <= 0 {
			return
		}
		step := -slope / curvature
		if (s.p+step-far)*direction >= 0 {
			return
		}
		gain, scale := -slope*step, math.Abs(m.q1*s.p)+math.Abs(m.q2*s.p*s.p)+m.onExp*s.exp+m.onRipple*s.ripple
		if gain <= 0x1p-52*scale {
			return
		}
		s = c.sample(s.p + step)
		m.consider(k, &s)
	}
}
