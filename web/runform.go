package web

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
	"github.com/wattfront/wattfront/views"
)

// readRequest translates the run form.
func readRequest(form views.RunForm) (run.Request, error) {
	f := &fields{Values: form.Values}
	req := run.Request{Case: run.CaseRef{Whole: form.Case}, Options: readOptions(f), Labels: readLabels(f)}
	if form.IsDay() {
		req.Demand = &form.Case.Demand
		req.SwitchOff = false
	} else {
		req.Demands = f.list("demand")
	}
	if f.on("classics") {
		req.Solvers, req.Params = append(slices.Clone(views.Classics), catalog.Default(form.Case).Info().Name), nil
	}
	for k, row := range form.ChangeRows() {
		change := run.Change{Unit: row.Unit, OutOfService: row.Kind == views.ChangeOut}
		if !change.OutOfService {
			figure, err := present.ParseNumber(fmt.Sprintf("changes[%d]", k), row.Value)
			if f.err = cmp.Or(f.err, err); row.Kind == views.ChangeDerate {
				change.DerateTo = &figure
			} else {
				change.CostScale = &figure
			}
		}
		req.Changes = append(req.Changes, change)
	}
	return req, f.err
}

// writeRequest is the reverse of readRequest.
func writeRequest(r *run.Run) *views.Form {
	form := views.NewForm(writeOptions(r.Options))
	form.Set("from", strconv.FormatInt(r.ID, 10))
	form.Set("case", r.Case.Name)

	asked := *r.Case
	asked.Demand = r.AskedDemand()
	writeDemand(form, &asked)

	form.Set("session", r.Session)
	for _, c := range r.Changes {
		if c.OutOfService {
			form.AddChange(views.ChangeRow{Unit: c.Unit, Kind: views.ChangeOut})
		}
		if c.DerateTo != nil {
			form.AddChange(views.ChangeRow{Unit: c.Unit, Kind: views.ChangeDerate, Value: present.Exact(*c.DerateTo)})
		}
		if c.CostScale != nil {
			form.AddChange(views.ChangeRow{Unit: c.Unit, Kind: views.ChangeScale, Value: present.Exact(*c.CostScale)})
		}
	}
	return form
}

func readLabels(f *fields) run.Labels {
	return run.Labels{Name: f.text("name"), Notes: f.text("notes"), Session: f.text("session")}
}

// readOptions translates the fields that say how to solve.
func readOptions(f *fields) run.Options {
	o := run.NewRequest().Options
	o.Solver, o.AsPublished = f.text("solver"), f.on("as_published")
	o.SwitchOff = f.on(views.SwitchOff)
	o.Seed, o.Weights = int64(f.whole("seed", int(o.Seed))), f.whole("weights", o.Weights)
	o.Points, o.Evaluations = f.whole("points", o.Points), f.whole("evaluations", 0)
	o.Scalarisation = cmp.Or(pareto.Scalarisation(f.text("scalarisation")), o.Scalarisation)
	o.Objective = cmp.Or(run.Objective(f.text("question")), run.Both)
	for _, q := range figureQuestions(&o) {
		if q.name == f.text("question") {
			o.Objective, *q.figure = run.Both, new(f.required(q.name))
		}
	}
	for _, option := range optionsOf(o.Solver) {
		if v := f.number(views.ParamField(o.Solver, option)); v != nil {
			o.Params = append(o.Params, solvers.Param{Name: option.Name, Value: *v})
		}
	}
	return o
}

// figureQuestion is a question that comes with a figure, in a field of its own name.
type figureQuestion struct {
	name   string
	figure **float64
}

func figureQuestions(o *run.Options) []figureQuestion {
	return []figureQuestion{{"max_emission", &o.MaxEmission}, {"max_cost", &o.MaxCost}, {"carbon_price", &o.CarbonPrice}}
}

func optionsOf(solver string) []solvers.Option {
	s, err := catalog.Named(solver)
	if err != nil {
		return nil // the validator names the fault
	}
	return s.Info().Options
}

// writeOptions is the reverse of readOptions.
func writeOptions(o run.Options) url.Values {
	values := url.Values{
		"solver": {o.Solver}, "seed": {strconv.FormatInt(o.Seed, 10)}, "weights": {strconv.Itoa(o.Weights)},
		"points": {strconv.Itoa(o.Points)}, "scalarisation": {string(o.Scalarisation)}, "question": {string(o.Objective)},
	}
	for _, q := range figureQuestions(&o) {
		if *q.figure != nil {
			values.Set("question", q.name)
			values.Set(q.name, present.Exact(**q.figure))
		}
	}
	if o.AsPublished {
		values.Set("as_published", "on")
	}
	if o.SwitchOff {
		values.Set(views.SwitchOff, "on")
	}
	if o.Evaluations != 0 {
		values.Set("evaluations", strconv.Itoa(o.Evaluations))
	}
	for _, option := range optionsOf(o.Solver) {
		if v := o.Params.Get(option); v != option.Default {
			values.Set(views.ParamField(o.Solver, option), present.Exact(v))
		}
	}
	return values
}

func joinNumbers(values []float64, separator string) string {
	texts := make([]string, len(values))
	for k, v := range values {
		texts[k] = present.Exact(v)
	}
	return strings.Join(texts, separator)
}

// atFormField renames an input error's field to the form's name for it.
func atFormField(err error, solver string, day bool) error {
	fault, ok := errors.AsType[*dispatch.InputError](err)
	switch {
	case !ok:
	case strings.HasPrefix(fault.Field, "params."):
		fault.Field = solver + "." + fault.Field
	case fault.Field == "objective":
		fault.Field = "question"
	case strings.HasPrefix(fault.Field, "demand") && day:
		fault.Field = "hours"
	case fault.Field == "demands" || fault.Field == "demand_mw":
		fault.Field = "demand"
	}
	return err
}
