package web

import (
	"net/http"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// pathRun returns the run that the address names.
func (s *server) pathRun(c echo.Context) (*run.Run, error) {
	id, err := pathID(c)
	if err != nil {
		return nil, err
	}
	return s.app.Run(c.Request().Context(), id)
}

// pathRunToRead is pathRun for a handler that changes neither the case nor the points.
func (s *server) pathRunToRead(c echo.Context) (*run.Run, error) {
	id, err := pathID(c)
	if err != nil {
		return nil, err
	}

	return s.app.RunToRead(c.Request().Context(), id)
}

// runView returns the run in the address, with its point or else the chosen one selected.
func (s *server) runView(c echo.Context) (views.RunView, error) {
	r, err := s.pathRunToRead(c)
	if err != nil {
		return views.RunView{}, err
	}
	v := views.RunView{Run: r, Selected: r.Chosen(), Bus: c.QueryParam("bus"), Deciding: views.NewForm(nil)}
	if k, err := strconv.Atoi(c.FormValue("point")); err == nil && k >= 0 && k < len(r.Points) {
		v.Selected = k
	}
	return v, nil
}

func (s *server) showRun(c echo.Context) error {
	v, err := s.runView(c)
	if err != nil {
		return err
	}
	return s.runPage(c, http.StatusOK, v)
}

func (s *server) runPage(c echo.Context, status int, v views.RunView) error {
	f, err := s.formFrom(c.Request().Context(), v.Run)
	if err != nil {
		return err
	}
	return render(c, status, views.RunPage(f, v))
}

func (s *server) showSnapshot(c echo.Context) error {
	r, err := s.pathRunToRead(c)
	if err != nil {
		return err
	}
	return show(c, views.SnapshotPage(r))
}

// showProgress answers the page's polling, and swaps the result in at the end.
func (s *server) showProgress(c echo.Context) error {
	v, err := s.runView(c)
	if err != nil {
		return err
	}
	if !v.Status.Ended() {
		return show(c, views.Progress(v))
	}
	c.Response().Header().Set("HX-Retarget", "#result")
	c.Response().Header().Set("HX-Reswap", "outerHTML")
	return show(c, views.Result(v))
}

func (s *server) showSelection(c echo.Context) error {
	v, err := s.runView(c)
	if err != nil {
		return err
	}
	if len(v.Points) == 0 {
		return echo.ErrNotFound
	}
	c.Response().Header().Set("HX-Replace-Url", report.PointPath(v.ID, v.Selected))
	return show(c, views.Selection(v))
}

func (s *server) cancelRun(c echo.Context) error {
	r, err := s.pathRun(c)
	if err == nil {
		err = s.app.Runner.CancelWithin(c.Request().Context(), r.ID, time.Second/2)
	}
	if err != nil {
		return err
	}
	return redirect(c, report.RunPath(r.ID))
}
