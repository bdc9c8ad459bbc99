package run

import (
	"cmp"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// question returns the one goal that the options ask about, or nil for a whole front.
func (o Options) question(c *dispatch.Case) (*solvers.Goal, error) {
	if o.Objective != Both && o.Objective != Cost && o.Objective != Emission {
		return nil, dispatch.Invalid("objective", "%q is not an objective; choose both, cost or emission", o.Objective)
	}
	var goal *solvers.Goal
	var asked string
	for _, q := range []struct {
		field   string
		figure  *float64
		implies Objective
		goal    func() solvers.Goal
	}{
		{"max_emission", o.MaxEmission, Cost, func() solvers.Goal { return solvers.Goal{CostWeight: 1, MaxEmission: o.MaxEmission} }},
		{"max_cost", o.MaxCost, Emission, func() solvers.Goal { return solvers.Goal{EmissionWeight: 1, MaxCost: o.MaxCost} }},
		{"carbon_price", o.CarbonPrice, Both, func() solvers.Goal { return solvers.Goal{CostWeight: 1, EmissionWeight: *o.CarbonPrice} }},
	} {
		switch {
		case q.figure == nil:
			continue
		case goal != nil:
			return nil, dispatch.Invalid(q.field, "%s and %s are two questions; ask one at a time", asked, q.field)
		case o.Objective != Both && o.Objective != q.implies:
			return nil, dispatch.Invalid("objective", "%s sets the objective; leave the objective out", q.field)
		case !(math.Abs(*q.figure) < 1e30):
			return nil, dispatch.Invalid(q.field, "%g is too large; give a figure below 1e30", *q.figure)
		}
		goal, asked = new(q.goal()), q.field
	}
	switch {
	case goal != nil && goal.EmissionWeight < 0:
		return nil, dispatch.Invalid(asked, "the carbon price is %g; give 0 or more", goal.EmissionWeight)
	case goal == nil && o.Objective == Both:
		return nil, nil
	case goal == nil && o.Objective == Cost:
		return &solvers.Goal{CostWeight: 1}, nil
	case goal == nil:
		goal, asked = &solvers.Goal{EmissionWeight: 1}, "objective"
	}
	if !c.HasEmission() {
		return nil, dispatch.Invalid(asked, "this case has no emission data; ask for the least cost, or add emission curves")
	}
	return goal, nil
}

// IsFront reports whether the run asks for a whole front, on a case that can have one.
func (r *Run) IsFront() bool {
	goal, _ := r.Options.question(r.Case) // New has validated it
	return goal == nil && r.Case.HasEmission()
}

// Goal returns what the run's first point minimises.
func (r *Run) Goal() solvers.Goal {
	goal, _ := r.Options.question(r.Case) // New has validated it
	return *cmp.Or(goal, &solvers.Goal{CostWeight: 1})
}

// HasLimit reports whether the run asks for an emission cap or a cost budget.
func (r *Run) HasLimit() bool { return r.Options.MaxEmission != nil || r.Options.MaxCost != nil }
