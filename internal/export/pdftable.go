package export

import (
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/internal/present"
)

// But for the font's size, these are in millimetres.
const (
	tableFont    = 7
	tableLine    = 3.4
	rowPadding   = 1.2
	cellPadding  = 1.5
	widestColumn = textWidth / 2.5
	// leastNames is how narrow a column of names may be made, to keep its table in one part.
	leastNames = 30.0
)

// leastTableHeight is the room that a table needs to begin: all of a short one.
func leastTableHeight(t present.Table) float64 {
	const mostKeptWhole, fewestAlone, heading = 8, 4, 3

	rows := len(t.Rows)
	if rows > mostKeptWhole {
		rows = fewestAlone
	}

	return float64(rows+heading) * (tableLine + rowPadding)
}

// table prints a table. One that is too wide goes in parts, each with the first column.
func (p *pdf) table(t present.Table, caption string) {
	const mostStretch = 24

	widths := p.columnWidths(t)
	numeric := t.NumericColumns()

	p.need(leastTableHeight(t))
	p.paragraph(caption, "B", 9, present.Ink)

	for next := 1; ; {
		part := tablePart{Table: t, numeric: numeric, columns: []int{0}, widths: widths}
		used := widths[0]

		for ; next < len(widths) && used+widths[next] <= textWidth+1e-6; next++ {
			part.columns = append(part.columns, next)
			used += widths[next]
		}

		part.stretch = min((textWidth-used)/float64(len(part.columns)), mostStretch)
		p.tablePart(part)

		if next >= len(widths) {
			break
		}

		p.need(leastTableHeight(t))
	}

	p.paragraph(t.Note, "", 7.5, present.Muted)
}

// columnWidths fit each cell on one line, and each word of a heading.
func (p *pdf) columnWidths(t present.Table) []float64 {
	widths := make([]float64, len(t.Columns))

	for k, name := range t.Columns {
		p.style("B", tableFont, present.Ink)

		for word := range strings.FieldsSeq(drawable(name)) {
			widths[k] = max(widths[k], p.GetStringWidth(word))
		}

		for _, row := range t.Rows {
			p.cellStyle(row[k], present.Ink)
			widths[k] = max(widths[k], p.GetStringWidth(drawable(row[k].Text)))
		}

		widths[k] = min(widths[k], widestColumn) + 2*cellPadding + 0.3
	}

	if excess := floats.Sum(widths) - textWidth; excess > 0 && widths[0]-excess >= leastNames {
		widths[0] -= excess
	}

	return widths
}

func (p *pdf) cellStyle(c present.Cell, tone present.Tone) {
	if c.Strong {
		p.style("B", tableFont, tone)
	} else {
		p.style("", tableFont, tone)
	}
}

// tablePart is those of a table's columns that fit across the page.
type tablePart struct {
	present.Table
	numeric []bool
	columns []int
	widths  []float64
	// stretch is added to each width.
	stretch float64
}

func (t tablePart) textWidth(column int) float64 { return t.widths[column] + t.stretch - 2*cellPadding }

// tablePart repeats the headings on each page.
func (p *pdf) tablePart(t tablePart) {
	var headings []present.Cell
	for _, name := range t.Columns {
		headings = append(headings, present.Cell{Text: name, Strong: true})
	}

	p.row(t, headings, present.Muted)

	for _, row := range t.Rows {
		if _, height := p.wrapRow(t, row); height > p.room() {
			_, headingHeight := p.wrapRow(t, headings)

			p.need(headingHeight + height)
			p.row(t, headings, present.Muted)
		}

		p.row(t, row, present.Ink)
	}

	p.Ln(3)
}

// wrapRow returns the lines of each cell, and the row's height.
func (p *pdf) wrapRow(t tablePart, row []present.Cell) (lines [][]string, height float64) {
	lines = make([][]string, len(row))
	most := 1

	for _, k := range t.columns {
		p.cellStyle(row[k], present.Ink)
		lines[k] = p.SplitText(present.Shorten(drawable(row[k].Text), 1500), t.textWidth(k))
		most = max(most, len(lines[k]))
	}

	return lines, float64(most)*tableLine + p.scale*rowPadding
}

func (p *pdf) row(t tablePart, row []present.Cell, tone present.Tone) {
	lines, height := p.wrapRow(t, row)
	x := pageMargin
	top := p.GetY()

	for _, k := range t.columns {
		align := "L"
		if t.numeric[k] {
			align = "R"
		}

		p.cellStyle(row[k], tone)

		for i, line := range lines[k] {
			p.SetXY(x+cellPadding, top+p.scale*rowPadding/2+float64(i)*tableLine)
			p.CellFormat(t.textWidth(k), tableLine, line, "", 0, align, false, 0, "")
		}

		x += t.widths[k] + t.stretch
	}

	p.SetY(top + height)
	p.SetDrawColor(0xd8, 0xdf, 0xe3)
	p.SetLineWidth(0.15)
	p.Line(pageMargin, p.GetY(), x, p.GetY())
}
