package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/internal/present"
)

// negligibleMW is below what any table shows.
const negligibleMW = 1e-3

// stackRow is one quantity in each hour, or in each of several plans.
type stackRow struct {
	name   string
	tone   present.Tone
	values []float64
}

// supplyRows are the layers' outputs, then what storage gives and takes, and what is curtailed.
func (p *Plan) supplyRows() (rows []stackRow) {
	for _, l := range p.layers() {
		rows = append(rows, stackRow{l.name, l.tone, p.outputOf(l.units)})
	}

	if len(p.c.Storage) > 0 {
		charge := hourlySums(p.plan.Charge)
		for t := range charge {
			charge[t] = 0 - charge[t] // never -0
		}

		rows = append(rows,
			stackRow{"Storage discharge", present.StoreTone(0), hourlySums(p.plan.Discharge)},
			stackRow{"Storage charge", present.StoreTone(1), charge})
	}

	if p.MayCurtail() {
		rows = append(rows, stackRow{"Curtailed", present.Faint, p.curtailedByHour()})
	}

	return rows
}

func (p *Plan) stackFigure() present.Figure {
	f := present.Figure{
		Title:   "Output by hour",
		Summary: "The units' outputs, stacked, against demand. The tables have the figures.",
		X:       hourAxis(p.hours()),
		Y:       present.Axis{Label: "Output (MW)", FromZero: true},
		Stacked: true,
	}

	if hasFuels(p.c) {
		f.Title = "Output by fuel and hour"
	}

	if len(p.c.Storage) > 0 {
		f.Note = "Charging is drawn below zero, and the units make it on top of demand."
	}

	layers := stacked(p.supplyRows(), "MW", hourName)

	demand := present.Series{Name: "Demand", Kind: present.Line, Tone: present.Ink, Size: 2}
	for t, mw := range p.c.Demand.Hourly {
		demand.Marks = append(demand.Marks, present.Mark{X: float64(t), Y: mw})
	}

	f.Series = slices.Concat(layers, []present.Series{demand})
	if hasFuels(p.c) || p.isSystem {
		f.Series = append(f.Series, tags(layers, p.hours())...)
	}

	return f
}

// SupplyByHour tabulates the stacked output of a day plan. It reports false where [Plan.Schedule] says the same.
func (p *Plan) SupplyByHour() (present.Table, bool) {
	if p.hours() == 1 || !p.isSystem && !hasFuels(p.c) {
		return present.Table{}, false
	}

	t := present.Table{Title: "Supply by hour (MW)", Columns: []string{"Hour", "Demand"}}

	rows := p.supplyRows()
	for _, row := range rows {
		t.Columns = append(t.Columns, row.name)
	}

	for hour, demand := range p.c.Demand.Hourly {
		cells := []present.Cell{present.Count(hour + 1), present.Number(demand, 1)}
		for _, row := range rows {
			cells = append(cells, present.Number(row.values[hour], 1))
		}

		t.Add(cells...)
	}

	return t, true
}

// stacked stands rows on each other: positive values above zero, and negative ones below it.
func stacked(rows []stackRow, unit string, place func(int) string) (all []present.Series) {
	above := make([]float64, len(rows[0].values))
	below := make([]float64, len(rows[0].values))

	for _, row := range rows {
		bars := present.Series{Name: present.Shorten(row.name, 20), Kind: present.Boxes, Tone: row.tone, Size: 0.86}

		for t, value := range row.values {
			if math.Abs(value) < negligibleMW {
				continue
			}

			edge := &above[t]
			if value < 0 {
				edge = &below[t]
			}

			tip := fmt.Sprintf("%s, %s: %s %s", row.name, place(t), present.Fixed(value, 1), unit)
			bars.Marks = append(bars.Marks, present.Mark{X: float64(t), Low: *edge, Y: *edge + value, Tip: tip})
			*edge += value
		}

		all = append(all, bars)
	}

	return all
}

// tags names each layer of a stack where it has room, so that colour is not all that tells layers apart.
func tags(layers []present.Series, hours int) (all []present.Series) {
	const leastShare = 0.06 // of the stack's height

	height := 0.0

	for _, s := range layers {
		for _, m := range s.Marks {
			height = max(height, m.Y)
		}
	}

	for _, s := range layers {
		middle, room := roomiest(s.Marks, hours)
		if room > leastShare*height {
			all = append(all, present.Series{Kind: present.Tags, Label: s.Name, Marks: []present.Mark{middle}})
		}
	}

	return all
}

// roomiest returns the middle and the height of the tallest strip that lies within the boxes
// of some hours on end. It keeps clear of the first and last hours, where a label would be cut.
func roomiest(boxes []present.Mark, hours int) (middle present.Mark, room float64) {
	reach := (hours + 12) / 24

	for k := reach; k < len(boxes)-reach; k++ {
		strip := boxes[k-reach : k+reach+1]
		hasGaps := strip[len(strip)-1].X-strip[0].X > float64(2*reach)
		isAtEdge := int(boxes[k].X) < 2*reach || int(boxes[k].X) >= hours-2*reach

		if hasGaps || isAtEdge {
			continue
		}

		var bottoms, tops []float64
		for _, box := range strip {
			bottoms = append(bottoms, min(box.Low, box.Y))
			tops = append(tops, max(box.Low, box.Y))
		}

		bottom := slices.Max(bottoms)
		top := slices.Min(tops)

		if top-bottom > room {
			room = top - bottom
			middle = present.Mark{X: boxes[k].X, Y: (bottom + top) / 2}
		}
	}

	return middle, room
}

// hourlySums adds up each hour of a table that is indexed [hour][item].
func hourlySums(table [][]float64) []float64 {
	sums := make([]float64, len(table))
	for t, row := range table {
		sums[t] = floats.Sum(row)
	}

	return sums
}

func hourName(t int) string { return fmt.Sprint("hour ", t+1) }
