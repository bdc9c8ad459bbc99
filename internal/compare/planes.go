package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/mass"
	"github.com/wattfront/wattfront/internal/run"
)

// Plane is runs whose costs and emissions can be drawn on the same axes.
type Plane struct {
	Entries      []*Entry `json:"-"`
	Runs         []int64  `json:"runs"`
	CostUnit     string   `json:"cost_unit"`
	EmissionUnit string   `json:"emission_unit"`
	// Level is the emission at which the runs' costs are compared.
	Level *float64 `json:"emission_level,omitempty"`
	// Notes say what was converted, and why the plane stands apart from the first.
	Notes []string `json:"notes,omitempty"`
}

// place puts a run in the first plane that can take it, converted to its units.
func (c *Comparison) place(e *Entry) {
	costUnit, emissionUnit := run.Units(e.Run.Case)
	home := &Plane{CostUnit: costUnit, EmissionUnit: emissionUnit}

	for _, p := range c.Planes {
		var factor float64
		var obstacle string
		for _, member := range slices.Backward(p.Entries) { // the last factor is to the plane's unit
			var reason string
			factor, reason = conversion(e.Run.Case, member.Run.Case)
			obstacle = cmp.Or(reason, obstacle)
		}

		if obstacle != "" {
			if home.Notes == nil {
				home.Notes = []string{fmt.Sprintf("Run %d is not on run %d's axes: %s.", e.ID, p.Runs[0], obstacle)}
			}

			continue
		}

		home = p
		if factor != 1 {
			note := fmt.Sprintf("Run %d's emission is converted from %s to %s.", e.ID, emissionUnit, p.EmissionUnit)
			p.Notes = append(p.Notes, note)
		}

		for k := range e.Front {
			e.Front[k].Emission *= factor
		}

		break
	}

	if home.Entries == nil {
		c.Planes = append(c.Planes, home)
	}

	home.Entries = append(home.Entries, e)
	home.Runs = append(home.Runs, e.ID)
	e.CostUnit = home.CostUnit
	e.EmissionUnit = home.EmissionUnit
}

// conversion returns the factor that turns one case's emission into another's
// unit, or the reason that their figures cannot share axes.
func conversion(from, to *dispatch.Case) (factor float64, obstacle string) {
	fromCost, fromEmission := run.Rates(from)
	toCost, toEmission := run.Rates(to)
	fromMass := run.MassOf(fromEmission)
	toMass := run.MassOf(toEmission)
	fromGas := run.Pollutant(from)
	toGas := run.Pollutant(to)

	switch {
	case run.HasTotals(from) && !run.HasTotals(to):
		return 0, "it has totals over a day plan, not rates for one hour"
	case !run.HasTotals(from) && run.HasTotals(to):
		return 0, "it has rates for one hour, not totals over a day plan"
	case fromCost != toCost:
		return 0, fmt.Sprintf("its cost is in %s, not %s", fromCost, toCost)
	case (fromEmission == "") != (toEmission == ""):
		return 0, "only one of the two cases has emission data"
	case fromGas != "" && toGas != "" && !strings.EqualFold(fromGas, toGas):
		return 0, fmt.Sprintf("it counts %s, not %s", fromGas, toGas)
	case fromEmission == toEmission || fromMass == toMass && fromMass != mass.Unit{}:
		return 1, ""
	case fromMass == mass.Ton || toMass == mass.Ton:
		return 0, fmt.Sprintf("%s cannot be converted to %s, since a ton may be short, long or metric",
			fromEmission, toEmission)
	case fromMass.Tonnes == 0 || toMass.Tonnes == 0:
		return 0, fmt.Sprintf("there is no known conversion from %s to %s", fromEmission, toEmission)
	}

	return fromMass.Tonnes / toMass.Tonnes, ""
}
