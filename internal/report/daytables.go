package report

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// energyTable lists what units do over a day plan.
func (p *Plan) energyTable(units listing) present.Table {
	costHeading, emissionHeading := headings(p.c)
	t := present.Table{
		Title: "Dispatch",
		Columns: []string{
			"Unit", "Fuel", "Bus", "Energy (MWh)", "Curtailed (MWh)", "Hours on", "Starts", costHeading, emissionHeading,
		},
		Note: strings.Join(texts(p.startsNote(), units.unitsNote()), " "),
	}

	const fuel, bus, hoursOn, starts = 1, 2, 5, 6

	cells := objectiveCells(p.run)
	maySwitch := !p.isSystem || uses(p.c, dispatch.FeatureSwitching)

	row := func(name present.Cell, use unitUse) []present.Cell {
		cost, emission := cells(use.Objectives)
		row := []present.Cell{name, {}, {}, present.Number(use.energy, 1), use.curtailedCell(), {}, {}, cost, emission}

		if maySwitch {
			row[starts] = present.Count(use.starts)
		}

		return row
	}

	for _, i := range units.listed {
		u := &p.c.Units[i]
		use := p.useOf(i)

		own := row(present.Text(u.Name), use)
		own[fuel] = present.Text(u.FuelType)
		own[bus] = p.busCell(u)
		own[hoursOn] = present.Count(use.hours)
		t.Add(own...)
	}

	if units.isPartial() {
		t.Add(row(units.restLabel("unit"), p.useOf(units.rest...))...)
	}

	if len(p.c.Storage) > 0 {
		storage := row(present.Text(tradeoff.NetStorage), p.storageUse())
		storage[starts] = present.Cell{}
		t.Add(storage...)
	}

	t.Add(strong(row(present.Text("Total"), p.totalUse())...)...)

	return t.Compact()
}

// busCell is empty unless the case has a network.
func (p *Plan) busCell(u *dispatch.Unit) present.Cell {
	if p.c.Network == nil {
		return present.Cell{}
	}

	return present.Text(u.Bus)
}

func (p *Plan) startsNote() string {
	if p.isSystem && !uses(p.c, dispatch.FeatureSwitching) {
		return "Hours on are those with output."
	}

	note := "Costs include starts."
	if uses(p.c, dispatch.FeatureStopCosts) {
		note = "Costs include starts and stops."
	}

	if startsEmit(p.c) {
		note += " Emission includes that of starts."
	}

	if p.isSystem && slices.ContainsFunc(p.c.Units, func(u dispatch.Unit) bool { return u.InitialHours == 0 }) {
		note += " A unit that is never started or stopped counts as on while it has output."
	}

	return note
}

func (p *Plan) hourTable() present.Table {
	costHeading, emissionHeading := headings(p.c)
	costUnit, _ := run.Units(p.c)
	t := present.Table{Title: "Hour by hour", Columns: []string{
		"Hour", "Demand (MW)", "Loss (MW)", "From storage (MW)", "Curtailed (MW)", "Units on", "Spare (MW)",
		"Spinning reserve (MW)", "Reserve needed (MW)", costHeading,
		present.Heading("Of which starts", costUnit), present.Heading("Of which stops", costUnit), emissionHeading,
	}}

	if p.isSystem {
		t.Note = "Spare is what the running units leave unused of that hour's maximum, " +
			"whatever their ramps and the lines."
	}

	costDecimals, emissionDecimals := decimals(p.run)
	curtailed := p.curtailedByHour()
	hasEmission := p.c.HasEmission()

	for hour, h := range p.audit.Hours {
		on, spare := p.capacityAt(hour)

		var spinning, needed present.Cell
		if len(p.c.ReserveMW) > 0 {
			spinning = present.Number(p.audit.Spinning[hour], 1)
			needed = present.Number(p.c.ReserveMW[hour], 1)
		}

		t.Add(
			present.Count(hour+1),
			present.Number(p.c.Demand.Hourly[hour], 1),
			numberIf(p.c.Loss != nil, h.Loss, 2),
			numberIf(len(p.c.Storage) > 0, p.plan.FromStorage(hour), 1),
			numberIf(p.MayCurtail(), curtailed[hour], 1),
			present.Count(on),
			present.Number(spare, 1),
			spinning,
			needed,
			present.Number(h.Cost, costDecimals),
			numberIf(h.Starts != 0, h.Starts, costDecimals),
			numberIf(h.Stops != 0, h.Stops, costDecimals),
			numberIf(hasEmission, h.Emission, emissionDecimals),
		)
	}

	return t.Compact()
}

// capacityAt counts the units that are on in an hour, and the MW by which the running units are below their maximum.
func (p *Plan) capacityAt(hour int) (on int, spare float64) {
	for i, output := range p.plan.Output[hour] {
		if p.isOn(hour, i) {
			on++
		}

		if p.plan.Running(hour, i) {
			_, most := p.c.Units[i].Limits(hour)
			spare += most - output
		}
	}

	return on, spare
}

// numberIf returns an empty cell unless the number applies.
func numberIf(applies bool, v float64, decimals int) present.Cell {
	if !applies {
		return present.Cell{}
	}

	return present.Number(v, decimals)
}

// Schedule lists the output in each hour of the units that [Plan.Dispatch] lists. It reports whether that is all.
func (p *Plan) Schedule() (t present.Table, isWhole bool) {
	units := p.unitsThatMatter()

	return p.scheduleOf(units), !units.isPartial()
}

func (p *Plan) scheduleOf(units listing) present.Table {
	t := hourlyTable("Output in each hour (MW)", "Unit", p.hours())
	t.Note = units.unitsNote()

	for _, i := range units.listed {
		row := []present.Cell{present.Text(p.c.Units[i].Name)}
		for hour, outputs := range p.plan.Output {
			row = append(row, numberIf(p.plan.Running(hour, i), outputs[i], 1))
		}

		t.Add(row...)
	}

	if units.isPartial() {
		t.Add(hourlyCells(units.restLabel("unit").Text, p.outputOf(units.rest), 1)...)
	}

	return t
}
