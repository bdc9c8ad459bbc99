package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/url"
	"reflect"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/sanity"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/views"
)

// openEditor starts from a case to edit, from a copy of one, or from a small example.
func (s *server) openEditor(c echo.Context) (err error) {
	start := casefile.Template()
	start.Name = ""

	if name := cmp.Or(c.QueryParam("edit"), c.QueryParam("copy")); name != "" {
		start, err = s.app.Case(c.Request().Context(), name)
		if err != nil {
			return err
		}
	}

	form, err := writeDraft(start)
	if err != nil {
		return err
	}

	form.Set("editing", c.QueryParam("edit"))

	if c.QueryParam("copy") != "" {
		form.Set("name", start.Name+" copy")
	}

	return show(c, views.EditorPage(readDraft(form)))
}

func writeDraft(c *dispatch.Case) (*views.Form, error) {
	values := url.Values{"demand_mw": {joinNumbers(c.Demand.Hours(), " ")}, "row": {"0"}}
	if err := writeGrids(values, casefile.GridsOf(c)); err != nil {
		return nil, err
	}

	values.Set(field.ReserveMW, field.HourlyCell(c.ReserveMW).Text)

	for _, t := range field.Texts {
		values.Set(string(t.Key), t.Get(c))
	}

	if c.Reserve != 0 {
		values.Set("reserve_fraction", present.Exact(c.Reserve))
	}

	if c.Loss != nil {
		writeLoss(values, c.Loss)
	}

	form := views.NewForm(values)
	writeDemandNotes(form, c)

	return form, nil
}

func writeLoss(values url.Values, loss *dispatch.Loss) {
	var lines []string
	for _, row := range loss.B {
		lines = append(lines, joinNumbers(row, "\t"))
	}

	values.Set("loss.b", strings.Join(lines, "\n"))
	values.Set("loss.b0", joinNumbers(loss.B0, " "))
	values.Set("loss.b00", present.Exact(loss.B00))
}

// writeGrids puts each of the editor's tables in a field of its own, as JSON.
func writeGrids(values url.Values, grids casefile.Grids) error {
	if err := writeGrid(values, casefile.UnitGrid, grids.Units); err != nil {
		return err
	}

	for k, p := range field.Parts {
		if err := writeGrid(values, p.Place, grids.Parts[k]); err != nil {
			return err
		}
	}

	if grids.IsUnenforced {
		values.Set(views.Unenforced, "on")
	}

	return nil
}

func writeGrid(values url.Values, place string, grid casefile.Grid) error {
	rows, err := json.Marshal(grid)
	if err != nil {
		return err
	}

	values.Set(views.GridField(place), string(rows))

	return nil
}

// readGrids is the reverse of writeGrids.
func readGrids(f *fields) casefile.Grids {
	grids := casefile.Grids{IsUnenforced: f.on(views.Unenforced)}

	err := json.Unmarshal([]byte(f.Get(views.GridField(casefile.UnitGrid))), &grids.Units)
	if err != nil || len(grids.Units) > 2*dispatch.MaxUnits {
		f.err = dispatch.Invalid("", "the table cannot be read, or has more than the limit of 2,000 units")
		grids.Units = nil
	}

	for _, p := range field.Parts {
		var grid casefile.Grid

		text := cmp.Or(f.Get(views.GridField(p.Place)), "[]")

		err := json.Unmarshal([]byte(text), &grid)
		if err != nil || len(grid) > 2*dispatch.MaxBranches {
			f.err = dispatch.Invalid("", "the table of %s cannot be read, or is far too long", strings.ToLower(p.Title))
			grid = nil
		}

		grids.Parts = append(grids.Parts, grid)
	}

	return grids
}

// readDraft reads the editor's form as far as it can, and puts its faults on it.
func readDraft(form *views.Form) views.Draft {
	f := &fields{Values: form.Values}
	c := readDraftSettings(form, f)
	grids := readGrids(f)

	d := views.Draft{Form: form, Case: c, Faults: grids.ReadInto(c)}

	hasFuelUse := func(u dispatch.Unit) bool { return !reflect.ValueOf(u.FuelUse).IsZero() }
	if slices.ContainsFunc(c.Units, hasFuelUse) {
		c.FuelUnit = cmp.Or(c.FuelUnit, "MMBtu")
	}

	if f.err == nil && len(d.Faults) == 0 {
		f.err = c.Validate()
	}

	if f.err == nil && len(d.Faults) == 0 {
		d.Doubts = sanity.Doubts(c)
	}

	if inCell, ok := grids.Locate(f.err); ok {
		d.Faults = append(d.Faults, inCell)
	} else if fault, ok := errors.AsType[*dispatch.InputError](f.err); ok {
		fault.Field, _, _ = strings.Cut(fault.Field, "[")
		form.Refuse(fault)
	}

	d.Unit = unitInRow(d, grids.Units, f.whole("row", 0))

	return d
}

// unitInRow returns the unit that a row of the grid gives, unless the row is empty or has a fault.
func unitInRow(d views.Draft, grid casefile.Grid, row int) *dispatch.Unit {
	isInRow := func(fault casefile.CellFault) bool { return fault.Grid == casefile.UnitGrid && fault.Row == row }

	k := slices.Index(grid.FilledRows(), row)
	if k < 0 || slices.ContainsFunc(d.Faults, isInRow) {
		return nil
	}

	return &d.Case.Units[k]
}

// readDraftSettings reads all of a case but its tables.
func readDraftSettings(form *views.Form, f *fields) *dispatch.Case {
	c := &dispatch.Case{Format: 1}
	for _, t := range field.Texts {
		t.Set(c, strings.ReplaceAll(f.text(string(t.Key)), "\r", ""))
	}

	c.Demand = demandOf(f.list("demand_mw"))
	c.Reserve = f.numberOrZero("reserve_fraction")
	c.ReserveMW = readReserve(f)
	c.Loss = readLoss(f)
	readDemandNotes(form, c)

	return c
}

// demandOf takes several values to be a day plan.
func demandOf(values []float64) dispatch.Demand {
	if len(values) == 1 {
		return dispatch.Demand{MW: values[0]}
	}

	return dispatch.Demand{Hourly: values}
}

func readReserve(f *fields) []float64 {
	reserve, err := field.ParseHourly(f.text(field.ReserveMW), cells.WithPoint, 1)
	if err != nil {
		f.fail(dispatch.Invalid(field.ReserveMW, "%v", err))
	}

	return reserve
}

func readLoss(f *fields) *dispatch.Loss {
	b, errB := casefile.ParseMatrix("loss.b", f.Get("loss.b"))
	b0, errB0 := casefile.ParseMatrix("loss.b0", f.Get("loss.b0"))
	b00 := f.numberOrZero("loss.b00")

	f.fail(errB)
	f.fail(errB0)

	if b == nil && b0 == nil && b00 == 0 {
		return nil
	}

	return &dispatch.Loss{B: b, B0: slices.Concat(b0...), B00: b00}
}

func (s *server) checkDraft(c echo.Context) error {
	form, err := postedForm(c)
	if err != nil {
		return err
	}

	d := readDraft(form)

	// A new case has nothing to be compared with.
	saved, err := s.app.Case(c.Request().Context(), form.Get("editing"))
	if err == nil && len(d.Faults) == 0 {
		d.Doubts = append(d.Doubts, sanity.EditDoubts(saved, d.Case)...)
	}

	return show(c, views.DraftCheck(d))
}

func (s *server) saveDraft(c echo.Context) error {
	form, err := postedForm(c)
	if err != nil {
		return err
	}

	d := readDraft(form)
	if form.Refused() || len(d.Faults) > 0 {
		return refuse(c, views.EditorPage(d))
	}

	err = s.app.SaveCase(c.Request().Context(), d.Case, form.Get("editing"))
	if form.Refuse(err) {
		return refuse(c, views.EditorPage(d))
	}

	if err != nil {
		return err
	}

	return redirect(c, report.CasePath(d.Case.Name))
}
