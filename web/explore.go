package web

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers/catalog"
	"github.com/wattfront/wattfront/solvers/dayplan"
	"github.com/wattfront/wattfront/views"
)

// runForm adds to what was typed the case that it names and the other choices.
// A form that came from a run keeps that run's snapshot until another case is chosen.
func (s *server) runForm(ctx context.Context, form *views.Form) (views.RunForm, error) {
	changed := form.Get("shown") != form.Get("case")

	if from, err := strconv.ParseInt(form.Get("from"), 10, 64); err == nil && !changed {
		r, err := s.app.RunToRead(ctx, from)
		if err != nil {
			return views.RunForm{}, err
		}

		return s.formOnRun(ctx, form, r)
	}

	form.Del("from")

	c, err := s.app.Case(ctx, form.Get("case"))
	if err != nil {
		return views.RunForm{}, err
	}

	f, err := s.formOn(ctx, form, c)
	if err != nil {
		return f, err
	}

	if changed {
		fitToCase(f)
	}

	return f, nil
}

func (s *server) formOn(ctx context.Context, form *views.Form, c *dispatch.Case) (f views.RunForm, err error) {
	f = views.RunForm{Form: form, Case: c.Clone(), Profile: casefile.Profile{Hourly: c.Demand.Hourly}}

	f.Cases, err = s.app.Cases(ctx)
	if err != nil {
		return f, err
	}

	f.Sessions, err = s.app.SessionNames(ctx)

	return f, err
}

func (s *server) formOnRun(ctx context.Context, form *views.Form, r *run.Run) (views.RunForm, error) {
	f, err := s.formOn(ctx, form, r.Request().Case.Whole)
	f.FromTitle = report.Title(r)

	return f, err
}

// formFrom returns the form filled in with a run's inputs.
func (s *server) formFrom(ctx context.Context, r *run.Run) (views.RunForm, error) {
	return s.formOnRun(ctx, writeRequest(r), r)
}

// fitToCase resets the fields that belong to the case that was shown before.
func fitToCase(f views.RunForm) {
	f.SetChanges(nil)
	writeDemand(f.Form, f.Case)
	f.Del(views.SwitchOff)
	f.Del(views.ShownSwitchOff)

	// The day planner is the default only for what the other solvers cannot take.
	if f.Case.IsDayPlan() || f.Get("solver") == (dayplan.Solver{}).Info().Name {
		f.Del("solver")
	}

	fitSolver(f)
	f.FitQuestion()
}

// fitSolver replaces a solver that cannot take the form's case.
func fitSolver(f views.RunForm) {
	c := f.CaseToSolve()

	if solver, err := catalog.Named(f.Get("solver")); err != nil || solver.Accepts(c) != nil {
		f.Set("solver", catalog.Default(c).Info().Name)
	}
}

// withLongWait warns of a run that would take long. A form with a fault gets that word when it is sent.
func withLongWait(f views.RunForm) views.RunForm {
	req, err := readRequest(f)
	if err != nil {
		return f
	}

	runs, err := run.Plan(req, f.Case)
	if err == nil {
		f.LongWait = run.LongWait(runs...)
	}

	return f
}

func (s *server) explore(c echo.Context) error {
	if from, err := strconv.ParseInt(c.QueryParam("from"), 10, 64); err == nil {
		return s.whatIf(c, from)
	}

	values := writeOptions(run.NewRequest().Options)
	values.Set("session", c.QueryParam("session"))
	values.Set("case", cmp.Or(c.QueryParam("case"), views.PapersCase))
	f, err := s.runForm(c.Request().Context(), views.NewForm(values))
	if err != nil {
		return err
	}

	recent, _, err := s.app.ListRuns(c.Request().Context(), app.Query{Limit: 5})
	if err != nil {
		return err
	}

	return show(c, views.Explore(withLongWait(f), recent))
}

func (s *server) whatIf(c echo.Context, from int64) error {
	r, err := s.app.RunToRead(c.Request().Context(), from)
	if err != nil {
		return err
	}

	f, err := s.formFrom(c.Request().Context(), r)
	if err != nil {
		return err
	}

	f.Set(views.WhatIf, "on")

	// A changed fleet has another baseline, so a cut is offered as the emission that it came to.
	if r.Options.Cut != nil && r.Baseline != nil {
		writeQuestion(f.Form, r.NewAnswer(*r.Goal().MaxEmission))
	}

	if solver := c.QueryParam("solver"); solver != "" {
		// One solver's budget and settings mean nothing to another.
		f.Del("evaluations")
		f.Del("as_published")
		f.Set("solver", solver)
		fitSolver(f)
	}

	return show(c, views.Explore(withLongWait(f), nil))
}

func (s *server) postedRunForm(c echo.Context) (views.RunForm, error) {
	form, err := postedForm(c)
	if err != nil {
		return views.RunForm{}, err
	}

	return s.runForm(c.Request().Context(), form)
}

func (s *server) refreshForm(c echo.Context) error {
	f, err := s.postedRunForm(c)
	if err != nil {
		return err
	}

	if f.IsDay() && f.Get("hours") == "" && f.Get("taken") == "" { // a day begins as the one demand, all day
		hours := max(24, len(f.Case.Demand.Hourly))
		loads := slices.Repeat(f.Case.Demand.Hours(), 24)[:hours]

		f.Set("hours", joinNumbers(loads, " "))
		f.Del("solver")
	}

	if err := readProfile(c, &f); err != nil && !f.Refuse(err) {
		return err
	}

	if f.Get(views.SwitchOff) != f.Get(views.ShownSwitchOff) {
		f.Del("solver")
	}

	fitSolver(f)
	f.EditChanges()

	from, err := url.Parse(c.Request().Header.Get("HX-Current-URL"))
	firstScreen := err == nil && (from.Path == "/" || from.Path == "/runs")

	// The address follows the case, so that Back from a run shows the case that was solved.
	if firstScreen && f.Get("shown") != f.Get("case") {
		c.Response().Header().Set("HX-Replace-Url", explorePath(f))
	}

	return show(c, views.RunFormUpdate(withLongWait(f), firstScreen))
}

func explorePath(f views.RunForm) string {
	query := url.Values{"case": {f.Get("case")}}
	if session := f.Get("session"); session != "" {
		query.Set("session", session)
	}

	return "/?" + query.Encode()
}

func (s *server) refreshLongWait(c echo.Context) error {
	f, err := s.postedRunForm(c)
	if err != nil {
		return err
	}

	return show(c, views.LongWaitNotice(withLongWait(f)))
}

func (s *server) startRun(c echo.Context) error {
	f, err := s.postedRunForm(c)
	if err != nil {
		return err
	}

	runs, err := s.submitForm(c, &f)
	if f.Refuse(err) {
		return refuse(c, views.Explore(f, nil))
	}

	if err != nil {
		return err
	}

	return redirect(c, pathTo(runs))
}

// submitForm queues what a form asks for. Its faults name the form's own fields.
func (s *server) submitForm(c echo.Context, f *views.RunForm) ([]*run.Run, error) {
	badProfile := readProfile(c, f)
	req, badField := readRequest(*f)

	if err := cmp.Or(badProfile, badField); err != nil {
		return nil, atFormField(err, req.Solver, f.IsDay())
	}

	runs, err := s.app.Submit(c.Request().Context(), req)

	return runs, atFormField(asFault(err), req.Solver, f.IsDay())
}

// pathTo returns the page that best shows some new runs.
func pathTo(runs []*run.Run) string {
	switch {
	case len(runs) == 1:
		return report.RunPath(runs[0].ID)
	case len(runs) == 0 || len(runs) > compare.MaxRuns:
		return "/runs"
	}

	return report.ComparePath(run.IDs(runs))
}
