package views

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/a-h/templ"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// RunForm is the form that starts a run.
type RunForm struct {
	*Form
	Cases []run.CaseSummary
	// Case is the one that is chosen.
	Case     *dispatch.Case
	Sessions []string
	// FromTitle names the run whose inputs the form holds, if any.
	FromTitle string
	// Profile is the load of a day plan, if it could be read.
	Profile casefile.Profile
	// LongWait warns of a run that would take long, as the form stands.
	LongWait string
}

// The values of the field that says how long a plan is.
const (
	OnePeriod = "one"
	WholeDay  = "day"
)

// periods has no single demand for a case whose own data varies by hour.
func (f RunForm) periods() []choice {
	hours, _ := run.FixedHours(f.Case)

	return []choice{
		{Value: OnePeriod, Label: "One demand", Disabled: hours > 0},
		{Value: WholeDay, Label: "A day, hour by hour"},
	}
}

// SwitchOff is the box that lets units be off for one demand, and ShownSwitchOff holds it as it was last drawn.
const (
	SwitchOff      = "switch_off"
	ShownSwitchOff = "shown_switch_off"
)

// CaseToSolve returns the form's case as a solver would get it.
func (f RunForm) CaseToSolve() *dispatch.Case {
	if f.IsDay() || f.Get(SwitchOff) == "" {
		return f.Case
	}

	return run.WithSwitchOff(f.Case)
}

// WhatIf is the field that is set while the form has a page of its own, with its changes first.
const WhatIf = "what_if"

// IsWhatIf reports whether the form has that page.
func (f RunForm) IsWhatIf() bool { return f.Get(WhatIf) != "" }

// IsDay reports whether the form asks for a day plan.
func (f RunForm) IsDay() bool { return f.Get("period") == WholeDay }

// Classics are the published methods that a day plan can be set against.
var Classics = []string{"ed", "uc", "uced"}

func (f RunForm) takesClassics() bool {
	return !slices.ContainsFunc(Classics, func(name string) bool {
		s, err := catalog.Named(name)
		return err != nil || s.Accepts(f.Case) != nil
	})
}

// refreshes makes a control ask for the form again, since other fields depend on it.
var refreshes = templ.Attributes{
	"hx-post":     "/form",
	"hx-target":   "#run-form",
	"hx-swap":     "outerHTML",
	"hx-encoding": "multipart/form-data",
}

// caseChoices adds the case of the run that the form came from, if the list lacks it.
func (f RunForm) caseChoices() []choice {
	choices := caseChoices(f.Cases)
	if !f.listed() {
		choices = append(choices, choice{Value: f.Get("case"), Label: cmp.Or(f.Case.Name, "Unnamed case")})
	}

	return choices
}

func (f RunForm) listed() bool {
	return slices.ContainsFunc(f.Cases, func(c run.CaseSummary) bool { return c.Name == f.Case.Name })
}

func caseChoices(list []run.CaseSummary) []choice {
	choices := make([]choice, len(list))
	for k, c := range list {
		choices[k] = choice{Value: c.Name, Label: c.Name + " · " + present.Plural(c.Units, "unit")}

		if c.Hours > 0 {
			choices[k].Label += fmt.Sprintf(", %d h", c.Hours)
		}

		if !c.HasEmission {
			choices[k].Label += ", cost only"
		}
	}

	return choices
}

func (f RunForm) solver() solvers.Solver {
	if s, err := catalog.Named(f.Get("solver")); err == nil {
		return s
	}

	return catalog.Default(f.CaseToSolve())
}

// solverChoices lists the solvers that can take a case, and then the rest.
func solverChoices(c *dispatch.Case) []choice {
	var able, unable []choice
	for _, s := range catalog.All() {
		option := choice{Value: s.Info().Name, Label: s.Info().Title, Disabled: s.Accepts(c) != nil}
		if option.Disabled {
			unable = append(unable, option)
		} else {
			able = append(able, option)
		}
	}

	return append(able, unable...)
}

type refusal struct{ solvers, reason string }

func refusalReasons(c *dispatch.Case) (reasons []refusal) {
	for _, s := range catalog.All() {
		err := s.Accepts(c)
		if err == nil {
			continue
		}

		reason := dispatch.Reason(err)

		k := slices.IndexFunc(reasons, func(r refusal) bool { return r.reason == reason })
		if k >= 0 {
			reasons[k].solvers += "; " + s.Info().Title
		} else {
			reasons = append(reasons, refusal{s.Info().Title, reason})
		}
	}

	return reasons
}

var scalarisations = []choice{
	{Value: string(pareto.Normalised), Label: "Normalised objectives"},
	{Value: string(pareto.PricePenalty), Label: "Cost and price penalty"},
}

// ParamField returns the name of the field for a solver's option. Each solver
// has its own, so that one's population is not taken for another's.
func ParamField(solver string, o solvers.Option) string { return solver + ".params." + o.Name }

func paramField(solver string, o solvers.Option) field {
	return field{
		Name:        ParamField(solver, o),
		Label:       o.Label,
		Help:        o.Help,
		Placeholder: fmt.Sprint(o.Default),
		Numeric:     true,
	}
}
