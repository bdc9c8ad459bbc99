package fleet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/present"
)

// reviewColumns accounts for every column, and refuses while any is at fault or in doubt.
func (r *reader) reviewColumns(t, fuels *table) error {
	for _, each := range []*table{t, fuels} {
		for _, c := range each.columns {
			if err := r.checkColumn(each, c); err != nil {
				return err
			}
		}
	}

	if err := fuels.checkFuelColumns(); err != nil {
		return err
	}

	r.listUnusedColumns(slices.Concat(t.columns, fuels.columns))

	r.warnOfRippleOnHeat(t)

	// Proposals that are accepted go in the account even while another column is open.
	openErr := t.refuseOpen()
	proposedErr := r.refuseProposed(t, fuels)

	if err := cmp.Or(openErr, proposedErr); err != nil {
		return err
	}

	hasCost := t.has(costKeys...) || t.has(heatKeys...) && fuels.has(field.FuelPrice)

	switch {
	case !t.has(field.Pmax):
		return dispatch.Invalid("columns",
			"no column gives the units' greatest output; head one pmax, or say which it is (--columns '#N=pmax')")
	case !hasCost:
		return dispatch.Invalid("columns",
			"no column gives a cost; head one cost_linear, or say which it is (--columns). "+
				"A heat rate or an efficiency needs a fuel price, in a column or in a table of fuels")
	}

	return r.checkStatuses(t)
}

// warnOfRippleOnHeat is for a valve-point amplitude with no unit beside a heat curve, which may be heat too.
func (r *reader) warnOfRippleOnHeat(t *table) {
	c := t.column(field.ValveAmp)
	if c == nil || c.unit.Given || c.chosen || r.isExported(c) || !t.has(field.HeatQuad) {
		return
	}

	r.Warn("%q was read as money, and was not multiplied by the fuel price as the heat curve was.", c.label())
}

// leaveIdleFuelColumns is for a price or an emission of fuel in a table that does not say how much is burnt.
func (r *reader) leaveIdleFuelColumns(t, fuels *table) {
	if t.has(heatKeys...) || r.holdsWholeCurves {
		return
	}

	for _, c := range slices.Concat(t.columns, fuels.columns) {
		if c.key == field.FuelPrice || c.key == field.FuelEmission {
			c.leaveUnused("no heat rate or efficiency goes with it")
		}
	}
}

const beyondHeading = "there is a value beyond the last heading; " +
	"a decimal comma or a stray separator may have shifted the row"

func (r *reader) checkColumn(t *table, c *column) error {
	m, _ := meaningOf(c.key)
	prefix, _, hasUnderscore := strings.Cut(strings.ToLower(c.header), "_")
	looksLikeKey := hasUnderscore && cells.Vocabulary("cost emis valve").Has(prefix)

	switch {
	case c.key == "" && looksLikeKey && c.unusedBecause == "" && t.Variable == nil && !c.ofFuels:
		return t.Fault(t.heading, c.index,
			"the key %q is unknown; correct it, or say what the column means (--columns '%s=KEY')", c.header, c.id())
	case c.key == "" && t.heading.Cells != nil && c.index >= len(t.heading.Cells) && c.largest() > 0 && !t.bare:
		row := t.body[slices.IndexFunc(t.body, func(r cells.Row) bool { return r.At(c.index) != "" })]

		return t.Fault(row, c.index, beyondHeading)
	case c.key == "" || c.key == ignore || c.key == wholeCase:
	case t.column(c.key) != c && c.key != zoneBound:
		return t.Fault(t.heading, c.index, "%q and %q both mean %s; set one to ignore (--columns '%s=ignore')",
			t.column(c.key).label(), c.label(), c.key, c.id())
	case c.isOdd && m.isMeasured():
		return t.Fault(t.heading, c.index,
			"the unit %q is not known; give one that is (--columns '%s=%s:UNIT'), "+
				"or confirm that the values are in %s (--columns '%[2]s=%[3]s')",
			c.written, c.id(), c.key, m.Unit.In(r.Case))
	case !m.fits(c.unit) && !c.Proposed:
		return t.Fault(t.heading, c.index,
			"the unit of %q does not suit %s, which is in %s; "+
				"correct it, or say what the column means (--columns '%s=KEY')",
			c.label(), c.key, m.Unit.In(r.Case), c.id())
	case c.unit.PerUnit && r.BaseMVA == 0 && m.Unit != field.Fraction:
		return dispatch.Invalid("base_mva", "%q is per unit; give the base in MVA (--base-mva), often 100", c.header)
	}

	return nil
}

// callName returns the shortest name by which the user can mean a column.
func (t *table) callName(c *column) string {
	isPlain := c.stem != "" && !strings.ContainsAny(c.stem, "/$%#") && isKnownHeading(c.header)
	if isPlain && t.columnCalled(c.stem) == c {
		return c.stem
	}

	return c.id()
}

// refuseOpen refuses columns for which there is no likely reading.
func (t *table) refuseOpen() error {
	var causes, names []string

	for _, c := range t.columns {
		if c.Open {
			causes = append(causes, c.Why)
			names = append(names, t.callName(c)+"=KEY")
		}
	}

	if names == nil {
		return nil
	}

	return dispatch.Invalid("columns",
		"%s. Say what each means, such as cost_const, cost_linear, cost_quad or ignore (--columns '%s')",
		strings.Join(slices.Compact(causes), "; "), strings.Join(names, ","))
}

// refuseProposed refuses a likely reading that has not been accepted.
func (r *reader) refuseProposed(t, fuels *table) error {
	var causes, proposals []string

	for _, c := range slices.Concat(t.columns, fuels.columns) {
		if !c.Proposed {
			continue
		}

		proposals = append(proposals, fmt.Sprintf("%s=%s", t.callName(c), c.key))
		if !slices.Contains(causes, c.Why) {
			causes = append(causes, c.Why)
		}
	}

	switch {
	case proposals == nil:
		return nil
	case r.Accept:
		r.Assume("These columns were read as proposed: %s.", present.Some(proposals, 20))
		return nil
	}

	return dispatch.Invalid("columns",
		"some columns are ambiguous: %s. The likely reading is --columns '%s'; "+
			"pass that, corrected if need be, or --accept",
		strings.Join(causes, "; "), strings.Join(proposals, ","))
}

// readLabels takes the currency and the mass from the headings. Every column must use the same.
func (r *reader) readLabels(t, fuels *table) error {
	labels := map[measure.Quantity]string{}

	for _, c := range slices.Concat(fuels.columns, t.columns) {
		seen := labels[c.unit.Counts]

		switch {
		case c.key == "" || c.key == ignore || c.unit.Label == "":
		case seen != "" && seen != c.unit.Label:
			return t.Fault(t.heading, cells.WholeRow, "the headings mix %s and %s; give every column in one of them",
				seen, c.unit.Label)
		default:
			labels[c.unit.Counts] = c.unit.Label
		}
	}

	if money := labels[measure.Money]; money != "" && money != "$" {
		r.Case.CostUnit = cmp.Or(r.Case.CostUnit, money+"/h")
	}

	if mass := labels[measure.Mass]; mass != "" {
		r.Case.EmissionUnit = cmp.Or(r.Case.EmissionUnit, mass+"/h")
	}

	return nil
}
