// Package sanity checks a case as an engineer would: by what a MWh costs and emits
// at each unit, and by the load's peak beside the fleet's capacity.
package sanity

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// Check holds the figures by which a case is judged.
type Check struct {
	PeakMW     float64 `json:"peak_mw"`
	CapacityMW float64 `json:"capacity_mw"`
	// Units leaves out those that give no power.
	Units []Average `json:"units"`
}

// Average is what a MWh costs and emits at one unit's full output.
type Average struct {
	Name     string  `json:"name"`
	Cost     float64 `json:"cost_per_mwh"`
	Emission float64 `json:"emission_per_mwh"`
	// Efficiency is a fraction, and is absent for a unit with no heat rate.
	Efficiency float64 `json:"efficiency,omitempty"`

	unit *dispatch.Unit
}

// Of returns the figures of a valid case.
func Of(c *dispatch.Case) Check {
	check := Check{PeakMW: slices.Max(c.Demand.Hours()), Units: []Average{}}

	for i := range c.Units {
		u := &c.Units[i]
		if u.Pmax < dispatch.Tolerance {
			continue
		}

		cost, emission := u.At(u.Pmax)

		check.CapacityMW += u.Pmax
		check.Units = append(check.Units, Average{
			Name:       u.Name,
			Cost:       cost / u.Pmax,
			Emission:   emission / u.Pmax,
			Efficiency: efficiency(u, c.FuelUnit),
			unit:       u,
		})
	}

	return check
}

// efficiency returns output over fuel at full output, or 0.
func efficiency(u *dispatch.Unit, fuelUnit string) float64 {
	// At a price of 1, the cost of the fuel is its amount.
	use := u.FuelUse
	use.FuelPrice = 1
	use.VariableCost = 0

	burner := dispatch.Unit{Pmax: u.Pmax, Curve: use.ImpliedCurve(fuelUnit)}

	fuel, _ := burner.At(u.Pmax)
	if fuel < dispatch.Tolerance {
		return 0
	}

	return u.Pmax * dispatch.FuelPerMWh(fuelUnit) / fuel
}

// perMWh returns the labels of a MWh's cost and emission. The second is empty if the case has no emission data.
func perMWh(c *dispatch.Case) (cost, emission string) {
	cost, emission = run.Rates(c)
	if emission != "" {
		emission = run.Amount(emission) + "/MWh"
	}

	return run.Amount(cost) + "/MWh", emission
}

// CostRange returns the least and the greatest cost of a MWh, and their unit.
func (k *Check) CostRange(c *dispatch.Case) (figures, unit string) {
	unit, _ = perMWh(c)

	return k.rangeOf(func(a Average) float64 { return a.Cost }), unit
}

// EmissionRange does the same for emission. Its unit is empty if the case has no emission data.
func (k *Check) EmissionRange(c *dispatch.Case) (figures, unit string) {
	_, unit = perMWh(c)

	return k.rangeOf(func(a Average) float64 { return a.Emission }), unit
}

func (k *Check) rangeOf(figure func(Average) float64) string {
	var all []float64
	for _, a := range k.Units {
		all = append(all, figure(a))
	}

	if all == nil {
		return "none"
	}

	least := present.Digits(slices.Min(all), 3)
	greatest := present.Digits(slices.Max(all), 3)
	if least == greatest {
		return least
	}

	return least + " to " + greatest
}

// PeakShare says what part of the capacity the peak is.
func (k *Check) PeakShare() string {
	return present.Percent(k.PeakMW / max(k.CapacityMW, dispatch.Tolerance))
}

// PeakText sets the peak beside the capacity.
func (k *Check) PeakText(c *dispatch.Case) string {
	subject := "Demand is"
	if c.IsDayPlan() {
		subject = "The load peaks at"
	}

	return fmt.Sprintf("%s %s MW, %s of the fleet's %s MW.",
		subject, present.Readable(k.PeakMW), k.PeakShare(), present.Readable(k.CapacityMW))
}

// Summary gives the figures in two sentences.
func (k *Check) Summary(c *dispatch.Case) string {
	costs, costUnit := k.CostRange(c)
	text := "At full output the units cost " + costs + " " + costUnit

	if emissions, unit := k.EmissionRange(c); unit != "" {
		text += " and emit " + emissions + " " + unit
	}

	return text + ". " + k.PeakText(c)
}

// Table gives each unit's figures.
func (k *Check) Table(c *dispatch.Case) present.Table {
	costUnit, emissionUnit := perMWh(c)

	t := present.Table{
		Title: "Each unit at full output",
		Columns: []string{
			"Unit", "Fuel", "Minimum (MW)", "Maximum (MW)",
			present.Heading("Cost", costUnit), present.Heading("Emission", emissionUnit), "Efficiency (%)",
		},
	}

	var dearest, dirtiest float64
	for _, a := range k.Units {
		dearest = max(dearest, a.Cost, -a.Cost)
		dirtiest = max(dirtiest, a.Emission, -a.Emission)
	}

	for _, a := range k.Units {
		var emission, efficiency present.Cell
		if emissionUnit != "" {
			emission = present.Number(a.Emission, present.Decimals(dirtiest, 4))
		}

		if a.Efficiency != 0 {
			efficiency = present.Number(100*a.Efficiency, 1)
		}

		t.Add(present.Text(a.Name), present.Text(a.unit.FuelType), megawatts(a.unit.Pmin), megawatts(a.unit.Pmax),
			present.Number(a.Cost, max(present.Decimals(dearest, 4), 2)), emission, efficiency)
	}

	return t.Compact()
}

func megawatts(v float64) present.Cell { return present.Cell{Text: present.Readable(v), Value: &v} }
