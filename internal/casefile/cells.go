package casefile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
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
