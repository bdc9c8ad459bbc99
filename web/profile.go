package web

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/views"
)

// writeDemand fills the form's fields for a demand.
func writeDemand(form *views.Form, d dispatch.Demand) {
	form.Set("period", views.OnePeriod)
	form.Set("demand", present.Exact(slices.Max(d.Hours())))
	if form.Del("hours"); d.Hourly != nil {
		form.Set("period", views.WholeDay)
		form.Set("hours", joinNumbers(d.Hourly, " "))
	}
}

// readProfile gives the form's case the demand that the form asks for. A file
// replaces the typed loads once for each date, so that they can then be edited.
func readProfile(c echo.Context, f *views.RunForm) error {
	if !f.IsDay() {
		f.Case.Demand = dispatch.Demand{MW: slices.Max(f.Case.Demand.Hours())}
		return nil
	}
	f.Profile, f.Case.Demand.Hourly = casefile.Profile{}, f.Case.Demand.Hours()
	files, err := uploads(c, f.Form, "file", "")
	if err != nil {
		return err
	}
	options := casefile.ProfileOptions{Date: f.Get("date"), Column: f.Get("column")}
	source, field, taken := casefile.File{Data: []byte(f.Get("hours"))}, "hours", f.Get("taken")
	if len(files) > 0 {
		taken = fmt.Sprintf("%.8x %v", sha256.Sum256(files[0].Data), options)
	}
	if taken != f.Get("taken") {
		source, field = files[0], "file"
	} else if !strings.Contains(f.Get("hours"), "\n") {
		options = casefile.ProfileOptions{}
	}
	profile, err := casefile.ReadProfile(source, options)
	if fault, ok := errors.AsType[*dispatch.InputError](err); ok && fault.Field == "file" {
		fault.Field = field
	}
	if err != nil {
		return err
	}
	f.Set("taken", taken)
	f.Set("hours", joinNumbers(profile.Hourly, " "))
	f.Profile, f.Case.Demand.Hourly = profile, profile.Hourly
	return nil
}

func (s *server) previewProfile(c echo.Context) error {
	f, err := s.postedRunForm(c)
	if err != nil {
		return err
	}
	before := f.Get("taken")
	if err = readProfile(c, &f); err == nil {
		err = atFormField(f.Case.Feasible(), "", true)
	}
	if err != nil && !f.Refuse(err) {
		return err
	}
	return show(c, views.ProfileUpdate(f, f.Get("taken") != before))
}
