// Package whatif changes a case in a planner's words: a fuel's price, a unit retired, a plant added, more load.
package whatif

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Change is one what-if. It is about one thing: a unit, a fuel, a line, the load or an addition.
type Change struct {
	// Unit names a unit or a store, and Fuel every unit with that label. Either falls back on the other's meaning.
	Unit string `json:"unit,omitempty"`
	Fuel string `json:"fuel,omitempty"`

	OutOfService bool `json:"out_of_service,omitempty"`
	// DerateTo is a lower pmax in MW, or for a fuel the sum of its units'. DeratePercent takes that share away.
	DerateTo      *float64 `json:"derate_to_mw,omitempty"`
	DeratePercent *float64 `json:"derate_percent,omitempty"`
	// CostScale multiplies the whole running cost at every output: fuel and O&M alike. Start costs stay.
	CostScale *float64 `json:"cost_scale,omitempty"`
	// FuelPrice is for each of the case's fuel units. FuelPricePercent is a rise. Both leave O&M alone.
	FuelPrice        *float64 `json:"fuel_price,omitempty"`
	FuelPricePercent *float64 `json:"fuel_price_percent,omitempty"`

	// Line names a line or a link. LimitMW is its new limit, and LimitPercent a rise.
	Line         string   `json:"line,omitempty"`
	LimitMW      *float64 `json:"limit_mw,omitempty"`
	LimitPercent *float64 `json:"limit_percent,omitempty"`

	// LoadPercent is a rise in the demand of every hour.
	LoadPercent *float64 `json:"load_percent,omitempty"`

	Add *Addition `json:"add,omitempty"`
}

// Terms are the units that a case's changes are given in.
type Terms struct {
	// Currency is such as "$", and FuelUnit such as "MMBtu".
	Currency, FuelUnit string
	// Emission is "t", or the case's own unit if that cannot be converted. It is empty with no emission data.
	Emission string
	// EmissionSize is how many of the case's own units make one of Emission.
	EmissionSize float64
}

// FuelPrice returns the label of a fuel's price, such as "$/MMBtu".
func (t Terms) FuelPrice() string { return t.Currency + "/" + t.FuelUnit }

// subject returns the name of the unit, the store or the fuel.
func (c Change) subject() string { return cmp.Or(c.Unit, c.Fuel) }

// changesUnits reports whether the change does anything to a unit or a fuel.
func (c Change) changesUnits() bool {
	figure := cmp.Or(c.DerateTo, c.DeratePercent, c.CostScale, c.FuelPrice, c.FuelPricePercent)

	return c.OutOfService || figure != nil
}

// Describe says in a phrase what some changes do.
func Describe(changes []Change, terms Terms) string {
	var parts []string
	for _, c := range changes {
		parts = append(parts, c.describe(terms)...)
	}

	return strings.Join(parts, ", ")
}

func (c Change) describe(terms Terms) (parts []string) {
	say := func(figure *float64, write func(float64) string, format string, name string) {
		if figure != nil {
			parts = append(parts, fmt.Sprintf(format, name, write(*figure)))
		}
	}

	switch {
	case c.OutOfService && c.Fuel != "":
		parts = append(parts, "all "+c.Fuel+" out")
	case c.OutOfService:
		parts = append(parts, c.Unit+" out")
	}

	price := func(v float64) string { return present.Readable(v) + " " + terms.FuelPrice() }
	signed := func(v float64) string { return rise(v, present.Readable) }

	say(c.DerateTo, present.Readable, "%s derated to %s MW", c.subject())
	say(c.DeratePercent, present.Readable, "%s derated by %s%%", c.subject())
	say(c.CostScale, present.Readable, "%s cost × %s", c.subject())
	say(c.FuelPrice, price, "%s at %s", c.subject())
	say(c.FuelPricePercent, signed, "%s price %s", c.subject())
	say(c.LimitMW, present.Readable, "%s limited to %s MW", c.Line)
	say(c.LimitPercent, signed, "%s limit %s", c.Line)
	say(c.LoadPercent, signed, "%s %s", "load")

	if c.Add != nil {
		parts = append(parts, fmt.Sprintf("%s added (%s MW)", c.Add.Name, present.Readable(c.Add.size())))
	}

	return parts
}

// rise writes a percentage with its sign.
func rise(percent float64, write func(float64) string) string {
	if percent < 0 {
		return write(percent) + "%"
	}

	return "+" + write(percent) + "%"
}

// ChangesLoad reports whether any of the changes is to the demand.
func ChangesLoad(changes []Change) bool {
	return slices.ContainsFunc(changes, func(c Change) bool { return c.LoadPercent != nil })
}

// Builds reports whether any of the changes takes capital, or saves fixed costs, which no run counts.
func Builds(changes []Change) bool {
	return slices.ContainsFunc(changes, func(c Change) bool { return c.Add != nil || c.Line != "" || c.OutOfService })
}

// TakesOut reports whether the changes take a unit or a store of the case before them out of service.
func TakesOut(changes []Change, before *dispatch.Case, name string) bool {
	fuel := ""

	for _, u := range before.Units {
		if u.Name == name {
			fuel = u.FuelType
		}
	}

	return slices.ContainsFunc(changes, func(c Change) bool {
		isOfFuel := c.Fuel != "" && strings.EqualFold(c.Fuel, fuel)

		return c.OutOfService && (c.Unit == name || isOfFuel)
	})
}
