package fleet

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/technology"
)

// record reads one row by its columns' meanings, and remembers the first fault.
type record struct {
	*reader
	*table
	row  cells.Row
	kind technology.Kind
	err  error
}

func (r *record) text(key field.Key) string {
	c := r.column(key)
	if c == nil {
		return ""
	}

	return r.row.At(c.index)
}

// given reports whether the row has a value under any of some keys.
func (r *record) given(keys ...field.Key) bool {
	return slices.ContainsFunc(keys, func(key field.Key) bool { return !cells.IsBlank(r.text(key)) })
}

// check records a fault under a key or, if the table has no such column, in the whole row.
func (r *record) check(key field.Key, err error) { r.checkCell(r.column(key), err) }

func (r *record) checkCell(c *column, err error) {
	switch {
	case err == nil || r.err != nil:
	case c == nil:
		r.err = r.Fault(r.row, cells.WholeRow, "%w", err)
	default:
		r.err = r.Fault(r.row, c.index, "under %s, %w", cmp.Or(c.header, string(c.key)), err)
	}
}

// number returns a cell in MW, hours, fractions and the case's unit of fuel. A blank is 0.
func (r *record) number(key field.Key) float64 {
	if !r.given(key) {
		return 0
	}

	cell := r.text(key)
	unit := r.column(key).unit

	// A cell's own "%" and that of its heading are the same one.
	m, _ := meaningOf(key)
	digits, isPercent := strings.CutSuffix(cell, "%")
	if isPercent && m.Unit == field.Fraction {
		cell = digits
	}

	if hours, isDuration := durationIn(cell); isDuration && m.Unit == field.Hours {
		return hours
	}

	v, err := r.Parse(cell)
	r.check(key, err)

	switch c := r.column(key); {
	case isPercent && !unit.Percent:
		unit.Scale /= 100
	case !isPercent && unit.Percent && c.percents > 0 && v > 0 && v <= 1:
		unit.Scale *= 100
		r.Warn("Under %q, values up to 1 that stand among percentages were read as fractions.", c.label())
	}

	return present.Scaled(v, unit.Scale)
}

var duration = regexp.MustCompile(`^(\d{1,4}):([0-5]\d)(?::00)?$`)

// durationIn reads hours and minutes, such as 4:30.
func durationIn(cell string) (hours float64, ok bool) {
	match := duration.FindStringSubmatch(cell)
	if match == nil {
		return 0, false
	}

	whole, _ := cells.Whole(match[1]) // the pattern admits only digits
	minutes, _ := cells.Whole(match[2])

	return float64(whole) + float64(minutes)/60, true
}

// polynomial returns a cell that holds a formula in P, or a number that stands for the term of one power.
func (r *record) polynomial(key field.Key, power int) (terms [3]float64) {
	if !strings.ContainsAny(r.text(key), "PpXx+") || cells.LooksNumeric(r.text(key)) || !r.given(key) {
		terms[power] = r.number(key)
		return terms
	}

	terms, err := r.Polynomial(r.text(key))
	r.check(key, err)

	for k := range terms {
		terms[k] = present.Scaled(terms[k], r.column(key).unit.Scale)
	}

	return terms
}

// unit reads the row.
func (r *record) unit(fuels *table) (u dispatch.Unit, gaps account.Gaps) {
	r.readFields(&u)

	if !r.given(field.Pmax) {
		r.check(field.Pmax, errors.New("the unit's greatest output is missing"))
	}

	r.readLimits(&u)
	r.readAvailability(&u)
	r.readZoneBounds(&u)
	r.readStartCost(&u)
	gaps.InitialState = !r.readInitialState(&u)

	addTerms(r.polynomial(costFormula, 0), &u.CostConst, &u.CostLinear, &u.CostQuad)
	addTerms(r.polynomial(emisFormula, 0), &u.EmisConst, &u.EmisLinear, &u.EmisQuad)
	addTerms(r.polynomial(field.HeatRate, 1), &u.HeatConst, &u.HeatRate, &u.HeatQuad)

	priced, rated := r.readFuel(&u, fuels)

	if !priced && !r.given(costKeys...) && u.Pmax != 0 {
		r.check("", errors.New("the unit has no cost; write 0 if it runs for nothing"))
	}

	// A unit's own fuels carry their emission inside their cell.
	withinFuels := r.given(field.Fuels) && r.has(emissionKeys...)
	gaps.Emission = !rated && !r.given(emissionKeys...) && !u.HasEmission() && !withinFuels

	return u, gaps
}

// readFields reads the columns that are fields of the model.
func (r *record) readFields(u *dispatch.Unit) {
	for _, c := range r.columns {
		f, isField := field.Of(c.key)

		switch {
		case !isField || c.key == field.HeatRate: // which may be a formula
		case f.Number(u) != nil:
			*f.Number(u) = r.number(c.key)
		default:
			r.check(c.key, f.Set(u, r.row.At(c.index), r.Numerals, c.unit.Scale))
		}
	}
}

// readLimits reads the minimum and the ramps that are shares of capacity, or that hold both ways.
func (r *record) readLimits(u *dispatch.Unit) {
	capacity := u.Pmax
	inMW := func(share field.Key) float64 { return present.Tidy(capacity * r.number(share)) }

	if r.given(minFraction) {
		u.Pmin = inMW(minFraction)
	}

	if r.given(maxFraction) {
		u.Pmax = inMW(maxFraction)
	}

	bothWays := cmp.Or(r.number(ramp), inMW(rampFraction))
	u.RampUp = cmp.Or(u.RampUp, inMW(rampUpFraction), bothWays)
	u.RampDown = cmp.Or(u.RampDown, inMW(rampDownFraction), bothWays)
}

// readZoneBounds reads zones whose ends have a column each. Zones never overlap, so the ends pair up in rising order.
func (r *record) readZoneBounds(u *dispatch.Unit) {
	var ends []float64

	for _, c := range r.columns {
		cell := r.row.At(c.index)
		if c.key != zoneBound || cells.IsBlank(cell) {
			continue
		}

		v, err := r.Parse(cell)
		r.checkCell(c, err)

		ends = append(ends, present.Scaled(v, c.unit.Scale))
	}

	if len(ends)%2 != 0 {
		r.check(zoneBound, errors.New("a prohibited zone has only one end"))
		return
	}

	slices.Sort(ends)

	for zone := range slices.Chunk(ends, 2) {
		if zone[1] != 0 { // a pair of zeros fills the row of a unit with fewer zones
			u.Zones = append(u.Zones, [2]float64(zone))
		}
	}
}

func (r *record) readStartCost(u *dispatch.Unit) {
	cost := r.number(startCost)
	if cost != 0 && r.column(startCost).unit.Power == -1 { // for each MW of capacity
		cost = present.Scaled(cost, u.Pmax)
	}

	u.HotStart = cmp.Or(u.HotStart, cost)
	u.ColdStart = cmp.Or(u.ColdStart, cost)
}

// addTerms adds a polynomial's terms, and keeps every digit of one that stands alone.
func addTerms(terms [3]float64, to ...*float64) {
	for k, term := range terms {
		*to[k] = sum(*to[k], term)
	}
}

func sum(a, b float64) float64 {
	if a == 0 || b == 0 {
		return a + b
	}

	return present.Tidy(a + b)
}
