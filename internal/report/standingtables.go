package report

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// Table states each scenario against the baseline, which there must be.
func (s Standings) Table() present.Table { return s.tableOf(s.Scenarios) }

func (s Standings) tableOf(scenarios []*compare.Scenario) present.Table {
	const rank, plan, cost, emission = 1, 2, 3, 5

	c := s.From.Case
	costHeading, emissionHeading := headings(c)

	t := present.Table{Title: "Scenarios", Columns: []string{
		"Scenario", "Rank", "Plan", costHeading, "Extra cost", emissionHeading, "Saved",
		averageHeading(c), nextHeading(c), "Gap",
	}}

	newRow := func(name present.Cell) []present.Cell {
		return append([]present.Cell{name}, make([]present.Cell, len(t.Columns)-1)...)
	}

	base := newRow(present.Text("Baseline"))
	base[cost] = s.costCell(s.Baseline.Cost)
	base[emission] = s.emissionCell(s.Baseline.Emission)
	t.Add(base...)

	for _, scenario := range scenarios {
		row := newRow(present.Link(s.Names[scenario.ID], RunPath(scenario.ID)))

		switch scenario.State {
		case compare.Apart:
			continue
		case compare.Solving:
			row[cost] = present.Text("solving…")
		case compare.OutOfReach:
			row[cost] = present.Text("cannot reach")
		case compare.NotFound:
			row[cost] = present.Text("none found")
		case compare.Stated:
			row[0].Link = AnswerPath(scenario.Plan.Answer)
			row[rank] = numberIf(scenario.Rank > 0, float64(scenario.Rank), 0)
			copy(row[cost:], s.planCells(scenario.Plan))
		}

		if least := scenario.LeastEmission; least != nil {
			row[emission] = s.emissionCell(*least)
			row[emission].Text = "least found " + row[emission].Text
		}

		if scenario.Plan != nil && s.Level == nil {
			row[plan] = present.Text(planLabel(scenario.Plan.Answer))
		}

		if scenario.Rank == 1 {
			strong(row...)
		}

		t.Add(row...)
	}

	t = t.Compact()

	if slices.Contains(t.Columns, averageHeading(c)) {
		t.Note = averageNote(c)
	}

	if slices.Contains(t.Columns, nextHeading(c)) {
		t.Note = sentences(t.Note, nextNote(c))
	}

	return t
}

func (s Standings) costDecimals() int { return present.Decimals(s.Baseline.Cost, 5) }

func (s Standings) emissionDecimals() int { return present.Decimals(s.Baseline.Emission, 5) }

func (s Standings) costCell(cost float64) present.Cell { return present.Number(cost, s.costDecimals()) }

func (s Standings) emissionCell(emission float64) present.Cell {
	return numberIf(s.EmissionUnit != "", emission, s.emissionDecimals())
}

func (s Standings) planCells(p *compare.Plan) []present.Cell {
	var saved present.Cell
	if s.EmissionUnit != "" {
		saved = savedCell(p.Difference, s.emissionDecimals())
	}

	return []present.Cell{
		s.costCell(p.Cost), extraCell(p.Difference, s.costDecimals()),
		s.emissionCell(p.Emission), saved,
		averageCell(p.Difference), marginalCell(p.Answer.Marginal()),
		evidence.Of(p.Answer.Holder).Cell(p.Point),
	}
}

// causesSection splits each scenario's extra cost at the target in two: that of its changes, and that of the cut.
func (s Standings) causesSection() []present.Section {
	if s.Level == nil || len(s.Scenarios) < 2 {
		return nil
	}

	t := present.Table{
		Title: "Changes and cut",
		Note:  "The first three columns are of each scenario's own cheapest plan, with no target.",
		Columns: []string{
			"Scenario", present.Heading("Least cost", s.CostUnit), present.Heading("Its emission", s.EmissionUnit),
			"The changes cost", "The cut adds", "Together",
		},
	}

	for _, scenario := range s.Scenarios {
		own := scenario.Run.Baseline
		if own == nil || scenario.State == compare.Apart {
			continue
		}

		var cut, together present.Cell

		if p := scenario.Plan; p != nil {
			cut = signed(tradeoff.Against(own.Objectives, p.Objectives).ExtraCost, s.costDecimals())
			together = signed(p.ExtraCost, s.costDecimals())
		}

		changes := signed(tradeoff.Against(*s.Baseline, own.Objectives).ExtraCost, s.costDecimals())
		t.Add(present.Text(s.Names[scenario.ID]), s.costCell(own.Cost), s.emissionCell(own.Emission),
			changes, cut, together)
	}

	return []present.Section{{Heading: "What the changes cost, and what the cut adds", Tables: []present.Table{t}}}
}

// drawn are the scenarios that figures and columns have room for: the first in rank, or else the oldest.
func (s Standings) drawn() []*compare.Scenario {
	isLeftOut := func(scenario *compare.Scenario) bool {
		return scenario.State == compare.Apart || len(scenario.Run.Points) == 0
	}

	kept := slices.DeleteFunc(slices.Clone(s.Scenarios), isLeftOut)

	return kept[:min(len(kept), compare.MaxRuns)]
}

// drawnNote is empty unless some scenarios have no room.
func (s Standings) drawnNote() string {
	count := len(s.Scenarios) - len(s.In(compare.Apart))
	if count <= compare.MaxRuns {
		return ""
	}

	return fmt.Sprintf("Of %d scenarios, the table's first %d are shown.", count, compare.MaxRuns)
}

// columns are the baseline, and then each drawn scenario's plan that is not the baseline itself.
func (s Standings) columns() []column {
	columns := []column{{"Baseline", tradeoff.Supply{Case: s.From.Case, Plan: s.From.Baseline}}}

	for _, scenario := range s.drawn() {
		p := scenario.Plan
		if p != nil && (scenario.ID != s.From.ID || !p.IsNone()) {
			columns = append(columns, column{s.Names.short(scenario.ID), p.Answer.Supply()})
		}
	}

	return columns
}

// movesSections say which fuels and units each scenario's plan moves.
func (s Standings) movesSections() []present.Section {
	unit := OutputUnit(s.From)

	tables := movesTables(s.columns(), unit, fewMoves)
	if tables == nil {
		return nil
	}

	text := "The baseline's output, and each scenario's change from it"
	if s.Level != nil {
		text += " at the target"
	}

	text = sentences(text+". A unit that a scenario lacks counts as 0.", s.drawnNote())

	return []present.Section{
		{Heading: "What moves", Text: []string{text}, Tables: tables},
		{Tables: everyMove(s.columns(), unit), DataOnly: true},
	}
}

// Figures are the fronts and the fuel mix, as far as the scenarios have them.
func (s Standings) Figures() (figures []present.Figure) {
	if s.EmissionUnit != "" {
		figures = append(figures, s.frontsFigure())
	}

	if mix, ok := s.mixFigure(); ok {
		figures = append(figures, mix)
	}

	return figures
}

// Detail follows the table and the figures.
func (s Standings) Detail() []present.Section {
	sections := append(s.causesSection(), s.movesSections()...)

	if f, ok := s.cutFigure(); ok {
		sections = append(sections, present.Section{Figures: []present.Figure{f}})
	}

	return sections
}
