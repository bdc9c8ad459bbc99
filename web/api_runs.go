package web

import (
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// accepted is the answer to a request for a run.
type accepted struct {
	ID int64 `json:"id"`
}

// answer sends a value as JSON, or passes its error on.
func answer[T any](c echo.Context, value T, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, value)
}

func apiSolvers(c echo.Context) error {
	var infos []solvers.Info
	for _, s := range catalog.All() {
		infos = append(infos, s.Info())
	}
	return c.JSON(http.StatusOK, infos)
}

func (s *server) apiRuns(c echo.Context) error {
	list, err := s.app.Store.Runs(c.Request().Context())
	return answer(c, list, err)
}

func (s *server) apiStartRun(c echo.Context) error {
	req := run.NewRequest()
	if err := readJSON(c, &req); err != nil {
		return err
	}
	r, err := s.app.Submit(c.Request().Context(), req)
	if err != nil {
		return err
	}
	c.Response().Header().Set("Location", fmt.Sprintf("/api/v1/runs/%d", r.ID))
	return c.JSON(http.StatusAccepted, accepted{r.ID})
}

func (s *server) apiRun(c echo.Context) error {
	r, err := s.pathRun(c)
	return answer(c, r, err)
}

func (s *server) apiCancelRun(c echo.Context) error {
	id, err := pathID(c)
	if err == nil {
		err = s.app.Runner.Cancel(c.Request().Context(), id)
	}
	if err != nil {
		return err
	}
	return s.apiRun(c)
}
