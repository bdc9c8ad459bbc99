package casefile

import (
	"cmp"
	"slices"
	"strings"
)

// The literature has no agreement on letters: a is the constant in one paper and
// the quadratic term in the next. A unit in the header settles it. Otherwise the
// sizes suggest a reading, since a quadratic coefficient is the smallest by far.

// polynomials lists the keys of each curve, constant first, by what it counts.
var polynomials = [...][3]Key{
	money: {"cost_const", "cost_linear", "cost_quad"},
	mass:  {"emis_const", "emis_linear", "emis_quad"},
	heat:  {keyHeatConst, keyHeatRate, keyHeatQuad},
}

// letter returns the unsettled column with one of the given stems, or nil.
func (t *table) letter(stems string) *Column {
	for _, c := range t.columns {
		if c.Key == "" && among(c.stem, stems) {
			return c
		}
	}
	return nil
}

func (t *table) settleLetters() {
	// Numbered from 0, the subscript is the power.
	if c := t.column("cost_const"); c != nil && among(c.stem, "c0 a0") {
		for power, key := range polynomials[money] {
			if next := t.letter(c.stem[:1] + string(rune('0'+power))); next != nil {
				next.Key = key
			}
		}
	}
	for _, trio := range [][3]string{
		{"a ai", "b bi", "c ci"}, {"c1", "c2", "c3"}, {"alpha α", "beta β", "gamma γ"}, {"a ai", "b bi", "c ci"}, {"d di", "e ei", "f fi"},
	} {
		terms := [3]*Column{t.letter(trio[0]), t.letter(trio[1]), t.letter(trio[2])}
		if !slices.Contains(terms[:], nil) || trio[0] != "d di" && terms[0] != nil && terms[1] != nil {
			t.settlePolynomial(terms)
		}
	}
	t.settlePair(cmp.Or(t.letter("d di"), t.letter("e ei")), cmp.Or(t.letter("f fi"), t.letter("e ei")), "valve_amp", "valve_freq")
	t.settlePair(t.letter("eta xi zeta η ξ ζ"), t.letter("delta lambda δ λ"), "emis_exp_amp", "emis_exp_rate")
	// A letter that is left over must not be dropped without a word from the user.
	for c := t.letter(latinLetters + " " + greekLetters); c != nil; c = t.letter(latinLetters + " " + greekLetters) {
		if c.Key, c.Proposed = keyIgnore, true; c.unit.counts != pure && c.unit.power <= 0 && c.unit.power >= -2 && !c.unit.perHeat {
			c.Key, c.Proposed = polynomials[c.unit.counts][-c.unit.power], false
		}
	}
}

// settlePolynomial takes three columns in the order of their letters; the last may be nil.
func (t *table) settlePolynomial(terms [3]*Column) {
	counts, constantFirst, ordered := pure, terms[0].typical >= terms[1].typical, false
	if terms[2] != nil {
		constantFirst = terms[0].typical >= terms[2].typical
	}
	for k, c := range terms {
		if c == nil || !c.unit.given || c.unit.perUnit {
			continue
		}
		if counts = max(counts, c.unit.counts); k != 1 && (c.unit.power == 0 || c.unit.power == -2) {
			constantFirst, ordered = (k == 0) == (c.unit.power == 0), true
		}
	}
	known := counts != pure
	if !known {
		counts = money
		if t.has("cost_linear", keyHeatRate, keyCostFormula, keyCostPoints) {
			counts = mass
		}
	}
	for k, c := range terms {
		if c == nil {
			continue
		}
		if !constantFirst {
			k = 2 - k
		}
		if c.Key, c.Proposed = polynomials[counts][k], !ordered || !known; c.unit.counts == counts && c.unit.power <= 0 && c.unit.power >= -2 && !c.Proposed {
			c.Key = polynomials[counts][-c.unit.power]
		}
	}
}

// settlePair takes an amplitude and a rate for each MW.
func (t *table) settlePair(amplitude, rate *Column, amplitudeKey, rateKey Key) {
	if amplitude == nil || rate == nil || amplitude == rate {
		return
	}
	settled := rate.unit.given && rate.unit.power == -1 && rate.unit.counts == pure
	if amplitude.unit.power == -1 && amplitude.unit.counts == pure {
		amplitude, rate, settled = rate, amplitude, true
	}
	amplitude.Key, amplitude.Proposed, rate.Key, rate.Proposed = amplitudeKey, !settled, rateKey, !settled
}

// proposeByShape guesses at a table with no header: a name or a count, a
// quadratic's three terms around the smallest column, and two limits side by side.
func (t *table) proposeByShape() {
	free := slices.Clone(t.columns)
	take := func(key Key, c *Column) {
		c.Key, free = key, slices.DeleteFunc(free, func(other *Column) bool { return other == c })
	}
	for _, c := range t.columns {
		c.Key, c.Proposed = keyIgnore, true
	}
	if first := t.columns[0]; first.textual || len(t.body) > 1 && slices.Contains([]string{"", "1", "1 2", "1 2 3"}, strings.Join(first.Sample, " ")) {
		take(keyName, first)
	}
	if len(free) < 5 {
		return
	}
	k := slices.Index(free, slices.MinFunc(free[:min(len(free), 6)], func(a, b *Column) int { return cmp.Compare(a.typical, b.typical) }))
	step := 1
	if k+2 >= len(free) || k >= 2 && free[k-1].typical < free[k+1].typical {
		step = -1
	}
	for power, c := range []*Column{free[k+2*step], free[k+step], free[k]} {
		take(polynomials[money][power], c)
	}
	low, high := free[0], free[1]
	if low.typical > high.typical {
		low, high = high, low
	}
	take("pmin", low)
	take("pmax", high)
}
