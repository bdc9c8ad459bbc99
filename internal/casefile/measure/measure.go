// Package measure reads the units in headings, such as $/MW²h, lb/MMBtu or %/min.
package measure

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/internal/mass"
)

// Quantity is what a measure counts, leaving power aside.
type Quantity int

// The quantities.
const (
	Pure Quantity = iota
	Money
	Mass
	Fuel
	Hours
	Share
)

// Dimension is the kind of a unit. A rate for each hour has that of its amount: $/h is Money.
type Dimension struct {
	Counts Quantity
	// Power is the exponent of MW.
	Power int
	// PerFuel is true for an amount in each unit of fuel.
	PerFuel bool
}

// Measure is one unit.
type Measure struct {
	Dimension
	// Given is false where a heading names no unit.
	Given bool
	// Scale turns a value into MW, hours, fractions and FuelUnit. Mass and money stay as they are.
	Scale float64
	// Label names the currency or the mass, and Gas the pollutant, as a case writes them.
	Label, Gas string
	// FuelUnit is MMBtu, GJ or MWh, if the unit counts fuel or is for each unit of it.
	FuelUnit string
	// Electric is true if a MWh is said to be one of output.
	Electric bool
	// Percent and PerUnit tell a share that is written with "%", and with "p.u.".
	Percent, PerUnit bool
}

// None is the measure of a heading that names no unit.
var None = Measure{Scale: 1}

// word is something that a unit can be made of.
type word struct {
	spellings string
	counts    Quantity
	// label is the currency, the mass or the fuel unit.
	label    string
	power    int
	scale    float64
	electric bool
}

// words has each spelling before any shorter one that it begins with.
var words = []word{
	{spellings: "mwhthermal mwhtherm mwhth mwhoffuel mwhfuel mwhinput mwhheat mwhlhv mwhhhv mwht",
		counts: Fuel, label: "MWh", scale: 1},
	{spellings: "kwhthermal kwhth kwhfuel", counts: Fuel, label: "MWh", scale: 1e-3},
	{spellings: "mmbtu mbtu", counts: Fuel, label: "MMBtu", scale: 1},
	{spellings: "btu", counts: Fuel, label: "MMBtu", scale: 1e-6},
	{spellings: "gj", counts: Fuel, label: "GJ", scale: 1},
	{spellings: "mj", counts: Fuel, label: "GJ", scale: 1e-3},
	{spellings: "kj", counts: Fuel, label: "GJ", scale: 1e-6},
	{spellings: "tj", counts: Fuel, label: "GJ", scale: 1e3},
	{spellings: "gcal", counts: Fuel, label: "GJ", scale: 4.1868},
	{spellings: "kcal", counts: Fuel, label: "GJ", scale: 4.1868e-6},

	{spellings: "mwhelectric mwhelec mwhel mwhe mwel mwe", power: 1, scale: 1, electric: true},
	{spellings: "kwhel kwhe", power: 1, scale: 1e-3, electric: true},
	{spellings: "mw", power: 1, scale: 1},
	{spellings: "kw", power: 1, scale: 1e-3},
	{spellings: "gw", power: 1, scale: 1e3},

	{spellings: "$ us$ usd", counts: Money, label: "$", scale: 1},
	{spellings: "€ euro eur", counts: Money, label: "€", scale: 1},
	{spellings: "£ gbp", counts: Money, label: "£", scale: 1},
	{spellings: "₹ rs inr", counts: Money, label: "Rs", scale: 1},

	{spellings: "metrictonnes metrictonne metrictons metricton tonnes tonne", counts: Mass, label: "t", scale: 1},
	{spellings: "shorttons shortton", counts: Mass, label: "lb", scale: 2000},
	{spellings: "longtons longton", counts: Mass, label: "lb", scale: 2240},
	{spellings: "tons ton", counts: Mass, label: "ton", scale: 1},
	{spellings: "kg", counts: Mass, label: "kg", scale: 1},
	{spellings: "lbs lb", counts: Mass, label: "lb", scale: 1},
	{spellings: "t", counts: Mass, label: "t", scale: 1},
	{spellings: "g", counts: Mass, label: "g", scale: 1},

	{spellings: "hours hour hrs hr h", counts: Hours, scale: 1},
	{spellings: "minutes minute mins min", counts: Hours, scale: 1.0 / 60},
	{spellings: "radians rad start 1", scale: 1},
}

// cutWord takes a word off the start of a text.
func cutWord(text string) (w word, rest string, found bool) {
	for _, w := range words {
		for spelling := range strings.FieldsSeq(w.spellings) {
			if rest, found := strings.CutPrefix(text, spelling); found {
				return w, rest, true
			}
		}
	}

	return word{}, text, false
}

var share = regexp.MustCompile(`^(?:(%|pct|percentage|percent|/cent)|(pu|/unit)|fraction|frac|share)` +
	`(?:(?:of)?(?:pmax|pnom|max|capacity|cap|rated|nominal|lhv|hhv))?(?:/(?:(min|minute)|h|hr|hour))?$`)

var eachFewMinutes = regexp.MustCompile(`^(.+)/([1-9]\d?)min$`)

// Parse reads a unit that has been squashed. All that follows the first slash divides.
func Parse(text string) (m Measure, ok bool) {
	m = None
	m.Given = text != ""

	if match := share.FindStringSubmatch(text); match != nil {
		return shareOf(match[1] != "", match[2] != "", match[3] != ""), true
	}

	if match := eachFewMinutes.FindStringSubmatch(text); match != nil {
		minutes, _ := strconv.ParseFloat(match[2], 64) // the pattern admits only digits

		m, ok = Parse(match[1] + "/min")
		m.Scale /= minutes

		return m, ok
	}

	sign := 1
	var lastPower word

	for text != "" {
		afterGas, gas := CutGas(text)
		w, afterWord, isWord := cutWord(text)

		switch {
		case text[0] == '/':
			sign = -1
			text = text[1:]
		case gas != "":
			m.Gas = gas
			text = strings.TrimPrefix(strings.TrimPrefix(afterGas, "eq"), "e")
		case text[0] == '2' && lastPower.power == 1: // MW²h and MWh² both occur
			m.absorb(lastPower, sign)
			lastPower = word{}
			text = text[1:]
		case !isWord || !m.absorb(w, sign):
			return m, false
		default:
			text = afterWord
			if w.power == 1 {
				lastPower = w
			}
		}
	}

	return m, true
}

func shareOf(percent, perUnit, eachMinute bool) Measure {
	m := Measure{Dimension: Dimension{Counts: Share}, Given: true, Scale: 1, Percent: percent, PerUnit: perUnit}

	if percent {
		m.Scale /= 100
	}

	if eachMinute {
		m.Scale *= 60
	}

	return m
}

// absorb multiplies the measure by a word, or with a sign of -1 divides it. It reports whether that makes sense.
func (m *Measure) absorb(w word, sign int) bool {
	isEnergy := sign > 0 && m.Power > 0 && w.counts == Hours

	m.Power += sign * w.power
	m.Scale *= math.Pow(w.scale, float64(sign))
	m.Electric = m.Electric || w.electric

	switch {
	case isEnergy: // which no column of a fleet holds
		return false
	case w.counts == Pure, w.counts == Hours && sign < 0:
	case w.counts == Fuel && sign < 0 && m.FuelUnit == "":
		m.PerFuel = true
		m.FuelUnit = w.label
	case sign < 0 || m.Counts != Pure:
		return false
	case w.counts == Fuel:
		m.Counts = Fuel
		m.FuelUnit = w.label
	default:
		m.Counts = w.counts
		m.Label = w.label
	}

	return true
}

// IsPerMWh reports whether the measure is an amount for each MWh, of fuel or of output.
func (m Measure) IsPerMWh() bool { return m.Power == -1 && !m.PerFuel && m.Counts != Fuel }

// OfFuel returns an amount for each MWh as one for each MWh of fuel.
func (m Measure) OfFuel() Measure {
	m.Power = 0
	m.PerFuel = true
	m.FuelUnit = "MWh"

	return m
}

// OfOutput is the reverse.
func (m Measure) OfOutput() Measure {
	m.Power = -1
	m.PerFuel = false
	m.FuelUnit = ""

	return m
}

var gases = []string{"CO2", "NOx", "SO2", "SOx", "CH4", "N2O", "VOCs", "Part", "CO"}

// CutGas takes a pollutant's name off the start of a squashed text.
func CutGas(text string) (rest, gas string) {
	k := slices.IndexFunc(gases, func(name string) bool { return strings.HasPrefix(text, strings.ToLower(name)) })
	if k < 0 {
		return text, ""
	}

	return text[len(gases[k]):], gases[k]
}

// TonnesIn returns the tonnes in one of a mass's label, or 0 if it is not known. A ton is taken as metric.
func TonnesIn(label string) float64 {
	switch label {
	case "t", "ton":
		return 1
	case "kg":
		return mass.Kilogram
	case "g":
		return mass.Gram
	case "lb":
		return mass.Pound
	}

	return 0
}

// PerUnitSize is the most MW of a fleet's largest unit at which the fleet looks to be per unit.
const PerUnitSize = 8
