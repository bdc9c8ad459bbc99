package web

import (
	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/views"
)

// availabilityFile returns an import's file of what units can give in each hour, or nil.
func availabilityFile(c echo.Context) (*casefile.File, error) {
	files, err := uploads(c, "availability")

	switch {
	case err != nil || len(files) == 0:
		return nil, err
	case len(files) > 1:
		return nil, dispatch.Invalid("availability", "give one file, with a column for each unit or fuel")
	}

	return &files[0], nil
}

// forgetStaleAvailability drops the form's answer about a file that has been replaced.
func forgetStaleAvailability(form *views.Form, file *casefile.File) {
	mark := ""
	if file != nil {
		mark = fingerprint([]casefile.File{*file})
	}

	forgetStale(form, "availability_seen", mark, "availability_unit")
}
