// Package coordination solves the coordination equation: each unit's output at
// which its incremental cost, corrected for loss, equals the system lambda.
package coordination

import (
	"github.com/wattfront/wattfront/dispatch"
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
