package run

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/solvers"
)

// largestFigure is above any cap, budget or price that may be asked for.
const largestFigure = 1e30

// figureQuestion is a question that comes with a figure.
type figureQuestion struct {
	field   string
	figure  *float64
	implies Objective
	goal    func() solvers.Goal
}

func (r *Run) figureQuestions() []figureQuestion {
	o := r.Options

	return []figureQuestion{
		{"max_emission", o.MaxEmission, Cost, func() solvers.Goal {
			return solvers.Goal{CostWeight: 1, MaxEmission: o.MaxEmission}
		}},
		{"max_cost", o.MaxCost, Emission, func() solvers.Goal {
			return solvers.Goal{EmissionWeight: 1, MaxCost: o.MaxCost}
		}},
		{"carbon_price", o.CarbonPrice, Both, func() solvers.Goal {
			return solvers.Goal{CostWeight: 1, EmissionWeight: *o.CarbonPrice}
		}},
		{"cut", o.Cut, Cost, r.cutGoal},
	}
}

// cutGoal has no real cap until the baseline is known.
func (r *Run) cutGoal() solvers.Goal {
	most := largestFigure
	if r.Baseline != nil {
		most = cutLevel(r.Baseline.Emission, *r.Options.Cut)
	}

	return solvers.Goal{CostWeight: 1, MaxEmission: &most}
}

// cutLevel returns the emission that is a percentage below a baseline's.
func cutLevel(baseline, percent float64) float64 {
	const digits = 12 // the rest are the solver's rounding

	return present.Significant(baseline*(1-percent/100), digits)
}

// CheckCut returns an input error unless a percentage can be a cut.
func CheckCut(percent float64) error {
	if !(percent >= 0 && percent <= 100) {
		return dispatch.Invalid("cut", "the cut is %g%%; give a percentage from 0 to 100, such as 20", percent)
	}

	return nil
}

// question returns the one goal that the options ask about, or nil for a whole front.
func (r *Run) question() (*solvers.Goal, error) {
	objective := r.Options.Objective
	if objective != Both && objective != Cost && objective != Emission {
		return nil, dispatch.Invalid("objective", "%q is not an objective; choose both, cost or emission", objective)
	}

	goal, asked, err := r.askedFigure()

	switch {
	case err != nil:
		return nil, err
	case goal == nil && objective == Both:
		return nil, nil
	case goal == nil && objective == Cost:
		return new(leastCost), nil
	case goal == nil:
		goal = &solvers.Goal{EmissionWeight: 1}
		asked = "objective"
	}

	if !r.Case.HasEmission() {
		return nil, dispatch.Invalid(asked,
			"this case has no emission data; ask for the least cost, or add emission curves")
	}

	return goal, nil
}

// askedFigure returns the goal and the field of the question that has a figure, if there is one.
func (r *Run) askedFigure() (goal *solvers.Goal, asked string, err error) {
	o := r.Options

	for _, q := range r.figureQuestions() {
		switch {
		case q.figure == nil:
			continue
		case goal != nil:
			return nil, "", twoQuestions(asked, q.field)
		case o.Objective != Both && o.Objective != q.implies:
			return nil, "", dispatch.Invalid("objective", "%s sets the objective; leave the objective out", q.field)
		case !(math.Abs(*q.figure) < largestFigure):
			return nil, "", dispatch.Invalid(q.field, "%g is too large; give a figure below 1e30", *q.figure)
		}

		goal = new(q.goal())
		asked = q.field
	}

	switch {
	case o.Cut != nil:
		err = CheckCut(*o.Cut)
	case o.CarbonPrice != nil && *o.CarbonPrice < 0:
		err = negativePrice(asked, *o.CarbonPrice)
	}

	return goal, asked, err
}

func twoQuestions(first, second string) error {
	return dispatch.Invalid(second, "%s and %s are two questions; ask one at a time", first, second)
}

func negativePrice(field string, price float64) error {
	return dispatch.Invalid(field, "the carbon price is %g; give 0 or more", price)
}

// figures returns the places of the figures that each make a request one question.
func (r *Request) figures() []**float64 {
	return []**float64{&r.MaxEmission, &r.MaxCost, &r.CarbonPrice, &r.Cut, &r.MaxTonnes, &r.PricePerTonne}
}

// dropQuestion forgets an earlier request's question, if this one asks another.
func (r *Request) dropQuestion(earlier Request) {
	own := r.figures()
	old := earlier.figures()

	asksAnew := false
	for k := range own {
		asksAnew = asksAnew || *own[k] != nil && *old[k] == nil
	}

	if !asksAnew {
		return
	}

	for k := range own {
		if *own[k] != nil && *old[k] != nil && **own[k] == **old[k] {
			*own[k] = nil
		}
	}

	if r.Objective == earlier.Objective {
		r.Objective = Both
	}
}

// inheritCut keeps an earlier run's cut, unless the request asks something else.
// A changed fleet has another baseline, so it gets the emission that the cut came to, and not the percentage.
func (r *Request) inheritCut(earlier *Run) {
	isAsked := func(figure **float64) bool { return *figure != nil }

	cut := earlier.Options.Cut
	if cut == nil || slices.ContainsFunc(r.figures(), isAsked) || r.Objective != earlier.Options.Objective {
		return
	}

	if earlier.Baseline == nil || reflect.DeepEqual(r.Changes, earlier.Changes) {
		r.Cut = cut
		return
	}

	r.MaxEmission = earlier.Goal().MaxEmission
	r.note = fmt.Sprintf(
		"The cut of %s%% is kept as a cap of %s. To cut from this run's own baseline, give the cut again.",
		present.Readable(*cut), earlier.inBothUnits(*r.MaxEmission))
}

// IsFront reports whether the run asks for a whole front, on a case that can have one.
func (r *Run) IsFront() bool {
	goal, _ := r.question() // New has validated it

	return goal == nil && r.Case.HasEmission()
}

// Goal returns what the run's first point minimises.
func (r *Run) Goal() solvers.Goal {
	goal, _ := r.question() // New has validated it

	return *cmp.Or(goal, new(leastCost))
}

// HasLimit reports whether the run asks for a cut, an emission cap or a cost budget.
func (r *Run) HasLimit() bool { return r.Goal().Limited() }

// Question says in a few words what the run asks. It is empty for a whole front.
func (r *Run) Question() string {
	switch o := r.Options; {
	case o.Cut != nil:
		return "cut " + present.Readable(*o.Cut) + "%"
	case o.MaxEmission != nil:
		return "under a cap"
	case o.MaxCost != nil:
		return "within a budget"
	case o.CarbonPrice != nil:
		return "at a carbon price"
	case o.Objective == Emission:
		return "least emission"
	case !r.IsFront():
		return "least cost"
	}

	return ""
}
