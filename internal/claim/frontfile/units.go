package frontfile

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/mass"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// period is the time that an amount is for.
type period int

const (
	noPeriod period = iota
	anHour
	aDay
	otherPeriod
)

// unit is what a heading says besides its name. A word that is not known stays in the amount,
// since it may be a scale, and so keeps the unit from matching the case's.
type unit struct {
	amount string
	gas    string
	period period
}

func unitOf(heading string) unit {
	const (
		hours cells.Vocabulary = "h hr hour hourly"
		days  cells.Vocabulary = "d day daily 24h"
	)

	var u unit
	var amount []string

	divides := false
	for _, word := range wordsOf(heading) {
		switch {
		case word == "/":
			divides = true
		case gases.Has(word):
			u.gas = word
		case hours.Has(word) && (u.period == noPeriod || u.period == anHour):
			u.period = anHour
		case days.Has(word) && (u.period == noPeriod || u.period == aDay):
			u.period = aDay
		case divides && u.period == noPeriod:
			u.period = otherPeriod
		case !isNameWord(word):
			amount = append(amount, cmp.Or(currency(word), word))
		}
	}

	// A row of units may repeat what the heading says.
	u.amount = strings.Join(slices.Compact(amount), " ")

	return u
}

func isNameWord(word string) bool {
	return costNames.Has(word) || emissionNames.Has(word) || qualifiers.Has(word) || extremes.Has(word)
}

// currency returns the sign of a currency that the importer knows, or nothing for any other word.
func currency(word string) string {
	m, ok := measure.Parse(word)
	if !ok || m.Dimension != (measure.Dimension{Counts: measure.Money}) || strings.ContainsFunc(word, unicode.IsDigit) {
		return ""
	}

	return strings.ToLower(m.Label)
}

// mass returns the zero unit unless the whole amount is a mass.
func (u unit) mass() mass.Unit {
	found, rest := mass.Parse(strings.Replace(u.amount, "metric tonne", "tonne", 1))
	if rest != "" {
		return mass.Unit{}
	}

	return found
}

func checkCostUnit(heading cell, c *dispatch.Case) error {
	label, _ := run.Units(c)
	given := unitOf(heading.text)

	if given.amount != "" && given.amount != unitOf(label).amount {
		return otherUnit(heading, "Cost", label)
	}

	return checkPeriod(heading, c, "Cost", label)
}

// emissionFactor returns what brings the figures under a heading into the case's unit.
func emissionFactor(heading cell, c *dispatch.Case) (float64, error) {
	_, label := run.Units(c)
	given := unitOf(heading.text)
	own := unitOf(label)

	if err := checkPeriod(heading, c, "Emission", label); err != nil {
		return 0, err
	}

	from := given.mass()
	to := own.mass()

	switch {
	case given.gas != "" && own.gas != "" && given.gas != own.gas:
		return 0, heading.fault("%s names another gas than the case's %s", quoted(heading.text), label)
	case given.amount == "" || given.amount == own.amount || from.Name != "" && from == to:
		return 1, nil
	case from.Tonnes != 0 && to.Tonnes != 0:
		return from.Tonnes / to.Tonnes, nil
	case from.Name != "" && to.Name != "":
		return 0, heading.fault("%s cannot be converted to the case's %s, since a ton may be short, long or metric; "+
			"give the figures in %[2]s, under %q", quoted(heading.text), label, present.Heading("Emission", label))
	}

	return 0, otherUnit(heading, "Emission", label)
}

func checkPeriod(heading cell, c *dispatch.Case, name, label string) error {
	const hoursInADay = 24

	hours := len(c.Demand.Hours())
	own := unitOf(label).period
	given := unitOf(heading.text).period

	switch {
	case given == noPeriod, given == own && given != otherPeriod:
		return nil
	case own == noPeriod && (given == anHour && hours == 1 || given == aDay && hours == hoursInADay):
		return nil
	case run.HasTotals(c) && given != otherPeriod:
		return heading.fault("%s is a rate, and this case's figures are totals over %d hours; give totals, under %q",
			quoted(heading.text), hours, present.Heading(name, label))
	}

	return otherUnit(heading, name, label)
}

func otherUnit(heading cell, name, label string) error {
	return heading.fault("%s may name another unit or scale than the case's %s; give the figures in %[2]s, under %q",
		quoted(heading.text), label, present.Heading(name, label))
}
