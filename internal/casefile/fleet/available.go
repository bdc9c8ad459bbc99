package fleet

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/technology"
)

// The squashed headings of the share of a unit's capacity that it can give, less their units.
const (
	availabilityWords   cells.Vocabulary = "availability availabilityfactor avail"
	capacityFactorWords cells.Vocabulary = "capacityfactor capfactor loadfactor"
)

// settleAvailability finds a column of availabilities or of capacity factors.
func (t *table) settleAvailability() {
	const mostPercent = 100

	factorWords := capacityFactorWords
	if slices.ContainsFunc(t.kinds, technology.Kind.FollowsWeather) {
		factorWords += " cf" // which is elsewhere a fixed cost
	}

	for _, c := range t.unchosen() {
		switch {
		case c.key != "" || c.isTextual() || len(c.cells) == 0:
		case c.unit.Power == 1 && !t.has(field.PmaxHourly):
			c.takeAs(field.PmaxHourly, availabilityWords)
		case c.largest() > mostPercent:
		default:
			isAvailability := c.takeAs(availability, availabilityWords)
			if !isAvailability {
				c.takeAs(capacityFactor, factorWords)
			}
		}
	}
}

// readAvailability limits a unit, in every hour, to the share of its capacity that the row gives.
func (r *record) readAvailability(u *dispatch.Unit) {
	key := capacityFactor

	// That of a thermal unit is how much it was called on, and no limit.
	if r.kind == technology.Thermal && r.given(key) {
		r.Warn("%q is not used for units that burn a fuel, since it says how much they ran, not what they can give.",
			r.column(key).label()).Advise("To limit them too, make it availability (--columns).")
	}

	if r.kind == technology.Thermal || !r.given(key) {
		key = availability
	}

	if !r.given(key) || u.PmaxHourly != nil || r.share(key) == 1 {
		return
	}

	u.PmaxHourly = []float64{present.Tidy(u.Pmax * r.share(key))}

	r.Assume("%q limits a unit to the same output in every hour, unless an availability file gives its hours.",
		r.column(key).label())

	if r.kind == technology.Solar && !r.HasAvailability {
		r.Warn("A solar unit with only a capacity factor runs at night too.").
			Advise("To follow the sun, give its hours (--availability).")
	}

	if u.PmaxHourly[0] < u.Pmin {
		u.Pmin = u.PmaxHourly[0]
		r.Warn("Where %q leaves a unit less than its minimum, the minimum was lowered to that.", r.column(key).label())
	}
}
