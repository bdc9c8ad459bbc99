package web

import (
	"errors"
	"fmt"
	"net/http"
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
	defaults := url.Values{"case": {views.PapersCase}, "question": {"cost"}, "seeds": {"10"}, "solvers": {"bsa", "ecga", "pso"}, "as_published": {"on"}}
	f, err := s.runForm(c.Request().Context(), views.NewForm(defaults))
	return s.studiesPage(c, f, err)
}

func (s *server) refreshStudyForm(c echo.Context) error {
	f, err := s.postedRunForm(c)
	able := func(name string) bool {
		solver, err := catalog.Named(name)
		return err == nil && solver.Accepts(f.Case) == nil
	}
	if err == nil && f.Has("solvers") && !slices.ContainsFunc(f.Values["solvers"], able) { // none of those ticked can take the new case
		f.Set("solvers", catalog.Default(f.Case).Info().Name)
	}
	return s.studiesPage(c, f, err)
}

func (s *server) studiesPage(c echo.Context, f views.RunForm, err error) error {
	if err != nil {
		return err
	}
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
	f := &fields{Values: form.Values}
	req := study.Request{Solvers: f.Values["solvers"], Seeds: f.whole("seeds", study.NewRequest().Seeds), Vary: f.text("vary")}
	if req.Case, req.Options = (run.CaseRef{Whole: form.Case}), readOptions(f); req.Vary != "" {
		req.Values = f.list("values")
	}
	started := new(study.Study)
	if err = f.err; len(req.Solvers) == 0 {
		err = dispatch.Invalid("solvers", "tick at least one method")
	} else if err == nil {
		started, _, err = s.app.StartStudy(c.Request().Context(), req)
	}
	if fault, ok := errors.AsType[*dispatch.InputError](err); ok && strings.HasPrefix(fault.Field, "params.") {
		fault.Field = "values"
	}
	if form.Refuse(asFault(err)) {
		return s.studiesPage(c, form, nil)
	} else if err != nil {
		return err
	}
	return redirect(c, report.StudyPath(started.ID))
}

func (s *server) pathStudy(c echo.Context) (study.Study, error) {
	id, err := pathID(c)
	if err != nil {
		return study.Study{}, err
	}
	return s.app.Study(c.Request().Context(), id)
}

// endedStudy returns the study in the address, with its analysis once all its runs have ended.
func (s *server) endedStudy(c echo.Context) (found study.Study, analysis *study.Analysis, err error) {
	if found, err = s.pathStudy(c); err == nil && found.Ended == found.Total {
		analysis, err = s.app.Analyse(c.Request().Context(), found)
	}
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
	if err == nil {
		err = s.app.CancelStudy(c.Request().Context(), found.ID)
	}
	return then(c, err, report.StudyPath(found.ID))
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

func (s *server) apiStudies(c echo.Context) error {
	list, err := s.app.Studies(c.Request().Context())
	return answer(c, list, err)
}

func (s *server) apiStartStudy(c echo.Context) error {
	req := study.NewRequest()
	if err := readJSON(c, &req); err != nil {
		return err
	}

	if err := req.ReadFlagKeys(); err != nil {
		return err
	}

	started, runs, err := s.app.StartStudy(c.Request().Context(), req)
	if err != nil {
		return err
	}
	c.Response().Header().Set("Location", fmt.Sprintf("/api/v1/studies/%d", started.ID))
	return c.JSON(http.StatusAccepted, accepted{ID: started.ID, Warning: run.LongWaitForAll(runs)})
}

func (s *server) apiStudy(c echo.Context) error {
	found, analysis, err := s.endedStudy(c)
	if analysis == nil {
		return answer(c, found, err)
	}
	return answer(c, analysis, err)
}

func (s *server) apiCancelStudy(c echo.Context) error {
	id, err := pathID(c)
	if err == nil {
		err = s.app.CancelStudy(c.Request().Context(), id)
	}
	if err != nil {
		return err
	}
	return s.apiStudy(c)
}
