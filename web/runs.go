package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// pathRun returns the run that the address names, for an action on the whole of it.
func (s *server) pathRun(c echo.Context) (*run.Run, error) {
	id, err := pathID(c)
	if err != nil {
		return nil, err
	}

	return s.app.ListedRun(c.Request().Context(), id)
}

// pathRunToRead is pathRun for a handler that changes neither the case nor the points. It takes an answer too.
func (s *server) pathRunToRead(c echo.Context) (*run.Run, error) {
	id, err := pathID(c)
	if err != nil {
		return nil, err
	}

	return s.app.RunToRead(c.Request().Context(), id)
}

func (s *server) showRun(c echo.Context) error {
	v, err := s.runView(c)
	if err != nil {
		return err
	}

	return s.runPage(c, v)
}

func (s *server) runPage(c echo.Context, v views.RunView) error {
	f, err := s.formFrom(c.Request().Context(), v.AsSolved())
	if err != nil {
		return err
	}

	if v.Cutting.Refused() || v.Deciding.Refused() {
		return refuse(c, views.RunPage(f, v))
	}

	return show(c, views.RunPage(f, v))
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

// refreshIfEnded answers a page that waits for a run, and has it load itself again at the end.
func (s *server) refreshIfEnded(c echo.Context) error {
	id, err := pathID(c)
	if err != nil {
		return err
	}

	status, err := s.app.Status(c.Request().Context(), id)
	if err != nil {
		return err
	}

	if !status.Ended() {
		return show(c, views.HoldUpNotice())
	}

	c.Response().Header().Set("HX-Refresh", "true")

	return c.NoContent(http.StatusNoContent)
}

func (s *server) cancelRun(c echo.Context) error {
	r, err := s.pathRunToRead(c)
	if err != nil {
		return err
	}

	if err := s.app.Cancel(c.Request().Context(), r.ID, app.Glance); err != nil {
		return err
	}

	return redirect(c, report.RunPath(r.ID))
}
