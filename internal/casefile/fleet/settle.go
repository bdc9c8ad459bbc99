package fleet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/present"
)

// settleColumns gives every column its meaning, or says which need the user's word.
func (r *reader) settleColumns(t *table, fuels *table) error {
	t.describeColumns()
	if len(t.columns) == 0 {
		return dispatch.Invalid("block", "the block that is said to be the units holds no values")
	}

	if err := r.applyChoices(t, fuels); err != nil {
		return err
	}

	r.markCaseColumns(t)
	if err := r.readSettingColumns(t); err != nil {
		return err
	}

	r.settleExactKeys(t)
	t.pickName()
	t.leaveWeakHeadings()
	t.settleKinds()
	r.settleStores(t)
	t.settleAvailability()
	t.settleDurations()
	t.settleLossDiagonal()
	r.settleShares(t)
	r.settleStatus(t)
	r.settleWords(t, fuels)
	t.settleLetters(fuels)
	t.proposeByShape()

	if err := r.pickPollutant(t, fuels); err != nil {
		return err
	}

	r.leaveIdleFuelColumns(t, fuels)
	r.settleCostParts(t, fuels)
	r.keepStatedUnits(t)
	r.settleFuelUnit(t, fuels)

	if err := r.reviewColumns(t, fuels); err != nil {
		return err
	}

	return r.readLabels(t, fuels)
}

func (r *reader) applyChoices(t, fuels *table) error {
	for _, choice := range r.Choices {
		c := cmp.Or(t.columnCalled(choice.Column), fuels.columnCalled(choice.Column))
		if c == nil {
			return dispatch.Invalid("columns",
				"the table has no column %q; name it by its heading, or as #1, #2 and so on", choice.Column)
		}

		unitErr := c.chooseUnit(choice.Unit)
		keyErr := c.chooseKey(choice.Key)

		if err := cmp.Or(unitErr, keyErr); err != nil {
			return err
		}
	}

	return nil
}

// columnCalled prefers a heading just as it is written, since a script may have both a and A.
func (t *table) columnCalled(name string) *column {
	for _, matches := range []func(*column) bool{
		func(c *column) bool { return c.id() == name || c.header == name },
		func(c *column) bool { return strings.EqualFold(c.header, name) },
		func(c *column) bool { return c.stem != "" && c.stem == cells.Squash(name) },
	} {
		if k := slices.IndexFunc(t.columns, matches); k >= 0 {
			return t.columns[k]
		}
	}

	return nil
}

func (c *column) chooseUnit(text string) error {
	if text == "" {
		return nil
	}

	unit, ok := measure.Parse(cells.Squash(text))
	if !ok {
		return dispatch.Invalid("columns", "the unit %q, for %s, is not known; write it as in MW, %%, $/GJ or kJ/kWh",
			text, c.label())
	}

	unit.Gas = cmp.Or(unit.Gas, c.unit.Gas)
	c.unit = unit
	c.written = text
	c.isOdd = false
	c.unitChosen = true

	return nil
}

func (c *column) chooseKey(key field.Key) error {
	if key == "" {
		return nil
	}

	m, ok := meaningOf(key)
	if !ok {
		return dispatch.Invalid("columns",
			"%q is not a meaning; use a key such as pmax, cost_quad, heat_rate or ignore", key)
	}

	c.key = key
	c.chosen = true
	c.isOdd = false

	switch {
	case m.Unit.PerFuel && c.unit.IsPerMWh():
		c.unit = c.unit.OfFuel()
	case !m.fits(c.unit) && !c.unitChosen:
		c.unit = measure.None // the user's word beats the heading's
	}

	return nil
}

// pickName leaves one of the columns that could name the unit: one called so, or else the first with words.
func (t *table) pickName() {
	first := t.columns[0]
	if first.header == "" && t.heading.Cells != nil && !first.chosen {
		first.key = field.Name // the corner of a table is often left empty
	}

	names := slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return c.key != field.Name })

	best := 0
	for _, isBetter := range []func(*column) bool{
		(*column).isTextual,
		func(c *column) bool { return c.stem == "name" },
		func(c *column) bool { return c.chosen },
	} {
		if k := slices.IndexFunc(names, isBetter); k >= 0 {
			best = k
		}
	}

	for k, c := range names {
		switch {
		case k == best || c.chosen:
		case slices.Equal(c.cells, names[best].cells):
			c.key = ignore // as in tables that were joined
		default:
			c.leaveUnused("")
		}
	}
}

// leaveWeakHeadings is for a table with both Status and Available, or with prices under Fuel.
func (t *table) leaveWeakHeadings() {
	for _, c := range t.unchosen() {
		hasTwin := slices.ContainsFunc(t.columns, func(other *column) bool { return other != c && other.key == c.key })

		if c.key == field.FuelType && !c.isTextual() && !hasWholeNumbers(c) {
			c.leaveUnused("numbers, not names of fuels")
		}

		if hasTwin && c.key != "" && weakStems.Has(c.stem) {
			c.leaveUnused("another column says the same")
		}
	}
}

// settleDurations tells "Cold start (h)" from the cost of a cold start.
func (t *table) settleDurations() {
	for _, c := range t.unchosen() {
		switch {
		case c.unit.Counts != measure.Hours:
		case c.key == field.ColdStart:
			c.key = field.ColdHours
		case c.key == field.HotStart || c.key == startCost:
			c.leaveUnused("a time, not a cost")
		}
	}
}

// pickPollutant keeps the emission columns of one pollutant.
func (r *reader) pickPollutant(t, fuels *table) error {
	columns := slices.Concat(t.columns, fuels.columns)

	// The pollutant that a setting names is that of every emission column that names none.
	stated := r.Case.Pollutant

	for _, c := range columns {
		if c.key == field.FuelEmission || c.key == field.EmisExpRate || slices.Contains(emissionKeys, c.key) {
			c.unit.Gas = cmp.Or(c.unit.Gas, stated)
		}
	}

	gassed := slices.DeleteFunc(columns, func(c *column) bool {
		return c.unit.Gas == "" || c.key == "" || c.key == ignore
	})

	for _, c := range gassed {
		r.HasPollutant(c.unit.Gas)
	}

	asked := r.Pollutant
	if k := slices.IndexFunc(gassed, func(c *column) bool { return c.chosen }); k >= 0 {
		asked = cmp.Or(asked, gassed[k].unit.Gas)
	}

	if err := r.ChoosePollutant(asked); err != nil {
		return err
	}

	if stated != "" && len(gassed) > 0 && r.Case.Pollutant != stated {
		r.Case.EmissionUnit = "" // which was that pollutant's
	}

	for _, c := range gassed {
		if c.unit.Gas != r.Case.Pollutant && !c.chosen {
			c.key = ignore
			c.Doubt = account.Doubt{}
			r.Assume("The emission is %s. The file also has %s.",
				r.Case.Pollutant, present.Some(r.otherPollutants(), 8))
		}
	}

	return nil
}

func (r *reader) otherPollutants() []string {
	return slices.DeleteFunc(slices.Clone(r.Pollutants), func(gas string) bool { return gas == r.Case.Pollutant })
}
