package web

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

func (s *server) compare(c echo.Context) error {
	form := views.NewForm(c.QueryParams())
	backToList := func(err error) error { return s.runsPage(c, url.Values{"tick": form.Values["runs"]}, err) }

	f := &fields{Values: c.QueryParams()}
	ids := f.ids("runs")

	if err := cmp.Or(f.err, compare.CheckIDs(ids)); err != nil {
		return backToList(err)
	}

	if len(form.Values["runs"]) > 1 { // ticked boxes: give the address its short form, oldest run first
		slices.Sort(ids)
		return redirect(c, report.ComparePath(ids))
	}

	runs, err := s.app.Runs(c.Request().Context(), ids)
	if err != nil {
		return err
	}

	if slices.ContainsFunc(runs, func(r *run.Run) bool { return !r.Status.Ended() }) {
		return show(c, views.AwaitRuns(report.ComparePath(ids), runs))
	}

	comparison, err := s.comparisonOn(c, form, runs)

	switch {
	case err != nil && isForPart(c.Request()):
		c.Response().Header().Set("HX-Refresh", "true")
		return nil
	case err != nil:
		return backToList(err)
	}

	return showForm(c, form, views.ComparePage(report.ComparisonOf(comparison), form))
}

// comparisonOn compares runs on a form's terms. If those are at fault, the form says so, and they are left out.
func (s *server) comparisonOn(c echo.Context, form *views.Form, runs []*run.Run) (*compare.Comparison, error) {
	ctx := c.Request().Context()

	f := &fields{Values: form.Values}
	terms := readTerms(f)

	if f.err == nil && terms != (app.Terms{}) {
		comparison, err := s.app.CompareRuns(ctx, runs, terms, app.Glance)
		if !form.Refuse(err) {
			return comparison, err
		}
	}

	form.Refuse(f.err)

	comparison, err := s.app.CompareRuns(ctx, runs, app.Terms{}, app.Glance)
	if err == nil && !form.Refused() {
		writeTarget(form, comparison.Standings.Target)
	}

	return comparison, err
}

// termsFields say at what runs are compared.
const termsFields = "cut max_tonnes emission"

func readTerms(f *fields) app.Terms {
	return app.Terms{Level: f.number("emission"), Target: f.target()}
}

func (s *server) queryComparison(c echo.Context) (*compare.Comparison, error) {
	f := &fields{Values: c.QueryParams()}
	ids := f.ids("runs")
	terms := readTerms(f)

	if f.err != nil {
		return nil, f.err
	}

	return s.app.Compare(c.Request().Context(), ids, terms)
}

func (s *server) apiCompare(c echo.Context) error {
	comparison, err := s.queryComparison(c)

	return answer(c, comparison, err)
}
