package report

import (
	"cmp"
	"slices"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

// drawnByAge keeps each scenario's colour as it is, whatever the target.
func (s Standings) drawnByAge() []*compare.Scenario {
	drawn := s.drawn()
	slices.SortFunc(drawn, func(a, b *compare.Scenario) int { return cmp.Compare(a.ID, b.ID) })

	return drawn
}

// styleOf returns the colour and the shape of the k-th of several runs.
func styleOf(k int, name string) present.Series {
	shapes := []present.Shape{present.Circle, present.Triangle, present.Diamond, present.Ring}

	return present.Series{Name: name, Shape: shapes[k%len(shapes)], Tone: present.Palette(k), Dashed: k >= len(shapes)}
}

// frontSeries draws a run's points, and joins them if there are several.
func frontSeries(r *run.Run, style present.Series) []present.Series {
	dots := style
	dots.Size = 3.5
	dots.Marks = marksAt(r.Case, r.Places())

	if len(r.Points) == 1 {
		dots.Size = 9
		return []present.Series{dots}
	}

	line := dots
	line.Kind = present.Line
	line.Size = 1.4

	return []present.Series{dots, line}
}

func (s Standings) frontsFigure() present.Figure {
	c := s.From.Case

	f := plane(c, "Emission against cost for each scenario, with the baseline. The table has the figures.")
	f.Title = "Fronts"
	f.Note = sentences("A large mark is the plan that the table states.", s.drawnNote())

	costs := []float64{s.Baseline.Cost}

	var plans []present.Series

	for k, scenario := range s.drawnByAge() {
		style := styleOf(k, s.Names.short(scenario.ID))
		f.Series = append(f.Series, frontSeries(scenario.Run, style)...)

		for _, p := range scenario.Run.Points {
			costs = append(costs, p.Cost)
		}

		if p := scenario.Plan; p != nil {
			style.Size = 16
			style.Marks = marksAt(c, []pareto.Objectives{p.Objectives})
			plans = append(plans, style)
			costs = append(costs, p.Cost)
		}
	}

	if s.Level != nil {
		f.Series = append(f.Series, present.Series{
			Name:   "Target",
			Kind:   present.Line,
			Tone:   present.Ink,
			Size:   1.2,
			Dashed: true,
			Marks:  []present.Mark{{X: slices.Min(costs), Y: *s.Level}, {X: slices.Max(costs), Y: *s.Level}},
		})
	}

	f.Series = append(f.Series, plans...)
	f.Series = append(f.Series, baselineSeries(c, *s.Baseline, "Baseline"))

	return f
}

// mixFigure has a bar of fuels for the baseline and for each scenario's plan. It reports false if there are no fuels.
func (s Standings) mixFigure() (present.Figure, bool) {
	columns := s.columns()
	if !slices.ContainsFunc(columns, func(c column) bool { return hasFuels(c.Case) }) {
		return present.Figure{}, false
	}

	slices.Reverse(columns) // rows count from the bottom

	unit := OutputUnit(s.From)
	f := present.Figure{
		Title:   "Fuel mix",
		Summary: "Each fuel's output in the baseline and in each scenario's plan.",
		X:       present.Axis{Label: present.Heading("Output", unit), FromZero: true},
	}

	if s.Level != nil && len(columns) > 1 {
		f.Title += " at the target"
	}

	var plans []tradeoff.Supply

	for _, c := range columns {
		plans = append(plans, c.Supply)
		f.Y.Categories = append(f.Y.Categories, c.name)
	}

	layers := stacked(fuelRows(plans), unit, func(row int) string { return columns[row].name })

	for k := range layers {
		layers[k].Size = 0.66
	}

	f.Series = sideways(append(layers, tagsOn(layers, len(columns)-1)...))

	return f, true
}

// fuelRows are each fuel's output in some plans, in the order of a stack.
func fuelRows(plans []tradeoff.Supply) (rows []stackRow) {
	for _, fuel := range tradeoff.ByFuel(plans...) {
		if fuel.Name != tradeoff.NetStorage {
			rows = append(rows, stackRow{name: fuel.Name, tone: present.FuelTone(fuel.Name), values: fuel.Outputs})
		}
	}

	slices.SortStableFunc(rows, func(a, b stackRow) int { return cmp.Compare(a.tone, b.tone) })

	return rows
}

// tagsOn names the layers of one stack that have room for a word.
func tagsOn(layers []present.Series, place int) (all []present.Series) {
	const leastShare = 0.18

	var boxes []present.Series

	height := 0.0

	for _, layer := range layers {
		if k := slices.IndexFunc(layer.Marks, func(m present.Mark) bool { return int(m.X) == place }); k >= 0 {
			layer.Marks = layer.Marks[k : k+1]
			boxes = append(boxes, layer)
			height = max(height, layer.Marks[0].Y)
		}
	}

	for _, box := range boxes {
		if m := box.Marks[0]; m.Y-m.Low >= leastShare*height {
			middle := present.Mark{X: m.X, Y: (m.Low + m.Y) / 2}
			all = append(all, present.Series{Kind: present.Tags, Label: box.Name, Marks: []present.Mark{middle}})
		}
	}

	return all
}

// sideways lays upright boxes and their tags on their sides.
func sideways(all []present.Series) []present.Series {
	for k := range all {
		if all[k].Kind == present.Boxes {
			all[k].Kind = present.Bars
		}

		for n, m := range all[k].Marks {
			all[k].Marks[n] = present.Mark{X: m.Y, Y: m.X, Low: m.Low, Tip: m.Tip}
		}
	}

	return all
}

// cutFigure draws each front's marginal abatement cost. It reports false if no scenario has a front.
func (s Standings) cutFigure() (present.Figure, bool) {
	axis, at := cutScale(s.From, s.Baseline.Emission)

	var staircases []present.Series

	for k, scenario := range s.drawnByAge() {
		if len(scenario.Run.Points) > 1 {
			line := styleOf(k, s.Names.short(scenario.ID))
			line.Kind = present.Line
			line.Size = 2
			line.Dashed = k%2 == 1
			line.Marks = staircase(scenario.Run, at)
			staircases = append(staircases, line)
		}
	}

	f := abatementFigure(s.From, axis, staircases...)

	// One line has no legend.
	if len(staircases) == 1 && len(s.Scenarios) > 1 {
		f.Note = sentences("Only “"+staircases[0].Name+"” has a front.", f.Note)
	}

	return f, staircases != nil
}
