package export

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	workbookfile "github.com/wattfront/wattfront/internal/casefile/cells/workbook"
	"github.com/wattfront/wattfront/internal/present"
)

const usualFontSize = 11

// workbook builds a spreadsheet and remembers its first error.
type workbook struct {
	*excelize.File

	err       error
	styles    map[look]int
	longTexts workbookfile.LongTexts
}

// look is how a cell is shown.
type look struct {
	format           string
	bold, wrap, head bool
	right, indent    bool
	size             float64
}

func newWorkbook() *workbook { return &workbook{File: excelize.NewFile(), styles: map[look]int{}} }

func (b *workbook) check(err error) { b.err = cmp.Or(b.err, err) }

func (b *workbook) finish(w io.Writer) error {
	b.addLongTexts()

	if b.err == nil {
		b.check(b.Write(w))
	}

	return errors.Join(b.err, b.Close())
}

func (b *workbook) addLongTexts() {
	if len(b.longTexts) == 0 {
		return
	}

	_, err := b.NewSheet(workbookfile.LongTextSheet)
	b.check(err)

	heading := []string{"Label", "Its text, in parts that each fit a cell"}

	for k, row := range slices.Insert(b.longTexts, 0, heading) {
		b.check(b.SetSheetRow(workbookfile.LongTextSheet, fmt.Sprint("A", k+1), &row))
	}

	b.check(b.SetColWidth(workbookfile.LongTextSheet, "A", "A", 18))
}

func (b *workbook) fitToPage(sheet string) {
	b.check(b.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.SetPageLayout(sheet, &excelize.PageLayoutOptions{FitToWidth: new(1), FitToHeight: new(0)}))
}

// put writes a number as a number, and text as text, never as a formula.
func (b *workbook) put(sheet string, column, row int, c present.Cell, l look) {
	name, err := excelize.CoordinatesToCellName(column, row)
	b.check(err)

	switch {
	case c.Value != nil:
		b.check(b.SetCellDefault(sheet, name, present.Exact(*c.Value))) // SetCellFloat keeps only 15 digits
		l.format = numberFormat(c)
	case c.Text != "":
		b.check(b.SetCellStr(sheet, name, b.longTexts.Fit(c.Text))) // it would cut a long one without a word
	}

	l.bold = l.bold || c.Strong

	if l != (look{}) {
		b.check(b.SetCellStyle(sheet, name, name, b.style(l)))
	}
}

// numberFormat rounds as the cell's text does, if that text is a plain rounded number.
func numberFormat(c present.Cell) string {
	_, fraction, _ := strings.Cut(c.Text, ".")
	if c.Text != present.Fixed(*c.Value, len(fraction)) || len(fraction) > 8 {
		return ""
	}

	return strings.TrimSuffix("#,##0."+strings.Repeat("0", len(fraction)), ".")
}

func (b *workbook) style(l look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}

	id, err := b.NewStyle(l.style())
	b.check(err)
	b.styles[l] = id

	return id
}

func (l look) style() *excelize.Style {
	style := &excelize.Style{
		Font:      &excelize.Font{Bold: l.bold || l.head, Size: cmp.Or(l.size, usualFontSize), Family: "Calibri"},
		Alignment: &excelize.Alignment{WrapText: l.wrap},
	}

	if l.wrap {
		style.Alignment.Vertical = "top"
	}

	if l.indent {
		style.Alignment.Horizontal = "left"
		style.Alignment.Indent = 1
	}

	if l.right {
		style.Alignment.Horizontal = "right"
	}

	if l.format != "" {
		style.CustomNumFmt = &l.format
	}

	if l.head {
		style.Fill = solid("E3F2F2")
	}

	return style
}

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

// addTable puts a table on a new sheet, with its header frozen, and returns the sheet's name.
func (b *workbook) addTable(t present.Table) string {
	sheet := b.newSheetName(t.Title)

	_, err := b.NewSheet(sheet)
	b.check(err)

	widths := make([]int, len(t.Columns))
	numeric := t.NumericColumns()

	for k, name := range t.Columns {
		b.put(sheet, k+1, 1, present.Text(name), look{head: true, right: numeric[k], indent: k > 0 && !numeric[k]})
		widths[k] = max(utf8.RuneCountInString(name), 9)
	}

	for i, row := range t.Rows {
		for k, cell := range row {
			b.put(sheet, k+1, i+2, cell, look{indent: k > 0 && !numeric[k]})
			widths[k] = max(widths[k], utf8.RuneCountInString(cell.Text))
		}
	}

	frozen := &excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}

	b.fitColumns(sheet, widths)
	b.check(b.SetPanes(sheet, frozen))
	b.fitToPage(sheet)

	return sheet
}

// newSheetName turns a title into a name that Excel allows, and that no sheet has.
func (b *workbook) newSheetName(title string) string {
	const longest = 26 // of 31, which leaves room for a number

	isBetweenWords := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

	words := []rune(strings.Join(strings.FieldsFunc(title, isBetweenWords), " "))
	title = strings.TrimSpace(string(words[:min(len(words), longest)]))

	name := cmp.Or(title, "Table")
	isTaken := func(sheet string) bool { return strings.EqualFold(sheet, name) }

	for k := 2; slices.ContainsFunc(b.GetSheetList(), isTaken); k++ {
		name = fmt.Sprint(title, " ", k)
	}

	return name
}

// fitColumns makes columns wide enough for so many characters. Each call of SetColWidth takes time in the square
// of the columns set so far, so those past the first few dozen, which are one for each unit or hour, share one call.
func (b *workbook) fitColumns(sheet string, widths []int) {
	const (
		fittedAlone = 64
		widest      = 60
		padding     = 3
	)

	fit := func(from, to int) {
		first, err := excelize.ColumnNumberToName(from + 1)
		b.check(err)

		last, err := excelize.ColumnNumberToName(to)
		b.check(err)

		width := min(slices.Max(widths[from:to]), widest) + padding
		b.check(b.SetColWidth(sheet, first, last, float64(width)))
	}

	for k := range min(len(widths), fittedAlone) {
		fit(k, k+1)
	}

	if len(widths) > fittedAlone {
		fit(fittedAlone, len(widths))
	}
}
