package casefile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

func (r *reader) readUnits(t *table, fuels fuelTable) error {
	if isRTS(t.heading) {
		return r.readRTS(t)
	}
	if err := r.settleColumns(t); err != nil {
		return err
	}
	if !t.has(costKeys...) {
		return dispatch.Invalid("columns", "no column gives a cost; head one cost_linear, or give a heat rate and a fuel price, or say which column it is (--columns)")
	}
	if c := t.column(keyHeatRate); c != nil && !c.unit.given && c.typical > 1000 {
		c.unit.scale = 1e-3
		r.note("Heat rates are in the thousands, so they were read as BTU/kWh.")
	}
	if err := r.readLabels(t, fuels); err != nil {
		return err
	}
	var out []string
	var sources []row
	for _, at := range t.body {
		c := &cells{table: t, row: at}
		if r.isFootnote(c) {
			continue
		}
		u, lacks := c.unit(fuels)
		switch u.Name = cmp.Or(u.Name, fmt.Sprint("G", len(r.Case.Units)+len(out)+1)); {
		case c.given(keyInService) && among(squash(c.text(keyInService)), "0 no n false off out"):
			out = append(out, u.Name)
		case c.err != nil:
			return c.err
		case !r.joinFuel(u):
			r.Case.Units, r.lacks, sources = append(r.Case.Units, u), append(r.lacks, lacks), append(sources, at)
		}
	}
	if len(r.Case.Units) > dispatch.MaxUnits {
		return tooManyUnits()
	}
	if len(out) > 0 {
		r.note("Left out, as out of service: %s.", someOf(out, 12))
	}
	r.separateNames()
	for i, at := range sources {
		if key, reason := unitFault(r.Case.Units[i]); key != "" {
			return t.fault(at, cmp.Or(t.column(key), &Column{index: -1}).index, "%s", reason)
		}
	}
	r.warnOfBlanks(t, sources)
	return r.readCaseColumns(t, sources)
}

// warnOfBlanks names the cells that were read as zero and may be missing data:
// those that say so, and empty ones under a key that nearly every unit needs.
func (r *reader) warnOfBlanks(t *table, sources []row) {
	var blanks []string
	for i, at := range sources {
		u := &r.Case.Units[i]
		for _, c := range t.columns {
			cell := at.at(c.index)
			needed := c.Key == "pmin" || c.Key == "cost_linear" && u.Fuels == nil && u.CostPoints == nil && !t.has(keyHeatRate, keyCostFormula)
			if c.Key.number(u) != nil && isBlank(cell) && (needed || len(cell) > 1 && (!r.lacks[i] || !strings.HasPrefix(string(c.Key), "emis"))) {
				blanks = append(blanks, fmt.Sprintf("%s of %s", c.Key, u.Name))
			}
		}
	}
	if len(blanks) > 0 {
		r.warn("These cells have no value, and were read as 0: %s.", someOf(blanks, 10))
	}
}

// unitFault validates one unit, and returns the key at fault and the reason.
func unitFault(u dispatch.Unit) (Key, string) {
	fault, ok := errors.AsType[*dispatch.InputError]((&dispatch.Case{Units: []dispatch.Unit{u}}).Validate())
	if !ok {
		return "", ""
	}
	key := strings.TrimPrefix(fault.Field, "units[0].")
	return Key(key[:strings.IndexAny(key+"[", "[.")]), fault.Reason
}

// isFootnote reports whether a row of the table is words or a total, and says so.
func (r *reader) isFootnote(c *cells) bool {
	first := c.row.at(c.row.start())
	if len(c.row.filled()) == 1 && !looksNumeric(first) || strings.HasPrefix(first, "#") && !looksNumeric(c.text("pmax")) || strings.Trim(strings.Join(c.row.cells, ""), "-=:+ ") == "" {
		r.note("%s", dispatch.Reason(c.fault(c.row, -1, "%q is not a unit, and was passed over.", present.Shorten(first, 50))))
		return true
	}
	if !among(squash(first), "total totals sum grandtotal") {
		return false
	}
	capacity := 0.0
	for _, u := range r.Case.Units {
		capacity += u.Pmax
	}
	pmax := (&cells{table: c.table, row: c.row}).number("pmax")
	if pmax != nil && c.given(costKeys...) && math.Abs(*pmax-capacity) > 1e-3*capacity {
		return false
	}
	r.note("%s", dispatch.Reason(c.fault(c.row, -1, "the total was passed over.")))
	return true
}

// readLabels takes the currency and the mass from the headers. Every column must use the same.
func (r *reader) readLabels(t *table, fuels fuelTable) error {
	measures := fuels.measures
	for _, c := range t.columns {
		if c.Key != keyIgnore {
			measures = append(measures, c.unit)
		}
	}
	labels := [heat + 1]string{}
	for _, m := range measures {
		if seen := labels[m.counts]; seen != "" && m.label != "" && seen != m.label {
			return t.fault(t.heading, -1, "the headers mix %s and %s; give every column in one of them", seen, m.label)
		}
		labels[m.counts] = cmp.Or(labels[m.counts], m.label)
	}
	if labels[money] != "" && labels[money] != "$" {
		r.Case.CostUnit = cmp.Or(r.Case.CostUnit, labels[money]+"/h")
	}
	if labels[mass] != "" {
		r.Case.EmissionUnit = cmp.Or(r.Case.EmissionUnit, labels[mass]+"/h")
	}
	return nil
}

// joinFuel makes a row another fuel of the unit above, if it has the same name
// and starts where that one ends.
func (r *reader) joinFuel(next dispatch.Unit) bool {
	if len(r.Case.Units) == 0 {
		return false
	}
	u := &r.Case.Units[len(r.Case.Units)-1]
	if u.Name != next.Name || u.Pmax != next.Pmin || next.Fuels != nil || u.Pmin == u.Pmax {
		return false
	}
	if u.Fuels == nil {
		u.Fuels, u.Curve = []dispatch.Fuel{{Pmin: u.Pmin, Pmax: u.Pmax, Curve: u.Curve}}, dispatch.Curve{}
		r.note("The rows of %s follow on from each other, so they were read as its fuels.", u.Name)
	}
	u.Fuels, u.Pmax = append(u.Fuels, dispatch.Fuel{Pmin: next.Pmin, Pmax: next.Pmax, Curve: next.Curve}), next.Pmax
	return true
}

// separateNames numbers the units that share a name.
func (r *reader) separateNames() {
	taken, repeats := map[string]bool{}, map[string]int{}
	for _, u := range r.Case.Units {
		taken[u.Name] = true
	}
	var shared []string
	for i := range r.Case.Units {
		u := &r.Case.Units[i]
		name := u.Name
		if repeats[name]++; repeats[name] == 2 {
			shared = append(shared, name)
		}
		for k := repeats[name]; k > 1 && taken[u.Name]; k++ {
			u.Name = fmt.Sprintf("%s (%d)", name, k)
		}
		taken[u.Name] = true
	}
	if len(shared) > 0 {
		r.warn("Several rows have the same name, and were kept as separate, numbered units: %s.", someOf(shared, 8))
	}
}
