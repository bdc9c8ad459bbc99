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
		if start, err = s.app.Case(c.Request().Context(), name); err != nil {
			return err
		}
	}
	form, err := writeDraft(start)
	if err != nil {
		return err
	}
	if form.Set("editing", c.QueryParam("edit")); c.QueryParam("copy") != "" {
		form.Set("name", start.Name+" copy")
	}
	return show(c, views.EditorPage(readDraft(form)))
}

func writeDraft(c *dispatch.Case) (*views.Form, error) {
	values := url.Values{"demand_mw": {joinNumbers(c.Demand.Hours(), " ")}, "row": {"0"}}
	err := writeGrids(values, casefile.GridsOf(c))

	values.Set(field.ReserveMW, field.HourlyCell(c.ReserveMW).Text)

	for _, t := range field.Texts {
		values.Set(string(t.Key), t.Get(c))
	}
	if c.Reserve != 0 {
		values.Set("reserve_fraction", present.Exact(c.Reserve))
	}
	if l := c.Loss; l != nil {
		var lines []string
		for _, row := range l.B {
			lines = append(lines, joinNumbers(row, "\t"))
		}
		values.Set("loss.b", strings.Join(lines, "\n"))
		values.Set("loss.b0", joinNumbers(l.B0, " "))
		values.Set("loss.b00", present.Exact(l.B00))
	}

	form := views.NewForm(values)
	writeDemandNotes(form, c)

	return form, err
}

// writeGrids puts each of the editor's tables in a field of its own, as JSON.
func writeGrids(values url.Values, grids casefile.Grids) error {
	units, err := json.Marshal(grids.Units)
	values.Set(views.GridField(casefile.UnitGrid), string(units))

	for k, p := range field.Parts {
		rows, errPart := json.Marshal(grids.Parts[k])
		values.Set(views.GridField(p.Place), string(rows))
		err = cmp.Or(err, errPart)
	}

	if grids.IsUnenforced {
		values.Set(views.Unenforced, "on")
	}

	return err
}

// readGrids is the reverse.
func readGrids(f *fields) casefile.Grids {
	grids := casefile.Grids{IsUnenforced: f.on(views.Unenforced)}

	err := json.Unmarshal([]byte(f.Get(views.GridField(casefile.UnitGrid))), &grids.Units)
	if err != nil || len(grids.Units) > 2*dispatch.MaxUnits {
		f.err = dispatch.Invalid("", "the table cannot be read, or has more than the limit of 2,000 units")
		grids.Units = nil
	}

	for _, p := range field.Parts {
		var grid casefile.Grid

		err := json.Unmarshal([]byte(cmp.Or(f.Get(views.GridField(p.Place)), "[]")), &grid)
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

	if slices.ContainsFunc(c.Units, func(u dispatch.Unit) bool { return !reflect.ValueOf(u.FuelUse).IsZero() }) {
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
	c.Reserve = *cmp.Or(f.number("reserve_fraction"), new(0.0))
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
		f.err = cmp.Or(f.err, dispatch.Invalid(field.ReserveMW, "%v", err))
	}

	return reserve
}

func readLoss(f *fields) *dispatch.Loss {
	b, errB := casefile.ParseMatrix("loss.b", f.Get("loss.b"))
	b0, errB0 := casefile.ParseMatrix("loss.b0", f.Get("loss.b0"))
	b00 := *cmp.Or(f.number("loss.b00"), new(0.0))
	if f.err = cmp.Or(f.err, errB, errB0); b == nil && b0 == nil && b00 == 0 {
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
	if !form.Refused() && len(d.Faults) == 0 {
		if err := s.app.SaveCase(c.Request().Context(), d.Case, form.Get("editing")); !form.Refuse(err) {
			return then(c, err, report.CasePath(d.Case.Name))
		}
	}
	return refuse(c, views.EditorPage(d))
}
