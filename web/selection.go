package web

import (
	"errors"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// planFields name one plan of a run: a point, a cut, the session's target, or an answer to the run by its ID.
const planFields = "point cut at_target answer"

// selection returns the run in the address, and the plan of it that the request names.
func (s *server) selection(c echo.Context, patience app.Patience) (app.Selection, error) {
	r, err := s.pathRunToRead(c)
	if err != nil {
		return app.Selection{}, err
	}

	values, err := c.FormParams()
	if err != nil {
		return app.Selection{}, err
	}

	f := &fields{Values: values}
	choice := run.Choice{Cut: f.percent("cut"), AtTarget: f.on("at_target")}
	answer := int64(f.whole("answer", 0))

	if f.text("point") != "" {
		choice.Point = new(f.whole("point", 0))
	}

	switch {
	case f.err != nil:
		return app.Selection{}, f.err
	case answer != 0:
		return s.app.SelectAnswer(c.Request().Context(), r, answer, patience)
	}

	return s.app.Select(c.Request().Context(), r, choice, patience)
}

// runView shows a fault in the selection at the field for a cut, and selects the usual plan.
func (s *server) runView(c echo.Context) (views.RunView, error) {
	ctx := c.Request().Context()
	v := views.RunView{
		Bus:      c.QueryParam("bus"),
		Cutting:  views.NewForm(url.Values{"cut": {c.QueryParam("cut")}}),
		Deciding: views.NewForm(nil),
	}

	selected, err := s.selection(c, app.Glance)

	if fault, isFault := errors.AsType[*dispatch.InputError](err); isFault {
		// An address may name a point while its run has none yet.
		if fault.Field != "point" {
			v.Cutting.Refuse(dispatch.Invalid("cut", "%s", fault.Reason))
		}

		selected, err = s.usualSelection(c)
	}

	if err != nil {
		return v, err
	}

	v.Run = selected.Run
	v.Selected = selected.Answer
	v.Unsolved = selected.Unsolved

	v.Standings, err = s.app.SessionBaseline(ctx, v.Run)

	return v, err
}

func (s *server) usualSelection(c echo.Context) (app.Selection, error) {
	r, err := s.pathRunToRead(c)
	if err != nil {
		return app.Selection{}, err
	}

	return s.app.Select(c.Request().Context(), r, run.Choice{}, app.Glance)
}

// viewOfPlan is runView for a part of the page that needs a plan.
func (s *server) viewOfPlan(c echo.Context) (views.RunView, error) {
	v, err := s.runView(c)
	if err != nil {
		return v, err
	}

	if len(v.Points) == 0 {
		return v, echo.ErrNotFound
	}

	return v, nil
}

func (s *server) showSelection(c echo.Context) error {
	v, err := s.viewOfPlan(c)
	if err != nil {
		return err
	}

	c.Response().Header().Set("HX-Replace-Url", report.AnswerPath(v.Selected))

	return show(c, views.Selection(v))
}

func (s *server) showCut(c echo.Context) error {
	v, err := s.viewOfPlan(c)
	if err != nil {
		return err
	}

	if !v.Cutting.Refused() {
		c.Response().Header().Set("HX-Replace-Url", report.RunPath(v.ID)+"?"+v.Cutting.Encode())
	}

	return showForm(c, v.Cutting, views.CutSelection(v))
}
