package web

import (
	"cmp"
	"errors"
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
		usual := catalog.Default(form.Case).Info().Name
		req.Solvers = append(slices.Clone(views.Classics), usual)
		req.Params = nil
	}

	readQuestion(f, &req)

	changes, err := form.Changes()
	req.Changes = changes

	return req, cmp.Or(f.err, err)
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
	form.SetChanges(r.Changes)
	writeQuestion(form, r)

	return form
}

func readLabels(f *fields) run.Labels {
	return run.Labels{Name: f.text("name"), Notes: f.text("notes"), Session: f.text("session")}
}

// readOptions translates the fields that say how to solve.
func readOptions(f *fields) run.Options {
	o := run.NewRequest().Options
	o.Solver = f.text("solver")
	o.AsPublished = f.on("as_published")
	o.SwitchOff = f.on(views.SwitchOff)
	o.Seed = int64(f.whole("seed", int(o.Seed)))
	o.Weights = f.whole("weights", o.Weights)
	o.Points = f.whole("points", o.Points)
	o.Evaluations = f.whole("evaluations", 0)
	o.Scalarisation = cmp.Or(pareto.Scalarisation(f.text("scalarisation")), o.Scalarisation)
	o.Objective = cmp.Or(run.Objective(f.text("question")), run.Both)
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

func figureQuestions(r *run.Request) []figureQuestion {
	return []figureQuestion{
		{views.AskCut, &r.Cut},
		{views.AskMaxEmission, &r.MaxEmission},
		{views.AskMaxTonnes, &r.MaxTonnes},
		{views.AskMaxCost, &r.MaxCost},
		{views.AskCarbonPrice, &r.CarbonPrice},
		{views.AskPricePerTonne, &r.PricePerTonne},
	}
}

func readQuestion(f *fields, req *run.Request) {
	for _, q := range figureQuestions(req) {
		if q.name != f.text("question") {
			continue
		}

		if q.name == views.AskCut {
			*q.figure = f.percent(q.name)
		}

		if *q.figure == nil {
			*q.figure = new(f.required(q.name))
		}

		req.Objective = run.Both
	}
}

// writeQuestion is the reverse of readQuestion. It writes a cap or a price in tonnes, where the form takes those.
func writeQuestion(form *views.Form, r *run.Run) {
	req := run.Request{Options: r.Options}

	if run.NeedsConverting(r.Case) {
		inTonnes := r.InTonnes().Options

		req.MaxEmission = nil
		req.CarbonPrice = nil
		req.MaxTonnes = inTonnes.MaxEmission
		req.PricePerTonne = inTonnes.CarbonPrice
	}

	for _, q := range figureQuestions(&req) {
		if *q.figure != nil {
			form.Set("question", q.name)
			form.Set(q.name, present.Exact(**q.figure))
		}
	}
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
		"solver":        {o.Solver},
		"seed":          {strconv.FormatInt(o.Seed, 10)},
		"weights":       {strconv.Itoa(o.Weights)},
		"points":        {strconv.Itoa(o.Points)},
		"scalarisation": {string(o.Scalarisation)},
		"question":      {string(o.Objective)},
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
	if !ok {
		return err
	}

	switch {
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
