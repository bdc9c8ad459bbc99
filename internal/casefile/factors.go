package casefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/present"
)

// EveryOther stands, in a factor, for the units that no other factor covers.
const EveryOther = "*"

// Factor is the emission for each MWh of the units with that fuel or name.
type Factor struct {
	For   string
	Value float64
}

// Lack is a fuel, or a unit with no fuel label, that has no emission data.
type Lack struct {
	For   string   `json:"for"`
	Units []string `json:"units"`
}

// Who names the units of a fuel, or returns nothing for a lone unit.
func (l Lack) Who() string {
	if len(l.Units) == 1 && l.Units[0] == l.For {
		return ""
	}

	return present.Some(l.Units, 2)
}

// groupOf returns what a unit's factor is asked for by: its fuel, or else its name.
func groupOf(u *dispatch.Unit) string { return cmp.Or(u.FuelType, u.Name) }

// applyFactors gives emission to the units that lack it. Unless all lack it, or
// the options drop emission, a unit that is left with none is an error.
func (r *reader) applyFactors() error {
	lacking := r.listLacking()

	for _, f := range r.Factors {
		if !slices.ContainsFunc(lacking, f.couldBeFor) {
			return dispatch.Invalid("factors",
				"no unit that lacks emission data has the fuel or name %q; those that do are %s",
				f.For, cmp.Or(present.Some(r.lackingGroups(), 20), "none"))
		}
	}

	missing := slices.DeleteFunc(lacking, r.giveFactor)
	hasOwn := !r.HasNoEmissionData &&
		slices.ContainsFunc(r.Gaps, func(g account.Gaps) bool { return !g.Emission })

	switch {
	case r.CostOnly:
		r.dropEmission()
	case len(r.Factors) == 0 && !hasOwn:
		r.Note("No unit has emission data, so the case solves to one plan, on cost alone. "+
			"To get a front, give a factor for each fuel or unit (--emission-factor): %s.",
			present.Some(r.lackingGroups(), 8))
	case len(missing) > 0:
		return missingFactors(missing)
	default:
		return r.settleEmissionUnit(hasOwn)
	}

	return nil
}

// listLacking returns the units that lack emission data, and groups them for the reading.
func (r *reader) listLacking() (units []*dispatch.Unit) {
	places := map[string]int{}

	for i := range r.Case.Units {
		u := &r.Case.Units[i]
		if !r.Gaps[i].Emission || u.Pmax <= 0 {
			continue
		}

		k, seen := places[groupOf(u)]
		if !seen {
			k = len(r.lacking)
			places[groupOf(u)] = k
			r.lacking = append(r.lacking, Lack{For: groupOf(u)})
		}

		r.lacking[k].Units = append(r.lacking[k].Units, u.Name)
		units = append(units, u)
	}

	return units
}

func (r *reader) lackingGroups() (groups []string) {
	for _, lack := range r.lacking {
		groups = append(groups, lack.For)
	}

	return groups
}

func (f Factor) couldBeFor(u *dispatch.Unit) bool {
	return f.For == u.Name || strings.EqualFold(f.For, groupOf(u)) || f.For == EveryOther
}

// giveFactor prefers a unit's own factor to its fuel's, and that to the one for the rest.
// It reports whether there is any.
func (r *reader) giveFactor(u *dispatch.Unit) bool {
	for _, matches := range []func(Factor) bool{
		func(f Factor) bool { return f.For == u.Name },
		func(f Factor) bool { return strings.EqualFold(f.For, groupOf(u)) },
		func(f Factor) bool { return f.For == EveryOther },
	} {
		k := slices.IndexFunc(r.Factors, matches)
		if k < 0 {
			continue
		}

		for _, curve := range curvesOf(u) {
			curve.EmisLinear = r.Factors[k].Value
		}

		return true
	}

	return false
}

func missingFactors(missing []*dispatch.Unit) error {
	var names []string
	for _, u := range missing {
		names = append(names, u.Name)
	}

	subject := present.Plural(len(missing), "unit") + " have"
	if len(missing) == 1 {
		subject = "one unit has"
	}

	return dispatch.Invalid("factors",
		"%s no emission data: %s. Give a factor for each fuel or unit (--emission-factor %s=0.9), "+
			"0 if it emits nothing, or import the costs alone (--cost-only)",
		subject, present.Some(names, 40), groupOf(missing[0]))
}

func (r *reader) settleEmissionUnit(hasOwn bool) error {
	c := r.Case
	given := strings.TrimSpace(r.EmissionUnit)

	if given != "" && c.EmissionUnit != "" && given != c.EmissionUnit && hasOwn && c.HasEmission() {
		return dispatch.Invalid("emission_unit",
			"the file's own emission is in %s, and is not converted; any factors must be in that unit too",
			c.EmissionUnit)
	}

	c.EmissionUnit = cmp.Or(given, c.EmissionUnit)

	if len(r.Factors) > 0 {
		c.EmissionUnit = cmp.Or(c.EmissionUnit, "t/h")

		var factors []string
		for _, f := range r.Factors {
			factors = append(factors, fmt.Sprintf("%s %g", strings.Replace(f.For, EveryOther, "the rest", 1), f.Value))
		}

		r.Assume("Where the file has no emission, these factors were given for each MWh: %s.",
			present.Some(factors, 12))
	}

	if c.EmissionUnit == "" {
		r.Note("The file does not name its emission unit; it can be set on import (--emission-unit).")
	}

	return nil
}

func (r *reader) dropEmission() {
	if r.Case.HasEmission() {
		r.Assume("As asked, the file's emission data is left out.")
	}

	r.Case.EmissionUnit = ""
	r.Case.Pollutant = ""

	for i := range r.Case.Units {
		u := &r.Case.Units[i]
		u.FuelEmission = 0

		for k := range u.Starts {
			u.Starts[k].Emission = 0
		}

		for _, c := range curvesOf(u) {
			*c = dispatch.Curve{
				CostConst:  c.CostConst,
				CostLinear: c.CostLinear,
				CostQuad:   c.CostQuad,
				ValveAmp:   c.ValveAmp,
				ValveFreq:  c.ValveFreq,
				CostPoints: c.CostPoints,
			}
		}
	}
}

// curvesOf returns those of a unit's fuels, or its own.
func curvesOf(u *dispatch.Unit) []*dispatch.Curve {
	if len(u.Fuels) == 0 {
		return []*dispatch.Curve{&u.Curve}
	}

	curves := make([]*dispatch.Curve, len(u.Fuels))
	for k := range u.Fuels {
		curves[k] = &u.Fuels[k].Curve
	}

	return curves
}
