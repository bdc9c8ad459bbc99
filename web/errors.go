package web

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/store"
	"github.com/wattfront/wattfront/views"
)

// classify maps every error to its status and its message for people.
func classify(err error) (int, dispatch.InputError) {
	if fault, ok := errors.AsType[*dispatch.InputError](err); ok {
		return http.StatusUnprocessableEntity, *fault
	}
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return http.StatusRequestEntityTooLarge, dispatch.InputError{Reason: "the request is larger than the limit of 20 MB"}
	}
	if refusal, ok := errors.AsType[*echo.HTTPError](err); ok {
		return refusal.Code, dispatch.InputError{Reason: fmt.Sprint(refusal.Message)}
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		return http.StatusNotFound, dispatch.InputError{Reason: err.Error()}
	case errors.Is(err, store.ErrQueueFull):
		return http.StatusTooManyRequests, dispatch.InputError{Reason: err.Error()}
	case errors.Is(err, store.ErrDiskFull):
		return http.StatusInsufficientStorage, dispatch.InputError{Reason: store.ErrDiskFull.Error()}
	}
	return http.StatusInternalServerError, dispatch.InputError{Reason: "Wattfront failed; the server's log has the cause"}
}

// asFault lets a form show a full queue or disk as its own fault, so that nothing typed is lost.
func asFault(err error) error {
	if errors.Is(err, store.ErrQueueFull) || errors.Is(err, store.ErrDiskFull) {
		_, fault := classify(err)
		return &fault
	}
	return err
}

func respondToError(err error, c echo.Context) {
	r := c.Request()
	if c.Response().Committed || r.Context().Err() != nil {
		return
	}
	status, fault := classify(err)
	if status >= http.StatusInternalServerError {
		slog.Error("request failed", "method", r.Method, "path", r.URL.Path, "error", err)
	}
	if status == http.StatusUnauthorized {
		c.Response().Header().Set("WWW-Authenticate", "Bearer")
	}
	switch message := present.Sentence(fault.Reason); {
	case strings.HasPrefix(r.URL.Path, "/api/") || r.URL.Path == "/metrics":
		err = c.JSON(status, fault)
	case r.Header.Get("HX-Request") != "":
		err = render(c, status, views.ErrorNotice(message))
	case status == http.StatusNotFound && errors.Is(err, echo.ErrNotFound):
		err = render(c, status, views.ErrorPage("Not found", "There is no page at this address."))
	case status == http.StatusNotFound:
		err = render(c, status, views.ErrorPage("Not found", message))
	default:
		err = render(c, status, views.ErrorPage("That did not work", message))
	}
	if err != nil {
		slog.Debug("the error could not be sent", "error", err)
	}
}

// recoverPanic makes a handler's panic an error like any other, with its stack for the log.
var recoverPanic = middleware.RecoverWithConfig(middleware.RecoverConfig{
	DisableStackAll: true, DisableErrorHandler: true,
	LogErrorFunc: func(_ echo.Context, err error, stack []byte) error {
		return fmt.Errorf("panic: %s\n%s", err.Error(), stack)
	},
})
