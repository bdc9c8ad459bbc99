package whatif

import (
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Action is a change as a flag or a row of the form asks for it: a name and one value.
type Action string

// The actions.
const (
	Out       Action = "out"
	Derate    Action = "derate"
	Scale     Action = "scale"
	FuelPrice Action = "price"
	LineLimit Action = "line"
	GrowLoad  Action = "load"
)

// Parse reads an action on a unit, a store, a fuel or a line. A value is a figure, or a percentage such as +50%.
func (a Action) Parse(name, value string) (Change, error) {
	if a == Out {
		return Change{Unit: name, OutOfService: true}, nil
	}

	text, isPercent := strings.CutSuffix(strings.TrimSpace(value), "%")
	isSigned := strings.IndexAny(text, "+-−") == 0

	figure, err := present.ParseNumber("", text)
	if err != nil {
		return Change{}, err
	}

	switch {
	case a == GrowLoad:
		return Change{LoadPercent: &figure}, nil
	case a == Scale && isPercent:
		return Change{}, dispatch.Invalid("", "give a factor, such as 1.2 for 20%% dearer")
	case a == Scale:
		return Change{Unit: name, CostScale: &figure}, nil

	// 50% might be half, or half as much again. And +2 might be 2, or 2 more.
	case isPercent && !isSigned:
		return Change{}, dispatch.Invalid("", "give the percentage its sign: %s", a.example(text))
	case isSigned && !isPercent && (a != Derate || figure < 0): // derating adds nothing
		return Change{}, dispatch.Invalid("", "give the new figure with no sign, or a percentage: %s", a.example("20"))
	case a == Derate && isPercent && figure > 0:
		return Change{}, dispatch.Invalid("", "derating lowers a maximum: %s", a.example(present.Exact(figure)))

	case a == Derate && isPercent:
		return Change{Unit: name, DeratePercent: new(0 - figure)}, nil
	case a == Derate:
		return Change{Unit: name, DerateTo: &figure}, nil
	case a == FuelPrice && isPercent:
		return Change{Fuel: name, FuelPricePercent: &figure}, nil
	case a == FuelPrice:
		return Change{Fuel: name, FuelPrice: &figure}, nil
	case a == LineLimit && isPercent:
		return Change{Line: name, LimitPercent: &figure}, nil
	case a == LineLimit:
		return Change{Line: name, LimitMW: &figure}, nil
	}

	return Change{}, dispatch.Invalid("", "%q is not a kind of change", a)
}

func (a Action) example(percent string) string {
	if a == Derate {
		return "-" + percent + "% takes that share away"
	}

	return "+" + percent + "% raises it, and -" + percent + "% lowers it"
}

// Step is an action with its value, as [Action.Parse] reads them.
type Step struct {
	Action Action
	Value  string
}

// Steps is the reverse of [Action.Parse]. A change from JSON may take several, and an addition takes none.
func (c Change) Steps() (steps []Step) {
	if c.OutOfService {
		steps = append(steps, Step{Action: Out})
	}

	signed := func(v float64) string { return rise(v, present.Exact) }

	add := func(action Action, figure *float64, write func(float64) string) {
		if figure != nil {
			steps = append(steps, Step{action, write(*figure)})
		}
	}

	add(Derate, c.DerateTo, present.Exact)
	add(Derate, c.DeratePercent, func(v float64) string { return "-" + present.Exact(v) + "%" })
	add(FuelPrice, c.FuelPrice, present.Exact)
	add(FuelPrice, c.FuelPricePercent, signed)
	add(Scale, c.CostScale, present.Exact)
	add(LineLimit, c.LimitMW, present.Exact)
	add(LineLimit, c.LimitPercent, signed)
	add(GrowLoad, c.LoadPercent, present.Exact)

	return steps
}
