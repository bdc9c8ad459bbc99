package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// outputTable lists units' parts in a plan for one demand.
func (p *Plan) outputTable(units listing) present.Table {
	costHeading, emissionHeading := headings(p.c)
	t := present.Table{Title: "Dispatch", Note: units.unitsNote(), Columns: []string{
		"Unit", "Fuel", "Bus", "Output (MW)", "Min (MW)", "Max (MW)", costHeading, emissionHeading, "Limit",
	}}

	cells := objectiveCells(p.run)
	sumRow := func(name present.Cell, use unitUse) []present.Cell {
		cost, emission := cells(use.Objectives)

		return []present.Cell{name, {}, {}, present.Number(use.energy, 2), {}, {}, cost, emission, {}}
	}

	for _, i := range units.listed {
		u := &p.c.Units[i]
		use := p.useOf(i)
		low, high := u.Limits(0)
		cost, emission := cells(use.Objectives)

		limit := "off"
		if p.plan.Running(0, i) {
			limit = binding(u, use.energy)
		}

		t.Add(present.Text(u.Name), present.Text(u.FuelType), p.busCell(u),
			present.Number(use.energy, 2), present.Number(low, 1), present.Number(high, 1),
			cost, emission, present.Text(limit))
	}

	if units.isPartial() {
		t.Add(sumRow(units.restLabel("unit"), p.useOf(units.rest...))...)
	}

	if len(p.c.Storage) > 0 {
		t.Add(sumRow(present.Text(tradeoff.NetStorage), p.storageUse())...)
	}

	t.Add(strong(sumRow(present.Text("Total"), p.totalUse())...)...)

	return t.Compact()
}

// binding names the limit that holds a unit at its output, if one does.
func binding(u *dispatch.Unit, output float64) string {
	at := func(limit float64) bool { return math.Abs(output-limit) < 1e-4 }
	low, high := u.Limits(0)

	switch {
	case low == high:
		return "fixed"
	case at(high):
		return "at max"
	case at(low):
		return "at min"
	}

	if u.P0 != nil {
		lowest, highest := u.Reach(*u.P0)
		if at(lowest) || at(highest) {
			return "ramp"
		}
	}

	if slices.ContainsFunc(u.Zones, func(z [2]float64) bool { return at(z[0]) || at(z[1]) }) {
		return "zone edge"
	}

	return ""
}

// dispatchFigure draws the listed units' outputs against their limits, in the colours of their fuels.
func (p *Plan) dispatchFigure() present.Figure {
	units := p.unitsThatMatter()

	shown := &dispatch.Case{}
	for _, i := range units.listed {
		shown.Units = append(shown.Units, p.c.Units[i])
	}

	f := ranges(shown)
	f.Title = "Output of each unit"
	f.Summary = "Bars of each unit's output against its limits. The dispatch table has the figures."
	f.Note = units.unitsNote()

	layers := []layer{{name: "Output", tone: present.Accent, units: units.listed}}
	if hasFuels(p.c) {
		layers = p.fuelLayers()
	}

	for _, l := range layers {
		bars := present.Series{Name: present.Shorten(l.name, 20), Kind: present.Boxes, Tone: l.tone, Size: 0.42}

		for _, i := range l.units {
			if place := slices.Index(units.listed, i); place >= 0 {
				bars.Marks = append(bars.Marks, p.outputMark(place, i))
			}
		}

		if bars.Marks != nil {
			f.Series = append(f.Series, bars)
		}
	}

	return f
}

func (p *Plan) outputMark(place, unit int) present.Mark {
	u := &p.c.Units[unit]
	output := p.plan.Output[0][unit]
	low, high := u.Limits(0)

	name := u.Name
	if u.FuelType != "" {
		name += ", " + u.FuelType
	}

	tip := fmt.Sprintf("%s: %s MW\nlimits %s to %s MW",
		name, present.Fixed(output, 2), present.Readable(low), present.Readable(high))

	return present.Mark{X: float64(place), Y: output, Tip: tip}
}
