package web

import (
	"context"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

const (
	pageSize    = 50
	largestPage = 1000
)

// readQuery translates the search and filters, which the page and the API share.
func readQuery(values url.Values) (app.Query, error) {
	f := &fields{Values: values}
	q := app.Query{
		Search:  f.text("search"),
		Case:    f.text("case"),
		Solver:  f.text("solver"),
		Status:  f.text("status"),
		Session: f.text("session"),
		Study:   int64(f.whole("study", 0)),
		Sort:    f.text("sort"),
		Page:    f.whole("page", 1),
		Limit:   f.whole("limit", pageSize),
	}

	if f.err != nil {
		return q, f.err
	}

	if q.Limit < 1 || q.Limit > largestPage || q.Page < 1 {
		return q, dispatch.Invalid("limit", "pages count from 1, and hold 1 to %d runs", largestPage)
	}

	return q, nil
}

func (s *server) listRuns(c echo.Context) error { return s.runsPage(c, c.QueryParams(), nil) }

// runsPage shows the list, with the fault of an action on it if there is one.
func (s *server) runsPage(c echo.Context, values url.Values, fault error) error {
	f := &fields{Values: values}
	l := views.RunList{Form: views.NewForm(values), Ticked: f.ids("tick"), Undo: f.ids("undo")}

	if fault != nil && !l.Refuse(fault) {
		return fault
	}

	if err := s.fillRunList(c.Request().Context(), &l); err != nil {
		return err
	}

	return showForm(c, l.Form, views.RunsPage(l))
}

// fillRunList gives a list the runs that its form asks for, and the choices of its filters.
func (s *server) fillRunList(ctx context.Context, l *views.RunList) (err error) {
	l.Query, err = readQuery(l.Values)
	if err != nil {
		return err
	}

	l.Runs, l.More, err = s.app.ListRuns(ctx, l.Query)
	if err != nil {
		return err
	}

	l.Cases, err = s.app.Cases(ctx)
	if err != nil {
		return err
	}

	l.Sessions, err = s.app.SessionNames(ctx)

	return err
}

// runAction is a change to one run.
type runAction func(context.Context, *run.Run) error

// eachTicked applies an action to the ticked runs, and then goes to a page.
func (s *server) eachTicked(c echo.Context, then string, act runAction) error {
	form, err := postedForm(c)
	if err != nil {
		return err
	}

	ticked := form.Values["runs"]

	if err := s.actOnTicked(c.Request().Context(), form, act); err != nil {
		return s.runsPage(c, url.Values{"tick": ticked}, err)
	}

	return redirect(c, then+url.QueryEscape(strings.Join(ticked, ",")))
}

func (s *server) actOnTicked(ctx context.Context, form *views.Form, act runAction) error {
	f := &fields{Values: form.Values}

	ids := f.ids("runs")
	if len(ids) == 0 || len(ids) > largestPage {
		return dispatch.Invalid("runs", "tick 1 to %d runs first", largestPage)
	}

	if f.err != nil {
		return f.err
	}

	for _, id := range ids {
		r, err := s.app.Run(ctx, id)
		if err != nil {
			return err
		}

		if err := act(ctx, r); err != nil {
			return err
		}
	}

	return nil
}

func (s *server) deleteRun(ctx context.Context, r *run.Run) error { return s.app.Delete(ctx, r.ID) }

func (s *server) restoreRun(ctx context.Context, r *run.Run) error { return s.app.Restore(ctx, r.ID) }

func (s *server) deleteRuns(c echo.Context) error { return s.eachTicked(c, "/runs?undo=", s.deleteRun) }

func (s *server) restoreRuns(c echo.Context) error {
	return s.eachTicked(c, "/runs?tick=", s.restoreRun)
}

func (s *server) moveRuns(c echo.Context) error {
	return s.eachTicked(c, "/runs?tick=", func(ctx context.Context, r *run.Run) error {
		r.Session = c.FormValue("to")
		return s.app.Label(ctx, r.ID, r.Labels)
	})
}
