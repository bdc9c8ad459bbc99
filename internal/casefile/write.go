package casefile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Tables returns a case as its units and, apart from them, its other settings,
// in a form that [Read] reads back unchanged.
func Tables(c *dispatch.Case) (units, settings present.Table) {
	rows := settingRows(c)
	if c.Loss != nil {
		for _, values := range c.Loss.B {
			rows = append(rows, numberRow(setB, values...))
		}
		if len(c.Loss.B0) > 0 {
			rows = append(rows, numberRow(setB0, c.Loss.B0...))
		}
	}
	settings = present.Table{Title: "Case", Columns: []string{setName, rows[0][1].Text}, Rows: rows[1:]}
	for _, row := range rows {
		for len(settings.Columns) < len(row) {
			settings.Columns = append(settings.Columns, "")
		}
	}
	return new(explicitRows(c)).Compact(), settings
}

// Rectangle returns a whole case as one table, which [Read] also reads back unchanged.
func Rectangle(c *dispatch.Case) present.Table {
	t := new(explicitRows(c)).Compact()
	addColumn := func(name string, cell func(unit int) present.Cell) {
		t.Columns = append(t.Columns, name)
		for i := range t.Rows {
			t.Rows[i] = append(t.Rows[i], cell(i))
		}
	}
	if l := c.Loss; l != nil {
		for j := range l.B {
			addColumn(fmt.Sprintf("%s_%d", setB, j+1), func(i int) present.Cell { return present.Given(l.B[i][j]) })
		}
		if len(l.B0) > 0 {
			addColumn(setB0, func(i int) present.Cell { return present.Given(l.B0[i]) })
		}
	}
	for _, row := range settingRows(c) {
		if row[0].Text == setHourly {
			row[1] = listCell(c.Demand.Hourly)
		}
		addColumn(row[0].Text, func(i int) present.Cell { return [...]present.Cell{row[1], {}}[min(i, 1)] })
	}
	return t
}

func numberRow(label string, values ...float64) []present.Cell {
	row := []present.Cell{present.Text(label)}
	for _, v := range values {
		row = append(row, present.Given(v))
	}
	return row
}

// settingRows lists the settings that are not for each unit, the name first.
func settingRows(c *dispatch.Case) [][]present.Cell {
	rows := [][]present.Cell{{present.Text(setName), present.Text(cmp.Or(c.Name, "unnamed"))}, numberRow(setDemand, c.Demand.MW)}
	if c.IsDayPlan() {
		rows[1] = numberRow(setHourly, c.Demand.Hourly...)
	}
	if c.Reserve != 0 {
		rows = append(rows, numberRow(setReserve, c.Reserve))
	}
	if c.Loss != nil {
		rows = append(rows, numberRow(setB00, c.Loss.B00))
	}
	for _, t := range textSettings(c)[1:] {
		if *t.value != "" {
			rows = append(rows, []present.Cell{present.Text(t.label), present.Text(*t.value)})
		}
	}
	return rows
}

// explicitRows writes a zero where a unit's empty cells would read back as missing data.
func explicitRows(c *dispatch.Case) present.Table {
	units, hasEmission := unitRows(c), c.HasEmission()
	for i, u := range c.Units {
		if u.Fuels == nil && u.CostPoints == nil {
			units.Rows[i][slices.Index(Keys, "cost_linear")] = present.Given(u.CostLinear)
		}
		if hasEmission && !u.HasEmission() {
			units.Rows[i][slices.Index(Keys, "emis_linear")] = present.Given(0)
		}
	}
	return units
}

// Template returns a small made-up case that shows the usual columns.
func Template() *dispatch.Case {
	unit := func(name, fuel string, pmin, pmax float64, cost, emission [3]float64) dispatch.Unit {
		return dispatch.Unit{Name: name, FuelType: fuel, Pmin: pmin, Pmax: pmax, Curve: dispatch.Curve{
			CostConst: cost[0], CostLinear: cost[1], CostQuad: cost[2], EmisConst: emission[0], EmisLinear: emission[1], EmisQuad: emission[2],
		}}
	}
	return &dispatch.Case{
		Format: 1, Name: "my-fleet", CostUnit: "$/h", EmissionUnit: "t/h", Demand: dispatch.Demand{MW: 600},
		Units: []dispatch.Unit{
			unit("Riverside", "coal", 100, 400, [3]float64{600, 18, 0.004}, [3]float64{20, 0.85, 0.0002}),
			unit("Harbour", "gas", 60, 350, [3]float64{400, 30, 0.01}, [3]float64{8, 0.34, 0.0001}),
			unit("Hilltop", "gas", 20, 120, [3]float64{200, 42, 0.02}, [3]float64{5, 0.5, 0.0003}),
		},
	}
}
