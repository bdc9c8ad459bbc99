package fleet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
)

// shareOf gives the meaning of each power when it is a share of the unit's capacity.
var shareOf = map[field.Key]field.Key{
	field.Pmin:     minFraction,
	field.Pmax:     maxFraction,
	ramp:           rampFraction,
	field.RampUp:   rampUpFraction,
	field.RampDown: rampDownFraction,
}

// shareStems are the headings that GenX and PyPSA define as shares.
const shareStems cells.Vocabulary = "minpower ramplimitup ramplimitdown"

// settleShares tells shares of capacity from MW, and fractions from percentages.
func (r *reader) settleShares(t *table) {
	t.proposeEta()

	capacity := t.capacity()

	for _, c := range t.unchosen() {
		switch {
		case capacity == nil || c == capacity || r.isExported(c):
		case shareOf[c.key] != "":
			r.settleShare(c, capacity)
		case c.key == minFraction && c.unit.Power == 1:
			c.key = field.Pmin
		case c.key == minFraction && !c.unit.Given && c.percents == 0 && c.largest() > 1:
			c.propose(field.Pmin, fmt.Sprintf("%q could be in MW or a percentage", c.header))
		case c.key == field.Efficiency && (c.isTextual() || c.largest() > 100):
			c.leaveUnused("not a share")
		}
	}

	if c := t.column(minFraction); c != nil && !c.chosen && t.has(field.Pmin) {
		c.leaveUnused("the minimum is given in MW too")
	}

	for _, c := range t.columns {
		if m, _ := meaningOf(c.key); m.Unit == field.Fraction {
			r.settlePercent(c)
		}
	}
}

// proposeEta takes η for an efficiency, unless it has the partner of an exponential term.
func (t *table) proposeEta() {
	const least = 0.15

	eta := t.letter("eta η")
	if eta == nil || t.letter("delta lambda δ λ") != nil || t.has(field.Efficiency) || eta.largest() == 0 {
		return
	}

	if eta.unit.Counts == measure.Share || eta.percents > 0 {
		eta.key = field.Efficiency
	} else if eta.sizes()[0] >= least && eta.largest() <= 1 {
		eta.propose(field.Efficiency, fmt.Sprintf("%q could be the efficiency", eta.label()))
	}
}

// capacity returns the column of greatest outputs that is no share, if there is one.
func (t *table) capacity() *column {
	k := slices.IndexFunc(t.columns, func(c *column) bool {
		return c.key == field.Pmax && c.unit.Counts != measure.Share && c.percents == 0
	})
	if k < 0 {
		return nil
	}

	return t.columns[k]
}

func (r *reader) settleShare(c, capacity *column) {
	// A fleet of units this large has no minimums or ramps that are all 1 MW or less.
	const largeMW = 20

	isLarge := capacity.largest()*capacity.unit.Scale > measure.PerUnitSize
	inMW := isLarge || capacity.unit.Given || capacity.stem == "pnom"
	allSmall := c.largest() > 0 && c.largest() <= 1 && !c.unit.Given && !c.isOdd

	allPercents := c.percents > 0 && c.percents == len(c.numbers)
	isShare := allPercents || c.unit.Counts == measure.Share && (!c.unit.PerUnit || inMW)

	switch {
	case isShare && c.key == field.Pmax && c.stem != "pmax":
		c.propose(maxFraction, fmt.Sprintf("%q could be the share of each unit's capacity that is available",
			c.label()))
	case isShare:
		c.key = shareOf[c.key]
	case !allSmall || !inMW || r.BaseMVA != 0 || c.key == field.Pmax:
	case shareStems.Has(c.stem):
		c.key = shareOf[c.key]
	case capacity.typical()*capacity.unit.Scale >= largeMW && (c.key != field.Pmin || !c.hasOnly(0, 1)):
		c.propose(shareOf[c.key],
			"values that are all 1 or less, on units of far more MW, look like shares of capacity")
	}
}

// settlePercent goes by the numbers where they rule out what the heading says.
func (r *reader) settlePercent(c *column) {
	// A plant that ramps by this much of its capacity does so in a minute, not in an hour.
	const slowPercent = 10

	// GenX calls these percentages, and defines them as fractions.
	const genX cells.Vocabulary = "rampuppercentage rampdnpercentage"

	isRamp := c.key != minFraction && c.key != maxFraction && c.key != field.Efficiency && !hangsOnKind(c.key)
	namesTime := strings.Contains(cells.Squash(c.header), "/")

	switch {
	case c.unitChosen || c.largest() == 0:
	case genX.Has(cells.Squash(c.header)) && c.typical() <= slowPercent:
		c.unit = measure.None
		r.Assume("%q was read as fractions, as GenX defines it.", c.label())
	case isRamp && (c.unit.Percent || c.percents > 0) && c.typical() <= slowPercent && !namesTime && !c.chosen:
		c.Doubt = account.Propose(fmt.Sprintf("%q is low for a percentage in each hour; if it is for each minute, "+
			"or a fraction, give its unit as %%/min or as fraction", c.label()))
	case c.percents > 0 || isRamp:
	case c.unit.Percent && c.largest() <= 1:
		c.unit = measure.None
		r.Warn("%q says percent, but no value under it is above 1, so they were read as fractions.", c.label())
	case !c.unit.Given && c.typical() > 1 && c.largest() <= 100:
		c.unit, _ = measure.Parse("%")
		r.Assume("The values under %q are above 1, so they were read as percentages.", c.label())
	}
}

// keepStatedUnits is for a table in which some headings say per unit, and others MW. The base
// will be applied to every field, so it is taken out of those others first.
func (r *reader) keepStatedUnits(t *table) {
	if r.BaseMVA == 0 || !slices.ContainsFunc(t.columns, func(c *column) bool { return c.unit.PerUnit }) {
		return
	}

	for _, c := range t.columns {
		if m, _ := meaningOf(c.key); c.unit.Power != 0 && m.Unit.Power != 0 {
			c.unit.Scale /= math.Pow(r.BaseMVA, float64(m.Unit.Power))
			r.Assume("Columns whose headings name MW were not converted from per unit.")
		}
	}
}
