package web

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// importFiles returns the fleet's files, and then any of its load.
// It drops the form's answers about what is no longer there.
func (s *server) importFiles(c echo.Context, form *views.Form) ([]casefile.File, error) {
	if name := form.Get("case"); name != "" {
		return s.storedAsFile(c, name)
	}

	files, errFleet := uploads(c, "file")
	inFolder, errFolder := uploads(c, "folder")
	loads, errLoad := uploads(c, "load_file")

	if err := cmp.Or(errFleet, errFolder, errLoad); err != nil {
		return nil, err
	}

	if pasted := form.Get("pasted"); files == nil && inFolder == nil && strings.TrimSpace(pasted) != "" {
		files = []casefile.File{{Data: []byte(pasted)}}
	}

	if seen := fingerprint(slices.Concat(inFolder, files)); seen != form.Get("seen") {
		form.Values = url.Values{"seen": {seen}}
	}

	forgetStale(form, "load_seen", fingerprint(loads), loadFields)
	forgetStale(form, "blocks_seen", blocksUsedAs(form, "demand", "ignore"), loadFields)

	tableOfUnits := blocksUsedAs(form, "units") + form.Get("transpose")
	forgetStale(form, "units_seen", tableOfUnits, "column: unit: factor: in_service")

	if inFolder != nil {
		files = slices.Insert(files, 0, casefile.AsFolder(inFolder))
	}

	if files == nil {
		return nil, nil
	}

	return append(files, loads...), nil
}

// blocksUsedAs lists the blocks that the form gives any of some roles.
func blocksUsedAs(form *views.Form, roles ...string) string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(form.Values)), func(name string) bool {
		return !strings.HasPrefix(name, "block:") || !slices.Contains(roles, form.Get(name))
	})

	return strings.Join(names, " ")
}

func (s *server) storedAsFile(c echo.Context, name string) ([]casefile.File, error) {
	stored, err := s.app.Case(c.Request().Context(), name)
	if err != nil {
		return nil, err
	}

	data, err := json.Marshal(stored)

	return []casefile.File{{Name: name, Data: data}}, err
}

// preview reads the form's files. What is proposed is taken as it is, unless it is about to be saved.
func (s *server) preview(c echo.Context, saving bool) (p views.Preview, files []casefile.File, err error) {
	p.Form, err = postedForm(c)
	if err != nil {
		return p, nil, err
	}

	files, err = s.importFiles(c, p.Form)
	if err != nil || len(files) == 0 && !saving {
		return p, nil, err
	}

	p.Uploaded = len(files) > 0 && files[0].Name != ""

	if len(files) == 1 && run.IsExport(files[0].Data) {
		bundle, err := run.ParseExport(files[0].Data)
		p.Refuse(err)

		if err == nil {
			p.Runs = len(bundle.Runs)
		}

		return p, files, nil
	}

	availability, err := availabilityFile(c)
	if err != nil {
		return p, nil, err
	}

	forgetStaleAvailability(p.Form, availability)

	options, badField := readImportOptions(p.Values)
	options.Availability.File = availability
	confirmed := options.Accept
	options.Accept = true
	options.PrefersNetwork = true

	p.Reading, err = casefile.Read(files, options)
	if err == nil && saving && !confirmed && p.Reading.HasProposals() {
		err = dispatch.Invalid("accept", "check the proposed columns and blocks, and tick the box beside Save")
	}

	p.Refuse(cmp.Or(badField, err))

	return p, files, nil
}

func (s *server) showImport(c echo.Context) error {
	p, _, err := s.preview(c, false)
	if err != nil {
		return err
	}

	return show(c, views.ImportPage(p))
}

func (s *server) previewImport(c echo.Context) error {
	p, _, err := s.preview(c, false)

	return showImportPart(c, p, err)
}

// showImportPart shows even a fault of the whole request, such as its size, inside the preview.
func showImportPart(c echo.Context, p views.Preview, err error) error {
	if err != nil {
		status, fault := classify(err)
		isOurFault := status >= http.StatusInternalServerError && status != http.StatusInsufficientStorage

		// Nothing can be drawn for a request that has timed out.
		if isOurFault || status == http.StatusRequestTimeout {
			return err
		}

		p.Refuse(&fault)
	}

	return show(c, views.ImportPreview(p))
}

func (s *server) saveImport(c echo.Context) error {
	p, files, err := s.preview(c, true)
	if err != nil || p.Refused() {
		return showImportPart(c, p, err)
	}

	next, err := s.storeImport(c.Request().Context(), p, files)
	if err != nil {
		return showImportPart(c, p, err)
	}

	c.Response().Header().Set("HX-Redirect", next)

	return c.NoContent(http.StatusOK)
}

// storeImport stores a preview's case or its exported runs, and returns the page that shows them.
func (s *server) storeImport(ctx context.Context, p views.Preview, files []casefile.File) (next string, err error) {
	if p.Reading == nil {
		runs, err := s.app.ImportRuns(ctx, files[0].Data)
		return pathTo(runs), err
	}

	replaces := ""
	if p.Get("replace") != "" {
		replaces = p.Reading.Case.Name
	}

	if err := s.app.SaveCase(ctx, p.Reading.Case, replaces); err != nil {
		return "", err
	}

	return "/?case=" + url.QueryEscape(p.Reading.Case.Name), nil
}

func sendTemplate(c echo.Context) error { return downloadCase(c, casefile.Template(), "csv") }
