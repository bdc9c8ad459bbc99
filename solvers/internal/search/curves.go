package search

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// fleetCurves is the fleet's curves with the goal's weights multiplied in.
type fleetCurves struct {
	// curves holds each unit's pieces, in order of output.
	curves [][]curve
	// single holds each unit's one curve. It is nil if any unit has several pieces or fuels.
	single []curve

	// valueWeights give the goal's value, and limitedWeights the limited quantity.
	valueWeights, limitedWeights weights

	// These say whether any curve needs such terms.
	hasLimit, hasRipple, hasExponential bool

	allUnits   []int32
	trialTerms []term // the terms that evaluateChange last computed
}

// curve is a [dispatch.Piece] in the form that is quickest to evaluate. The goal's value and the
// limited quantity share its two costly factors:
//
//	ripple = |sin(ValveFreq·(P - ValveOrigin))| = |cos π(frequency·P + phase)|
//	growth = exp(expRate·P)
type curve struct {
	frequency float64 // arches of the ripple in each MW, or 0 if there is no ripple
	phase     float64 // in arches
	expRate   float64

	value, limited coefficients
	low, high      float64

	// multiFuel is the curve's unit if it has several fuels, and otherwise nil.
	multiFuel *dispatch.Unit
}

func (c *curve) rippleAt(x float64) float64 { return absCosPi(c.frequency*x + c.phase) }
func (c *curve) growthAt(x float64) float64 { return exp(c.expRate * x) }

// smoothTerm returns the curve's term without its ripple.
func (c *curve) smoothTerm(x, growth float64) term {
	return term{
		value:   c.value.polynomial(x) + c.value.expAmp*growth,
		limited: c.limited.polynomial(x) + c.limited.expAmp*growth,
	}
}

// mayChangeFuel reports whether an output is so near the end of a fuel's piece that another fuel may burn there.
func (c *curve) mayChangeFuel(x float64) bool {
	return c.multiFuel != nil && (x < c.low+dispatch.Tolerance || x > c.high-dispatch.Tolerance)
}

// coefficients are those of a weighted sum of a piece's cost and emission:
//
//	constant + linear·P + quad·P² + valveAmp·ripple + expAmp·growth
type coefficients struct{ constant, linear, quad, valveAmp, expAmp float64 }

func (k *coefficients) polynomial(x float64) float64 { return k.constant + x*(k.linear+x*k.quad) }

func (k *coefficients) at(x, ripple, growth float64) float64 {
	return k.polynomial(x) + k.valveAmp*ripple + k.expAmp*growth
}

// weights define a weighted sum of cost and emission.
type weights struct{ cost, emission float64 }

func (w weights) sum(cost, emission float64) float64 { return w.cost*cost + w.emission*emission }

func (w weights) coefficients(piece *dispatch.Piece) coefficients {
	return coefficients{
		constant: w.sum(piece.Cost[0], piece.Emission[0]),
		linear:   w.sum(piece.Cost[1], piece.Emission[1]),
		quad:     w.sum(piece.Cost[2], piece.Emission[2]),
		valveAmp: w.cost * piece.ValveAmp,
		expAmp:   w.emission * piece.ExpAmp,
	}
}

func newFleetCurves(c *dispatch.Case, fleet *dispatch.Fleet, goal solvers.Goal) fleetCurves {
	onCost, onEmission, _ := goal.Limit()

	f := fleetCurves{
		valueWeights:   weights{goal.CostWeight, goal.EmissionWeight},
		limitedWeights: weights{onCost, onEmission},
		hasLimit:       onCost != 0 || onEmission != 0,
		trialTerms:     make([]term, len(fleet.Pieces)),
	}

	for i, pieces := range fleet.Pieces {
		f.addUnit(&c.Units[i], pieces)
		f.allUnits = append(f.allUnits, int32(i))
	}
	f.single = singleCurves(f.curves)

	return f
}

func (f *fleetCurves) addUnit(u *dispatch.Unit, pieces []dispatch.Piece) {
	curves := make([]curve, len(pieces))
	for k := range pieces {
		piece := &pieces[k]
		c := curve{
			expRate: piece.ExpRate,
			value:   f.valueWeights.coefficients(piece),
			limited: f.limitedWeights.coefficients(piece),
			low:     piece.Low,
			high:    piece.High,
		}

		if len(u.Fuels) > 1 {
			c.multiFuel = u
		}

		if c.value.valveAmp != 0 || c.limited.valveAmp != 0 {
			// A sine is a cosine half an arch later.
			c.frequency = piece.ValveFreq / math.Pi
			c.phase = -0.5 - c.frequency*piece.ValveOrigin
			f.hasRipple = true
		}

		if c.value.expAmp != 0 || c.limited.expAmp != 0 {
			f.hasExponential = true
		}

		curves[k] = c
	}

	f.curves = append(f.curves, curves)
}

// singleCurves returns each unit's one curve, or nil if any unit has several pieces or fuels.
func singleCurves(curves [][]curve) []curve {
	single := make([]curve, len(curves))
	for unit, pieces := range curves {
		if len(pieces) > 1 || pieces[0].multiFuel != nil {
			return nil
		}

		single[unit] = pieces[0]
	}

	return single
}

// Units returns the number of units.
func (f *fleetCurves) Units() int { return len(f.curves) }

func (f *fleetCurves) isMultiFuel(unit int) bool { return f.curves[unit][0].multiFuel != nil }

// pieceAt returns the piece of a unit that holds an output, or the next above it.
func (f *fleetCurves) pieceAt(unit int, output float64) *curve {
	curves := f.curves[unit]

	k := 0
	for k+1 < len(curves) && output > curves[k].high {
		k++
	}

	return &curves[k]
}

// allows reports whether an output is within a unit's limits and outside its zones.
func (f *fleetCurves) allows(unit int, output float64) bool {
	c := f.pieceAt(unit, output)

	return output >= c.low && output <= c.high
}
