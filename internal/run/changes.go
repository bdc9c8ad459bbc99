package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Change is a what-if on one unit. A store can be taken out of service too.
type Change struct {
	Unit         string `json:"unit"`
	OutOfService bool   `json:"out_of_service,omitempty"`
	// DerateTo is a lower pmax, in MW.
	DerateTo *float64 `json:"derate_to_mw,omitempty"`
	// CostScale multiplies the fuel cost at every output. Start costs stay.
	CostScale *float64 `json:"cost_scale,omitempty"`
}

// DescribeChanges says in a phrase what the changes do.
func DescribeChanges(changes []Change) string {
	var parts []string
	for _, c := range changes {
		if c.OutOfService {
			parts = append(parts, c.Unit+" out")
		}
		if c.DerateTo != nil {
			parts = append(parts, fmt.Sprintf("%s derated to %s MW", c.Unit, present.Readable(*c.DerateTo)))
		}
		if c.CostScale != nil {
			parts = append(parts, fmt.Sprintf("%s cost × %s", c.Unit, present.Readable(*c.CostScale)))
		}
	}
	return strings.Join(parts, ", ")
}

// applyChanges edits a case.
func applyChanges(c *dispatch.Case, changes []Change) error {
	if len(changes) > 3*dispatch.MaxUnits {
		return dispatch.Invalid("changes", "there are %d changes; the limit is %d", len(changes), 3*dispatch.MaxUnits)
	}
	out := make([]bool, len(c.Units))
	storesOut := make([]bool, len(c.Storage))
	for k, change := range changes {
		field := fmt.Sprintf("changes[%d]", k)
		i := slices.IndexFunc(c.Units, func(u dispatch.Unit) bool { return u.Name == change.Unit })
		store := slices.IndexFunc(c.Storage, func(s dispatch.Store) bool { return s.Name == change.Unit })

		switch {
		case i >= 0:
		case store < 0:
			return noSuchUnit(c, change.Unit, field)
		case change != Change{Unit: change.Unit, OutOfService: true}:
			return dispatch.Invalid(field,
				"%s is a store, which can only be taken out of service; to resize it, edit the case", change.Unit)
		default:
			storesOut[store] = true
			continue
		}

		if err := change.apply(&c.Units[i], field); err != nil {
			return err
		}
		out[i] = out[i] || change.OutOfService
	}
	if !slices.Contains(out, false) {
		return dispatch.Invalid("changes", "every unit is out of service; leave at least one")
	}
	c.Units = without(c.Units, out)
	c.Storage = without(c.Storage, storesOut)
	if l := c.Loss; l != nil {
		l.B, l.B0 = without(l.B, out), without(l.B0, out)
		for i := range l.B {
			l.B[i] = without(l.B[i], out)
		}
	}
	return nil
}

// noSuchUnit refuses a change to something that is neither a unit nor a store.
func noSuchUnit(c *dispatch.Case, name, field string) error {
	if part := networkPart(c.Network, name); part != "" {
		return dispatch.Invalid(field,
			"%s is a %s, and a what-if changes only units and stores; change the network in the case's editor",
			name, part)
	}

	return dispatch.Invalid(field, "the case has no unit %q; its units have names such as %s", name, c.Units[0].Name)
}

// networkPart says what a name is in a network, if anything.
func networkPart(n *dispatch.Network, name string) string {
	switch {
	case n == nil:
		return ""
	case slices.ContainsFunc(n.Lines, func(l dispatch.Line) bool { return l.Name == name }):
		return "line"
	case slices.ContainsFunc(n.Links, func(l dispatch.Branch) bool { return l.Name == name }):
		return "link"
	case slices.ContainsFunc(n.Buses, func(b dispatch.Bus) bool { return b.Name == name }):
		return "bus"
	}

	return ""
}

func without[T any](items []T, out []bool) (kept []T) {
	for i, item := range items {
		if !out[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

func (c Change) apply(u *dispatch.Unit, field string) error {
	if !c.OutOfService && c.DerateTo == nil && c.CostScale == nil {
		return dispatch.Invalid(field, "the change to %s does nothing; give out_of_service, derate_to_mw or cost_scale", u.Name)
	}
	if to := c.DerateTo; to != nil {
		if !(*to >= u.Pmin && *to <= u.Pmax) {
			return dispatch.Invalid(field, "%s can be derated to between %s and %s MW, or taken out of service", u.Name, present.Readable(u.Pmin), present.Readable(u.Pmax))
		}
		derate(u, *to)
	}
	if by := c.CostScale; by != nil {
		if !(*by >= 0 && *by <= 1e6) {
			return dispatch.Invalid(field, "the cost of %s is scaled by %g; give a factor from 0 to 1,000,000, such as 1.2 for 20%% dearer", u.Name, *by)
		}
		scaleCost(&u.Curve, *by)
		u.FuelPrice = present.Tidy(u.FuelPrice * *by)
		u.VariableCost = present.Tidy(u.VariableCost * *by)
		for k := range u.Fuels {
			scaleCost(&u.Fuels[k].Curve, *by)
		}
	}
	return nil
}

// derate lowers a unit's maximum, and with it each hourly limit that is higher.
func derate(u *dispatch.Unit, to float64) {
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

func scaleCost(c *dispatch.Curve, by float64) {
	for _, v := range []*float64{&c.CostConst, &c.CostLinear, &c.CostQuad, &c.ValveAmp} {
		*v = present.Tidy(*v * by)
	}
	for k := range c.CostPoints {
		c.CostPoints[k][1] = present.Tidy(c.CostPoints[k][1] * by)
	}
}
