package report

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/technology"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

const curtailmentNote = "Curtailed is what wind, solar and other free units with an hourly maximum " +
	"could have made and did not."

// isCurtailable reports whether a unit's unused output is lost: it follows the weather,
// or has an hourly maximum and neither costs nor emits. An outage of a unit that burns fuel is no curtailment.
func isCurtailable(u *dispatch.Unit) bool {
	if u.HasEmission() || u.BurnsFuel() {
		return false
	}

	cost, _ := u.At(u.Pmax)

	return technology.OfUnit(u).FollowsWeather() || len(u.PmaxHourly) > 0 && cost <= 0
}

// MayCurtail reports whether any unit can be curtailed.
func (p *Plan) MayCurtail() bool { return slices.Contains(p.curtailable, true) }

// Curtailed returns all that the plan curtails, in its [OutputUnit].
func (p *Plan) Curtailed() float64 { return floats.Sum(p.curtailedByHour()) }

func (p *Plan) curtailedByHour() []float64 {
	sums := make([]float64, p.hours())

	for t := range sums {
		for i := range p.c.Units {
			sums[t] += p.curtailedAt(t, i)
		}
	}

	return sums
}

func (p *Plan) curtailedAt(hour, unit int) float64 {
	if !p.curtailable[unit] {
		return 0
	}

	_, available := p.c.Units[unit].Limits(hour)

	return max(available-p.plan.Output[hour][unit], 0)
}

func (p *Plan) energyOf(unit int) float64 { return pareto.Output{Rows: p.plan.Output}.Energy(unit) }

// unitUse is what some units do over a plan.
type unitUse struct {
	pareto.Objectives
	energy, curtailed float64
	mayCurtail        bool
	hours, starts     int
}

func (p *Plan) useOf(units ...int) (use unitUse) {
	for _, i := range units {
		use.Cost += p.audit.Units[i].Cost
		use.Emission += p.audit.Units[i].Emission
		use.energy += p.energyOf(i)
		use.mayCurtail = use.mayCurtail || p.curtailable[i]

		for t := range p.hours() {
			use.curtailed += p.curtailedAt(t, i)

			if p.isOn(t, i) {
				use.hours++
			}

			if p.hoursOff(t, i) > 0 {
				use.starts++
			}
		}
	}

	return use
}

// storageUse is what all stores give less what they take, and what they cost.
func (p *Plan) storageUse() unitUse {
	use := unitUse{Objectives: pareto.Objectives{Cost: p.audit.Total.Storage}}
	for t := range p.hours() {
		use.energy += p.plan.FromStorage(t)
	}

	return use
}

// totalUse is that of all units and stores, so its energy is the demand and the loss.
func (p *Plan) totalUse() unitUse {
	use := p.useOf(listAll(len(p.c.Units)).listed...)
	use.energy += p.storageUse().energy
	use.Objectives = pareto.Objectives{Cost: p.audit.Total.Cost, Emission: p.audit.Total.Emission}

	return use
}

func (u unitUse) curtailedCell() present.Cell {
	if !u.mayCurtail {
		return present.Cell{}
	}

	return present.Number(u.curtailed, 1)
}

// fuelTables sums the plan by fuel. There is no table unless fuels tell the units apart.
func (p *Plan) fuelTables() []present.Table {
	if !hasFuels(p.c) {
		return nil
	}

	costHeading, emissionHeading := headings(p.c)
	unit := OutputUnit(p.run)
	t := present.Table{Title: "By fuel", Note: p.fuelNote(), Columns: []string{
		"Fuel", "Units", present.Heading("Output", unit), "Share (%)", present.Heading("Curtailed", unit),
		costHeading, emissionHeading,
	}}

	cells := objectiveCells(p.run)
	row := func(name string, count, share present.Cell, use unitUse) []present.Cell {
		cost, emission := cells(use.Objectives)

		return []present.Cell{
			present.Text(name), count, present.Number(use.energy, 1), share, use.curtailedCell(), cost, emission,
		}
	}

	total := p.totalUse()
	generated := total.energy - p.storageUse().energy

	for _, l := range p.fuelLayers() {
		use := p.useOf(l.units...)

		var share present.Cell
		if generated > 0 {
			share = present.Number(100*use.energy/generated, 1)
		}

		t.Add(row(l.name, present.Count(len(l.units)), share, use)...)
	}

	if len(p.c.Storage) > 0 {
		t.Add(row(tradeoff.NetStorage, present.Cell{}, present.Cell{}, p.storageUse())...)
	}

	t.Add(strong(row("Total", present.Count(len(p.c.Units)), present.Cell{}, total)...)...)

	return []present.Table{t.Compact()}
}

func (p *Plan) fuelNote() string {
	var notes []string

	if len(p.c.Storage) > 0 {
		notes = append(notes, "Storage, net, is discharge less charge. The shares are of the units' output.")
	}

	if p.hasInflow() {
		notes = append(notes,
			"Storage discharge includes energy from inflow, such as a reservoir's water or solar heat.")
	}

	if p.MayCurtail() {
		notes = append(notes, curtailmentNote)
	}

	return strings.Join(notes, " ")
}
