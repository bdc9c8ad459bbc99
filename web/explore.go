package web

import (
	"cmp"
	"context"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers/catalog"
	"github.com/wattfront/wattfront/views"
)

const firstCase = "eed-40"

// runForm adds to what was typed the case that it names and the other choices.
func (s *server) runForm(ctx context.Context, form *views.Form) (f views.RunForm, err error) {
	f.Form = form
	if f.Cases, err = s.app.Cases(ctx); err != nil {
		return f, err
	}
	if f.Case, err = s.app.Case(ctx, form.Get("case")); err != nil {
		return f, err
	}
	if form.Get("shown") != form.Get("case") {
		fitToCase(f)
	}
	return f, nil
}

// fitToCase resets the fields that belong to the case that was shown before.
func fitToCase(f views.RunForm) {
	f.Set("demand", writeDemand(f.Case.Demand))
	if solver, err := catalog.Named(f.Get("solver")); err != nil || solver.Accepts(f.Case) != nil {
		f.Set("solver", catalog.Default(f.Case).Info().Name)
	}
	if !f.Case.HasEmission() {
		f.Set("question", string(run.Both))
	}
}

func (s *server) explore(c echo.Context) error {
	values := writeOptions(run.NewRequest().Options)
	values.Set("case", cmp.Or(c.QueryParam("case"), firstCase))
	f, err := s.runForm(c.Request().Context(), views.NewForm(values))
	if err != nil {
		return err
	}
	recent, err := s.app.Store.Runs(c.Request().Context())
	if err != nil {
		return err
	}
	return show(c, views.Explore(f, recent[:min(len(recent), 5)]))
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
	from, err := url.Parse(c.Request().Header.Get("HX-Current-URL"))
	firstScreen := err == nil && (from.Path == "/" || from.Path == "/runs")
	return show(c, views.RunFormUpdate(f, firstScreen))
}

func (s *server) startRun(c echo.Context) error {
	f, err := s.postedRunForm(c)
	if err != nil {
		return err
	}
	typed := &fields{Values: f.Values}
	req := run.Request{Case: run.CaseRef{Whole: f.Case}, Demand: &dispatch.Demand{MW: typed.required("demand")}, Options: readOptions(typed)}
	var r *run.Run
	if err = typed.err; err == nil {
		r, err = s.app.Submit(c.Request().Context(), req)
	}
	switch {
	case f.Refuse(atFormField(err, req.Solver)):
		return refuse(c, views.Explore(f, nil))
	case err != nil:
		return err
	}
	return redirect(c, report.RunPath(r.ID))
}
