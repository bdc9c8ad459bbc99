package exact

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

// prices define one unit's term of the Lagrangian:
//
//	onCost·cost(P) + onEmission·emission(P) + linear·P + quad·P²
type prices struct {
	weights
	linear, quad float64
}

// term is a unit's term of the Lagrangian on one piece:
//
//	q0 + q1·P + q2·P² + onRipple·ripple(P) + onExp·exp(P)
type term struct {
	q0, q1, q2      float64
	onRipple, onExp float64
	expRate         float64
}

func (f *term) set(piece *dispatch.Piece, pr *prices) {
	f.q0 = pr.onCost*piece.Cost[0] + pr.onEmission*piece.Emission[0]
	f.q1 = pr.onCost*piece.Cost[1] + pr.onEmission*piece.Emission[1] + pr.linear
	f.q2 = pr.onCost*piece.Cost[2] + pr.onEmission*piece.Emission[2] + pr.quad
	f.onRipple = pr.onCost
	f.onExp = pr.onEmission
	f.expRate = piece.ExpRate
}

func (f *term) value(s *sample) float64 {
	return f.q0 + s.p*(f.q1+s.p*f.q2) + f.onRipple*s.ripple + f.onExp*s.exp
}

func (f *term) smoothSlope(s *sample) float64 {
	return f.q1 + 2*f.q2*s.p + f.onExp*f.expRate*s.exp
}

func (f *term) slope(s *sample) float64 {
	return f.smoothSlope(s) + f.onRipple*s.rippleSlope
}

func (f *term) curvature(s *sample, valveFreq float64) float64 {
	return 2*f.q2 + f.onExp*f.expRate*f.expRate*s.exp - f.onRipple*valveFreq*valveFreq*s.ripple
}

// rounding returns the change in the value that is too small to compute.
func (f *term) rounding(s *sample) float64 {
	return epsilon * (math.Abs(f.q1*s.p) + math.Abs(f.q2*s.p*s.p) + f.onExp*s.exp + f.onRipple*s.ripple)
}

// cellOfSmoothMinimum bisects for the cell that holds the minimum of the term without its ripple, which must be
// convex. The ripple is zero at that cell's inner ends and never negative, so no other cell can do better.
func (f *term) cellOfSmoothMinimum(cells []cell, first, last int32) int32 {
	for first < last {
		middle := (first + last) / 2
		if f.smoothSlope(&cells[middle].high) < 0 {
			first = middle + 1
		} else {
			last = middle
		}
	}

	return first
}
