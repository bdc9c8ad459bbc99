package load

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
)

// unit is that of a load's values.
type unit struct {
	// name is empty if a heading gives none.
	name string
	// scale gives MW or MWh.
	scale float64
	// isEnergy is true for the energy of an interval, and false for its mean power.
	isEnergy bool
}

func (u unit) isNamed() bool { return u.name != "" }

var unitWord = regexp.MustCompile(`([mkg])w(h?)$`)

// unitOf finds the unit in a heading. One that has none is in MW.
func unitOf(heading string) unit {
	for _, word := range slices.Backward(cells.Words(heading)) {
		match := unitWord.FindStringSubmatch(word)
		if match == nil {
			continue
		}

		u := unit{name: "MW", scale: 1, isEnergy: match[2] != ""}

		switch match[1] {
		case "k":
			u.name = "kW"
			u.scale = 1e-3
		case "g":
			u.name = "GW"
			u.scale = 1e3
		}

		u.name += match[2]

		return u
	}

	return unit{scale: 1, isEnergy: cells.Vocabulary("energy").HasWordOf(heading)}
}

// UnitIn returns the unit of load that some words name, or nothing.
func UnitIn(text string) string { return unitOf(text).name }

// statedElsewhere returns the unit that a column of units gives, or a title, or the sheet's name, and says which.
func (t *table) statedElsewhere() (u unit, where string) {
	spelled := strings.NewReplacer("megawatthours", "MWh", "megawatts", "MW")

	for _, c := range t.ofKind(labels) {
		u := unitOf(spelled.Replace(c.sample[0]))
		isOne := len(cells.Words(c.sample[0])) == 1 && len(slices.Compact(slices.Clone(c.sample))) == 1

		if u.isNamed() && isOne {
			c.used = true
			return u, "column " + c.name()
		}
	}

	for _, title := range t.titles {
		if u := unitOf(strings.Join(title.Cells, " ")); u.isNamed() && title.Numbers() == 0 {
			return u, t.Place(title, cells.WholeRow)
		}
	}

	if u := unitOf(t.Name); u.isNamed() && strings.HasPrefix(t.Name, "sheet ") {
		return u, "the name of " + t.Name
	}

	return unit{}, ""
}

// ScaleOf returns the MW in one of the units that a demand's label names.
func ScaleOf(label string) float64 { return unitOf(label).scale }

var unitQuestion = account.Question{
	Field: "load_unit",
	Label: "Unit of the values",
	Choices: []account.Choice{
		{Value: "MW", Label: "MW: the mean of each interval"},
		{Value: "MWh", Label: "MWh: the energy of each interval"},
		{Value: "kW", Label: "kW"}, {Value: "kWh", Label: "kWh"},
		{Value: "GW", Label: "GW"}, {Value: "GWh", Label: "GWh"},
	},
}

// settleUnit gives the load's columns the unit that the user says. It reports whether their unit is named.
func (r *reader) settleUnit() (named bool, err error) {
	const perUnitWords cells.Vocabulary = "pu % percent"

	q := unitQuestion
	k := slices.IndexFunc(q.Choices, func(c account.Choice) bool { return strings.EqualFold(c.Value, r.Unit) })

	elsewhere, where := r.statedElsewhere()

	switch first := r.loads[0]; {
	case k >= 0:
		r.setUnit(unitOf(r.Unit))
	case r.Unit != "":
		return false, q.Check(r.Unit)
	case first.unit.isNamed():
		q.Taken = first.unit.name
	case elsewhere.isNamed():
		q.Taken = elsewhere.name
		r.setUnit(elsewhere)
		r.Assume("The values are in %s, as %s says.", elsewhere.name, where)
	case perUnitWords.HasWordOf(first.heading):
		q.Taken = "MW"
		r.Warn("The load is headed %s, and its values were taken as they stand.", quoted(first.heading))
	default:
		q.Taken = "MW"
	}

	r.Offer(q)

	return r.loads[0].unit.isNamed(), nil
}

func (t *table) setUnit(u unit) {
	for _, c := range t.loads {
		c.unit = u
	}
}
