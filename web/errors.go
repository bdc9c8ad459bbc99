package web

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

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
	if errors.Is(err, store.ErrNotFound) {
		return http.StatusNotFound, dispatch.InputError{Reason: err.Error()}
	}
	return http.StatusInternalServerError, dispatch.InputError{Reason: "Wattfront failed; the server's log has the cause"}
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
	switch message := present.Sentence(fault.Reason); {
	case strings.HasPrefix(r.URL.Path, "/api/"):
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
