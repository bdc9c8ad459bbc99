package web

import (
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/views"
)

func (s *server) pathSession(c echo.Context) (run.Session, error) {
	id, err := pathID(c)
	if err != nil {
		return run.Session{}, err
	}
	return s.app.Store.Session(c.Request().Context(), id)
}

func (s *server) pathBundle(c echo.Context) (*run.Bundle, error) {
	session, err := s.pathSession(c)
	if err != nil {
		return nil, err
	}
	return s.app.Bundle(c.Request().Context(), session)
}

func (s *server) listSessions(c echo.Context) error { return s.sessionsPage(c, views.NewForm(nil)) }

func (s *server) sessionsPage(c echo.Context, form *views.Form) error {
	list, err := s.app.Store.Sessions(c.Request().Context())
	if err != nil {
		return err
	}
	return showForm(c, form, views.SessionsPage(list, form))
}

func (s *server) showSession(c echo.Context) error { return s.sessionPage(c, nil) }

func (s *server) sessionPage(c echo.Context, form *views.Form) error {
	bundle, err := s.pathBundle(c)
	if err != nil {
		return err
	}
	list, _, err := s.app.Store.Runs(c.Request().Context(), store.Query{Session: bundle.Session.Name, Sort: "oldest"})
	if err != nil {
		return err
	}
	for k := range list {
		list[k].Session = "" // the page is the session
	}
	if form == nil {
		form = views.NewForm(url.Values{"name": {bundle.Session.Name}, "notes": {bundle.Session.Notes}})
	}
	return showForm(c, form, views.SessionPage(bundle, list, form))
}

func (s *server) createSession(c echo.Context) error { return s.postSession(c, 0, s.sessionsPage) }

func (s *server) saveSession(c echo.Context) error {
	session, err := s.pathSession(c)
	if err != nil {
		return err
	}
	return s.postSession(c, session.ID, s.sessionPage)
}

func (s *server) postSession(c echo.Context, id int64, again func(echo.Context, *views.Form) error) error {
	form, err := postedForm(c)
	session := run.Session{ID: id, Name: form.Get("name"), Notes: form.Get("notes")}
	if err == nil {
		err = s.app.Store.SaveSession(c.Request().Context(), &session)
	}
	if form.Refuse(err) {
		return again(c, form)
	}
	return then(c, err, report.SessionPath(session.ID))
}

func (s *server) deleteSession(c echo.Context) error {
	id, err := pathID(c)
	if err == nil {
		err = s.app.Store.DeleteSession(c.Request().Context(), id)
	}
	return then(c, err, "/sessions")
}
