package web

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"strings"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/views"
)

// classify maps every error to its status and its message for people.
func classify(err error) (int, dispatch.InputError) {
	if fault, ok := errors.AsType[*dispatch.InputError](err); ok {
		return http.StatusUnprocessableEntity, *fault
	}

	status, reason := statusOf(app.Explain(err))

	return status, dispatch.InputError{Reason: reason}
}

func statusOf(err error) (status int, reason string) {
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return http.StatusRequestEntityTooLarge, "the request is larger than the limit of 20 MB"
	}

	if refusal, ok := errors.AsType[*echo.HTTPError](err); ok {
		return refusal.Code, fmt.Sprint(refusal.Message)
	}

	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return http.StatusRequestTimeout, fmt.Sprintf("the upload took longer than the limit of %.0f minutes; "+
			"send it as a zip, or over a faster link", UploadTime.Minutes())
	case errors.Is(err, app.ErrNotFound):
		return http.StatusNotFound, err.Error()
	case errors.Is(err, app.ErrQueueFull):
		return http.StatusTooManyRequests, err.Error()
	case errors.Is(err, app.ErrHeldUp):
		return http.StatusServiceUnavailable, err.Error()
	case errors.Is(err, app.ErrDiskFull):
		return http.StatusInsufficientStorage, app.ErrDiskFull.Error()
	case errors.Is(err, app.ErrDamaged):
		return http.StatusInternalServerError, app.ErrDamaged.Error()
	}

	return http.StatusInternalServerError, "Wattfront failed; the server's log has the cause"
}

// asFault lets a form show a full queue or disk, or a lack of workers, as its own fault. So nothing typed is lost.
func asFault(err error) error {
	if errors.Is(err, app.ErrQueueFull) || errors.Is(err, app.ErrDiskFull) || errors.Is(err, app.ErrHeldUp) {
		_, fault := classify(err)
		return &fault
	}

	return err
}

// answerHeader is on every answer, so that a page can tell Wattfront's from a proxy's. static/trouble.js reads it.
// An answer that is a fault holds only its message, which the page shows without replacing anything.
const (
	answerHeader  = "Wattfront-Answer"
	contentAnswer = "content"
	faultAnswer   = "fault"
)

func respondToError(err error, c echo.Context) {
	r := c.Request()

	hasLeft := r.Context().Err() != nil && !errors.Is(err, os.ErrDeadlineExceeded)
	if c.Response().Committed || hasLeft {
		return
	}

	status, fault := classify(err)
	if status >= http.StatusInternalServerError && status != http.StatusServiceUnavailable {
		slog.Error("request failed", "method", r.Method, "path", r.URL.Path, "error", err)
	}

	if status == http.StatusUnauthorized {
		c.Response().Header().Set("WWW-Authenticate", "Bearer")
	}

	if errors.Is(err, echo.ErrNotFound) && !isForPrograms(r) {
		fault.Reason = "there is no page at this address"
	}

	if err := sendFault(c, status, fault); err != nil {
		slog.Debug("the error could not be sent", "error", err)
	}
}

func isForPrograms(r *http.Request) bool {
	return strings.HasPrefix(r.URL.Path, "/api/") || r.URL.Path == "/metrics"
}

// isForPart reports whether a page asks for a part of itself.
func isForPart(r *http.Request) bool { return r.Header.Get("HX-Request") != "" }

func sendFault(c echo.Context, status int, fault dispatch.InputError) error {
	r := c.Request()
	message := present.Sentence(fault.Reason)

	c.Response().Header().Set(answerHeader, faultAnswer)

	// A page cannot be drawn for a request whose context has ended, as that of an upload which timed out has.
	switch {
	case isForPrograms(r):
		return c.JSON(status, fault)
	case isForPart(r) || r.URL.Path == "/healthz" || r.Context().Err() != nil:
		return c.String(status, message+"\n")
	case status == http.StatusNotFound:
		return render(c, status, views.ErrorPage("Not found", message))
	}

	return render(c, status, views.ErrorPage("That did not work", message))
}

// recoverPanic makes a handler's panic an error like any other, with its stack for the log.
var recoverPanic = middleware.RecoverWithConfig(middleware.RecoverConfig{
	DisableStackAll: true, DisableErrorHandler: true,
	LogErrorFunc: func(_ echo.Context, err error, stack []byte) error {
		return fmt.Errorf("panic: %s\n%s", err.Error(), stack)
	},
})
