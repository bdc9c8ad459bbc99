package whatif

import (
	"fmt"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// derate lowers the maximum of one unit, or those of a fuel's units by one share.
func (e *editor) derate(units []int, change *Change) error {
	switch {
	case change.DerateTo != nil && change.DeratePercent != nil:
		return e.refuse("give derate_to_mw or derate_percent, not both")
	case change.DeratePercent != nil:
		return e.derateBy(units, change.subject(), *change.DeratePercent)
	case change.DerateTo == nil:
		return nil
	case change.Fuel != "":
		return e.derateFuelTo(units, change.Fuel, *change.DerateTo)
	}

	u := &e.c.Units[units[0]]
	to := *change.DerateTo

	if !(to >= u.Pmin && to <= u.Pmax) {
		return e.refuse("%s can be derated to between %s and %s MW, or taken out of service",
			u.Name, present.Readable(u.Pmin), present.Readable(u.Pmax))
	}

	clip(u, to)

	return nil
}

func (e *editor) derateFuelTo(units []int, fuel string, to float64) error {
	capacity := 0.0

	for _, i := range units {
		if !e.unitsOut[i] {
			capacity += e.c.Units[i].Pmax
		}
	}

	if !(to > 0 && to <= capacity) {
		return e.refuse("%s has %s MW in service; derate it to less, but above 0, or take it out of service",
			fuel, present.Readable(capacity))
	}

	return e.shrink(units, to/capacity)
}

func (e *editor) derateBy(units []int, name string, percent float64) error {
	if !(percent >= 0 && percent < 100) {
		return e.refuse("%s is derated by %g%%; give 0 or more and under 100, or take it out of service", name, percent)
	}

	return e.shrink(units, 1-percent/100)
}

// shrink leaves units a share of their maximum, in every hour.
func (e *editor) shrink(units []int, share float64) error {
	for _, i := range units {
		u := &e.c.Units[i]
		to := present.Scaled(u.Pmax, share)

		switch {
		case e.unitsOut[i] || u.Pmax <= 0:
			continue
		case to < u.Pmin:
			return e.refuse("that leaves %s %s MW, below its minimum of %s MW; derate by less, or take it out of service",
				u.Name, present.Readable(to), present.Readable(u.Pmin))
		}

		for t, most := range u.PmaxHourly {
			u.PmaxHourly[t] = max(present.Scaled(most, share), u.Pmin)

			if len(u.PminHourly) == len(u.PmaxHourly) {
				u.PminHourly[t] = min(u.PminHourly[t], u.PmaxHourly[t])
			}
		}

		clip(u, to)
	}

	return nil
}

// clip lowers a unit's maximum, and with it each hourly limit that is higher.
func clip(u *dispatch.Unit, to float64) {
	u.Pmax = to

	// A derated unit is not held up by where it ran before.
	if u.P0 != nil {
		u.P0 = new(min(*u.P0, to))
	}

	for _, limits := range [][]float64{u.PminHourly, u.PmaxHourly} {
		for t := range limits {
			limits[t] = min(limits[t], to)
		}
	}
}

// clippingNotes say what each derating to a number of MW does to hourly maximums.
// They need the case before its changes.
func clippingNotes(c *dispatch.Case, changes []Change) (notes []string) {
	for i := range c.Units {
		u := &c.Units[i]
		if len(u.PmaxHourly) == 0 {
			continue
		}

		to, isDerated := deratedTo(u, changes)
		if !isDerated {
			continue
		}

		clipped := 0

		for _, mw := range u.PmaxHourly {
			if mw > to {
				clipped++
			}
		}

		effect := fmt.Sprintf("clips its hourly maximum in %d of %s", clipped, present.Plural(len(u.PmaxHourly), "hour"))
		if clipped == 0 {
			effect = "clips no hour, since none of its hourly maximums is higher"
		}

		notes = append(notes, fmt.Sprintf(
			"Derating %s to %s MW %s. The hours are not scaled; for a smaller plant, derate it by a percentage.",
			u.Name, present.Readable(to), effect))
	}

	return notes
}

// deratedTo returns the maximum that some changes leave a unit. It reports false unless it is derated and in service.
func deratedTo(u *dispatch.Unit, changes []Change) (mw float64, isDerated bool) {
	for _, change := range changes {
		switch {
		case change.Unit != u.Name:
		case change.OutOfService:
			return 0, false
		case change.DerateTo != nil:
			mw = *change.DerateTo
			isDerated = true
		}
	}

	return mw, isDerated
}
