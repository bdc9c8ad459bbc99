package web

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

func (s *server) compare(c echo.Context) error {
	form, f := views.NewForm(c.QueryParams()), &fields{Values: c.QueryParams()}
	backToList := func(err error) error { return s.runsPage(c, url.Values{"tick": form.Values["runs"]}, err) }
	ids := f.ids("runs")
	if err := cmp.Or(f.err, compare.CheckIDs(ids)); err != nil {
		return backToList(err)
	}
	if len(form.Values["runs"]) > 1 { // ticked boxes: give the address its short form, oldest run first
		return redirect(c, report.ComparePath(slices.Sorted(slices.Values(ids))))
	}
	runs, err := s.app.Runs(c.Request().Context(), ids)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(runs, func(r *run.Run) bool { return !r.Status.Ended() }) {
		return show(c, views.AwaitRuns(report.ComparePath(ids), runs))
	}
	level := f.number("emission")
	if form.Refuse(f.err) {
		level = nil
	}
	comparison, err := compare.New(runs, level)
	switch {
	case err != nil && c.Request().Header.Get("HX-Request") != "":
		c.Response().Header().Set("HX-Refresh", "true")
		return nil
	case err != nil:
		return backToList(err)
	}
	return showForm(c, form, views.ComparePage(comparison, form))
}

func (s *server) queryComparison(c echo.Context) (*compare.Comparison, error) {
	f := &fields{Values: c.QueryParams()}
	ids, level := f.ids("runs"), f.number("emission")
	if f.err != nil {
		return nil, f.err
	}
	return s.app.Compare(c.Request().Context(), ids, level)
}

func (s *server) apiCompare(c echo.Context) error {
	comparison, err := s.queryComparison(c)
	return answer(c, comparison, err)
}
