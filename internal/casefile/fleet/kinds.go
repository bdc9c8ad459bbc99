package fleet

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/technology"
)

// Some columns mean something only for a kind of plant, so the rows' kinds are settled first.

// typeWords head the columns that say what a plant is, besides its fuel.
const typeWords cells.Vocabulary = "type technology tech unittype planttype resourcetype gentype generatortype " +
	"category kind primemover"

// settleKinds tells each row's kind of plant.
func (t *table) settleKinds() {
	types := cells.Those(t.unchosen(), func(c *column) bool { return c.key == "" && typeWords.Has(c.stem) })
	labels := types

	if fuel := t.column(field.FuelType); fuel != nil {
		labels = append([]*column{fuel}, types...)
	}

	for _, row := range t.body {
		var texts []string
		for _, c := range labels {
			texts = append(texts, row.At(c.index))
		}

		name := (&record{table: t, row: row}).text(field.Name)
		t.kinds = append(t.kinds, technology.Of(texts, name, t.burns(row)))
	}

	// Runs and availability files know wind and solar by their fuel.
	followsWeather := func(cell string) bool { return technology.OfLabel(cell).FollowsWeather() }

	for _, c := range types {
		if !t.has(field.FuelType) && slices.ContainsFunc(c.cells, followsWeather) {
			c.key = field.FuelType
		}
	}
}

// burns reports whether a row has a heat rate or an emission.
func (t *table) burns(row cells.Row) bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool {
		isSign := c.key == field.HeatRate || c.unit.Gas != "" || slices.Contains(emissionKeys, c.key)

		return isSign && t.isPositive(row, c)
	})
}

func (t *table) isPositive(row cells.Row, c *column) bool {
	v, err := t.Fraction(row.At(c.index))

	return err == nil && v > 0
}

// cutUnit returns what follows one of some words in a column's squashed heading.
func (c *column) cutUnit(words cells.Vocabulary, isUnit func(string) bool) (unit string, found bool) {
	heading := cells.Squash(c.header)

	for word := range strings.FieldsSeq(string(words)) {
		if rest, begins := strings.CutPrefix(heading, word); begins && isUnit(rest) {
			return rest, true
		}
	}

	return "", false
}

// takeAs gives a column a meaning if its heading is one of some words, and then nothing or a unit that suits it.
func (c *column) takeAs(key field.Key, words cells.Vocabulary) bool {
	m, _ := meaningOf(key)

	text, found := c.cutUnit(words, func(text string) bool {
		unit, isUnit := measure.Parse(text)

		return isUnit && m.fits(unit) && (!unit.PerUnit || m.Unit == field.Fraction)
	})
	if !found {
		return false
	}

	c.key = key
	c.unit, _ = measure.Parse(text)
	c.isOdd = false

	return true
}
