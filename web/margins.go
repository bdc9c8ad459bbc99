package web

import (
	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/views"
)

// showMargins answers the part of a run's page that is loaded after the rest.
func (s *server) showMargins(c echo.Context) error {
	v, err := s.runView(c)
	if err != nil {
		return err
	}

	if len(v.Points) == 0 {
		return echo.ErrNotFound
	}

	point, err := s.app.Margins(c.Request().Context(), v.Run, v.Selected)
	if err != nil {
		return err
	}

	return show(c, views.Margins(v, report.MarginsOf(v.Run, point, v.Bus)))
}

func (s *server) apiMargins(c echo.Context) error {
	r, err := s.pathRunToRead(c)
	if err != nil {
		return err
	}

	query := fields{Values: c.QueryParams()}

	point := query.whole("point", r.Chosen())
	if query.err != nil {
		return query.err
	}

	found, err := s.app.Margins(c.Request().Context(), r, point)

	return answer(c, found, err)
}
