package web

import (
	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/views"
)

func (s *server) listCases(c echo.Context) error {
	list, err := s.app.Cases(c.Request().Context())
	if err != nil {
		return err
	}

	return show(c, views.CasesPage(list))
}

func (s *server) showCase(c echo.Context) error {
	found, err := s.app.Case(c.Request().Context(), pathName(c))
	if err != nil {
		return err
	}

	return show(c, views.CasePage(found, app.IsBuiltIn(found.Name)))
}

func (s *server) exportCase(c echo.Context) error {
	found, err := s.app.Case(c.Request().Context(), pathName(c))
	if err != nil {
		return err
	}

	return downloadCase(c, found, "json")
}

func (s *server) deleteCase(c echo.Context) error {
	if err := s.app.DeleteCase(c.Request().Context(), pathName(c)); err != nil {
		return err
	}

	return redirect(c, "/cases")
}
