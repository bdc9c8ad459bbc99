package web

import (
	"cmp"
	"net/url"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

func (s *server) pathSession(c echo.Context) (run.Session, error) {
	id, err := pathID(c)
	if err != nil {
		return run.Session{}, err
	}

	return s.app.Session(c.Request().Context(), id)
}

func (s *server) listSessions(c echo.Context) error { return s.sessionsPage(c, views.NewForm(nil)) }

func (s *server) sessionsPage(c echo.Context, form *views.Form) error {
	list, err := s.app.Sessions(c.Request().Context())
	if err != nil {
		return err
	}

	return showForm(c, form, views.SessionsPage(list, form))
}

func (s *server) showSession(c echo.Context) error { return s.sessionPage(c, views.SessionView{}) }

// sessionPage completes a view, which may already hold a form that was refused.
func (s *server) sessionPage(c echo.Context, v views.SessionView) error {
	ctx := c.Request().Context()

	session, err := s.pathSession(c)
	if err != nil {
		return err
	}

	standings, err := s.app.Standings(ctx, session, app.Glance)
	if err != nil {
		return err
	}

	v.List, err = s.app.SessionRuns(ctx, session)
	if err != nil {
		return err
	}

	// The page is the session. Its standings have the figures that can be compared, and a compromise's cannot.
	for k := range v.List {
		v.List[k].Session = ""
		v.List[k].Cost = nil
		v.List[k].Emission = nil
	}

	v.Session = session
	v.Standings = report.StandingsOf(standings)
	v.Editing = cmp.Or(v.Editing, views.NewForm(url.Values{"name": {session.Name}, "notes": {session.Notes}}))

	if v.TargetForm == nil {
		v.TargetForm = views.NewForm(url.Values{"baseline_run": {strconv.FormatInt(session.BaselineRun, 10)}})
		writeTarget(v.TargetForm, session.Target)
	}

	if v.TargetForm.Refused() || v.Editing.Refused() {
		return refuse(c, views.SessionPage(v))
	}

	return show(c, views.SessionPage(v))
}

func writeTarget(form *views.Form, target run.Target) {
	if target.Cut != nil {
		form.Set(views.AskCut, present.Exact(*target.Cut))
	}

	if target.MaxTonnes != nil {
		form.Set(views.AskMaxTonnes, present.Exact(*target.MaxTonnes))
	}
}

func readSessionText(f *fields, session *run.Session) {
	session.Name = f.Get("name")
	session.Notes = f.Get("notes")
}

func readAim(f *fields, session *run.Session) {
	session.Target = f.target()
	session.BaselineRun = int64(f.whole("baseline_run", 0))
}

func (s *server) createSession(c echo.Context) error {
	again := func(form *views.Form) error { return s.sessionsPage(c, form) }

	return s.postSession(c, run.Session{}, readSessionText, again)
}

func (s *server) saveSession(c echo.Context) error {
	session, err := s.pathSession(c)
	if err != nil {
		return err
	}

	again := func(form *views.Form) error { return s.sessionPage(c, views.SessionView{Editing: form}) }

	return s.postSession(c, session, readSessionText, again)
}

func (s *server) setSessionTarget(c echo.Context) error {
	session, err := s.pathSession(c)
	if err != nil {
		return err
	}

	again := func(form *views.Form) error { return s.sessionPage(c, views.SessionView{TargetForm: form}) }

	return s.postSession(c, session, readAim, again)
}

// postSession reads a form into a session and saves that, or shows the form again.
func (s *server) postSession(
	c echo.Context, session run.Session, read func(*fields, *run.Session), again func(*views.Form) error,
) error {
	form, err := postedForm(c)
	if err != nil {
		return err
	}

	f := &fields{Values: form.Values}
	read(f, &session)

	if form.Refuse(f.err) {
		return again(form)
	}

	err = s.app.SaveSession(c.Request().Context(), &session)
	if form.Refuse(err) {
		return again(form)
	}

	if err != nil {
		return err
	}

	return redirect(c, report.SessionPath(session.ID))
}

func (s *server) deleteSession(c echo.Context) error {
	id, err := pathID(c)
	if err != nil {
		return err
	}

	if err := s.app.DeleteSession(c.Request().Context(), id); err != nil {
		return err
	}

	return redirect(c, "/sessions")
}
