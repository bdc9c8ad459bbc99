package web

import (
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

func (s *server) editRun(c echo.Context) error {
	r, err := s.pathRun(c)
	if err != nil {
		return err
	}

	form := views.NewForm(url.Values{"name": {r.Name}, "notes": {r.Notes}, "session": {r.Session}})

	return s.editRunPage(c, r, form)
}

func (s *server) editRunPage(c echo.Context, r *run.Run, form *views.Form) error {
	sessions, err := s.app.SessionNames(c.Request().Context())
	if err != nil {
		return err
	}

	return showForm(c, form, views.EditRunPage(r, form, sessions))
}

func (s *server) saveRun(c echo.Context) error {
	r, err := s.pathRun(c)
	if err != nil {
		return err
	}

	form, err := postedForm(c)
	if err != nil {
		return err
	}

	labels := readLabels(&fields{Values: form.Values})

	err = s.app.Label(c.Request().Context(), r.ID, labels)
	if form.Refuse(err) {
		return s.editRunPage(c, r, form)
	}

	if err != nil {
		return err
	}

	return redirect(c, report.RunPath(r.ID))
}

func (s *server) repeatRun(c echo.Context) error {
	r, err := s.pathRun(c)
	if err != nil {
		return err
	}

	runs, err := s.app.Submit(c.Request().Context(), r.Request())
	if err != nil {
		return err
	}

	return redirect(c, pathTo(runs))
}

func (s *server) decide(c echo.Context) error {
	v, err := s.runView(c)
	if err != nil {
		return err
	}

	v.Deciding, err = postedForm(c)
	if err != nil {
		return err
	}

	selected, err := s.decideOnSelection(c, v.Deciding.Get("reason"))
	if v.Deciding.Refuse(asFault(err)) {
		return s.runPage(c, v)
	}

	if err != nil {
		return err
	}

	return redirect(c, report.AnswerPath(selected.Answer)+"#decision")
}

func (s *server) decideOnSelection(c echo.Context, reason string) (app.Selection, error) {
	// A page may show another plan in place of the one that was named. A decision may not.
	selected, err := s.selection(c, app.UntilDone)
	if err != nil {
		return selected, err
	}

	choice := run.Choice{Point: &selected.Point, Reason: reason}
	_, err = s.app.Decide(c.Request().Context(), selected.Holder, choice)

	return selected, err
}

func (s *server) withdrawDecision(c echo.Context) error {
	id, err := pathID(c)
	if err != nil {
		return err
	}

	if err := s.app.WithdrawDecision(c.Request().Context(), id); err != nil {
		return err
	}

	return redirect(c, report.RunPath(id))
}
