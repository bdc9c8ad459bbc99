package web

import (
	"cmp"
	"mime"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/export"
)

func sendFile(c echo.Context, file export.File) error {
	if file.Warning != "" {
		c.Response().Header().Set("Wattfront-Warning", file.Warning)
	}

	disposition := mime.FormatMediaType("attachment", map[string]string{"filename": file.Name})
	c.Response().Header().Set("Content-Disposition", disposition)

	return c.Blob(http.StatusOK, file.MediaType, file.Content)
}

func download(c echo.Context, subject export.Subject) error {
	file, err := export.Render(subject, cmp.Or(c.QueryParam("format"), "json"))
	if err != nil {
		return err
	}

	return sendFile(c, file)
}

func downloadCase(c echo.Context, subject *dispatch.Case, defaultFormat string) error {
	file, err := export.RenderCase(subject, cmp.Or(c.QueryParam("format"), defaultFormat))
	if err != nil {
		return err
	}

	return sendFile(c, file)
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
