package rules

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// This file replaces a unit's curves by straight lines from below, for a bound.

// stretch is a polyline that is convex in each figure that matters. It may be a single vertex.
type stretch []Vertex

// outline returns polylines that lie nowhere above the curves, and touch them at the knots, which are in rising order.
func (c *curve) outline(within span, knots []float64, matters solvers.Goal) []stretch {
	line := polyline{matters: matters}

	arcs := c.arcs
	if matters.CostWeight == 0 {
		arcs = c.pieces
	}

	for _, arc := range arcs {
		if matters.CostWeight == 0 {
			arc.ValveAmp = 0
		}

		cuts := cutsOn(&arc, within, knots, matters)
		if cuts == nil {
			continue
		}

		line.moveTo(vertexOn(&arc, cuts[0]))

		for k := 1; k < len(cuts); k++ {
			part := span{low: cuts[k-1], high: cuts[k]}

			// The tangents on either side of a knot are one line, so the knot is no corner.
			if isConvex(&arc) {
				line.lineTo(tangentCorners(&arc, part)...)
			} else {
				line.lineTo(controlPoint(&arc, part)...)
			}

			if k == len(cuts)-1 || !isConvex(&arc) {
				line.lineTo(vertexOn(&arc, part.high))
			}
		}
	}

	return line.stretches
}

// tangentCorners returns where the tangents at the two ends of a part of a convex arc meet.
// Those of a quadratic meet in the middle, and those of an exponential do not.
func tangentCorners(arc *dispatch.Piece, part span) []Vertex {
	if straightCost(arc) && straightEmission(arc) {
		return nil
	}

	low := tangentAt(arc, part.low)
	high := tangentAt(arc, part.high)
	width := part.high - part.low
	corners := []float64{part.low + width/2}

	if arc.ExpAmp != 0 {
		share := (high.at(part.low).Emission - low.Emission) / (low.slope.Emission - high.slope.Emission) / width

		// A share that is out of range comes from rounding, where the part is all but straight.
		if share > 0 && share < 1 && math.Abs(share-0.5) > closestCuts {
			corners = append(corners, part.low+share*width)
			slices.Sort(corners)
		}
	}

	var vertices []Vertex
	for _, mw := range corners {
		a, b := low.at(mw), high.at(mw)
		vertices = append(vertices, Vertex{MW: mw, Cost: max(a.Cost, b.Cost), Emission: max(a.Emission, b.Emission)})
	}

	return vertices
}

// tangent is a straight line through a point of an arc that has no ripple.
type tangent struct {
	Vertex
	slope Vertex
}

func tangentAt(arc *dispatch.Piece, mw float64) tangent {
	return tangent{Vertex: vertexOn(arc, mw), slope: Vertex{
		MW:       1,
		Cost:     arc.Cost[1] + 2*arc.Cost[2]*mw,
		Emission: arc.Emission[1] + 2*arc.Emission[2]*mw + arc.ExpAmp*arc.ExpRate*math.Exp(arc.ExpRate*mw),
	}}
}

func (t tangent) at(mw float64) Vertex { return t.along(t.slope, mw) }

// controlPoint returns the middle vertex of the control polygon of a parabola that lies under a part of an arc.
// It returns none if the chord itself does.
//
//	control = (f(low) + f(high)) / 2 - curvature·width² / 4
func controlPoint(arc *dispatch.Piece, part span) []Vertex {
	low := vertexOn(arc, part.low)
	high := vertexOn(arc, part.high)
	curvature := greatestCurvature(arc, part)
	width := part.high - part.low

	if curvature == (Vertex{}) {
		return nil
	}

	control := Vertex{
		MW:       (low.MW + high.MW) / 2,
		Cost:     (low.Cost+high.Cost)/2 - curvature.Cost*width*width/4,
		Emission: (low.Emission+high.Emission)/2 - curvature.Emission*width*width/4,
	}

	return []Vertex{control}
}

func isConvex(p *dispatch.Piece) bool {
	return p.ValveAmp == 0 && p.Cost[2] >= 0 && p.Emission[2] >= 0 && p.ExpAmp >= 0
}

// closestCuts is a share of a piece. The slope between two cuts that are any closer would be mostly rounding.
const closestCuts = 1e-6

// cutsOn returns the ends of the part of a piece that is within a span and, if
// the piece bends, the knots between them. It returns nil if there is no such part.
func cutsOn(piece *dispatch.Piece, within span, knots []float64, matters solvers.Goal) []float64 {
	low := max(piece.Low, within.low)
	high := min(piece.High, within.high)

	switch {
	case low > high:
		return nil
	case low == high:
		return []float64{low}
	}

	cuts := []float64{low}

	costBends := matters.CostWeight > 0 && !straightCost(piece)
	emissionBends := matters.EmissionWeight > 0 && !straightEmission(piece)

	if costBends || emissionBends {
		closest := closestCuts * (high - low)

		first, _ := slices.BinarySearch(knots, low)
		for _, knot := range knots[first:] {
			if knot > high-closest {
				break
			}

			if knot > cuts[len(cuts)-1]+closest {
				cuts = append(cuts, knot)
			}
		}
	}

	return append(cuts, high)
}

// polyline gathers vertices in rising order. It begins a new stretch at each gap, jump or concave corner.
type polyline struct {
	matters   solvers.Goal
	stretches []stretch
}

// moveTo goes on from a vertex that may, or may not, be where the line has got to.
func (l *polyline) moveTo(v Vertex) {
	if l.stretches != nil {
		open := l.stretches[len(l.stretches)-1]
		last := &open[len(open)-1]

		if v.MW == last.MW && l.agrees(*last, v, nearlyEqual) {
			last.Cost = min(last.Cost, v.Cost)
			last.Emission = min(last.Emission, v.Emission)

			return
		}
	}

	l.stretches = append(l.stretches, stretch{v})
}

func (l *polyline) lineTo(vertices ...Vertex) {
	for _, v := range vertices {
		l.extend(v)
	}
}

func (l *polyline) extend(v Vertex) {
	open := &l.stretches[len(l.stretches)-1]
	n := len(*open)
	last := (*open)[n-1]

	switch {
	case v.MW == last.MW: // half of the narrowest width rounds to none
		l.moveTo(v)
	case n > 1 && !l.agrees(slope((*open)[n-2], last), slope(last, v), notFalling):
		l.stretches = append(l.stretches, stretch{last, v})
	default:
		*open = append(*open, v)
	}
}

// agrees reports whether a relation holds between two vertices, in each figure that matters.
func (l *polyline) agrees(a, b Vertex, holds func(a, b float64) bool) bool {
	inCost := l.matters.CostWeight == 0 || holds(a.Cost, b.Cost)
	inEmission := l.matters.EmissionWeight == 0 || holds(a.Emission, b.Emission)

	return inCost && inEmission
}

// These allow for rounding. No bound rests on them: they only decide where a program needs a choice.

func nearlyEqual(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(a)) }
func notFalling(a, b float64) bool  { return b >= a-1e-7*math.Abs(a)-1e-12 }
