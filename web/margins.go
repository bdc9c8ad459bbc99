package web

import (
	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/views"
)

// showMargins answers the part of a run's page that is loaded after the rest.
func (s *server) showMargins(c echo.Context) error {
	v, err := s.viewOfPlan(c)
	if err != nil {
		return err
	}

	plan := v.Selected

	point, err := s.app.Margins(c.Request().Context(), plan.Holder.AsSolved(), plan.Point)
	if err != nil {
		return err
	}

	return show(c, views.Margins(v, report.MarginsOf(plan.Holder, point, v.Bus)))
}

func (s *server) apiMargins(c echo.Context) error {
	plan, err := s.selection(c, app.UntilDone)
	if err != nil {
		return err
	}

	found, err := s.app.Margins(c.Request().Context(), plan.Holder.AsSolved(), plan.Point)

	return answer(c, found, err)
}
