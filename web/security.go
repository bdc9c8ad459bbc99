package web

import (
	"net/http"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/views"
)

const contentPolicy = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; " +
	"frame-ancestors 'none'; form-action 'self'"

func securityHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		h := c.Response().Header()
		h.Set("Content-Security-Policy", contentPolicy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		h.Set(answerHeader, contentAnswer)

		return next(c)
	}
}

// sameOrigin refuses changes that another site's page asks for.
func sameOrigin(next echo.HandlerFunc) echo.HandlerFunc {
	protection := http.NewCrossOriginProtection()

	return func(c echo.Context) error {
		if protection.Check(c.Request()) != nil || asksUnseenForASolve(c.Request()) {
			return echo.NewHTTPError(http.StatusForbidden, "a request from another site was refused")
		}

		return next(c)
	}
}

// asksUnseenForASolve reports whether another site's page asks for a plan at a cut, which is solved and stored.
// A link that someone follows may do so.
func asksUnseenForASolve(r *http.Request) bool {
	isFromElsewhere := strings.HasSuffix(r.Header.Get("Sec-Fetch-Site"), "-site")
	isFollowed := r.Header.Get("Sec-Fetch-Dest") == "document"

	if !isFromElsewhere || isFollowed {
		return false
	}

	query := r.URL.Query()

	return query.Has(views.AskCut) || query.Has(views.AskMaxTonnes)
}

// maxBody is the largest upload, and a little for the form around it.
const maxBody = 20<<20 + 64<<10

// UploadTime is the longest that a server should wait for a request's body.
const UploadTime = 5 * time.Minute

func limitBody(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		if r.ContentLength > maxBody {
			return &http.MaxBytesError{Limit: maxBody}
		}

		r.Body = http.MaxBytesReader(c.Response(), r.Body, maxBody)
		return next(c)
	}
}
