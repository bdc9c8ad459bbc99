package export

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/internal/present"
)

const summarySheet = "Summary"

// summary is the sheet of a report's words and its main chart.
type summary struct {
	*workbook

	// row is the last that is in use.
	row int
}

// writeXLSX writes the words and a native chart on one sheet, and each table on its own.
func writeXLSX(w io.Writer, d *present.Document) error {
	const chartRows = 24

	b := newSummary()
	b.say(look{bold: true, size: 16}, d.Title)
	b.say(look{}, d.Subtitle)
	b.say(look{bold: true, size: 12}, d.Finding)

	chartCell := fmt.Sprint("A", b.row+2)

	figure, isCharted := d.MainFigure()
	if isCharted {
		b.row += chartRows
	}

	for _, s := range d.Sections {
		b.addSection(s)
	}

	if isCharted {
		b.addChart(figure, chartCell)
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

func newSummary() *summary {
	b := newWorkbook()
	b.check(b.SetSheetName("Sheet1", summarySheet))
	b.check(b.SetColWidth(summarySheet, "A", "A", 88))
	b.check(b.SetSheetView(summarySheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	b.fitToPage(summarySheet)

	return &summary{workbook: b}
}

func (b *summary) addSection(s present.Section) {
	var pointers []string

	for _, t := range s.Tables {
		sheet := b.addTable(t)
		pointers = append(pointers, strings.TrimSpace(fmt.Sprintf("See the sheet %q. %s", sheet, t.Note)))
	}

	if s.Heading != "" {
		b.row++
	}

	b.say(look{bold: true}, s.Heading)
	b.say(look{}, slices.Concat(s.Text, pointers, s.Bullets)...)
}

// say gives each text a row that is tall enough for it.
func (b *summary) say(l look, texts ...string) {
	const (
		// lineWidth is in characters times their size in points.
		lineWidth  = 860
		tallestRow = 409
	)

	l.wrap = true
	size := cmp.Or(l.size, usualFontSize)

	for _, text := range texts {
		if text == "" {
			continue
		}

		b.row++
		b.put(summarySheet, 1, b.row, present.Text(text), l)

		lines := 1 + strings.Count(text, "\n") + utf8.RuneCountInString(text)*int(size)/lineWidth
		b.check(b.SetRowHeight(summarySheet, b.row, min(tallestRow, 3+float64(lines)*1.35*size)))
	}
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
