package casefile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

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
	return someOf(l.Units, 2)
}

// applyFactors gives emission to the units that lack it. Unless all lack it, or
// the options drop emission, a unit that is left with none is an error.
func (r *reader) applyFactors() error {
	c, used := r.Case, make([]bool, len(r.Factors))
	var missing []string
	groups := map[string]int{}
	for i := range c.Units {
		u := &c.Units[i]
		if !r.lacks[i] || u.Pmax <= 0 {
			continue
		}
		group := cmp.Or(u.FuelType, u.Name)
		if _, seen := groups[group]; !seen {
			groups[group], r.Lacking = len(r.Lacking), append(r.Lacking, Lack{For: group})
		}
		r.Lacking[groups[group]].Units = append(r.Lacking[groups[group]].Units, u.Name)
		byName := slices.IndexFunc(r.Factors, func(f Factor) bool { return f.For == u.Name })
		byFuel := slices.IndexFunc(r.Factors, func(f Factor) bool { return strings.EqualFold(f.For, group) })
		rest := slices.IndexFunc(r.Factors, func(f Factor) bool { return f.For == EveryOther })
		for _, k := range []int{byName, byFuel, rest} {
			if k >= 0 {
				used[k] = true
			}
		}
		if k := cmp.Or(byName+1, byFuel+1, rest+1) - 1; k >= 0 {
			eachCurve(u, func(curve *dispatch.Curve) { curve.EmisLinear = r.Factors[k].Value })
		} else {
			missing = append(missing, u.Name)
		}
	}
	if k := slices.Index(used, false); k >= 0 {
		return dispatch.Invalid("factors", "no unit that lacks emission data has the fuel or name %q; those that do are %s", r.Factors[k].For, cmp.Or(someOf(r.lackingGroups(), 20), "none"))
	}
	covered := len(r.Factors) > 0 || slices.Contains(r.lacks, false)
	switch {
	case r.CostOnly || !covered:
		r.dropEmission()
	case len(missing) > 0:
		return dispatch.Invalid("factors", "%s no emission data: %s. Give a factor for each fuel or unit (--emission-factor %s=0.9), 0 if it emits nothing, or import the costs alone (--cost-only)",
			unitsHave(len(missing)), someOf(missing, 40), r.firstMissingGroup(missing[0]))
	default:
		if given := strings.TrimSpace(r.EmissionUnit); given != "" && c.EmissionUnit != "" && given != c.EmissionUnit && c.HasEmission() && slices.Contains(r.lacks, false) {
			return dispatch.Invalid("emission_unit", "the file's own emission is in %s, so factors must be in that unit too", c.EmissionUnit)
		}
		if c.EmissionUnit = cmp.Or(strings.TrimSpace(r.EmissionUnit), c.EmissionUnit); c.EmissionUnit == "" && len(r.Factors) > 0 {
			c.EmissionUnit = "t/h"
		} else if c.EmissionUnit == "" {
			r.note("The file does not name its emission unit; it can be set on import (--emission-unit).")
		}
	}
	return nil
}

func unitsHave(count int) string {
	if count == 1 {
		return "one unit has"
	}
	return present.Plural(count, "unit") + " have"
}

func (r *reader) lackingGroups() (groups []string) {
	for _, lack := range r.Lacking {
		groups = append(groups, lack.For)
	}
	return groups
}

func (r *reader) firstMissingGroup(unit string) string {
	return r.Lacking[slices.IndexFunc(r.Lacking, func(l Lack) bool { return slices.Contains(l.Units, unit) })].For
}

func (r *reader) dropEmission() {
	if r.CostOnly {
		r.Case.EmissionUnit, r.Case.Pollutant = "", ""
	} else {
		r.note("No unit has emission data, so the case solves to one plan, on cost alone. To get a front, give a factor for each fuel or unit (--emission-factor): %s.", someOf(r.lackingGroups(), 8))
	}
	for i := range r.Case.Units {
		eachCurve(&r.Case.Units[i], func(c *dispatch.Curve) {
			c.EmisConst, c.EmisLinear, c.EmisQuad, c.EmisExpAmp, c.EmisExpRate, c.EmisPoints = 0, 0, 0, 0, 0, nil
		})
	}
}

func eachCurve(u *dispatch.Unit, change func(*dispatch.Curve)) {
	if len(u.Fuels) == 0 {
		change(&u.Curve)
	}
	for k := range u.Fuels {
		change(&u.Fuels[k].Curve)
	}
}
