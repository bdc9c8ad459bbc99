package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
)

// figure draws a quantity by hour, or for one demand by bus. It reports false if there is only one value, or none.
func (m Margins) figure(q quantity) (present.Figure, bool) {
	whole := m.spreadOver(q, 0, m.Hours())
	f := present.Figure{
		Summary: fmt.Sprintf("%s of one more MWh, from %s to %s %s.",
			q.name, q.write(whole.low), q.write(whole.high), q.unit),
		Y: present.Axis{Label: present.Heading(q.name, q.unit), FromZero: true},
	}

	switch {
	case m.Hours()*len(m.Buses) == 1 || math.IsNaN(whole.mean):
		return f, false
	case m.Hours() == 1:
		f.Title = q.name + " by bus"
		f.X, f.Series = m.acrossBuses(q)

		return f, true
	}

	f.Title = q.name + " by hour"
	if len(m.Buses) > 1 {
		f.Title += " and bus"
	}

	f.X = hourAxis(m.Hours())
	rows := m.rowsOf(q)

	if m.IsDigest() {
		f.Series = bands(rows[1], rows[2])
		rows = slices.Delete(rows, 1, 3)
	}

	for k, row := range rows {
		f.Series = append(f.Series, trace(row, q, k)...)
	}

	return f, true
}

// trace draws a row as dots on a line, which breaks where there is no value. Each of several has its own shape.
func trace(row stackRow, q quantity, place int) []present.Series {
	shapes := []present.Shape{present.Circle, present.Square, present.Triangle, present.Diamond, present.Ring}
	name := present.Shorten(row.name, 24)

	size := min(7, 300/float64(len(row.values)))
	all := []present.Series{{Name: name, Shape: shapes[place%len(shapes)], Tone: row.tone, Size: size}}

	for _, hours := range unbroken(row.values) {
		line := present.Series{Name: name, Kind: present.Line, Tone: row.tone, Size: 1.6, Dashed: place >= len(shapes)}

		for _, t := range hours {
			mark := present.Mark{X: float64(t), Y: q.rounded(row.values[t])}
			line.Marks = append(line.Marks, mark)

			mark.Tip = fmt.Sprintf("%s, hour %d: %s %s", row.name, t+1, q.write(row.values[t]), q.unit)
			all[0].Marks = append(all[0].Marks, mark)
		}

		all = append(all, line)
	}

	return all
}

// bands shades from the lowest bus to the highest.
func bands(lows, highs stackRow) (all []present.Series) {
	for _, hours := range unbroken(lows.values) {
		band := present.Series{Name: "Lowest to highest bus", Kind: present.Band, Tone: lows.tone}
		for _, t := range hours {
			band.Marks = append(band.Marks, present.Mark{X: float64(t), Low: lows.values[t], Y: highs.values[t]})
		}

		all = append(all, band)
	}

	return all
}

// unbroken returns each stretch of hours that all have a value.
func unbroken(values []float64) (stretches [][]int) {
	for t, v := range values {
		if math.IsNaN(v) {
			continue
		}

		if t == 0 || math.IsNaN(values[t-1]) {
			stretches = append(stretches, nil)
		}

		last := len(stretches) - 1
		stretches[last] = append(stretches[last], t)
	}

	return stretches
}

// acrossBuses draws one hour: a bar for each of a few buses, or a line through many in rising order.
func (m Margins) acrossBuses(q quantity) (present.Axis, []present.Series) {
	const mostBars = 30

	buses := slices.DeleteFunc(m.allBuses(), func(b *margins.Bus) bool { return math.IsNaN(q.at(b)[0]) })
	markOf := func(x int, bus *margins.Bus) present.Mark {
		value := q.at(bus)[0]
		tip := fmt.Sprintf("%s: %s %s", bus.Name, q.write(value), q.unit)

		return present.Mark{X: float64(x), Y: q.rounded(value), Tip: tip}
	}

	if len(m.Buses) <= mostBars {
		axis := present.Axis{Label: "Bus"}
		bars := present.Series{Name: q.name, Kind: present.Boxes, Tone: q.tone, Size: 0.6}

		for k, bus := range buses {
			axis.Categories = append(axis.Categories, bus.Name)
			bars.Marks = append(bars.Marks, markOf(k, bus))
		}

		return axis, []present.Series{bars}
	}

	slices.SortStableFunc(buses, func(a, b *margins.Bus) int { return compareNaNLast(q.at(a)[0], q.at(b)[0]) })

	line := present.Series{Name: q.name, Kind: present.Line, Tone: q.tone, Size: 2}
	for k, bus := range buses {
		line.Marks = append(line.Marks, present.Mark{X: float64(k + 1), Y: q.rounded(q.at(bus)[0])})
	}

	all := []present.Series{line}

	if k := slices.Index(buses, m.chosen); k >= 0 {
		all = append(all, present.Series{
			Name:  present.Shorten("Bus "+m.chosen.Name, 24),
			Shape: present.Diamond,
			Tone:  present.Palette(1),
			Size:  14,
			Marks: []present.Mark{markOf(k+1, m.chosen)},
		})
	}

	return present.Axis{Label: "Buses, by rising " + strings.ToLower(q.name)}, all
}
