package report

import (
	"fmt"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// betterDispatch returns the sections that give the plan which beats a claim. There are none if no plan does.
func betterDispatch(j *claim.Judgement) []present.Section {
	if j.Better == nil {
		return nil
	}

	sections := []present.Section{{
		Heading: "A better dispatch",
		Text:    []string{betterFigures(j)},
		Tables:  []present.Table{betterByUnit(j)},
	}}

	if run.HasTotals(j.Case) {
		hourly := present.Section{Heading: "Its hours", Tables: []present.Table{betterByHour(j)}, DataOnly: true}
		sections = append(sections, hourly)
	}

	return sections
}

func betterFigures(j *claim.Judgement) string {
	costUnit, emissionUnit := run.Units(j.Case)

	text := fmt.Sprintf("It costs %s %s", present.Digits(j.Better.Cost, 8), costUnit)
	if j.Case.HasEmission() {
		text += fmt.Sprintf(" and emits %s %s", present.Digits(j.Better.Emission, 8), emissionUnit)
	}

	return text + "."
}

func betterByUnit(j *claim.Judgement) present.Table {
	t := present.Table{Title: "A better dispatch", Note: "JSON and the workbook keep every digit."}
	unit := "MW"
	decimals := 4

	if run.HasTotals(j.Case) {
		t.Note = "Each unit's energy over the plan. The workbook has its output in each hour, and JSON the whole plan."
		unit = "MWh"
		decimals = 1
	}

	name := "Better"
	if j.Better.Claimed.IsZero() {
		name = "Output"
	}

	t.Columns = []string{
		"Unit", present.Heading("Claimed", unit), present.Heading(name, unit), present.Heading("Change", unit),
	}

	for i, u := range j.Case.Units {
		better := j.Better.Output.Energy(i)

		var claimed, change present.Cell
		if !j.Better.Claimed.IsZero() {
			claimed = present.Number(j.Better.Claimed.Energy(i), decimals)
			change = present.Number(better-*claimed.Value, decimals)
		}

		t.Add(present.Text(u.Name), claimed, present.Number(better, decimals), change)
	}

	return t.Compact()
}

func betterByHour(j *claim.Judgement) present.Table {
	t := present.Table{Title: "Better dispatch by hour", Columns: []string{"Unit"}, Note: "Outputs are in MW."}
	for hour := range j.Better.Output.Rows {
		t.Columns = append(t.Columns, fmt.Sprint("Hour ", hour+1))
	}

	for i, u := range j.Case.Units {
		row := []present.Cell{present.Text(u.Name)}
		for _, outputs := range j.Better.Output.Rows {
			row = append(row, present.Number(outputs[i], 2))
		}

		t.Add(row...)
	}

	return t
}
