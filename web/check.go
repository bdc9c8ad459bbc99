package web

import (
	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// check shows the form, and judges the claim in it or in the address.
func (s *server) check(c echo.Context) error {
	ctx := c.Request().Context()
	form, err := postedForm(c)
	if err != nil {
		return err
	}
	var judgement *claim.Judgement
	if f := (&fields{Values: form.Values}); f.Has("case") {
		asked := claim.Claim{
			Case: run.CaseRef{Name: f.Get("case")}, Dispatch: claim.Printed(f.text("dispatch")), Cost: claim.Printed(f.text("cost")), Emission: claim.Printed(f.text("emission")),
		}
		if f.text("demand") != "" {
			asked.Demand = new(demandOf(f.list("demand")))
		}
		if err = f.err; err == nil {
			judgement, err = s.app.Check(ctx, asked)
		}
		if err != nil && !form.Refuse(atFormField(err, "", false)) {
			return err
		}
	} else {
		form.Set("case", views.PapersCase)
	}
	cases, err := s.app.Cases(ctx)
	if err != nil {
		return err
	}
	return showForm(c, form, views.CheckPage(form, cases, judgement))
}

func (s *server) apiCheck(c echo.Context) error {
	var asked claim.Claim
	if err := readJSON(c, &asked); err != nil {
		return err
	}
	judgement, err := s.app.Check(c.Request().Context(), asked)
	return answer(c, judgement, err)
}
