package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

func hourAxis(hours int) present.Axis {
	axis := present.Axis{Label: "Hour"}
	for t := range hours {
		axis.Categories = append(axis.Categories, strconv.Itoa(t+1))
	}
	return axis
}

// hourly draws one bar for each hour.
func hourly(title, unit string, tone present.Tone, values []float64) present.Figure {
	bars := present.Series{Name: title, Kind: present.Boxes, Tone: tone, Size: 0.8}
	for t, v := range values {
		tip := fmt.Sprintf("Hour %d: %s %s", t+1, present.Readable(v), unit)
		bars.Marks = append(bars.Marks, present.Mark{X: float64(t), Y: v, Tip: tip})
	}

	least := present.Readable(slices.Min(values))
	most := present.Readable(slices.Max(values))

	return present.Figure{
		Title:   title + " by hour",
		Summary: fmt.Sprintf("%s in each hour, from %s to %s %s.", title, least, most, unit),
		X:       hourAxis(len(values)),
		Y:       present.Axis{Label: present.Heading(title, unit), FromZero: true},
		Series:  []present.Series{bars},
	}
}

// DemandFigure draws a load profile.
func DemandFigure(demand []float64) present.Figure {
	return hourly("Demand", "MW", present.Accent, demand)
}

// hourFigures draws which units run, if any may stop, and each hour's cost and emission.
func (p *Plan) hourFigures() (figures []present.Figure) {
	if grid, ok := p.gridFigure(); ok {
		figures = append(figures, grid)
	}

	var costs, emissions []float64
	for _, h := range p.audit.Hours {
		costs = append(costs, h.Cost)
		emissions = append(emissions, h.Emission)
	}

	costUnit, emissionUnit := run.Units(p.c)
	figures = append(figures, hourly("Cost", costUnit, present.Accent, costs))

	if emissionUnit != "" {
		figures = append(figures, hourly("Emission", emissionUnit, present.Palette(2), emissions))
	}

	return figures
}

// hourlyTable returns an empty table with a column of names, and one for each hour.
func hourlyTable(title, names string, hours int) present.Table {
	return present.Table{Title: title, Columns: append([]string{names}, hourAxis(hours).Categories...)}
}

// hourlyCells returns a row for an [hourlyTable].
func hourlyCells(name string, values []float64, decimals int) []present.Cell {
	cells := []present.Cell{present.Text(name)}
	for _, v := range values {
		cells = append(cells, numberOrNone(v, decimals))
	}

	return cells
}

// numberOrNone shows NaN as a dash, which is text in a workbook.
func numberOrNone(v float64, decimals int) present.Cell {
	if math.IsNaN(v) {
		return present.Text("–")
	}

	return present.Number(v, decimals)
}
