package export

import (
	"strings"

	"github.com/wattfront/wattfront/internal/present"
)

const (
	tableFont    = 7
	tableLine    = 3.4 // mm
	rowPadding   = 1.2
	cellPadding  = 1.5
	widestColumn = 72.0
)

// leastTableHeight is the room that a table needs to begin: all of a short one.
func leastTableHeight(t present.Table) float64 {
	if len(t.Rows) > 16 {
		return 40
	}
	return float64(len(t.Rows)+2) * (tableLine + rowPadding)
}

// table prints a table. One that is too wide goes in parts, each with the first column.
func (p *pdf) table(t present.Table, caption string) {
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
		widths[k] = min(widths[k], widestColumn, textWidth/2.5) + 2*cellPadding + 0.3
	}
	p.need(leastTableHeight(t))
	p.paragraph(caption, "B", 9, present.Ink)
	for next := 1; ; {
		columns, used := []int{0}, widths[0]
		for ; next < len(widths) && used+widths[next] <= textWidth; next++ {
			columns, used = append(columns, next), used+widths[next]
		}
		p.tablePart(t, columns, widths, min((textWidth-used)/float64(len(columns)), 24))
		if next >= len(widths) {
			break
		}
		p.need(leastTableHeight(t))
	}
	p.paragraph(t.Note, "", 7.5, present.Muted)
}

func (p *pdf) cellStyle(c present.Cell, tone present.Tone) {
	if c.Strong {
		p.style("B", tableFont, tone)
	} else {
		p.style("", tableFont, tone)
	}
}

func (p *pdf) tablePart(t present.Table, columns []int, widths []float64, stretch float64) {
	header, aligns := make([]present.Cell, len(t.Columns)), make([]string, len(t.Columns))
	for k, numeric := range t.NumericColumns() {
		if header[k], aligns[k] = (present.Cell{Text: t.Columns[k], Strong: true}), "L"; numeric {
			aligns[k] = "R"
		}
	}
	var printRow func(row []present.Cell, tone present.Tone)
	printRow = func(row []present.Cell, tone present.Tone) {
		lines, height := make([][]string, len(row)), 1
		for _, k := range columns {
			p.cellStyle(row[k], tone)
			lines[k] = p.SplitText(present.Shorten(drawable(row[k].Text), 1500), widths[k]+stretch-2*cellPadding)
			height = max(height, len(lines[k]))
		}
		if p.GetY()+float64(height)*tableLine+rowPadding > pageBottom && tone == present.Ink {
			p.AddPage()
			printRow(header, present.Muted)
		}
		x, top := pageMargin, p.GetY()
		for _, k := range columns {
			p.cellStyle(row[k], tone)
			for i, line := range lines[k] {
				p.SetXY(x+cellPadding, top+rowPadding/2+float64(i)*tableLine)
				p.CellFormat(widths[k]+stretch-2*cellPadding, tableLine, line, "", 0, aligns[k], false, 0, "")
			}
			x += widths[k] + stretch
		}
		p.SetY(top + float64(height)*tableLine + rowPadding)
		p.SetDrawColor(0xd8, 0xdf, 0xe3)
		p.SetLineWidth(0.15)
		p.Line(pageMargin, p.GetY(), x, p.GetY())
	}
	printRow(header, present.Muted)
	for _, row := range t.Rows {
		printRow(row, present.Ink)
	}
	p.Ln(3)
}
