package rules

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// Vertex is an output with a cost and an emission, on a unit's curves or just below them.
type Vertex struct {
	MW, Cost, Emission float64
}

// Value returns the weighted figures.
func (v Vertex) Value(weights solvers.Goal) float64 {
	return weights.Value(v.Cost, v.Emission)
}

func vertexOn(piece *dispatch.Piece, mw float64) Vertex {
	cost, emission := piece.At(mw)

	return Vertex{MW: mw, Cost: cost, Emission: emission}
}

// along returns where a straight line from the vertex is at another output.
func (v Vertex) along(slope Vertex, mw float64) Vertex {
	width := mw - v.MW

	return Vertex{MW: mw, Cost: v.Cost + slope.Cost*width, Emission: v.Emission + slope.Emission*width}
}

// slope returns the rise in cost and in emission for each MW, from one vertex to the next.
func slope(from, to Vertex) Vertex {
	width := to.MW - from.MW

	return Vertex{MW: 1, Cost: (to.Cost - from.Cost) / width, Emission: (to.Emission - from.Emission) / width}
}

var (
	onlyCost     = solvers.Goal{CostWeight: 1}
	onlyEmission = solvers.Goal{EmissionWeight: 1}
	bothFigures  = solvers.Goal{CostWeight: 1, EmissionWeight: 1}
)

// curve is a unit's cost and emission against its output.
type curve struct {
	pieces []dispatch.Piece
	// arcs are the pieces, cut at their valve points. The curves are smooth on each.
	arcs []dispatch.Piece
	// samples outline the curves finely from below.
	samples []Vertex

	rippled        bool
	cost, emission shape
}

// shape describes one of the two curves.
type shape struct {
	convex, straight bool
}

type span struct{ low, high float64 }

func newCurve(u *day.Unit, fleetSize int) curve {
	c := curve{pieces: u.Pieces}
	c.cutArcs()

	whole := span{low: u.Pmin, high: u.Pmax}
	knots := evenKnots(whole, sampleSteps(fleetSize))

	c.samples = slices.Concat(c.outline(whole, knots, bothFigures)...)
	c.cost.convex = !c.rippled && len(c.outline(whole, knots, onlyCost)) == 1
	c.emission.convex = len(c.outline(whole, knots, onlyEmission)) == 1

	return c
}

// sampleSteps shares some thousands of samples among the fleet. With the fewest,
// a quadratic's samples lie below it by a 4,000th of its sag over the whole range.
func sampleSteps(fleetSize int) int { return min(max(12_800/fleetSize, 64), 256) }

func evenKnots(over span, steps int) []float64 {
	knots := make([]float64, steps-1)
	for k := range knots {
		knots[k] = over.low + (over.high-over.low)*float64(k+1)/float64(steps)
	}

	return knots
}

// cutArcs lists the arcs, and notes the curves' shapes.
func (c *curve) cutArcs() {
	c.cost.straight = true
	c.emission.straight = true

	for _, piece := range c.pieces {
		c.rippled = c.rippled || piece.ValveAmp != 0
		c.cost.straight = c.cost.straight && straightCost(&piece)
		c.emission.straight = c.emission.straight && straightEmission(&piece)

		if day.HasDenseRipple(piece) {
			piece.ValveAmp = 0 // a ripple is never negative, so the rest lies below the curve
		}

		ends := day.Breakpoints(piece)
		for k := range len(ends) - 1 {
			arc := piece
			arc.Low, arc.High = ends[k], ends[k+1]
			c.arcs = append(c.arcs, arc)
		}
	}
}

func straightCost(p *dispatch.Piece) bool     { return p.Cost[2] == 0 && p.ValveAmp == 0 }
func straightEmission(p *dispatch.Piece) bool { return p.Emission[2] == 0 && p.ExpAmp == 0 }

// greatestCurvature bounds the second derivatives on a part of an arc, and is not below 0.
// Those of the ripple and of the exponential are greatest at one end.
func greatestCurvature(arc *dispatch.Piece, part span) Vertex {
	ripple := func(mw float64) float64 {
		return -arc.ValveAmp * arc.ValveFreq * arc.ValveFreq * math.Abs(math.Sin(arc.ValveFreq*(mw-arc.ValveOrigin)))
	}
	exponential := func(mw float64) float64 {
		return arc.ExpAmp * arc.ExpRate * arc.ExpRate * math.Exp(arc.ExpRate*mw)
	}

	most := Vertex{Cost: 2 * arc.Cost[2], Emission: 2 * arc.Emission[2]}
	if arc.ValveAmp != 0 {
		most.Cost += max(ripple(part.low), ripple(part.high))
	}
	if arc.ExpAmp != 0 {
		most.Emission += max(exponential(part.low), exponential(part.high))
	}

	return Vertex{Cost: max(most.Cost, 0), Emission: max(most.Emission, 0)}
}

// every reports whether each curve that has a weight has a property.
func (c *curve) every(weights solvers.Goal, has func(shape) bool) bool {
	return (weights.CostWeight == 0 || has(c.cost)) && (weights.EmissionWeight == 0 || has(c.emission))
}

func (c *curve) convex(weights solvers.Goal) bool {
	return c.every(weights, func(s shape) bool { return s.convex })
}

func (c *curve) straight(weights solvers.Goal) bool {
	return c.every(weights, func(s shape) bool { return s.straight })
}

// gradedKnots returns knots that are close around an output and ever wider apart away from it.
// Between the closest, a straight line strays from the weighted curve by about the given error:
//
//	error = curvature·width² / 8
func (c *curve) gradedKnots(centre float64, within span, at Accuracy) []float64 {
	knots := []float64{centre}

	distance := math.Sqrt(8 * at.Error / c.curvatureAt(centre).Value(at.Weights))
	distance = max(distance, 4*closestCuts*(within.high-within.low))

	for k := 0; k < at.KnotsEachSide && distance < within.high-within.low; k++ {
		knots = append(knots, centre-distance, centre+distance)
		distance *= at.Growth
	}

	return knots
}

// curvatureAt returns the second derivatives of the convex terms, near an output.
func (c *curve) curvatureAt(mw float64) Vertex {
	k := slices.IndexFunc(c.pieces, func(p dispatch.Piece) bool { return p.High >= mw })
	if k < 0 {
		k = len(c.pieces) - 1
	}

	smooth := c.pieces[k]
	smooth.ValveAmp = 0
	mw = min(max(mw, smooth.Low), smooth.High)

	return greatestCurvature(&smooth, span{low: mw, high: mw})
}

// Accuracy says how closely a program's straight lines follow the curves.
type Accuracy struct {
	// Weights are those of the goal, with its limit priced in.
	Weights solvers.Goal
	// Error is what is allowed for one unit in one hour, close to its expected output.
	Error float64
	// Each knot lies Growth times as far from that output as the one before.
	Growth        float64
	KnotsEachSide int
}
