package sanity

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// mostRows is the length of the longest table that is still read at a glance.
const mostRows = 60

// ShortTable is [Check.Table] for a small fleet. A large one is summed up by fuel, or else cut short.
func (k *Check) ShortTable(c *dispatch.Case) present.Table {
	if len(k.Units) <= mostRows {
		return k.Table(c)
	}

	fuels := k.byFuel()
	hasFuels := len(fuels) > 1 || k.Units[0].unit.FuelType != ""

	if hasFuels && len(fuels) <= mostRows {
		return fuelTable(fuels, c)
	}

	t := k.Table(c)
	t.Note = fmt.Sprintf("The case's page lists the other %d.", len(t.Rows)-mostRows)
	t.Rows = t.Rows[:mostRows]

	return t
}

// byFuel splits the check into one for each fuel, the largest capacity first.
func (k *Check) byFuel() (fuels []Check) {
	places := map[string]int{}

	for _, a := range k.Units {
		place, seen := places[a.unit.FuelType]
		if !seen {
			place = len(fuels)
			places[a.unit.FuelType] = place
			fuels = append(fuels, Check{})
		}

		fuels[place].CapacityMW += a.unit.Pmax
		fuels[place].Units = append(fuels[place].Units, a)
	}

	slices.SortStableFunc(fuels, func(a, b Check) int { return cmp.Compare(b.CapacityMW, a.CapacityMW) })

	return fuels
}

func fuelTable(fuels []Check, c *dispatch.Case) present.Table {
	costUnit, emissionUnit := perMWh(c)

	t := present.Table{
		Title: "Each fuel's units at full output",
		Columns: []string{
			"Fuel", "Units", "Capacity (MW)",
			present.Heading("Cost", costUnit), present.Heading("Emission", emissionUnit),
		},
		Note: "The case's page lists each unit.",
	}

	for _, fuel := range fuels {
		costs, _ := fuel.CostRange(c)
		first := fuel.Units[0]

		// A range has a value so that it aligns as a number.
		var emissions present.Cell
		if emissionUnit != "" {
			emissions.Text, _ = fuel.EmissionRange(c)
			emissions.Value = &first.Emission
		}

		t.Add(present.Text(cmp.Or(first.unit.FuelType, "not given")), present.Count(len(fuel.Units)),
			present.Number(fuel.CapacityMW, 0), present.Cell{Text: costs, Value: &first.Cost}, emissions)
	}

	return t.Compact()
}
