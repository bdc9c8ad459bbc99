package export

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/internal/present"
)

const summarySheet = "Summary"

// workbook builds a spreadsheet and remembers its first error.
type workbook struct {
	*excelize.File
	err    error
	styles map[look]int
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
	if b.err == nil {
		b.check(b.Write(w))
	}
	return cmp.Or(b.err, b.Close())
}

// writeXLSX writes the words and a native chart on one sheet, and each table on its own.
func writeXLSX(w io.Writer, d *present.Document) error {
	b := newWorkbook()
	b.check(b.SetSheetName("Sheet1", summarySheet))
	b.check(b.SetColWidth(summarySheet, "A", "A", 88))
	b.check(b.SetSheetView(summarySheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	b.fitToPage(summarySheet)
	row := 0
	say := func(l look, texts ...string) {
		for _, text := range texts {
			if l.wrap = true; text != "" {
				row++
				b.put(summarySheet, 1, row, present.Text(text), l)
				lines := 1 + strings.Count(text, "\n") + utf8.RuneCountInString(text)*int(cmp.Or(l.size, 11))/860
				b.check(b.SetRowHeight(summarySheet, row, min(409, 3+float64(lines)*1.35*cmp.Or(l.size, 11))))
			}
		}
	}
	say(look{bold: true, size: 16}, d.Title)
	say(look{}, d.Subtitle)
	say(look{bold: true, size: 12}, d.Finding)
	chartRow := row + 2
	figure, charted := d.MainFigure()
	if charted {
		row += 24
	}
	for _, s := range d.Sections {
		var pointers []string
		for _, t := range s.Tables {
			pointers = append(pointers, strings.TrimSpace(fmt.Sprintf("See the sheet %q. %s", b.addTable(t), t.Note)))
		}
		if s.Heading != "" {
			row++
		}
		say(look{bold: true}, s.Heading)
		say(look{}, slices.Concat(s.Text, pointers, s.Bullets)...)
	}
	if charted {
		b.addChart(figure, fmt.Sprint("A", chartRow))
	}
	for _, s := range d.Sections {
		for _, f := range s.Figures {
			if f.Stacked && f.Title != figure.Title {
				b.addStack(f, "")
			}
		}
	}
	return b.finish(w)
}

// writeTables writes a workbook with one sheet for each table and nothing else.
func writeTables(w io.Writer, tables ...present.Table) error {
	b := newWorkbook()
	for _, t := range tables {
		b.addTable(t)
	}
	b.check(b.DeleteSheet("Sheet1"))
	return b.finish(w)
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
		b.check(b.SetCellStr(sheet, name, c.Text))
	}
	if l.bold = l.bold || c.Strong; l != (look{}) {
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
	style := &excelize.Style{
		Font: &excelize.Font{Bold: l.bold || l.head, Size: cmp.Or(l.size, 11), Family: "Calibri"}, Alignment: &excelize.Alignment{WrapText: l.wrap},
	}
	if l.wrap {
		style.Alignment.Vertical = "top"
	}
	if l.indent {
		style.Alignment.Horizontal, style.Alignment.Indent = "left", 1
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
	id, err := b.NewStyle(style)
	b.check(err)
	b.styles[l] = id
	return id
}

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

// addTable puts a table on a new sheet, with its header frozen, and returns the sheet's name.
func (b *workbook) addTable(t present.Table) string {
	title := strings.Join(strings.FieldsFunc(t.Title, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), " ")
	title = strings.TrimSpace(string([]rune(title)[:min(utf8.RuneCountInString(title), 26)]))
	sheet := cmp.Or(title, "Table")
	for k := 2; slices.ContainsFunc(b.GetSheetList(), func(s string) bool { return strings.EqualFold(s, sheet) }); k++ {
		sheet = fmt.Sprint(title, " ", k)
	}
	_, err := b.NewSheet(sheet)
	b.check(err)
	widths, numeric := make([]int, len(t.Columns)), t.NumericColumns()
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
	b.fitColumns(sheet, widths)
	b.check(b.SetPanes(sheet, &excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}))
	b.fitToPage(sheet)
	return sheet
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
