package casefile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// cells reads one row by its columns' meanings, and remembers the first fault.
type cells struct {
	*table
	row row
	err error
}

func (c *cells) text(key Key) string {
	if column := c.column(key); column != nil {
		return c.row.at(column.index)
	}
	return ""
}

func (c *cells) given(keys ...Key) bool {
	return slices.ContainsFunc(keys, func(key Key) bool { return !isBlank(c.text(key)) })
}

func (c *cells) check(key Key, err error) {
	if column := c.column(key); err != nil && c.err == nil {
		c.err = c.fault(c.row, column.index, "under %s, %s", cmp.Or(column.Header, string(key)), dispatch.Reason(err))
	}
}

// number returns a cell in MW, MMBtu and hours, or nil if it is blank.
func (c *cells) number(key Key) *float64 {
	if !c.given(key) {
		return nil
	}
	parse, by := c.parse, c.column(key).unit.scale
	if key == keyMinFraction && strings.HasSuffix(c.text(key), "%") {
		parse, by = c.fraction, 1
	}
	v, err := parse(c.text(key))
	c.check(key, err)
	return new(scaled(v, by))
}

// curve returns a cell that holds a polynomial, or a number that stands for one term.
func (c *cells) curve(key Key, lone int) (terms [3]float64) {
	if !c.given(key) {
		return terms
	}
	if looksNumeric(c.text(key)) {
		terms[lone] = *c.number(key)
		return terms
	}
	terms, err := c.polynomial(c.text(key))
	c.check(key, err)
	for k := range terms {
		terms[k] = scaled(terms[k], c.column(key).unit.scale)
	}
	return terms
}

// set puts a cell's text under one of a unit's own keys.
func (k Key) set(u *dispatch.Unit, text string, n numerals, by float64) (err error) {
	switch pairs := k.pairs(u); {
	case k == keyName:
		u.Name = n.unquote(text)
	case k == keyFuelType:
		u.FuelType = n.unquote(text)
	case isBlank(text):
	case pairs != nil:
		if *pairs, err = n.pairs(text); len(*pairs) == 0 {
			*pairs = nil
		}
		for i := range *pairs {
			if k == keyZones {
				(*pairs)[i] = [2]float64{scaled((*pairs)[i][0], by), scaled((*pairs)[i][1], by)}
			}
		}
	case k == keyFuels:
		decoder := json.NewDecoder(strings.NewReader(text))
		if decoder.DisallowUnknownFields(); decoder.Decode(&u.Fuels) != nil {
			return errors.New(`this must be a JSON list such as [{"pmin": 100, "pmax": 200, "cost_linear": 8}, ...]`)
		}
	default:
		v, err := n.parse(text)
		if v = scaled(v, by); k == keyP0 {
			u.P0 = &v
		} else {
			*k.number(u) = v
		}
		return err
	}
	return err
}

var (
	costKeys     = []Key{"cost_const", "cost_linear", "cost_quad", keyCostPoints, keyFuels, keyCostFormula, keyHeatRate, keyVariableCost}
	emissionKeys = []Key{"emis_const", "emis_linear", "emis_quad", "emis_exp_amp", keyEmisPoints, keyEmisFormula}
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

// unit reads a row, and reports whether it lacks emission data.
func (c *cells) unit(fuels fuelTable) (u dispatch.Unit, lacks bool) {
	for _, column := range c.columns {
		if slices.Contains(Keys, column.Key) {
			c.check(column.Key, column.Key.set(&u, c.text(column.Key), c.numerals, column.unit.scale))
		}
	}
	if !c.given("pmax") {
		c.check("pmax", errors.New("the unit's greatest output is missing"))
	}
	if !c.given(costKeys...) && u.Pmax != 0 {
		c.err = cmp.Or(c.err, c.fault(c.row, -1, "the unit has no cost; write 0 if it runs for nothing"))
	}
	if share := c.number(keyMinFraction); share != nil {
		u.Pmin = scaled(u.Pmax, *share)
	}
	if ramp := c.number(keyRamp); ramp != nil {
		u.RampUp, u.RampDown = cmp.Or(u.RampUp, *ramp), cmp.Or(u.RampDown, *ramp)
	}
	if start := c.number(keyStartCost); start != nil {
		if c.column(keyStartCost).unit.power == -1 { // for each MW of capacity
			*start = scaled(*start, u.Pmax)
		}
		u.HotStart, u.ColdStart = cmp.Or(u.HotStart, *start), cmp.Or(u.ColdStart, *start)
	}
	if u.InitialHours < 0 && u.P0 != nil && *u.P0 == 0 {
		u.P0 = nil
	}
	cost, emission := []*float64{&u.CostConst, &u.CostLinear, &u.CostQuad}, []*float64{&u.EmisConst, &u.EmisLinear, &u.EmisQuad}
	addTerms(cost, c.curve(keyCostFormula, 0), 1)
	addTerms(cost, c.curve(keyVariableCost, 1), 1)
	addTerms(emission, c.curve(keyEmisFormula, 0), 1)
	lacks = !c.given(emissionKeys...) && !u.HasEmission() && (!c.given(keyFuels) || !c.has(emissionKeys...))
	if !c.given(keyHeatRate) {
		if factor := c.number(keyFuelEmission); factor != nil && *factor != 0 {
			c.check(keyFuelEmission, errors.New("an emission for each MMBtu needs a heat rate"))
		}
		return u, lacks && !c.given(keyFuelEmission)
	}
	burnt := c.curve(keyHeatRate, 1)
	addTerms([]*float64{&burnt[0], &burnt[1], &burnt[2]}, [3]float64{c.curve(keyHeatConst, 0)[0], 0, c.curve(keyHeatQuad, 2)[2]}, 1)
	listed := fuels.named(u.FuelType)
	if price := cmp.Or(c.number(keyFuelPrice), listed.price); price != nil {
		addTerms(cost, burnt, *price)
	} else if burnt != [3]float64{} && !c.given("cost_linear", keyCostFormula) {
		c.check(keyHeatRate, fmt.Errorf("a heat rate needs a fuel price; add a fuel_price column, or a table of fuels that has %q", u.FuelType))
	}
	factor := cmp.Or(c.number(keyFuelEmission), listed.emission)
	if factor != nil && lacks {
		addTerms(emission, burnt, *factor)
	}
	return u, lacks && factor == nil
}

func addTerms(to []*float64, terms [3]float64, by float64) {
	for k, v := range terms {
		if v = scaled(v, by); v != 0 && *to[k] != 0 {
			*to[k] = present.Tidy(*to[k] + v)
		} else if v != 0 {
			*to[k] = v
		}
	}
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
