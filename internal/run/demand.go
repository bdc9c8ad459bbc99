package run

import (
	"cmp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/whatif"
)

// SetDemand gives a case another demand, and refuses one whose hours are not those of the case's own lists.
func SetDemand(c *dispatch.Case, demand dispatch.Demand) error {
	// For as many hours every list stays as it is written, so that a run which is repeated has the same case.
	if len(demand.Hours()) == len(c.Demand.Hours()) {
		c.Demand = demand
	} else {
		c.SetDemand(demand)
	}

	hours, list := FixedHours(c)
	if hours == 0 || hours == len(demand.Hours()) {
		return nil
	}

	given := "one value"
	if demand.Hourly != nil {
		given = present.Plural(len(demand.Hourly), "hour")
	}

	return dispatch.Invalid("demand",
		"the demand has %s, but this case has data for each of %d hours, such as %s; give a demand for each of them",
		given, hours, list)
}

// FixedHours returns the length of a case's first list that varies by hour, and names it.
// With none it returns 0, and the case can take a demand of any length.
func FixedHours(c *dispatch.Case) (hours int, list string) {
	varies := func(values []float64) bool { return len(values) > 0 && slices.Min(values) != slices.Max(values) }

	for i := range c.Units {
		switch u := &c.Units[i]; {
		case varies(u.PmaxHourly):
			return len(u.PmaxHourly), "the hourly maximum of " + u.Name
		case varies(u.PminHourly):
			return len(u.PminHourly), "the hourly minimum of " + u.Name
		}
	}

	if varies(c.ReserveMW) {
		return len(c.ReserveMW), "the spinning reserve"
	}

	for _, s := range c.Storage {
		if varies(s.Inflow) {
			return len(s.Inflow), "the inflow of " + s.Name
		}
	}

	for _, bus := range cmp.Or(c.Network, c.UnenforcedNetwork, &dispatch.Network{}).Buses {
		if varies(bus.Load) {
			return len(bus.Load), "the load of bus " + bus.Name
		}
	}

	return 0, ""
}

// AskedDemand returns the demand as the run's request had it.
func (r *Run) AskedDemand() dispatch.Demand {
	if whatif.ChangesLoad(r.Changes) {
		return r.Base.Demand
	}

	if r.Options.SwitchOff {
		return dispatch.Demand{MW: r.Case.Demand.Hours()[0]}
	}

	return r.Case.Demand
}
