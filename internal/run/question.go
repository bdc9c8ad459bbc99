package run

import (
	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// question returns the one goal that the options ask about, or nil for a whole front.
func (o Options) question(c *dispatch.Case) (goal *solvers.Goal, err error) {
	switch o.Objective {
	case Both:
	case Cost:
		goal = &solvers.Goal{CostWeight: 1}
	case Emission:
		goal = &solvers.Goal{EmissionWeight: 1}
		if !c.HasEmission() {
			err = dispatch.Invalid("objective", "this case has no emission data; ask for the least cost, or add emission curves")
		}
	default:
		err = dispatch.Invalid("objective", "%q is not an objective; choose both, cost or emission", o.Objective)
	}
	return goal, err
}
