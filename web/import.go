package web

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// readImportOptions translates the fields that the preview and the API share.
func readImportOptions(values url.Values) (casefile.Options, error) {
	f := &fields{Values: values}
	o := casefile.Options{
		Name: f.text("name"), Accept: f.on("accept"), CostOnly: f.on("cost_only"), Decimal: f.text("decimal"), Pollutant: f.text("pollutant"),
		EmissionUnit: f.text("emission_unit"), BaseMVA: *cmp.Or(f.number("base_mva"), new(0.0)), LossScale: *cmp.Or(f.number("loss_scale"), new(0.0)),
	}
	if f.text("demand") != "" {
		o.Demand = new(demandOf(f.list("demand")))
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		kind, subject, _ := strings.Cut(name, ":")
		switch {
		case f.text(name) == "":
		case kind == "column":
			o.Choices = append(o.Choices, casefile.Choice{Column: subject, Key: casefile.Key(f.text(name))})
		case kind == "factor":
			if plain, err := url.QueryUnescape(subject); err == nil {
				subject = plain
			}
			o.Factors = append(o.Factors, casefile.Factor{For: subject, Value: f.required(name)})
		}
	}
	return o, f.err
}

func readUpload(header *multipart.FileHeader) (casefile.File, error) {
	file, err := header.Open()
	if err != nil {
		return casefile.File{}, err
	}
	data, err := io.ReadAll(file)
	return casefile.File{Name: header.Filename, Data: data}, cmp.Or(err, file.Close())
}

// uploads returns the files in a form's field, or else the text that was pasted.
func uploads(c echo.Context, form *views.Form, fileField, textField string) (files []casefile.File, err error) {
	if parts := c.Request().MultipartForm; parts != nil {
		for _, header := range parts.File[fileField] {
			file, err := readUpload(header)
			if err != nil {
				return nil, err
			}
			files = append(files, file)
		}
	}
	if text := form.Get(textField); files == nil && strings.TrimSpace(text) != "" {
		files = []casefile.File{{Data: []byte(text)}}
	}
	return files, nil
}

// importFiles returns what the form asks to import. If that is not what it last
// showed, the form's answers were about another file, and are dropped.
func (s *server) importFiles(c echo.Context, form *views.Form) ([]casefile.File, error) {
	files, err := uploads(c, form, "file", "pasted")
	if name := form.Get("case"); name != "" {
		stored, err := s.app.Case(c.Request().Context(), name)
		if err != nil {
			return nil, err
		}
		data, err := json.Marshal(stored)
		return []casefile.File{{Name: name, Data: data}}, err
	}
	sum := sha256.New()
	for _, f := range files {
		sum.Write(f.Data)
	}
	if seen := fmt.Sprintf("%x", sum.Sum(nil)); seen != form.Get("seen") {
		form.Values = url.Values{"seen": {seen}}
	}
	return files, err
}

// preview reads the form's files. Proposed columns are taken as they are, unless it is about to be saved.
func (s *server) preview(c echo.Context, saving bool) (p views.Preview, files []casefile.File, err error) {
	if p.Form, err = postedForm(c); err != nil {
		return p, nil, err
	}
	if files, err = s.importFiles(c, p.Form); err != nil || len(files) == 0 && !saving {
		return p, nil, err
	}
	if len(files) == 1 && run.IsExport(files[0].Data) {
		bundle, err := run.ParseExport(files[0].Data)
		if !p.Refuse(err) && err == nil {
			p.Runs = len(bundle.Runs)
		}
		return p, files, nil
	}
	options, badField := readImportOptions(p.Values)
	confirmed := options.Accept
	options.Accept = true
	p.Reading, err = casefile.Read(files, options)
	if err == nil && saving && !confirmed && slices.ContainsFunc(p.Reading.Columns, func(c casefile.Column) bool { return c.Proposed }) {
		err = dispatch.Invalid("accept", "check the proposed columns, and tick the box under them")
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
		if status >= http.StatusInternalServerError && status != http.StatusInsufficientStorage {
			return err
		}
		p.Refuse(&fault)
	}
	return show(c, views.ImportPreview(p))
}

func (s *server) saveImport(c echo.Context) error {
	p, files, err := s.preview(c, true)
	var next string
	switch ctx := c.Request().Context(); {
	case err != nil || p.Refused():
		return showImportPart(c, p, err)
	case p.Reading == nil:
		var runs []*run.Run
		runs, err = s.app.ImportRuns(ctx, files[0].Data)
		next = pathTo(runs)
	default:
		replaces := ""
		if p.Get("replace") != "" {
			replaces = p.Reading.Case.Name
		}
		err, next = s.app.SaveCase(ctx, p.Reading.Case, replaces), "/?case="+url.QueryEscape(p.Reading.Case.Name)
	}
	if err != nil {
		return showImportPart(c, p, err)
	}
	c.Response().Header().Set("HX-Redirect", next)
	return c.NoContent(http.StatusOK)
}

func sendTemplate(c echo.Context) error {
	file, err := export.RenderCase(casefile.Template(), cmp.Or(c.QueryParam("format"), "csv"))
	return sendFile(c, file, err)
}
