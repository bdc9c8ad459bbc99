package web

import "github.com/labstack/echo/v4"

func (s *server) apiCases(c echo.Context) error {
	list, err := s.app.Cases(c.Request().Context())
	return answer(c, list, err)
}

func (s *server) apiCase(c echo.Context) error {
	found, err := s.app.Case(c.Request().Context(), pathName(c))
	return answer(c, found, err)
}
