package web

import (
	"log/slog"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

// observe counts and logs each request. Reads are logged only at the debug level, since pages poll.
func (s *server) observe(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		began := time.Now()
		r := c.Request()

		if err := next(c); err != nil {
			c.Error(err)
		}

		status := c.Response().Status
		seconds := time.Since(began).Seconds()
		s.app.Metrics().Answered(c.Path(), status, seconds)

		level := slog.LevelInfo
		if r.Method == http.MethodGet {
			level = slog.LevelDebug
		}

		slog.Log(r.Context(), level, "request",
			"method", r.Method, "path", r.URL.Path, "status", status, "seconds", seconds, "client", c.RealIP())

		return nil
	}
}
