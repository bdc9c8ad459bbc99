// Package records reads tables whose format fixes their headings: a row for each thing, and cells found by heading.
package records

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/cells/text"
	"github.com/wattfront/wattfront/internal/casefile/folder"
	"github.com/wattfront/wattfront/internal/present"
)

// Table is a sheet under its heading. It remembers which columns have been asked for, and the first fault in a cell.
type Table struct {
	Sheet   *cells.Sheet
	Heading cells.Row
	Records []Record

	// Headings are found as they are written, or else squashed, since sources spell them in several ways.
	exact, squashed map[string]int
	used            []bool
	err             error
}

// Record is one of a table's rows.
type Record struct {
	cells.Row
	table *Table
}

// New returns the table whose heading is one of a sheet's rows.
func New(s *cells.Sheet, headingRow int) *Table {
	t := &Table{Sheet: s, Heading: s.Rows[headingRow], exact: map[string]int{}, squashed: map[string]int{}}
	t.used = make([]bool, len(t.Heading.Cells))

	for k, heading := range slices.Backward(t.Heading.Cells) {
		t.exact[heading] = k
		t.squashed[cells.Squash(heading)] = k
	}

	for _, row := range s.Rows[headingRow+1:] {
		t.Records = append(t.Records, Record{Row: row, table: t})
	}

	return t
}

// Source reads the tables of one folder.
type Source struct {
	// Decimal is the mark that the user declares, if any.
	Decimal string
	Account *account.Account
}

// Read reads a CSV file. Its heading is the first row of several cells, or else its first row.
func (s Source) Read(file *folder.File) (*Table, error) {
	data, err := file.Read()
	if err != nil {
		return nil, err
	}

	sheet, err := s.split(file.Name(), data)
	if err != nil {
		return nil, dispatch.Invalid("file", "%s: %s", file.Name(), dispatch.Reason(err))
	}

	sheet.Name = file.Name()
	sheet.LearnNumerals(s.Decimal)

	const mostTitles = 10

	top := sheet.Rows[:min(len(sheet.Rows), mostTitles)]
	first := max(slices.IndexFunc(top, func(r cells.Row) bool { return len(r.Cells) > 1 }), 0)

	for _, title := range sheet.Rows[:first] {
		s.Account.Note("%s: %q stands above the heading, and was passed over.",
			sheet.Place(title, cells.WholeRow), present.Shorten(title.First(), 50))
	}

	t := New(sheet, first)

	return t, t.checkShape()
}

func (s Source) split(name string, data []byte) (*cells.Sheet, error) {
	decoded, guessed, err := text.Decode(data)
	if err != nil {
		return nil, err
	}

	if guessed {
		s.Account.Warn("%s is not UTF-8, so it was read as Windows-1252.", name).
			Advise("If names look wrong, save it as UTF-8.")
	}

	sheet, err := text.ReadHeaded(decoded)
	if err == nil && len(sheet.Rows) == 0 {
		return nil, errors.New("the file has no heading")
	}

	return sheet, err
}

// checkShape refuses a heading that is given twice, and a row that is wider than the headings.
func (t *Table) checkShape() error {
	for k, heading := range t.Heading.Cells {
		if heading != "" && t.exact[heading] != k {
			return t.Sheet.Fault(t.Heading, k, "the heading %q is given twice; keep one", heading)
		}
	}

	for _, r := range t.Records {
		if len(r.Cells) > len(t.Heading.Cells) {
			return t.Sheet.Fault(r.Row, len(r.Cells)-1, "the row has %d cells, under %s",
				len(r.Cells), present.Plural(len(t.Heading.Cells), "heading"))
		}
	}

	return nil
}

// Column returns the place of a heading, or -1, and records that it is used.
func (t *Table) Column(heading string) int {
	k, found := t.exact[heading]
	if !found {
		k, found = t.squashed[cells.Squash(heading)]
	}

	if !found {
		return -1
	}

	t.used[k] = true

	return k
}

// Require refuses a table that lacks any of some columns.
func (t *Table) Require(headings ...string) error {
	for _, heading := range headings {
		if t.Column(heading) < 0 {
			return t.Sheet.Fault(t.Heading, cells.WholeRow, "the column %q is missing", heading)
		}
	}

	return nil
}

// Unused returns the headings that have not been asked for.
func (t *Table) Unused() (headings []string) {
	for k, used := range t.used {
		if !used && t.Heading.Cells[k] != "" {
			headings = append(headings, t.Heading.Cells[k])
		}
	}

	return headings
}

// Err returns the first fault that a record has met.
func (t *Table) Err() error { return t.err }

// Text returns a cell, or nothing if there is no such column.
func (r Record) Text(heading string) string { return r.At(r.table.Column(heading)) }

// ID returns a cell that names something, and may do so by a number. A program may have saved 7 as 7.0.
func (r Record) ID(heading string) string { return AsID(r.Text(heading)) }

// AsID writes a whole number in one way, and leaves other text as it is.
func AsID(cell string) string {
	if number, isWhole := cells.Whole(cell); isWhole {
		return strconv.Itoa(number)
	}

	return cell
}

// Given reports whether a cell has a value.
func (r Record) Given(heading string) bool { return !cells.IsBlank(r.Text(heading)) }

// Number returns a cell's number, or 0 if it is blank.
func (r Record) Number(heading string) float64 {
	if !r.Given(heading) {
		return 0
	}

	v, err := r.table.Sheet.Parse(r.Text(heading))
	if err != nil {
		r.Refuse(heading, "%w", err)
	}

	return v
}

// Required returns the number of a cell that may not be blank.
func (r Record) Required(heading string) float64 {
	if !r.Given(heading) {
		r.Refuse(heading, "a number is needed")
	}

	return r.Number(heading)
}

// Refuse records a fault in a cell, unless the table has one already.
func (r Record) Refuse(heading, format string, args ...any) {
	t := r.table
	if t.err == nil {
		t.err = t.Sheet.Fault(r.Row, t.Column(heading), "under %s, %w", heading, fmt.Errorf(format, args...))
	}
}
