package web

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
	"github.com/wattfront/wattfront/solvers/catalog"
	"github.com/wattfront/wattfront/views"
)

func (s *server) listStudies(c echo.Context) error {
	defaults := url.Values{
		"case":         {views.PapersCase},
		"question":     {"cost"},
		"seeds":        {"10"},
		"solvers":      {"bsa", "ecga", "pso"},
		"as_published": {"on"},
	}

	f, err := s.runForm(c.Request().Context(), views.NewForm(defaults))
	if err != nil {
		return err
	}

	return s.studiesPage(c, f)
}

func (s *server) refreshStudyForm(c echo.Context) error {
	f, err := s.postedRunForm(c)
	if err != nil {
		return err
	}

	takesCase := func(name string) bool {
		solver, err := catalog.Named(name)
		return err == nil && solver.Accepts(f.Case) == nil
	}

	if f.Has("solvers") && !slices.ContainsFunc(f.Values["solvers"], takesCase) {
		f.Set("solvers", catalog.Default(f.Case).Info().Name)
	}

	return s.studiesPage(c, f)
}

func (s *server) studiesPage(c echo.Context, f views.RunForm) error {
	list, err := s.app.Studies(c.Request().Context())
	if err != nil {
		return err
	}

	return showForm(c, f.Form, views.StudiesPage(f, list))
}

func (s *server) startStudy(c echo.Context) error {
	form, err := s.postedRunForm(c)
	if err != nil {
		return err
	}

	started, err := s.submitStudy(c.Request().Context(), form)

	if fault, ok := errors.AsType[*dispatch.InputError](err); ok && strings.HasPrefix(fault.Field, "params.") {
		fault.Field = "values"
	}

	if form.Refuse(asFault(err)) {
		return s.studiesPage(c, form)
	}

	if err != nil {
		return err
	}

	return redirect(c, report.StudyPath(started.ID))
}

func (s *server) submitStudy(ctx context.Context, form views.RunForm) (*study.Study, error) {
	req, err := readStudyRequest(form)
	if err != nil {
		return nil, err
	}

	started, _, err := s.app.StartStudy(ctx, req)

	return started, err
}

func readStudyRequest(form views.RunForm) (study.Request, error) {
	f := &fields{Values: form.Values}

	req := study.Request{
		Solvers: f.Values["solvers"],
		Seeds:   f.whole("seeds", study.NewRequest().Seeds),
		Vary:    f.text("vary"),
	}

	req.Case = run.CaseRef{Whole: form.Case}
	req.Options = readOptions(f)

	if req.Vary != "" {
		req.Values = f.list("values")
	}

	if len(req.Solvers) == 0 {
		return req, dispatch.Invalid("solvers", "tick at least one method")
	}

	return req, f.err
}

func (s *server) pathStudy(c echo.Context) (study.Study, error) {
	id, err := pathID(c)
	if err != nil {
		return study.Study{}, err
	}

	return s.app.Study(c.Request().Context(), id)
}

// endedStudy returns the study in the address, with its analysis once all its runs have ended.
func (s *server) endedStudy(c echo.Context) (study.Study, *study.Analysis, error) {
	found, err := s.pathStudy(c)
	if err != nil || found.Ended != found.Total {
		return found, nil, err
	}

	analysis, err := s.app.Analyse(c.Request().Context(), found)

	return found, analysis, err
}

func (s *server) showStudy(c echo.Context) error {
	found, analysis, err := s.endedStudy(c)
	if err != nil {
		return err
	}

	return show(c, views.StudyPage(found, analysis))
}

func (s *server) cancelStudy(c echo.Context) error {
	found, err := s.pathStudy(c)
	if err != nil {
		return err
	}

	if err := s.app.CancelStudy(c.Request().Context(), found.ID); err != nil {
		return err
	}

	return redirect(c, report.StudyPath(found.ID))
}

func (s *server) exportStudy(c echo.Context) error {
	found, err := s.pathStudy(c)
	if err != nil {
		return err
	}

	analysis, err := s.app.Analyse(c.Request().Context(), found)
	if err != nil {
		return err
	}

	return download(c, export.OfStudy(analysis))
}
