package exact

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

const (
	// epsilon is the spacing of float64 values at 1.
	epsilon = 0x1p-52

	// termRoundings allows for the rounding within one unit's term, with its sine and exponential.
	// The sum over the units adds one rounding for each.
	termRoundings = 32

	// argumentShare is the part of those roundings that can fall in the argument of the sine or the exponential.
	argumentShare = 0.25

	// valueRoundings is the usual error in the objective, where termRoundings allows for the worst.
	valueRoundings = 4

	// A size that is a divisor must not be zero, as it could be when units are fixed or curves are flat.
	leastSize       = 1e-100
	leastWidthMW    = 1e-9
	leastSwingShare = 1e-6 // of the magnitude

	// A multiplier's term may be so many times the objective's magnitude before rounding swamps the bound.
	mostLambdaTerm = 1e11
	mostMuTerm     = 1e9
)

// magnitude bounds the sum of the absolute terms in any dispatch's figures, and in its balance.
// Rounding errors are in proportion to it.
type magnitude struct {
	figures
	mw float64
}

func fleetMagnitude(fleet *dispatch.Fleet) magnitude {
	total := magnitude{mw: math.Abs(fleet.Demand)}

	for i, pieces := range fleet.Pieces {
		var largest figures
		for k := range pieces {
			own := pieceMagnitude(&pieces[k])
			largest.cost = max(largest.cost, own.cost)
			largest.emission = max(largest.emission, own.emission)
		}

		total.figures = total.plus(largest)
		total.mw += 2 * max(math.Abs(fleet.Low[i]), math.Abs(fleet.High[i]))
	}

	return total
}

// pieceMagnitude bounds the sum of the absolute terms of a piece's curves. Rounding
// in the argument of the sine or the exponential scales with that argument.
func pieceMagnitude(piece *dispatch.Piece) figures {
	p := max(math.Abs(piece.Low), math.Abs(piece.High))
	polynomial := func(c [3]float64) float64 {
		return math.Abs(c[0]) + p*(math.Abs(c[1])+p*math.Abs(c[2]))
	}

	angle := piece.ValveFreq * (p + math.Abs(piece.ValveOrigin))
	exponent := math.Abs(piece.ExpRate) * p
	exp := math.Abs(piece.ExpAmp) * math.Exp(max(piece.ExpRate*piece.Low, piece.ExpRate*piece.High))

	return figures{
		cost:     polynomial(piece.Cost) + piece.ValveAmp*(1+angle*argumentShare),
		emission: polynomial(piece.Emission) + exp*(1+exponent*argumentShare),
	}
}

// scaling holds the sizes that make one goal's search independent of the case's units of measure.
type scaling struct {
	// typical is the usual size of each multiplier. The search counts multipliers in these sizes.
	typical multipliers
	// largest is how far each multiplier may grow, in typical sizes.
	largest multipliers

	typicalValue float64 // the usual size of the objective
	noise        float64 // the rounding in the objective
	rounding     float64 // the relative error allowed for in a bound
}

// measureScaling sizes the multipliers by how far the figures swing across the units' ranges:
//
//	typical λ = swing of the objective / swing of the output
//	typical μ = swing of the objective / swing of what is limited
func (t *tree) measureScaling() scaling {
	atLowest, swing, widthMW := t.swings()

	valueSize := t.value(t.magnitude.figures) + leastSize
	valueSwing := t.value(swing) + leastSwingShare*valueSize
	typicalValue := t.value(atLowest) + valueSwing/2

	limitSize := t.limit.of(t.magnitude.figures) + math.Abs(t.limit.most) + leastSize
	limitSwing := t.limit.of(swing) + leastSwingShare*limitSize

	typical := multipliers{lambda: valueSwing / widthMW, mu: 1}
	if t.limit.applies() {
		typical.mu = valueSwing / limitSwing
	}

	return scaling{
		typical: typical,
		largest: multipliers{
			lambda: mostLambdaTerm * valueSize / (typical.lambda * (t.magnitude.mw + 1)),
			mu:     mostMuTerm * valueSize / (typical.mu * limitSize),
		},
		typicalValue: typicalValue,
		noise:        valueRoundings * epsilon * typicalValue,
		rounding:     float64(len(t.cells)+termRoundings) * epsilon,
	}
}

// swings sums over the units the absolute figures at the lowest output, the absolute change
// in them up to the highest output, and the MW between the two.
func (m *model) swings() (atLowest, swing figures, widthMW float64) {
	widthMW = leastWidthMW

	for i, cells := range m.cells {
		first := &cells[0]
		last := &cells[len(cells)-1]
		low := first.figures(&first.low)
		high := last.figures(&last.high)

		atLowest = atLowest.plus(low.abs())
		swing = swing.plus(high.minus(low).abs())
		widthMW += m.fleet.High[i] - m.fleet.Low[i]
	}

	return atLowest, swing, widthMW
}
