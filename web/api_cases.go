package web

import (
	"errors"
	"io"
	"net/http"
	"os"
	"strings"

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
	err = s.app.SaveCase(c.Request().Context(), given, given.Name)

	return answer(c, given, err)
}

// bodyFiles returns the body as one file or, if it is multipart, its parts that are named "file".
func bodyFiles(c echo.Context) ([]casefile.File, error) {
	if !strings.HasPrefix(c.Request().Header.Get(echo.HeaderContentType), echo.MIMEMultipartForm) {
		body, err := io.ReadAll(c.Request().Body)

		return []casefile.File{{Data: body}}, err
	}

	_, err := c.MultipartForm()

	_, isTooLarge := errors.AsType[*http.MaxBytesError](err)
	if isTooLarge || errors.Is(err, os.ErrDeadlineExceeded) {
		return nil, err
	}

	if err != nil {
		return nil, dispatch.Invalid("file", "the multipart body cannot be read: %v", err)
	}

	return uploads(c, "file")
}

// apiImportCase reads files of any kind from the body, with the options in the query.
func (s *server) apiImportCase(c echo.Context) error {
	files, err := bodyFiles(c)
	if err != nil {
		return err
	}

	options, err := readImportOptions(c.QueryParams())
	if err != nil {
		return err
	}

	options.Availability.File, err = availabilityFile(c)
	if err != nil {
		return err
	}

	reading, err := casefile.Read(files, options)
	if err != nil {
		return err
	}

	f := &fields{Values: c.QueryParams()}
	if f.on("preview") {
		return c.JSON(http.StatusOK, reading)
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
	if err := s.app.DeleteCase(c.Request().Context(), pathName(c)); err != nil {
		return err
	}

	return c.NoContent(http.StatusNoContent)
}
