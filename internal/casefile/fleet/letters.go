package fleet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
)

// The literature has no agreement on letters: a is the constant in one paper and
// the quadratic term in the next. A unit in the heading settles it. Otherwise the
// sizes may suggest a reading, since in MW a quadratic coefficient is the smallest by far.

const lettersVary = "authors use the same letters for different terms"

// polynomials gives the keys of each curve, constant first, by what it counts.
var polynomials = map[measure.Quantity][3]field.Key{
	measure.Money: {field.CostConst, field.CostLinear, field.CostQuad},
	measure.Mass:  {field.EmisConst, field.EmisLinear, field.EmisQuad},
	measure.Fuel:  {field.HeatConst, field.HeatRate, field.HeatQuad},
}

// termOf returns the curve and the power of P that a key is the coefficient of.
func termOf(key field.Key) (counts measure.Quantity, power int, isTerm bool) {
	for counts, keys := range polynomials {
		if power := slices.Index(keys[:], key); power >= 0 {
			return counts, power, true
		}
	}

	return measure.Pure, 0, false
}

// statedTerm returns the curve and the power that the user or the column's unit gives. The power is -1 if neither does.
func (c *column) statedTerm() (counts measure.Quantity, power int) {
	if counts, power, isTerm := termOf(c.key); isTerm && c.chosen {
		return counts, power
	}

	_, isCurve := polynomials[c.unit.Counts]
	power = -c.unit.Power

	switch {
	case c.chosen || !c.unit.Given || c.unit.PerFuel || power < 0 || power > 2:
		return measure.Pure, -1
	case isCurve, c.unit.Counts == measure.Pure:
		return c.unit.Counts, power
	}

	return measure.Pure, -1
}

// letter returns the first column with one of some stems that has no meaning yet, or nil.
func (t *table) letter(stems cells.Vocabulary) *column {
	for _, c := range t.columns {
		if c.key == "" && !c.Open && stems.Has(c.stem) {
			return c
		}
	}

	return nil
}

func (t *table) settleLetters(fuels *table) {
	t.settleSubscripts()

	// The user's word on one letter counts for those beside it.
	waiting := slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return c.key != "" && !c.chosen })
	next := func(stems cells.Vocabulary) *column {
		k := slices.IndexFunc(waiting, func(c *column) bool { return stems.Has(c.stem) })
		if k < 0 {
			return nil
		}

		return waiting[k]
	}

	for _, trio := range [][3]cells.Vocabulary{
		{"a ai", "b bi", "c ci"}, {"c1", "c2", "c3"}, {"alpha α", "beta β", "gamma γ"},
		{"a ai", "b bi", "c ci"}, {"d di", "e ei", "f fi"},
	} {
		terms := []*column{next(trio[0]), next(trio[1]), next(trio[2])}
		if terms[2] == nil && trio[0] != "d di" {
			terms = t.withOddThird(terms[:2])
		}

		if !slices.Contains(terms, nil) {
			t.settlePolynomial(terms, fuels)
			waiting = slices.DeleteFunc(waiting, func(c *column) bool { return slices.Contains(terms, c) })
		}
	}

	// A valve point's two letters are d and e, or e and f.
	amplitude := cmp.Or(t.letter("d di"), t.letter("e ei"))
	frequency := cmp.Or(t.letter("f fi"), t.letter("e ei"))

	settlePair(amplitude, frequency, field.ValveAmp, field.ValveFreq)
	settlePair(t.letter("eta xi zeta η ξ ζ"), t.letter("delta lambda δ λ"), field.EmisExpAmp, field.EmisExpRate)

	// A letter that is left over must not be dropped without a word from the user.
	for c := t.letter(letters); c != nil; c = t.letter(letters) {
		counts, power := c.statedTerm()
		if counts != measure.Pure {
			c.key = polynomials[counts][power]
		} else {
			c.propose(ignore, fmt.Sprintf("%q looks like a coefficient, but of no known term", c.label()))
		}
	}
}

// withOddThird adds the column after two terms, if it has a short name that is not known and
// the size of their third term, as g has after a and b.
func (t *table) withOddThird(two []*column) []*column {
	const longestName = 3

	k := slices.Index(t.columns, two[1]) + 1
	if two[0] == nil || k == 0 || k == len(t.columns) {
		return two
	}

	third := t.columns[k]
	isOdd := third.key == "" && !isKnownHeading(third.header) && len(third.stem) <= longestName

	// The middle term lies between the others.
	low := two[0].typical()
	middle := two[1].typical()
	high := third.typical()

	if low > high {
		low, high = high, low
	}

	if !isOdd || !(0 < low && low < 1 && low < middle && middle < high) {
		return two
	}

	return []*column{two[0], two[1], third}
}

// settleSubscripts reads c0, c1, c2: numbered from 0, the subscript is the power.
func (t *table) settleSubscripts() {
	constant := t.column(field.CostConst)
	if constant == nil || constant.stem != "c0" && constant.stem != "a0" {
		return
	}

	for power, key := range polynomials[measure.Money] {
		if c := t.letter(cells.Vocabulary(fmt.Sprint(constant.stem[:1], power))); c != nil {
			c.key = key
		}
	}
}

// settlePolynomial takes two or three columns in the order of their letters.
func (t *table) settlePolynomial(terms []*column, fuels *table) {
	counts := measure.Pure
	for _, c := range terms {
		stated, _ := c.statedTerm()
		counts = cmp.Or(counts, stated)
	}

	curveStated := counts != measure.Pure
	if !curveStated {
		counts = t.likelyCurve(fuels)
	}

	orders := ordersOf(terms)
	orderStated := len(orders) == 1
	if !orderStated {
		orders = slices.DeleteFunc(orders, func(powers []int) bool { return !t.isLikelyOrder(terms, powers) })
	}

	for k, c := range terms {
		_, power := c.statedTerm()

		switch {
		case c.chosen:
		case curveStated && power >= 0 && c.unit.Power != 0 && len(orders) != 1:
			c.key = polynomials[counts][power]
		case len(orders) != 1:
			c.Doubt = account.LeaveOpen(lettersVary + ", and the sizes of these do not tell them apart")
		case curveStated && orderStated:
			c.key = polynomials[counts][orders[0][k]]
		case counts == measure.Fuel:
			c.propose(polynomials[counts][orders[0][k]], lettersVary+", "+
				"and beside a fuel price they look like a heat curve")
		default:
			c.propose(polynomials[counts][orders[0][k]], lettersVary)
		}
	}
}

// likelyCurve takes the first polynomial to be the cost, or the heat if there is
// a price for it, and the next the emission.
func (t *table) likelyCurve(fuels *table) measure.Quantity {
	priced := t.has(field.FuelPrice) || fuels.has(field.FuelPrice)

	switch {
	case t.has(field.CostLinear, costFormula, field.CostPoints), priced && t.has(heatKeys...):
		return measure.Mass
	case priced:
		return measure.Fuel
	}

	return measure.Money
}

// ordersOf lists the powers of P that some letters could have, as far as their units and the user allow.
func ordersOf(terms []*column) [][]int {
	orders := [][]int{{0, 1, 2}, {2, 1, 0}}
	if len(terms) == 2 {
		orders = [][]int{{0, 1}, {1, 0}, {2, 1}, {1, 2}}
	}

	stated := make([]int, len(terms))
	for k, c := range terms {
		_, stated[k] = c.statedTerm()
	}

	// Three different units settle it, in whatever order. "$" alone on every letter settles nothing.
	if slices.Equal(slices.Sorted(slices.Values(stated)), []int{0, 1, 2}) {
		return [][]int{stated}
	}

	if slices.Max(stated) == 0 && slices.Min(stated) == 0 {
		return orders
	}

	return slices.DeleteFunc(orders, func(powers []int) bool {
		for k, power := range powers {
			if stated[k] >= 0 && stated[k] != power && (len(terms) == 2 || k != 1) {
				return true
			}
		}

		return false
	})
}

// isLikelyOrder reports whether the sizes of some columns suit those powers of P, and would not suit the reverse.
func (t *table) isLikelyOrder(terms []*column, powers []int) bool {
	var sizes [3]float64
	for k, c := range terms {
		sizes[powers[k]] = c.typical()
	}

	constant, linear, quadratic := sizes[0], sizes[1], sizes[2]

	output := 0.0
	if c := t.column(field.Pmax); c != nil {
		output = c.typical() * c.unit.Scale
	}

	// Per unit, the three terms are of a size, so only a far wider gulf tells them apart.
	gulf := 30.0
	if output <= measure.PerUnitSize {
		gulf = 1000
	}

	// With one end missing, the other must be a likely part of the whole at full output.
	isLikelyPart := func(term float64) bool { return term > 0.002*linear*output && term < 3*linear*output }

	switch {
	case constant > 0 && quadratic > 0:
		return constant > gulf*quadratic
	case output <= measure.PerUnitSize:
		return false
	case constant > 0:
		return isLikelyPart(constant)
	case quadratic > 0:
		return isLikelyPart(quadratic * output * output)
	}

	return slices.Index(powers, 1) == 1 && powers[0] == 0 // both ends are 0, so either order will do
}

// settlePair takes an amplitude and a rate for each MW.
func settlePair(amplitude, rate *column, amplitudeKey, rateKey field.Key) {
	if amplitude == nil || rate == nil || amplitude == rate {
		return
	}

	isRate := func(c *column) bool { return c.unit.Power == -1 && c.unit.Counts == measure.Pure }
	if isRate(amplitude) {
		amplitude, rate = rate, amplitude
	}

	amplitude.key = amplitudeKey
	rate.key = rateKey

	if !isRate(rate) {
		amplitude.Doubt = account.Propose(lettersVary)
		rate.Doubt = account.Propose(lettersVary)
	}
}
