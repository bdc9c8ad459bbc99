// Package workbook turns the bytes of an XLSX file into cells, as a spreadsheet would show them.
package workbook

import (
	"bytes"
	"cmp"
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// Is reports whether a file is a ZIP archive, as a workbook is.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// IsLegacy reports whether a file is an XLS workbook, or one with a password.
func IsLegacy(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) }

func notAWorkbook(err error) error {
	return dispatch.Invalid("file", "this is not a workbook that can be read (%v); save it again as XLSX or CSV", err)
}

// book is a workbook that is being read.
type book struct {
	*excelize.File
	*account.Account
	archive *archive
	// count is that of the cells so far.
	count int
	// displays holds what is known of each style.
	displays map[int]display
	// formulas is filled in if any must be computed, and visited counts the cells that that takes.
	formulas map[address]vetting
	visited  int
	// restored counts the bytes of the long texts that have been put in place.
	longTexts map[label]string
	restored  int
}

// Read returns a workbook's sheets. Hidden ones are left out, with a warning, unless they are asked for.
func Read(data []byte, withHidden bool, a *account.Account) (sheets []*cells.Sheet, err error) {
	archive, err := inspect(data)
	if err != nil {
		return nil, err
	}

	defer func() {
		if recover() != nil { // excelize can panic on a damaged file
			sheets = nil
			err = notAWorkbook(io.ErrUnexpectedEOF)
		}
	}()

	limits := excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxXML}
	file, err := excelize.OpenReader(bytes.NewReader(data), limits)
	if err != nil {
		return nil, notAWorkbook(err)
	}
	defer func() { err = cmp.Or(err, file.Close()) }()

	b := &book{File: file, Account: a, archive: archive, displays: map[int]display{}}
	if err := b.readLongTexts(); err != nil {
		return nil, err
	}

	for _, name := range b.sheetsToRead(withHidden) {
		s, err := b.readSheet(name)
		if err != nil {
			return nil, err
		}

		sheets = append(sheets, s)
	}

	if sheets == nil {
		return nil, dispatch.Invalid("file", "the workbook has no visible sheet")
	}

	return sheets, nil
}

func (b *book) sheetsToRead(withHidden bool) (names []string) {
	var hidden []string

	for _, name := range b.GetSheetList() {
		if name == LongTextSheet && len(b.longTexts) > 0 {
			continue
		}

		visible, _ := b.GetSheetVisible(name) // the name is the workbook's own
		if !visible {
			hidden = append(hidden, name)
		}

		if visible || withHidden {
			names = append(names, name)
		}
	}

	if hidden == nil {
		return names
	}

	b.Offer(account.Question{
		Field: "hidden_sheets", Label: "Hidden sheets", Taken: "left out",
		Choices: []account.Choice{{Value: "true", Label: "Read them too"}},
	})

	if !withHidden {
		b.Warn("These sheets are hidden, and were left out: %s.", present.Some(hidden, 8)).
			Advise("They can be read too (--hidden-sheets).")
	}

	return names
}

func (b *book) readSheet(name string) (*cells.Sheet, error) {
	values, err := b.savedValues(name)
	if err != nil {
		return nil, err
	}

	marks := b.archive.marksOf(name)
	if err := b.computeFormulas(name, marks, values); err != nil {
		return nil, err
	}

	s := &cells.Sheet{Name: "sheet " + name, From1904: b.archive.from1904}
	s.Native = true

	b.warnOfFormatUnits(s.Name, marks, values)
	b.showAsFormatted(marks, values)
	markTextNumbers(marks, values)
	b.spreadMerged(s.Name, marks, values)
	b.warnOfHidden(s.Name, marks, values)

	if err := b.restoreLongTexts(s.Name, values); err != nil {
		return nil, err
	}

	for k, row := range values {
		s.Add(k+1, row)
	}

	return s, nil
}

// savedValues returns a sheet's cells as they are stored, with no formatting.
func (b *book) savedValues(name string) (values grid, err error) {
	rows, err := b.Rows(name)
	if err != nil {
		return nil, notAWorkbook(err)
	}
	defer func() { _ = rows.Close() }() // it only releases a temporary file

	for rows.Next() {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, notAWorkbook(err)
		}

		b.count += len(row)
		if b.count > cells.Max || len(values) > excelize.TotalRows {
			return nil, cells.TooMany()
		}

		values = append(values, row)
	}

	if err := rows.Error(); err != nil {
		return nil, notAWorkbook(err)
	}

	return values, nil
}

// grid is a sheet's cells by row and column.
type grid [][]string

// position is a cell's row and column, from 0.
type position struct{ row, column int }

func (p position) String() string {
	name, _ := excelize.CoordinatesToCellName(p.column+1, p.row+1) // a position comes from a name or a count

	return name
}

func (g grid) at(p position) string {
	if p.row >= len(g) || p.column >= len(g[p.row]) {
		return ""
	}

	return g[p.row][p.column]
}

// set writes a cell, unless it is below the last row.
func (g grid) set(p position, value string) {
	if p.row >= len(g) {
		return
	}

	for len(g[p.row]) <= p.column {
		g[p.row] = append(g[p.row], "")
	}

	g[p.row][p.column] = value
}
