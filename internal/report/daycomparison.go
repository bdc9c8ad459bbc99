package report

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// daySections sets day plans' chosen points side by side. There is none unless
// every run has the same number of hours, more than one, and the same unit of cost.
func daySections(c *compare.Comparison) []present.Section {
	first := c.Runs[0].Run.Case
	unit, _ := run.Units(first)
	if slices.ContainsFunc(c.Runs, func(e *compare.Entry) bool {
		own, _ := run.Units(e.Run.Case)
		return !run.HasTotals(e.Run.Case) || len(e.Run.Case.Demand.Hourly) != len(first.Demand.Hourly) || own != unit
	}) {
		return nil
	}

	t := present.Table{
		Title: "Fuel and starts",
		Note:  "Each run is at its decided point, or else its compromise.",
		Columns: []string{
			"Run", "Solver", present.Heading("Fuel", unit), present.Heading("Starts", unit),
			present.Heading("Stops", unit), present.Heading("Storage", unit), present.Heading("Total", unit), "Gap",
		},
	}

	costs := present.Figure{
		Title:   "Cost by hour",
		Summary: "Each run's cost in each hour, with starts, stops and storage.",
		X:       hourAxis(len(first.Demand.Hourly)),
		Y:       present.Axis{Label: present.Heading("Cost", unit)},
	}

	for k, e := range c.Runs {
		audit := PlanOf(e.Run, e.Chosen).audit
		method := e.Run.Options.Method()

		line := present.Series{
			Name: fmt.Sprintf("%d: %s", e.ID, method),
			Kind: present.Line, Tone: present.Palette(k), Size: 1.8, Dashed: k%2 == 1,
		}

		for hour, h := range audit.Hours {
			line.Marks = append(line.Marks, present.Mark{X: float64(hour), Y: h.Cost})
		}

		costs.Series = append(costs.Series, line)

		total := audit.Total
		fuel := total.Cost - total.Starts - total.Stops - total.Storage
		places, _ := decimals(e.Run)

		t.Add(present.Link(runLabel(e.ID), RunPath(e.ID)), present.Text(method),
			present.Number(fuel, places), present.Number(total.Starts, places),
			numberIf(total.Stops != 0, total.Stops, places), numberIf(total.Storage != 0, total.Storage, places),
			present.Number(total.Cost, places), evidence.Of(e.Run).Cell(e.Chosen))
	}

	return []present.Section{
		{Heading: "The day, side by side", Figures: []present.Figure{costs}, Tables: []present.Table{t.Compact()}},
	}
}
