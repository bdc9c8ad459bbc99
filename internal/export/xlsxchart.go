package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/internal/present"
)

// newChart returns a chart with a figure's titles, and no series.
func newChart(f present.Figure, kind excelize.ChartType) *excelize.Chart {
	titled := func(text string) excelize.ChartTitle {
		return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: text}}}
	}

	lettering := excelize.Font{Color: "55656E"}

	return &excelize.Chart{
		Type:       kind,
		Title:      titled(f.Title),
		Dimension:  excelize.ChartDimension{Width: 620, Height: 440},
		Legend:     excelize.ChartLegend{Position: "bottom"},
		VaryColors: new(false),
		XAxis:      excelize.ChartAxis{Title: titled(f.X.Label), Font: lettering},
		YAxis:      excelize.ChartAxis{Title: titled(f.Y.Label), Font: lettering, MajorGridLines: true},
	}
}

func fillOf(tone present.Tone) excelize.Fill { return solid(fmt.Sprintf("%06X", hexOf(tone))) }

var markerSymbols = [...]string{
	present.Circle:   "circle",
	present.Ring:     "circle",
	present.Square:   "square",
	present.Triangle: "triangle",
	present.Diamond:  "diamond",
}

// addChart draws a figure's dots, or its bars, as a native chart on cells of a sheet of its own.
func (b *workbook) addChart(f present.Figure, at string) {
	if f.Stacked {
		b.addStack(f, at)
		return
	}

	chart := newChart(f, excelize.Scatter)
	kind := present.Dots
	if f.X.Categories != nil {
		chart.Type = excelize.Col
		kind = present.Boxes
	}

	data := present.Table{Title: "Chart data", Columns: []string{"Series", cmp.Or(f.X.Label, "Name"), f.Y.Label}}
	var xs, ys []float64
	var drawn []present.Series
	var firstRows []int

	isRaised := func(m present.Mark) bool { return m.Low != 0 }

	for _, s := range f.Series {
		if s.Kind != kind || len(s.Marks) == 0 || kind == present.Boxes && slices.ContainsFunc(s.Marks, isRaised) {
			continue
		}

		name := cmp.Or(s.Name, s.Label, f.Title)
		if slices.ContainsFunc(drawn, func(d present.Series) bool { return d.Name == s.Name && s.Name != "" }) {
			name += " (its plan)"
		}

		drawn = append(drawn, s)
		firstRows = append(firstRows, len(data.Rows)+2)

		for _, m := range s.Marks {
			x := present.Optional(&m.X)
			if kind == present.Boxes {
				x = present.Text(f.X.Categories[int(m.X)])
			}

			data.Add(present.Text(name), x, present.Optional(&m.Y))
			xs = append(xs, m.X)
			ys = append(ys, m.Y)
		}
	}

	if len(drawn) == 0 {
		return
	}

	sheet := b.addTable(data)
	for k, s := range drawn {
		cells := func(column string) string {
			return fmt.Sprintf("'%s'!$%s$%d:$%[2]s$%[4]d", sheet, column, firstRows[k], firstRows[k]+len(s.Marks)-1)
		}

		fill := fillOf(s.Tone)
		chart.Series = append(chart.Series, excelize.ChartSeries{
			Name:       fmt.Sprintf("'%s'!$A$%d", sheet, firstRows[k]),
			Categories: cells("B"),
			Values:     cells("C"),
			Fill:       fill,
			Marker:     excelize.ChartMarker{Symbol: markerSymbols[s.Shape], Size: max(4, int(s.Size*0.7)), Fill: fill},
		})
	}

	if kind == present.Dots {
		fitAxis(&chart.XAxis, xs)
		fitAxis(&chart.YAxis, ys)
	}
	b.check(b.AddChart(summarySheet, at, chart))
}

// fitAxis ends an axis at the round numbers around its data; a spreadsheet would start it at zero.
func fitAxis(axis *excelize.ChartAxis, values []float64) {
	low, high := slices.Min(values), slices.Max(values)
	if high-low <= 1e-9*math.Abs(high) {
		return
	}

	step := present.RoundStep(high - low)
	axis.Minimum = new(math.Floor(low/step) * step)
	axis.Maximum = new(math.Ceil(high/step) * step)
	axis.MajorUnit = step
	axis.NumFmt.CustomNumFmt = numberFormat(present.Number(step, present.Decimals(step, 1)))
}
