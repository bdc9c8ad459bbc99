package export

import (
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/internal/present"
)

// addStack draws a stacked figure as a native chart, with its lines over it.
// The chart stands at a cell of the summary or, with none, under its data on a sheet of its own.
func (b *workbook) addStack(f present.Figure, at string) {
	data, drawn := stackData(f)
	sheet := b.addTable(data)

	columns := newChart(f, excelize.ColStacked)
	columns.Dimension.Width = 760
	columns.GapWidth = new(uint(15))
	lines := newChart(f, excelize.Line)

	for k, s := range drawn {
		column, err := excelize.ColumnNumberToName(k + 2)
		b.check(err)

		cells := func(column string) string {
			return fmt.Sprintf("'%s'!$%s$2:$%[2]s$%d", sheet, column, len(data.Rows)+1)
		}

		series := excelize.ChartSeries{
			Name:       fmt.Sprintf("'%s'!$%s$1", sheet, column),
			Categories: cells("A"),
			Values:     cells(column),
			Fill:       fillOf(s.Tone),
			Marker:     excelize.ChartMarker{Symbol: "none"},
		}

		if s.Kind == present.Boxes {
			columns.Series = append(columns.Series, series)
		} else {
			series.Line = excelize.LineOptions{Width: 1.5, Fill: series.Fill}
			lines.Series = append(lines.Series, series)
		}
	}

	if at == "" {
		b.check(b.AddChart(sheet, fmt.Sprint("B", len(data.Rows)+3), columns, lines))
	} else {
		b.check(b.AddChart(summarySheet, at, columns, lines))
	}
}

// stackData has a row for each category, and a column for each series of boxes and each line.
func stackData(f present.Figure) (data present.Table, drawn []present.Series) {
	data = present.Table{Title: f.Title, Columns: []string{f.X.Label}}
	for _, name := range f.X.Categories {
		data.Add(present.Text(name))
	}

	for _, s := range f.Series {
		if s.Kind != present.Boxes && s.Kind != present.Line {
			continue
		}

		values := make([]float64, len(data.Rows))
		for _, m := range s.Marks {
			values[int(m.X)] = m.Y - m.Low
		}

		for k, value := range values {
			data.Rows[k] = append(data.Rows[k], present.Number(value, 1))
		}

		data.Columns = append(data.Columns, s.Name)
		drawn = append(drawn, s)
	}

	return data, drawn
}
