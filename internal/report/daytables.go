package report

import (
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// unitUse is how much a unit runs over a plan.
type unitUse struct {
	energy        float64
	hours, starts int
}

func (d dayPlan) useOf(unit int) (use unitUse) {
	use.energy = pareto.Output{Rows: d.plan.Output}.Energy(unit)

	for hour := range d.plan.Output {
		if d.plan.Running(hour, unit) {
			use.hours++
		}

		if d.hoursOff(hour, unit) > 0 {
			use.starts++
		}
	}

	return use
}

func (d dayPlan) unitTable() present.Table {
	costHeading, emissionHeading := headings(d.Case)
	t := present.Table{
		Title:   "Dispatch",
		Columns: []string{"Unit", "Fuel", "Energy (MWh)", "Hours on", "Starts", costHeading, emissionHeading},
		Note:    "Costs include starts.",
	}

	cells := objectiveCells(d.Run)

	var all unitUse
	for i, u := range d.Case.Units {
		use := d.useOf(i)
		all.energy += use.energy
		all.starts += use.starts

		cost, emission := cells(pareto.Objectives{Cost: d.audit.Units[i].Cost, Emission: d.audit.Units[i].Emission})
		t.Add(present.Text(u.Name), present.Text(u.FuelType),
			present.Number(use.energy, 1), present.Count(use.hours), present.Count(use.starts), cost, emission)
	}

	cost, emission := cells(pareto.Objectives{Cost: d.audit.Total.Cost, Emission: d.audit.Total.Emission})
	t.Add(strong(present.Text("Total"), present.Cell{},
		present.Number(all.energy, 1), present.Cell{}, present.Count(all.starts), cost, emission)...)

	return t.Compact()
}

func (d dayPlan) hourTable() present.Table {
	costHeading, emissionHeading := headings(d.Case)
	costUnit, _ := run.Units(d.Case)
	t := present.Table{Title: "Hour by hour", Columns: []string{"Hour", "Demand (MW)", "Loss (MW)", "Units on", "Spare (MW)", costHeading, present.Heading("Of which starts", costUnit), emissionHeading}}
	cells := objectiveCells(d.Run)
	for hour, h := range d.audit.Hours {
		demand := d.Case.Demand.Hourly[hour]
		running, spare := 0, -demand-h.Loss
		for i, u := range d.Case.Units {
			if d.plan.Running(hour, i) {
				running, spare = running+1, spare+u.Pmax
			}
		}
		var loss, starts present.Cell
		if d.Case.Loss != nil {
			loss = present.Number(h.Loss, 2)
		}
		if h.Starts != 0 {
			starts, _ = cells(pareto.Objectives{Cost: h.Starts})
		}
		cost, emission := cells(pareto.Objectives{Cost: h.Cost, Emission: h.Emission})
		t.Add(present.Count(hour+1), present.Number(demand, 1), loss, present.Count(running), present.Number(spare, 1), cost, starts, emission)
	}
	return t.Compact()
}

// ScheduleTable lists each unit's output in each hour of a day plan's point.
func ScheduleTable(r *run.Run, k int) present.Table {
	t, plan := present.Table{Title: "Output in each hour (MW)", Columns: append([]string{"Unit"}, hourAxis(len(r.Case.Demand.Hourly)).Categories...)}, r.Points[k].Plan()
	for i, u := range r.Case.Units {
		row := []present.Cell{present.Text(u.Name)}
		for hour, outputs := range plan.Output {
			if row = append(row, present.Cell{}); plan.Running(hour, i) {
				row[hour+1] = present.Number(outputs[i], 1)
			}
		}
		t.Add(row...)
	}
	return t
}
