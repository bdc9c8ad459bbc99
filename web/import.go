package web

import (
	"io"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/views"
)

func showImport(c echo.Context) error { return show(c, views.ImportPage(views.NewForm(nil))) }

func (s *server) importFile(c echo.Context) error {
	form := views.NewForm(nil)
	file, _, err := c.Request().FormFile("file")
	if err != nil {
		form.Refuse(dispatch.Invalid("file", "choose a file"))
		return refuse(c, views.ImportPage(form))
	}
	defer file.Close()
	data, err := io.ReadAll(file)
	if err != nil {
		return err
	}
	runs, err := s.app.ImportRuns(c.Request().Context(), data)
	if form.Refuse(err) {
		return refuse(c, views.ImportPage(form))
	}
	return then(c, err, pathTo(runs))
}
