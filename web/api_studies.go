package web

import (
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
)

func (s *server) apiStudies(c echo.Context) error {
	list, err := s.app.Studies(c.Request().Context())

	return answer(c, list, err)
}

func (s *server) apiStartStudy(c echo.Context) error {
	req := study.NewRequest()
	if err := readJSON(c, &req); err != nil {
		return err
	}

	if err := req.ReadFlagKeys(); err != nil {
		return err
	}

	started, runs, err := s.app.StartStudy(c.Request().Context(), req)
	if err != nil {
		return err
	}

	c.Response().Header().Set("Location", fmt.Sprintf("/api/v1/studies/%d", started.ID))

	return c.JSON(http.StatusAccepted, accepted{ID: started.ID, Warning: run.LongWaitForAll(runs)})
}

func (s *server) apiStudy(c echo.Context) error {
	found, analysis, err := s.endedStudy(c)
	if err != nil {
		return err
	}

	if analysis == nil {
		return c.JSON(http.StatusOK, found)
	}

	return c.JSON(http.StatusOK, analysis)
}

func (s *server) apiCancelStudy(c echo.Context) error {
	id, err := pathID(c)
	if err != nil {
		return err
	}

	if err := s.app.CancelStudy(c.Request().Context(), id); err != nil {
		return err
	}

	return s.apiStudy(c)
}
