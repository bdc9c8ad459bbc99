// Package coordination solves the coordination equation: each unit's output at
// which its incremental cost, corrected for loss, equals the system lambda.
package coordination

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// Smooth returns the reason if the case is not one period of differentiable curves.
func Smooth(c *dispatch.Case) error {
	if err := (search.SinglePeriod{}).Accepts(c); err != nil {
		return err
	}
	for _, u := range c.Units {
		switch pieces := u.Pieces(u.Pmin, u.Pmax); {
		case u.Pmin == u.Pmax:
		case len(pieces) > 1:
			return dispatch.Invalid("solver", "it needs smooth curves, and this case has zones, several fuels or piecewise curves")
		case pieces[0].ValveAmp != 0:
			return dispatch.Invalid("solver", "it needs smooth curves, and this case has valve points")
		}
	}
	return nil
}

// Convex returns the reason if the case is not smooth, or its incremental costs or emissions can fall.
func Convex(c *dispatch.Case) error {
	if err := Smooth(c); err != nil {
		return err
	}
	for _, u := range c.Units {
		if s := u.Pieces(u.Pmin, u.Pmax)[0]; u.Pmin < u.Pmax && (s.Cost[2] < 0 || s.Emission[2] < 0 || s.ExpAmp < 0) {
			return dispatch.Invalid("solver", "it needs convex curves, and that of %s is not", u.Name)
		}
	}
	return nil
}

// Equation is the coordination equation of a convex fleet for a weighted goal.
type Equation struct {
	fleet *dispatch.Fleet
	goal  solvers.Goal
	// Draft holds the outputs at the last lambda.
	*dispatch.Draft
}

// New returns the equation of a fleet that [Convex] accepts.
func New(f *dispatch.Fleet, goal solvers.Goal) *Equation {
	return &Equation{f, goal, f.NewDraft(f.Low)}
}

// increment returns the slope and the curvature of a unit's weighted curve.
func (e *Equation) increment(unit int, p float64) (slope, curvature float64) {
	s := &e.fleet.Pieces[unit][0]
	quad, growth := e.goal.Value(s.Cost[2], s.Emission[2]), e.goal.EmissionWeight*s.ExpAmp*s.ExpRate*math.Exp(s.ExpRate*p)
	return e.goal.Value(s.Cost[1], s.Emission[1]) + 2*quad*p + growth, 2*quad + growth*s.ExpRate
}

// Range returns two lambdas: below the first every unit is at its least, and above the second at its most.
func (e *Equation) Range() (low, high float64) {
	var ends []float64
	for _, outputs := range [][]float64{e.fleet.Low, e.fleet.High} {
		e.Reset(outputs)
		for i, p := range outputs {
			slope, _ := e.increment(i, p)
			ends = append(ends, slope/e.Delivery(i))
		}
	}
	low, high = slices.Min(ends), slices.Max(ends)
	margin := 1e-6*(high-low) + 1e-9*math.Abs(high) + 1e-300
	return low - margin, high + margin
}

// At sets the outputs for a lambda, and returns their surplus. With losses it
// iterates equation 8 of Mahrous and Mosaad, unit by unit.
func (e *Equation) At(lambda float64) float64 {
	for range 200 {
		moved := 0.0
		for i, was := range e.Output {
			e.Set(i, e.output(i, lambda))
			moved = max(moved, math.Abs(e.Output[i]-was))
		}
		if e.Keep(); moved < 1e-10 || e.fleet.B == nil {
			break
		}
	}
	return e.Surplus()
}

// output solves one unit's equation by Newton's method inside a bracket.
func (e *Equation) output(unit int, lambda float64) float64 {
	now, delivery, bend := e.Output[unit], e.Delivery(unit), 0.0
	if e.fleet.B != nil {
		bend = 2 * lambda * e.fleet.B[unit][unit]
	}
	excess := func(p float64) (value, slope float64) {
		increment, curvature := e.increment(unit, p)
		return increment - lambda*delivery + bend*(p-now), curvature + bend
	}
	low, high := e.fleet.Low[unit], e.fleet.High[unit]
	if value, _ := excess(low); value >= 0 {
		return low
	}
	if value, _ := excess(high); value <= 0 {
		return high
	}
	p := now
	for range 100 {
		value, slope := excess(p)
		if value > 0 {
			high = p
		} else {
			low = p
		}
		next := p - value/slope
		if !(next >= low && next <= high) {
			next = (low + high) / 2
		}
		if math.Abs(next-p) < 1e-11 {
			return next
		}
		p = next
	}
	return p
}

// Iterate bisects on lambda until the bracket closes or step returns false. It
// calls step with each balanced blend of the bracket's two dispatches, which is
// what shares a load among units with the same constant incremental cost.
func (e *Equation) Iterate(step func(lambda float64, output []float64) bool) {
	low, high := e.Range()
	ends := [2][]float64{slices.Clone(e.fleet.Low), slices.Clone(e.fleet.High)}
	surpluses := [2]float64{e.fleet.NewDraft(ends[0]).Surplus(), e.fleet.NewDraft(ends[1]).Surplus()}
	blend := make([]float64, len(e.Output))
	for range 52 {
		lambda, side := (low+high)/2, 0
		surplus := e.At(lambda)
		if surplus > 0 {
			high, side = lambda, 1
		} else {
			low = lambda
		}
		copy(ends[side], e.Output)
		surpluses[side] = surplus
		share := min(max(-surpluses[0]/(surpluses[1]-surpluses[0]+1e-300), 0), 1)
		for i := range blend {
			blend[i] = ends[0][i] + share*(ends[1][i]-ends[0][i])
		}
		if !step(lambda, blend) || math.Abs(surplus) < 1e-9 {
			return
		}
	}
}
