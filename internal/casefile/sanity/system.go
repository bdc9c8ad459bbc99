package sanity

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// mostRows is the length of the longest table that is still read at a glance.
const mostRows = 60

// Parts counts a system's stores, buses, lines, links and hours. It returns nothing for a fleet alone.
func (k *Check) Parts() string {
	if k.Stores+k.Buses == 0 {
		return ""
	}

	var parts []string

	for _, part := range []struct {
		count     int
		one, many string
	}{
		{k.Stores, "store", "stores"},
		{k.Buses, "bus", "buses"},
		{k.Lines, "line", "lines"},
		{k.Links, "link", "links"},
		{k.Hours, "hour", "hours"},
	} {
		switch {
		case part.count == 1:
			parts = append(parts, "1 "+part.one)
		case part.count > 1:
			parts = append(parts, present.Readable(float64(part.count))+" "+part.many)
		}
	}

	return strings.Join(parts, ", ") + "."
}

// IsLarge reports whether there are too many units to list them all.
func (k *Check) IsLarge() bool { return len(k.Units) > mostRows }

// ShortTable is [Check.Table] for a small fleet. A large one is summed up by fuel, or else only its first units are shown.
func (k *Check) ShortTable(c *dispatch.Case) present.Table {
	if !k.IsLarge() {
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
			"Fuel", "Units", "Capacity (MW)", present.Heading("Cost", costUnit), present.Heading("Emission", emissionUnit),
		},
		Note: "The case's page lists each unit.",
	}

	for _, fuel := range fuels {
		costs, _ := fuel.CostRange(c)

		var emissions string
		if emissionUnit != "" {
			emissions, _ = fuel.EmissionRange(c)
		}

		t.Add(present.Text(cmp.Or(fuel.Units[0].unit.FuelType, "not given")), present.Count(len(fuel.Units)),
			present.Number(fuel.CapacityMW, 0), present.Text(costs), present.Text(emissions))
	}

	return t.Compact()
}
