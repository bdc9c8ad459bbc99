package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/present"
)

// outputSections set the units' outputs side by side. Of many units they show those that change most.
func outputSections(c *compare.Comparison) []present.Section {
	changes := make([]float64, len(c.Outputs))

	for i, o := range c.Outputs {
		for k := range c.Runs {
			changes[i] = max(changes[i], math.Abs(changeIn(o, k)))
		}
	}

	hasSystem := slices.ContainsFunc(c.Runs, func(e *compare.Entry) bool { return IsSystem(e.Run.Case) })
	units := listLargest(changes, mostListed(hasSystem), fewUnits)

	s := present.Section{Heading: "What each unit does differently", Tables: []present.Table{outputsTable(c, units)}}
	if f := changeFigure(c, units); len(f.Series) > 0 {
		s.Figures = []present.Figure{f}
	}

	if !units.isPartial() {
		return []present.Section{s}
	}

	whole := outputsTable(c, listAll(len(c.Outputs)))
	whole.Title = "Every unit"

	return []present.Section{s, {Tables: []present.Table{whole}, DataOnly: true}}
}

// changeIn returns a unit's output in a run less that in the first. A unit that a run lacks counts as 0.
func changeIn(o compare.Output, k int) float64 {
	return *cmp.Or(o.Values[k], new(0.0)) - *cmp.Or(o.Values[0], new(0.0))
}

// hasChanges reports whether a run's outputs can be set against those of the first.
func hasChanges(c *compare.Comparison, k int) bool {
	return k > 0 && OutputUnit(c.Runs[k].Run) == OutputUnit(c.Runs[0].Run)
}

func outputsTable(c *compare.Comparison, units listing) present.Table {
	t := present.Table{
		Title:   "Outputs",
		Columns: []string{"Unit"},
		Note:    "Each run is at its decided point, or else its compromise. A unit that a run lacks counts as 0.",
	}

	if units.isPartial() {
		t.Note += fmt.Sprintf(" Of %s, these change most. The workbook has all.", present.Plural(len(c.Outputs), "unit"))
	}

	if slices.ContainsFunc(c.Runs, func(e *compare.Entry) bool { return len(e.Run.Case.Storage) > 0 }) {
		t.Note += " Storage is not listed, so the outputs need not add up to the demand."
	}

	for k, e := range c.Runs {
		t.Columns = append(t.Columns, present.Heading(runLabel(e.ID), OutputUnit(e.Run)))
		if hasChanges(c, k) {
			t.Columns = append(t.Columns, fmt.Sprintf("Change in run %d", e.ID))
		}
	}

	for _, i := range units.listed {
		o := c.Outputs[i]
		row := []present.Cell{present.Text(o.Unit)}

		for k, value := range o.Values {
			row = append(row, numberOrNone(*cmp.Or(value, new(math.NaN())), 2))
			if hasChanges(c, k) {
				row = append(row, present.Number(changeIn(o, k), 2))
			}
		}

		t.Add(row...)
	}

	return t
}

func changeFigure(c *compare.Comparison, units listing) present.Figure {
	first := c.Runs[0]
	unit := OutputUnit(first.Run)

	f := present.Figure{
		Title:   "Change from " + strings.ToLower(runLabel(first.ID)),
		Summary: "Each unit's change in output. The table has the figures.",
		Y:       present.Axis{Label: present.Heading("Change in output", unit), FromZero: true},
	}

	for _, i := range units.listed {
		f.X.Categories = append(f.X.Categories, c.Outputs[i].Unit)
	}

	width := 0.8 / float64(len(c.Runs)-1)

	for k, e := range c.Runs {
		if !hasChanges(c, k) {
			continue
		}

		bars := present.Series{
			Name: runLabel(e.ID), Kind: present.Boxes, Tone: present.Palette(k),
			Size: width, Offset: width*(float64(k)-0.5) - 0.4,
		}

		for place, i := range units.listed {
			change := changeIn(c.Outputs[i], k)
			tip := fmt.Sprintf("%s: %s %s", c.Outputs[i].Unit, present.Fixed(change, 2), unit)
			bars.Marks = append(bars.Marks, present.Mark{X: float64(place), Y: change, Tip: tip})
		}

		f.Series = append(f.Series, bars)
	}

	return f
}
