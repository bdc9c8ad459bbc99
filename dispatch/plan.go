package dispatch

import (
	"fmt"
	"slices"
)

// Plan is what every unit, store and link does in every period.
type Plan struct {
	// Output is indexed [hour][unit]. A single period has one row.
	Output [][]float64
	// On has the shape of Output in a day plan, and is nil otherwise.
	On [][]bool
	// These are indexed [hour][store], and nil if the case has no storage. Stored is in MWh, at the end of the hour.
	Charge, Discharge, Stored [][]float64
	// Links holds the flows, indexed [hour][link]. It is nil if the case has no links.
	Links [][]float64
}

// Running reports whether a unit runs in an hour.
func (p Plan) Running(hour, unit int) bool { return p.On == nil || p.On[hour][unit] }

// FromStorage returns the MW that all stores together give in an hour. It is negative while they charge.
func (p Plan) FromStorage(hour int) float64 {
	if len(p.Discharge) == 0 {
		return 0
	}

	net := 0.0
	for k, discharge := range p.Discharge[hour] {
		net += discharge - p.Charge[hour][k]
	}

	return net
}

func checkShape(c *Case, p Plan) error {
	hours := len(c.Demand.Hours())
	if p.On != nil && len(p.On) != hours {
		return Invalid("on", "has %d hours; the case has %d", len(p.On), hours)
	}

	if slices.ContainsFunc(p.On, func(row []bool) bool { return len(row) != len(c.Units) }) {
		return Invalid("on", "needs a value for each of the case's %d units", len(c.Units))
	}

	unit := func(i int) string { return "the output of " + c.Units[i].Name }
	store := func(k int) string { return "that of " + c.Storage[k].Name }
	link := func(k int) string { return "the flow of " + c.Network.Links[k].Name }

	for _, table := range []planTable{
		{"output_mw", p.Output, len(c.Units), "units", unit},
		{"charge_mw", p.Charge, len(c.Storage), "stores", store},
		{"discharge_mw", p.Discharge, len(c.Storage), "stores", store},
		{"stored_mwh", p.Stored, len(c.Storage), "stores", store},
		{"link_mw", p.Links, c.Network.linkCount(), "links", link},
	} {
		if reason := table.fault(hours); reason != "" {
			return Invalid(table.key, "%s", reason)
		}
	}

	return nil
}

// planTable is one of a plan's tables, with the columns that the case asks of it.
type planTable struct {
	key     string
	rows    [][]float64
	columns int
	things  string
	subject func(column int) string
}

func (t planTable) fault(hours int) string {
	switch {
	case t.columns == 0 && len(t.rows) > 0:
		return "is given, and the case has no " + t.things
	case t.columns > 0 && len(t.rows) != hours:
		return fmt.Sprintf("has %d hours; the case has %d", len(t.rows), hours)
	}

	for _, row := range t.rows {
		if len(row) != t.columns {
			return fmt.Sprintf("has %d values; the case has %d %s and needs one for each",
				len(row), t.columns, t.things)
		}

		if k := slices.IndexFunc(row, func(v float64) bool { return !finite(v) }); k >= 0 {
			return t.subject(k) + " is not a finite number"
		}
	}

	return ""
}
