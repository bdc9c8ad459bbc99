package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
)

// busTable gives each bus's means over the hours. Of many buses it has those with the lowest and the highest prices.
func (m Margins) busTable() present.Table {
	const whole, eachEnd = 12, 5

	quantities := m.quantities()
	t := present.Table{Title: "By bus", Columns: []string{"Bus", "Load (MW)"}}

	for _, q := range quantities {
		t.Columns = append(t.Columns, present.Heading(q.name, q.unit))
	}

	var notes []string
	if m.Hours() > 1 {
		notes = append(notes, "Each figure is a plain mean over the hours.")
	}

	buses := m.allBuses()
	if len(buses) > whole {
		buses = m.extremeBuses(eachEnd)
		notes = append(notes, m.extremesNote(len(buses) > 2*eachEnd))
	}

	t.Note = strings.Join(notes, " ")

	for _, bus := range buses {
		row := []present.Cell{present.Text(bus.Name), present.Number(meanOf(bus.Load), 1)}
		for _, q := range quantities {
			row = append(row, numberOrNone(meanOf(q.at(bus)), q.decimals))
		}

		if bus == m.chosen {
			strong(row...)
		}

		t.Add(row...)
	}

	return t
}

func (m Margins) extremesNote(hasAnother bool) string {
	note := "Of " + present.Readable(float64(len(m.Buses))) + " buses, these have the lowest and the highest prices"
	if hasAnother {
		note += ", with the chosen bus between them"
	}

	return note + ". The exports have all."
}

func (m Margins) allBuses() []*margins.Bus {
	buses := make([]*margins.Bus, len(m.Buses))
	for k := range buses {
		buses[k] = &m.Buses[k]
	}

	return buses
}

// extremeBuses returns so many buses from each end, and the chosen one, by rising price.
func (m Margins) extremeBuses(count int) []*margins.Bus {
	sorted := m.allBuses()
	slices.SortStableFunc(sorted, func(a, b *margins.Bus) int { return compareNaNLast(meanOf(a.Price), meanOf(b.Price)) })

	var kept []*margins.Bus

	for k, bus := range sorted {
		if k < count || k >= len(sorted)-count || bus == m.chosen {
			kept = append(kept, bus)
		}
	}

	return kept
}

// ByHour tabulates what the figures draw: each bus in each hour, or of many buses the mean and the range.
// It reports false unless there are prices for several hours.
func (m Margins) ByHour() (present.Table, bool) {
	if !m.IsPriced() || m.Hours() == 1 {
		return present.Table{}, false
	}

	t := present.Table{Title: "Margins by hour", Columns: []string{"Hour"}}
	for hour := range m.Hours() {
		t.Add(present.Count(hour + 1))
	}

	for _, q := range m.quantities() {
		for _, row := range m.rowsOf(q) {
			t.Columns = append(t.Columns, present.Heading(row.name, q.unit))

			for hour, value := range row.values {
				t.Rows[hour] = append(t.Rows[hour], numberOrNone(value, q.decimals))
			}
		}
	}

	return t, true
}

// rowsOf returns a quantity at each bus. In a digest they are the mean, the lowest, the highest and the chosen bus.
func (m Margins) rowsOf(q quantity) (rows []stackRow) {
	if len(m.Buses) == 1 {
		return []stackRow{{q.name, q.tone, q.at(&m.Buses[0])}}
	}

	if !m.IsDigest() {
		for k, bus := range m.allBuses() {
			rows = append(rows, stackRow{bus.Name, present.Palette(k), q.at(bus)})
		}

		return rows
	}

	var means, lows, highs []float64

	for t := range m.Hours() {
		s := m.spreadOver(q, t, t+1)
		means = append(means, s.mean)
		lows = append(lows, s.low)
		highs = append(highs, s.high)
	}

	rows = []stackRow{{"Mean by load", q.tone, means}, {"Lowest bus", q.tone, lows}, {"Highest bus", q.tone, highs}}
	if m.chosen != nil {
		rows = append(rows, stackRow{"Bus " + m.chosen.Name, present.Palette(1), q.at(m.chosen)})
	}

	return rows
}

// data has every bus, line and link in every hour, for a workbook.
func (m Margins) data() (tables []present.Table) {
	if m.Point == nil {
		return nil
	}

	if m.IsPriced() {
		for _, q := range m.quantities() {
			t := hourlyTable(present.Heading(q.name, q.unit), "Bus", m.Hours())
			for _, bus := range m.allBuses() {
				t.Add(hourlyCells(cmp.Or(bus.Name, "System"), q.at(bus), q.decimals)...)
			}

			tables = append(tables, t)
		}
	}

	return append(tables, m.branchData()...)
}

// branchData has every flow in every hour, and every full branch with its hourly savings.
func (m Margins) branchData() (tables []present.Table) {
	flowsOf := func(kind string, branches []margins.Branch) {
		t := hourlyTable(kind+" flows (MW)", kind, m.Hours())
		for _, b := range branches {
			t.Add(hourlyCells(b.Name, b.Flow, 1)...)
		}

		if len(branches) > 0 {
			tables = append(tables, t)
		}
	}

	flowsOf("Line", m.Lines)
	flowsOf("Link", m.Links)

	full := m.fullBranches()
	if len(full) > mostLinesListed {
		whole := m.limitTable(full)
		whole.Title = "Every line at its limit"
		tables = append(tables, whole)
	}

	if len(full) == 0 || !m.IsPriced() {
		return tables
	}

	savings := hourlyTable(present.Heading("Savings", m.CostUnit+"/MWh"), "Line", m.Hours())
	for _, b := range full {
		savings.Add(hourlyCells(b.Name, b.Saving, 2)...)
	}

	return append(tables, savings)
}
