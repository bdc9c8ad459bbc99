package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"net/http"
	"path"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
)

//go:embed static
var assets embed.FS

// checksums caches each asset's ETag by its path.
var checksums sync.Map

// serveAsset sends an embedded file. A browser asks each time whether its copy
// is current, so an upgrade never leaves it with an old script.
func serveAsset(c echo.Context) error {
	name := "static/" + c.Param("*")
	data, err := assets.ReadFile(name)
	if err != nil {
		return echo.ErrNotFound
	}

	sum, ok := checksums.Load(name)
	if !ok {
		sum = fmt.Sprintf(`"%x"`, sha256.Sum256(data))
		checksums.Store(name, sum)
	}

	h := c.Response().Header()
	h.Set("ETag", fmt.Sprint(sum))
	h.Set("Cache-Control", "no-cache")

	if path.Ext(name) == ".js" {
		h.Set("Content-Type", "text/javascript; charset=utf-8") // Windows' registry can say otherwise
	}

	http.ServeContent(c.Response(), c.Request(), name, time.Time{}, bytes.NewReader(data))

	return nil
}

// redirectToIcon answers a browser that shows something with no icon of its own, such as the API's JSON.
func redirectToIcon(c echo.Context) error { return c.Redirect(http.StatusFound, "/static/icon.svg") }
