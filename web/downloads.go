package web

import (
	"cmp"
	"mime"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/export"
)

func sendFile(c echo.Context, file export.File, err error) error {
	if err != nil {
		return err
	}

	if file.Warning != "" {
		c.Response().Header().Set("Wattfront-Warning", file.Warning)
	}

	c.Response().Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": file.Name}))
	return c.Blob(http.StatusOK, file.MediaType, file.Content)
}

func download(c echo.Context, subject export.Subject) error {
	file, err := export.Render(subject, cmp.Or(c.QueryParam("format"), "json"))
	return sendFile(c, file, err)
}

func (s *server) exportRun(c echo.Context) error {
	plan, err := s.selection(c, app.UntilDone)
	if err != nil {
		return err
	}

	ctx := c.Request().Context()

	session, err := s.app.SessionBaseline(ctx, plan.Run)
	if err != nil {
		return err
	}

	return download(c, export.OfRun(ctx, plan.Answer, session, s.app.Margins))
}

func (s *server) exportComparison(c echo.Context) error {
	comparison, err := s.queryComparison(c)
	if err != nil {
		return err
	}
	return download(c, export.OfComparison(comparison))
}

func (s *server) exportSession(c echo.Context) error {
	session, err := s.pathSession(c)
	if err != nil {
		return err
	}

	ctx := c.Request().Context()

	bundle, err := s.app.Bundle(ctx, session)
	if err != nil {
		return err
	}

	stand := func() (*compare.Standings, error) { return s.app.Standings(ctx, session, app.UntilDone) }

	return download(c, export.OfSession(ctx, bundle, stand, s.app.Margins))
}
