package report

import (
	"slices"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// daySections sets day plans side by side. There is none unless all have the same number of hours, more than one.
func (s Standings) daySections() []present.Section {
	first := s.From.Case
	unit := s.CostUnit

	isOtherwise := func(scenario *compare.Scenario) bool {
		return len(scenario.Run.Case.Demand.Hourly) != len(first.Demand.Hourly)
	}

	if !run.HasTotals(first) || len(s.Stated()) < 2 || slices.ContainsFunc(s.Stated(), isOtherwise) {
		return nil
	}

	t := present.Table{
		Title: "Fuel and starts",
		Note:  "Each run is at the plan that the table of scenarios states.",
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

	for k, scenario := range s.drawnByAge() {
		if scenario.Plan == nil {
			continue
		}

		a := scenario.Plan.Answer
		audit := PlanOf(a.Holder, a.Point).audit

		line := present.Series{
			Name:   s.Names.short(scenario.ID),
			Kind:   present.Line,
			Tone:   present.Palette(k),
			Size:   1.8,
			Dashed: k%2 == 1,
		}

		for hour, h := range audit.Hours {
			line.Marks = append(line.Marks, present.Mark{X: float64(hour), Y: h.Cost})
		}

		costs.Series = append(costs.Series, line)

		total := audit.Total
		fuel := total.Cost - total.Starts - total.Stops - total.Storage
		places, _ := decimals(a.Holder)

		t.Add(present.Link(s.Names[scenario.ID], AnswerPath(a)), present.Text(a.Holder.Options.Method()),
			present.Number(fuel, places), present.Number(total.Starts, places),
			numberIf(total.Stops != 0, total.Stops, places), numberIf(total.Storage != 0, total.Storage, places),
			present.Number(total.Cost, places), evidence.Of(a.Holder).Cell(a.Point))
	}

	return []present.Section{
		{Heading: "The day, side by side", Figures: []present.Figure{costs}, Tables: []present.Table{t.Compact()}},
	}
}
