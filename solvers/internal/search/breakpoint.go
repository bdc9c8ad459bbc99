package search

import "math"

// direction is the sign of a change in output.
type direction float64

const (
	downward direction = -1
	upward   direction = 1
)

// step returns the output that lies so many MW on from another.
func (d direction) step(from, distance float64) float64 { return from + float64(d)*distance }

// nextBreakpoint returns the nearest place beyond an output where a unit's curve is not smooth: a valve
// point, kink, zone edge, change of fuel or limit. It returns the output itself if there is none.
func (f *fleetCurves) nextBreakpoint(unit int, from float64, d direction) float64 {
	// The search starts this many MW on, so that a unit which stands on a breakpoint does not find it again.
	const clearance = 1e-7

	curves := f.curves[unit]
	x := d.step(from, clearance)
	if x < curves[0].low || x > curves[len(curves)-1].high {
		return from
	}

	c := f.pieceAt(unit, x)
	inZone := x < c.low

	switch {
	case inZone && d == upward:
		return c.low
	case inZone:
		return lowerZoneEdge(curves, x)
	default:
		return min(max(c.nextValvePoint(x, d), c.low), c.high)
	}
}

// lowerZoneEdge returns the top of the last piece below an output that lies in a zone.
func lowerZoneEdge(curves []curve, x float64) float64 {
	k := 0
	for curves[k+1].low < x {
		k++
	}

	return curves[k].high
}

// nextValvePoint returns the end of the arch that holds an output, or an infinity if there is no ripple.
// An arch has its crest where frequency·P + phase is whole, and its ends half an arch to either side:
//
//	frequency·P + phase = round(frequency·x + phase) ± 1/2
func (c *curve) nextValvePoint(x float64, d direction) float64 {
	if c.frequency == 0 {
		return math.Inf(int(d))
	}

	crest := math.Round(c.frequency*x + c.phase)
	end := d.step(crest, 0.5)

	return (end - c.phase) / c.frequency
}
