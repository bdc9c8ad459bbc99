// Package web serves the pages and the JSON API. Its handlers are thin: they
// parse a request, call package app and pick a view.
package web

import (
	"bytes"
	"net/http"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/views"
)

type server struct{ app *app.App }

// New returns the handler for every route.
func New(a *app.App, access Access) http.Handler {
	s := &server{a}
	gate := newGate(access)

	e := echo.New()
	e.HTTPErrorHandler = respondToError
	e.IPExtractor = gate.client

	e.Pre(headAsGet)
	e.Use(s.observe, recoverPanic, securityHeaders, gate.ownHost, sameOrigin, limitBody, gate.guard, s.noteHoldUp)

	e.GET("/healthz", s.health)
	e.GET("/static/*", serveAsset)
	e.GET("/favicon.ico", redirectToIcon)
	e.GET("/metrics", echo.WrapHandler(a.Metrics().Handler()))
	e.GET("/login", gate.login)
	e.POST("/login", gate.login)
	e.POST("/logout", gate.logout)

	s.routePages(e)

	for _, o := range s.operations() {
		method, path, _ := strings.Cut(o.route, " ")
		e.Add(method, apiRoot+path, o.handler)
	}

	return e
}

func (s *server) routePages(e *echo.Echo) {
	e.GET("/", s.explore)
	e.POST("/form", s.refreshForm)
	e.POST("/form/wait", s.refreshLongWait)
	e.POST("/form/profile", s.previewProfile)

	e.GET("/runs", s.listRuns)
	e.POST("/runs", s.startRun)
	e.GET("/runs/:id", s.showRun)
	e.GET("/runs/:id/progress", s.showProgress)
	e.GET("/runs/:id/selection", s.showSelection)
	e.GET("/runs/:id/cut", s.showCut)
	e.GET("/runs/:id/ended", s.refreshIfEnded)
	e.GET("/runs/:id/margins", s.showMargins)
	e.POST("/runs/:id/cancel", s.cancelRun)
	e.GET("/runs/:id/case", s.showSnapshot)
	e.GET("/runs/:id/export", s.exportRun)
	e.GET("/runs/:id/edit", s.editRun)
	e.POST("/runs/:id/edit", s.saveRun)
	e.POST("/runs/:id/repeat", s.repeatRun)
	e.POST("/runs/:id/decision", s.decide)
	e.POST("/runs/:id/decision/delete", s.withdrawDecision)
	e.POST("/runs/move", s.moveRuns)
	e.POST("/runs/delete", s.deleteRuns)
	e.POST("/runs/restore", s.restoreRuns)

	e.GET("/compare", s.compare)
	e.GET("/compare/export", s.exportComparison)

	e.GET("/sessions", s.listSessions)
	e.POST("/sessions", s.createSession)
	e.GET("/sessions/:id", s.showSession)
	e.POST("/sessions/:id", s.saveSession)
	e.POST("/sessions/:id/target", s.setSessionTarget)
	e.POST("/sessions/:id/delete", s.deleteSession)
	e.GET("/sessions/:id/export", s.exportSession)

	e.GET("/studies", s.listStudies)
	e.POST("/studies", s.startStudy)
	e.POST("/studies/form", s.refreshStudyForm)
	e.GET("/studies/:id", s.showStudy)
	e.POST("/studies/:id/cancel", s.cancelStudy)
	e.GET("/studies/:id/export", s.exportStudy)

	e.GET("/check", s.check)
	e.POST("/check", s.check)

	e.GET("/import", s.showImport)
	e.POST("/import", s.saveImport)
	e.POST("/import/preview", s.previewImport)
	e.GET("/import/template", sendTemplate)
	e.GET("/editor", s.openEditor)
	e.POST("/editor", s.saveDraft)
	e.POST("/editor/check", s.checkDraft)
	e.GET("/cases/:name/export", s.exportCase)
	e.POST("/cases/:name/delete", s.deleteCase)
	e.GET("/cases", s.listCases)
	e.GET("/cases/:name", s.showCase)
}

// headAsGet answers HEAD wherever there is a GET. net/http, which still sees the HEAD, drops the body.
func headAsGet(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if c.Request().Method != http.MethodHead {
			return next(c)
		}

		get := c.Request().Clone(c.Request().Context())
		get.Method = http.MethodGet
		c.Echo().ServeHTTP(c.Response(), get)

		return nil
	}
}

// noteHoldUp lets any page that waits for a run say why that cannot start.
func (s *server) noteHoldUp(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		c.SetRequest(r.WithContext(views.WithHoldUp(r.Context(), s.app.HoldUp())))

		return next(c)
	}
}

func (s *server) health(c echo.Context) error {
	amiss, err := s.app.Health(c.Request().Context())
	if err != nil {
		return err
	}

	if amiss != "" {
		return c.String(http.StatusOK, "degraded: "+amiss+"\n")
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

// showForm sends a view whose form may or may not have been refused.
func showForm(c echo.Context, form *views.Form, view templ.Component) error {
	if form.Refused() {
		return refuse(c, view)
	}

	return show(c, view)
}
