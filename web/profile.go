package web

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/sanity"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// writeDemand fills the form's fields for a case's demand.
func writeDemand(form *views.Form, c *dispatch.Case) {
	form.Set("period", views.OnePeriod)
	form.Set("demand", present.Exact(slices.Max(c.Demand.Hours())))
	form.Del("hours")

	if c.IsDayPlan() {
		form.Set("period", views.WholeDay)
		form.Set("hours", joinNumbers(c.Demand.Hourly, " "))
	}

	writeDemandNotes(form, c)
}

// writeDemandNotes keeps the notes on a demand in the form, with the demand that they are true of.
func writeDemandNotes(form *views.Form, c *dispatch.Case) {
	form.Set(string(field.DemandNotes), field.TextOf(field.DemandNotes).Get(c))
	form.Set(views.NotedDemand, joinNumbers(c.Demand.Hours(), " "))
}

// readDemandNotes gives a case those notes, unless its demand has been changed.
func readDemandNotes(form *views.Form, c *dispatch.Case) {
	c.DemandNotes = nil

	if form.Get(views.NotedDemand) == joinNumbers(c.Demand.Hours(), " ") {
		notes := form.Get(string(field.DemandNotes))
		field.TextOf(field.DemandNotes).Set(c, strings.ReplaceAll(notes, "\r", ""))
	}
}

// readProfile gives the form's case the demand that the form asks for.
func readProfile(c echo.Context, f *views.RunForm) error {
	if !f.IsDay() {
		if f.Case.IsDayPlan() {
			f.Case.DemandNotes = nil
		}

		return run.SetDemand(f.Case, dispatch.Demand{MW: slices.Max(f.Case.Demand.Hours())})
	}

	// It is a day plan from here on, even if its hours cannot be read.
	f.Case.Demand.Hourly = f.Case.Demand.Hours()
	f.Profile = casefile.Profile{}

	files, err := uploads(c, "file")
	if err != nil {
		return err
	}

	if len(files) > 0 {
		err = readLoadFile(f, files[:1])
	} else {
		err = readTypedLoads(f)
	}

	if err != nil {
		return err
	}

	if err := run.SetDemand(f.Case, dispatch.Demand{Hourly: f.Profile.Hourly}); err != nil {
		return atFormField(err, "", true)
	}

	readDemandNotes(f.Form, f.Case)
	f.Profile.Warnings = append(f.Profile.Warnings, sanity.DemandDoubts(f.Case)...)

	return nil
}

// readLoadFile lets a file replace the typed loads once for each set of answers, so that they can then be edited.
func readLoadFile(f *views.RunForm, files []casefile.File) (err error) {
	if f.Get("load_seen") == "" {
		f.Set("load_seen", fingerprint(files)) // a script may send its answers with the file
	}

	forgetStale(f.Form, "load_seen", fingerprint(files), loadFields+" "+cellFields)

	options := readProfileOptions(&fields{Values: f.Values})

	f.Profile, err = casefile.ReadProfile(files[0], options)
	if err != nil {
		return err
	}

	taken := fmt.Sprint(fingerprint(files), options)
	if taken != f.Get("taken") {
		f.Set("taken", taken)
		takeLoads(f)

		return nil
	}

	edited, err := readLoads(f.Get("hours"), casefile.ProfileOptions{})
	if err == nil && !slices.Equal(edited.Hourly, f.Profile.Hourly) {
		f.Profile.Notes = []string{"The list has been edited, and counts in place of the file."}
		f.Profile.Warnings = nil
	}

	f.Profile.Hourly = edited.Hourly

	return err
}

// readTypedLoads reads a list, or a table that was pasted.
func readTypedLoads(f *views.RunForm) (err error) {
	typed := f.Get("hours")
	if !strings.Contains(typed, "\n") {
		f.Profile, err = readLoads(typed, casefile.ProfileOptions{})
		return err
	}

	f.Profile, err = readLoads(typed, readProfileOptions(&fields{Values: f.Values}))
	if err != nil {
		return err
	}

	takeLoads(f)

	return nil
}

func readLoads(typed string, o casefile.ProfileOptions) (casefile.Profile, error) {
	profile, err := casefile.ReadProfile(casefile.File{Data: []byte(typed)}, o)

	fault, isFault := errors.AsType[*dispatch.InputError](err)
	if isFault && fault.Field == "file" {
		fault.Field = "hours"
	}

	return profile, err
}

// takeLoads writes the profile that has been read into the form.
func takeLoads(f *views.RunForm) {
	f.Profile.GiveTo(f.Case)
	f.Set("hours", joinNumbers(f.Profile.Hourly, " "))
	writeDemandNotes(f.Form, f.Case)
}

func (s *server) previewProfile(c echo.Context) error {
	f, err := s.postedRunForm(c)
	if err != nil {
		return err
	}

	before := f.Get("taken")

	if err := readFeasibleProfile(c, &f); err != nil && !f.Refuse(err) {
		return err
	}

	return show(c, views.ProfileUpdate(f, f.Get("taken") != before))
}

func readFeasibleProfile(c echo.Context, f *views.RunForm) error {
	if err := readProfile(c, f); err != nil {
		return err
	}

	return atFormField(f.Case.Feasible(), "", true)
}
