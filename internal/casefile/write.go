package casefile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

// UnitTable lists a case's units for reading, under the keys that any of them has.
func UnitTable(c *dispatch.Case) present.Table {
	return unitTable(c, func(f field.Field, u *dispatch.Unit) present.Cell {
		if f.IsHourly() {
			return field.RangeCell(*f.Hourly(u))
		}

		return f.Cell(u)
	})
}

func unitTable(c *dispatch.Case, cell func(field.Field, *dispatch.Unit) present.Cell) present.Table {
	t := present.Table{Title: "Units"}
	for _, f := range field.All {
		t.Columns = append(t.Columns, string(f.Key))
	}

	for i := range c.Units {
		row := make([]present.Cell, len(field.All))
		for k, f := range field.All {
			row[k] = cell(f, &c.Units[i])
		}

		t.Add(row...)
	}

	return t.Compact()
}

// exportedUnits writes every 0 in the columns that it has, since an empty cell reads back as missing data.
func exportedUnits(c *dispatch.Case) present.Table {
	hasEmission := c.HasEmission()

	t := unitTable(c, func(f field.Field, u *dispatch.Unit) present.Cell { return statedCell(f, u, hasEmission) })

	for k, key := range t.Columns {
		f, _ := field.Of(field.Key(key)) // the columns are fields
		for i, row := range t.Rows {
			if row[k].Text == "" && f.Number(&c.Units[i]) != nil {
				row[k] = present.Given(0)
			}
		}
	}

	return t
}

// statedCell writes a 0 for a unit that would otherwise seem to have no cost, or no emission data.
func statedCell(f field.Field, u *dispatch.Unit, caseHasEmission bool) present.Cell {
	needsCost := f.Key == field.CostLinear && u.Fuels == nil && u.CostPoints == nil
	needsEmission := f.Key == field.EmisLinear && caseHasEmission && !u.HasEmission()

	if needsCost || needsEmission {
		return present.Given(*f.Number(u))
	}

	return f.Cell(u)
}

// partTables lists a case's stores, buses, lines and links, with every key so that any can be filled in.
func partTables(c *dispatch.Case) (tables []present.Table) {
	for _, p := range field.Parts {
		t := p.Table(c)
		t.Columns[0] = string(p.Heading)

		if len(t.Rows) > 0 {
			tables = append(tables, t)
		}
	}

	return tables
}

// Tables returns a case as its units, its other settings, and any stores and network,
// in a form that [Read] reads back unchanged.
func Tables(c *dispatch.Case) []present.Table {
	rows := settingRows(c)

	if l := c.Loss; l != nil {
		for _, values := range l.B {
			rows = append(rows, numberRow(field.LossB, values...))
		}

		if len(l.B0) > 0 {
			rows = append(rows, numberRow(field.LossB0, l.B0...))
		}
	}

	settings := present.Table{Title: "Case", Columns: present.Texts(rows[0]), Rows: rows[1:]}
	for _, row := range rows {
		for len(settings.Columns) < len(row) {
			settings.Columns = append(settings.Columns, "")
		}
	}

	return append([]present.Table{exportedUnits(c), settings}, partTables(c)...)
}

// Rectangle returns a whole case as one table, which [Read] also reads back unchanged.
// Any stores and network stand under the units, each after an empty row.
func Rectangle(c *dispatch.Case) present.Table {
	t := exportedUnits(c)

	addColumn := func(name string, column []present.Cell) {
		t.Columns = append(t.Columns, name)
		column = append(column, make([]present.Cell, len(t.Rows)-len(column))...)

		for i, cell := range column {
			t.Rows[i] = append(t.Rows[i], cell)
		}
	}

	if l := c.Loss; l != nil {
		for j := range l.B {
			var column []present.Cell
			for _, row := range l.B {
				column = append(column, present.Given(row[j]))
			}

			addColumn(fmt.Sprintf("%s_%d", field.LossB, j+1), column)
		}

		if len(l.B0) > 0 {
			addColumn(field.LossB0, numberCells(l.B0))
		}
	}

	for _, row := range settingRows(c) {
		label, value := row[0].Text, row[1]

		switch label {
		case field.HourlyDemand:
			value = field.ListCell(c.Demand.Hourly)
		case field.ReserveMW:
			value = field.HourlyCell(c.ReserveMW)
		}

		addColumn(label, []present.Cell{value})
	}

	return stacked(t, partTables(c))
}

// stacked puts tables under the first, and makes all rows as wide as the widest.
func stacked(t present.Table, others []present.Table) present.Table {
	width := len(t.Columns)

	for _, other := range others {
		t.Rows = append(t.Rows, nil, present.TextCells(other.Columns))
		t.Rows = append(t.Rows, other.Rows...)
		width = max(width, len(other.Columns))
	}

	t.Columns = append(t.Columns, make([]string, width-len(t.Columns))...)
	for i, row := range t.Rows {
		t.Rows[i] = append(row, make([]present.Cell, width-len(row))...)
	}

	return t
}

func numberCells(values []float64) []present.Cell {
	row := make([]present.Cell, len(values))
	for k, v := range values {
		row[k] = present.Given(v)
	}

	return row
}

func numberRow(label string, values ...float64) []present.Cell {
	return slices.Insert(numberCells(values), 0, present.Text(label))
}

func textRow(label, text string) []present.Cell {
	return []present.Cell{present.Text(label), present.Text(text)}
}

// settingRows lists the settings that are not for each unit, the name first.
func settingRows(c *dispatch.Case) [][]present.Cell {
	demand := numberRow(field.Demand, c.Demand.MW)
	if c.IsDayPlan() {
		demand = numberRow(field.HourlyDemand, c.Demand.Hourly...)
	}

	rows := [][]present.Cell{textRow(field.TextOf(field.Name).Heading(), cmp.Or(c.Name, "unnamed")), demand}

	if c.Reserve != 0 {
		rows = append(rows, numberRow(field.Reserve, c.Reserve))
	}

	if len(c.ReserveMW) > 0 {
		rows = append(rows, numberRow(field.ReserveMW, c.ReserveMW...))
	}

	if c.UnenforcedNetwork != nil {
		rows = append(rows, textRow(field.NetworkEnforced, "no"))
	}

	if c.Loss != nil {
		rows = append(rows, numberRow(field.LossB00, c.Loss.B00))
	}

	for _, t := range field.Texts {
		if t.Key != field.Name && t.Get(c) != "" {
			rows = append(rows, textRow(t.Heading(), t.Get(c)))
		}
	}

	return rows
}
