package web

import (
	"cmp"
	"io"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
)

func (s *server) apiCases(c echo.Context) error {
	list, err := s.app.Cases(c.Request().Context())
	return answer(c, list, err)
}

func (s *server) apiCase(c echo.Context) error {
	found, err := s.app.Case(c.Request().Context(), pathName(c))
	return answer(c, found, err)
}

// apiPutCase stores a case in JSON under the name in the address.
func (s *server) apiPutCase(c echo.Context) error {
	body, err := io.ReadAll(c.Request().Body)
	if err != nil {
		return err
	}
	given, err := dispatch.ParseCase(body)
	if err != nil {
		return err
	}
	given.Name = pathName(c)
	return answer(c, given, s.app.SaveCase(c.Request().Context(), given, given.Name))
}

// apiImportCase reads a file of any kind from the body, with the options in the query.
func (s *server) apiImportCase(c echo.Context) error {
	body, err := io.ReadAll(c.Request().Body)
	options, badField := readImportOptions(c.QueryParams())
	if err := cmp.Or(err, badField); err != nil {
		return err
	}
	reading, err := casefile.Read([]casefile.File{{Data: body}}, options)
	f := &fields{Values: c.QueryParams()}
	if err != nil || f.on("preview") {
		return answer(c, reading, err)
	}
	replaces := ""
	if f.on("replace") {
		replaces = reading.Case.Name
	}
	if err := s.app.SaveCase(c.Request().Context(), reading.Case, replaces); err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, reading)
}

func (s *server) apiDeleteCase(c echo.Context) error {
	return answerDeleted(c, s.app.DeleteCase(c.Request().Context(), pathName(c)))
}
