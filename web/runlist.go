package web

import (
	"cmp"
	"context"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

const pageSize, largestPage = 50, 1000

// readQuery translates the search and filters, which the page and the API share.
func readQuery(values url.Values) (app.Query, error) {
	f := &fields{Values: values}
	q := app.Query{
		Search: f.text("search"), Case: f.text("case"), Solver: f.text("solver"), Status: f.text("status"), Session: f.text("session"),
		Study: int64(f.whole("study", 0)), Sort: f.text("sort"), Page: f.whole("page", 1), Limit: f.whole("limit", pageSize),
	}
	if f.err == nil && (q.Limit < 1 || q.Limit > largestPage || q.Page < 1) {
		return q, dispatch.Invalid("limit", "pages count from 1, and hold 1 to %d runs", largestPage)
	}
	return q, f.err
}

func (s *server) listRuns(c echo.Context) error { return s.runsPage(c, c.QueryParams(), nil) }

// runsPage shows the list, with the fault of an action on it if there is one.
func (s *server) runsPage(c echo.Context, values url.Values, fault error) (err error) {
	ctx, f := c.Request().Context(), &fields{Values: values}
	l := views.RunList{Form: views.NewForm(values), Ticked: f.ids("tick"), Undo: f.ids("undo")}
	if fault != nil && !l.Refuse(fault) {
		return fault
	}
	if l.Query, err = readQuery(values); err != nil {
		return err
	}
	var errs [3]error
	l.Runs, l.More, errs[0] = s.app.ListRuns(ctx, l.Query)
	l.Cases, errs[1] = s.app.Cases(ctx)
	l.Sessions, errs[2] = s.app.SessionNames(ctx)
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	if fault != nil {
		return refuse(c, views.RunsPage(l))
	}
	return show(c, views.RunsPage(l))
}

// eachTicked applies an action to the ticked runs, and then goes to a page.
func (s *server) eachTicked(c echo.Context, then string, act func(context.Context, *run.Run) error) error {
	form, err := postedForm(c)
	if err != nil {
		return err
	}
	f := &fields{Values: form.Values}
	ids := f.ids("runs")
	if err = f.err; len(ids) == 0 || len(ids) > largestPage {
		err = dispatch.Invalid("runs", "tick 1 to %d runs first", largestPage)
	}
	for k := 0; err == nil && k < len(ids); k++ {
		var r *run.Run
		if r, err = s.app.Run(c.Request().Context(), ids[k]); err == nil {
			err = act(c.Request().Context(), r)
		}
	}
	if err != nil {
		return s.runsPage(c, url.Values{"tick": form.Values["runs"]}, err)
	}
	return redirect(c, then+url.QueryEscape(strings.Join(form.Values["runs"], ",")))
}

func (s *server) deleteRuns(c echo.Context) error {
	return s.eachTicked(c, "/runs?undo=", func(ctx context.Context, r *run.Run) error { return s.app.Delete(ctx, r.ID) })
}

func (s *server) restoreRuns(c echo.Context) error {
	return s.eachTicked(c, "/runs?tick=", func(ctx context.Context, r *run.Run) error { return s.app.Restore(ctx, r.ID) })
}

func (s *server) moveRuns(c echo.Context) error {
	return s.eachTicked(c, "/runs?tick=", func(ctx context.Context, r *run.Run) error {
		r.Session = c.FormValue("to")
		return s.app.Label(ctx, r.ID, r.Labels)
	})
}
