package web

import (
	"context"
	"errors"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// check shows the form, and judges the claim in it or in the address. With a format, it sends the judgement as a file.
func (s *server) check(c echo.Context) error {
	ctx := c.Request().Context()

	form, err := postedForm(c)
	if err != nil {
		return err
	}

	isClaim := form.Has("case")
	if !isClaim {
		form.Set("case", views.PapersCase)
	}

	units, err := s.claimUnits(ctx, form)
	if err != nil {
		return err
	}

	if form.Has("units") {
		return show(c, views.CheckUnits(units))
	}

	var judgement *claim.Judgement
	if isClaim {
		judgement, err = s.judgeForm(c, form)
		if err != nil && !form.Refuse(atFormField(err, "", false)) {
			return err
		}
	}

	if judgement != nil && form.Has("format") {
		file, err := export.Render(export.OfJudgement(judgement), form.Get("format"))
		if err != nil {
			return err
		}

		return sendFile(c, file)
	}

	cases, err := s.app.Cases(ctx)
	if err != nil {
		return err
	}

	return showForm(c, form, views.CheckPage(form, cases, units, judgement))
}

// claimUnits returns the units of the form's case at its demand. They are empty if there is no such case.
func (s *server) claimUnits(ctx context.Context, form *views.Form) (units views.ClaimUnits, err error) {
	base, err := s.app.Case(ctx, form.Get("case"))
	if errors.Is(err, app.ErrNotFound) {
		return units, nil
	}

	if err != nil {
		return units, err
	}

	c := base.Clone()

	demand, err := claimedDemand(form)
	if err == nil && demand != nil {
		if err := run.SetDemand(c, *demand); err != nil {
			c = base // the fault is shown when the claim is judged
		}
	}

	units.Cost, units.Emission = run.Units(c)
	units.AreTotals = run.HasTotals(c)

	return units, nil
}

func claimedDemand(form *views.Form) (*dispatch.Demand, error) {
	f := &fields{Values: form.Values}
	if f.text("demand") == "" {
		return nil, nil
	}

	demand := demandOf(f.list("demand"))

	return &demand, f.err
}

func (s *server) judgeForm(c echo.Context, form *views.Form) (*claim.Judgement, error) {
	ctx := c.Request().Context()

	asked, err := claimOf(c, form)
	if err != nil {
		return nil, err
	}

	judgement, err := s.app.Check(ctx, asked)
	if err != nil {
		return nil, err
	}

	// A browser forgets the file, so the form keeps a workbook's points as text.
	if judgement.Front != nil && asked.Front == "" {
		form.Set("front", judgement.Front.Text)
	}

	if form.Has("format") && !export.Draws(form.Get("format")) {
		return judgement, nil
	}

	return judgement, judgement.AddReference(ctx, claim.RequestPatience)
}

// claimOf reads the part of the form whose button was pressed. Enter presses the first, which serves for either.
func claimOf(c echo.Context, form *views.Form) (asked claim.Claim, err error) {
	asked.Case = run.CaseRef{Name: form.Get("case")}

	if err := takeFront(c, form, &asked); err != nil {
		return asked, err
	}

	asked.Demand, err = claimedDemand(form)
	if err != nil {
		return asked, err
	}

	f := &fields{Values: form.Values}
	hasPlan := f.text("dispatch")+f.text("cost")+f.text("emission") != ""

	switch {
	case form.Get("part") == "front" && !asked.HasFront():
		return asked, dispatch.Invalid("front", "paste a front here, or choose its file")
	case form.Get("part") == "front":
		return asked, nil
	case form.Get("part") == "plan" && hasPlan:
		asked = claim.Claim{Case: asked.Case, Demand: asked.Demand}
	}

	asked.Dispatch = claim.Printed(f.text("dispatch"))
	asked.Cost = claim.Printed(f.text("cost"))
	asked.Emission = claim.Printed(f.text("emission"))

	return asked, nil
}

// takeFront gives a claim the uploaded front or else the typed one. A file's text takes the place of what was typed.
func takeFront(c echo.Context, form *views.Form, asked *claim.Claim) error {
	putFront(form, asked, form.Get("front"))

	files, err := uploads(c, "front_file")
	if err != nil || len(files) == 0 {
		return err
	}

	if err := asked.SetFrontFile(files[0].Data); err != nil {
		return err
	}

	if asked.Front != "" {
		putFront(form, asked, string(asked.Front))
	}

	return nil
}

// putFront drops leading empty lines, as a text area does, so that a fault counts the lines that are shown.
func putFront(form *views.Form, asked *claim.Claim, text string) {
	text = strings.TrimLeft(text, "\r\n")

	form.Set("front", text)
	asked.Front = claim.Printed(text)
}

func (s *server) apiCheck(c echo.Context) error {
	var asked claim.Claim
	if err := readJSON(c, &asked); err != nil {
		return err
	}

	judgement, err := s.app.Check(c.Request().Context(), asked)

	return answer(c, judgement, err)
}
