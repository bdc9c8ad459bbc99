// Package coordination solves the coordination equation: each unit's output at
// which its incremental cost, corrected for loss, equals the system lambda.
package coordination

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// Both iterations stop at a tolerance. Their limits on steps are for one that never settles.
const (
	mostSweeps     = 200
	sweepTolerance = 1e-10 // MW

	mostNewtonSteps = 100
	newtonTolerance = 1e-11 // MW; finer than that of the sweeps, so that they can settle
)

// tiny keeps a difference that is divided by, or bisected, from being zero.
const tiny = 1e-300

// Equation is the coordination equation of a convex fleet for a weighted goal. For each unit off its limits,
//
//	incrementalCost(P[i]) = lambda · delivery[i], where delivery[i] = 1 - ∂loss/∂P[i]
type Equation struct {
	fleet *dispatch.Fleet
	goal  solvers.Goal
	// Draft holds the outputs at the last lambda.
	*dispatch.Draft
}

// New returns the equation of a fleet whose curves are smooth and convex.
func New(f *dispatch.Fleet, goal solvers.Goal) *Equation {
	return &Equation{fleet: f, goal: goal, Draft: f.NewDraft(f.Low)}
}

// incrementalCost returns the first and second derivatives of a unit's weighted curve:
//
//	cost  = linear + 2·quad·P + amp·rate·exp(rate·P)
//	slope = 2·quad + amp·rate²·exp(rate·P)
func (e *Equation) incrementalCost(unit int, p float64) (cost, slope float64) {
	piece := &e.fleet.Pieces[unit][0]
	linear := e.goal.Value(piece.Cost[1], piece.Emission[1])
	quad := e.goal.Value(piece.Cost[2], piece.Emission[2])
	exponential := e.goal.EmissionWeight * piece.ExpAmp * piece.ExpRate * math.Exp(piece.ExpRate*p)

	cost = linear + 2*quad*p + exponential
	slope = 2*quad + exponential*piece.ExpRate

	return cost, slope
}

// Range returns two lambdas: below the first every unit is at its least, and above the second at its most.
func (e *Equation) Range() (low, high float64) {
	// The range is widened by shares of its width and of its size, so that no unit is undecided at an end.
	const (
		widthMargin = 1e-6
		sizeMargin  = 1e-9
	)

	var lambdas []float64
	for _, outputs := range [][]float64{e.fleet.Low, e.fleet.High} {
		e.Reset(outputs)

		for i, p := range outputs {
			cost, _ := e.incrementalCost(i, p)
			lambdas = append(lambdas, cost/e.Delivery(i))
		}
	}

	low = slices.Min(lambdas)
	high = slices.Max(lambdas)
	margin := widthMargin*(high-low) + sizeMargin*math.Abs(high) + tiny

	return low - margin, high + margin
}

// At sets the outputs for a lambda, and returns their surplus. A B matrix couples the units,
// and then it repeats Gauss-Seidel sweeps of equation 8 of Mahrous and Mosaad until they settle.
func (e *Equation) At(lambda float64) float64 {
	for range mostSweeps {
		largestMove := e.sweep(lambda)
		if e.fleet.B == nil || largestMove < sweepTolerance {
			break
		}
	}

	return e.Surplus()
}

// sweep solves each unit's equation in turn, while the others stay.
func (e *Equation) sweep(lambda float64) (largestMove float64) {
	for i, before := range e.Output {
		e.Set(i, e.solveUnit(i, lambda))
		largestMove = max(largestMove, math.Abs(e.Output[i]-before))
	}
	e.Keep()

	return largestMove
}

// solveUnit returns the root of one unit's equation, or the limit that it lies beyond.
// The unit's delivery falls as it rises from its present output:
//
//	residual(P) = incrementalCost(P) - lambda·delivery + 2·lambda·B[i][i]·(P - present)
func (e *Equation) solveUnit(unit int, lambda float64) float64 {
	present := e.Output[unit]
	delivery := e.Delivery(unit)

	lossCurvature := 0.0
	if e.fleet.B != nil {
		lossCurvature = 2 * lambda * e.fleet.B[unit][unit]
	}

	residual := func(p float64) (value, slope float64) {
		cost, costSlope := e.incrementalCost(unit, p)

		return cost - lambda*delivery + lossCurvature*(p-present), costSlope + lossCurvature
	}

	return safeguardedNewton(residual, present, e.fleet.Low[unit], e.fleet.High[unit])
}

// safeguardedNewton returns the root of a rising function between low and high, or the end that it lies beyond.
// It is Newton's method from x, with a bisection in place of any step that would leave the bracket.
func safeguardedNewton(f func(x float64) (value, slope float64), x, low, high float64) float64 {
	atLow, _ := f(low)
	if atLow >= 0 {
		return low
	}

	atHigh, _ := f(high)
	if atHigh <= 0 {
		return high
	}

	for range mostNewtonSteps {
		value, slope := f(x)
		if value > 0 {
			high = x
		} else {
			low = x
		}

		next := x - value/slope
		inBracket := next >= low && next <= high // false too for the NaN of 0/0
		if !inBracket {
			next = (low + high) / 2
		}

		if math.Abs(next-x) < newtonTolerance {
			return next
		}
		x = next
	}

	return x
}
