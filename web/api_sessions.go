package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/run"
)

func (s *server) apiSessions(c echo.Context) error {
	list, err := s.app.Sessions(c.Request().Context())

	return answer(c, list, err)
}

func (s *server) apiSession(c echo.Context) error {
	session, err := s.pathSession(c)

	return answer(c, session, err)
}

func (s *server) apiCreateSession(c echo.Context) error {
	return s.apiSaveSession(c, http.StatusCreated, run.Session{})
}

func (s *server) apiEditSession(c echo.Context) error {
	session, err := s.pathSession(c)
	if err != nil {
		return err
	}

	return s.apiSaveSession(c, http.StatusOK, session)
}

// sessionText is what a request may change in a session. A target replaces any that there is, and {} removes it.
type sessionText struct {
	Name        *string     `json:"name"`
	Notes       *string     `json:"notes"`
	BaselineRun *int64      `json:"baseline_run"`
	Target      *run.Target `json:"target"`
}

func (s *server) apiSaveSession(c echo.Context, status int, session run.Session) error {
	text := sessionText{Name: &session.Name, Notes: &session.Notes, BaselineRun: &session.BaselineRun}
	if err := readJSON(c, &text); err != nil {
		return err
	}

	if text.Target != nil {
		session.Target = *text.Target
	}

	if err := s.app.SaveSession(c.Request().Context(), &session); err != nil {
		return err
	}

	return c.JSON(status, session)
}

func (s *server) apiStandings(c echo.Context) error {
	session, err := s.pathSession(c)
	if err != nil {
		return err
	}

	standings, err := s.app.Standings(c.Request().Context(), session, app.UntilDone)

	return answer(c, standings, err)
}

func (s *server) apiDeleteSession(c echo.Context) error {
	id, err := pathID(c)
	if err != nil {
		return err
	}

	if err := s.app.DeleteSession(c.Request().Context(), id); err != nil {
		return err
	}

	return c.NoContent(http.StatusNoContent)
}
