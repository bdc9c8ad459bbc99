package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/run"
)

func (s *server) apiSessions(c echo.Context) error {
	list, err := s.app.Store.Sessions(c.Request().Context())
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

// sessionText is what a request may change in a session.
type sessionText struct {
	Name  *string `json:"name"`
	Notes *string `json:"notes"`
}

func (s *server) apiSaveSession(c echo.Context, status int, session run.Session) error {
	text := sessionText{&session.Name, &session.Notes}
	if err := readJSON(c, &text); err != nil {
		return err
	}
	if err := s.app.Store.SaveSession(c.Request().Context(), &session); err != nil {
		return err
	}
	return c.JSON(status, session)
}

func (s *server) apiDeleteSession(c echo.Context) error {
	id, err := pathID(c)
	if err == nil {
		err = s.app.Store.DeleteSession(c.Request().Context(), id)
	}
	return answerDeleted(c, err)
}
