// Package web serves the pages and the JSON API. Its handlers are thin: they
// parse a request, call package app and pick a view.
package web

import (
	"bytes"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

	"github.com/wattfront/wattfront/internal/app"
)

type server struct{ app *app.App }

// New returns the handler for every route.
func New(a *app.App) http.Handler {
	s, e := &server{a}, echo.New()
	e.HTTPErrorHandler = respondToError
	e.Use(middleware.Recover(), securityHeaders, sameOrigin, limitBody)

	e.GET("/healthz", s.health)
	e.GET("/static/*", serveAsset)

	e.GET("/", s.explore)
	e.POST("/form", s.refreshForm)
	e.GET("/runs", s.listRuns)
	e.POST("/runs", s.startRun)
	e.GET("/runs/:id", s.showRun)
	e.GET("/runs/:id/progress", s.showProgress)
	e.GET("/runs/:id/selection", s.showSelection)
	e.POST("/runs/:id/cancel", s.cancelRun)
	e.GET("/cases", s.listCases)
	e.GET("/cases/:name", s.showCase)

	api := e.Group("/api/v1")
	api.GET("/solvers", apiSolvers)
	api.GET("/cases", s.apiCases)
	api.GET("/cases/:name", s.apiCase)
	api.GET("/runs", s.apiRuns)
	api.POST("/runs", s.apiStartRun)
	api.GET("/runs/:id", s.apiRun)
	api.POST("/runs/:id/cancel", s.apiCancelRun)
	return e
}

func (s *server) health(c echo.Context) error {
	if err := s.app.Store.Ping(c.Request().Context()); err != nil {
		return err
	}
	return c.String(http.StatusOK, "ok\n")
}

// render sends a view, whole or not at all.
func render(c echo.Context, status int, view templ.Component) error {
	var page bytes.Buffer
	if err := view.Render(c.Request().Context(), &page); err != nil {
		return err
	}
	return c.HTMLBlob(status, page.Bytes())
}

func show(c echo.Context, view templ.Component) error { return render(c, http.StatusOK, view) }

// refuse shows a form again with its fault.
func refuse(c echo.Context, view templ.Component) error {
	return render(c, http.StatusUnprocessableEntity, view)
}

func redirect(c echo.Context, path string) error { return c.Redirect(http.StatusSeeOther, path) }
