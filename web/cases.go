package web

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/export"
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
	file, err := export.RenderCase(found, cmp.Or(c.QueryParam("format"), "json"))
	return sendFile(c, file, err)
}

func (s *server) deleteCase(c echo.Context) error {
	return then(c, s.app.DeleteCase(c.Request().Context(), pathName(c)), "/cases")
}
