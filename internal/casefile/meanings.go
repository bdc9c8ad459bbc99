package casefile

import (
	"slices"
	"strings"
	"sync"
)

// What a column can mean besides a unit's key. These are turned into curves as the table is read.
const (
	keyIgnore       Key = "ignore"
	keyInService    Key = "in_service"
	keyMinFraction  Key = "min_fraction"
	keyCostFormula  Key = "cost_formula"
	keyEmisFormula  Key = "emis_formula"
	keyHeatRate     Key = "heat_rate"
	keyHeatConst    Key = "heat_const"
	keyHeatQuad     Key = "heat_quad"
	keyFuelPrice    Key = "fuel_price"
	keyVariableCost Key = "variable_cost"
	keyFuelEmission Key = "fuel_emission"
	keyRamp         Key = "ramp"
	keyStartCost    Key = "start_cost"
)

// Meaning is something that a column can hold.
type Meaning struct {
	Key  Key
	Help string
	// spellings are the squashed headers that mean it, besides its key.
	spellings string
	// counts, power and perHeat are those of its unit.
	counts  quantity
	power   int
	perHeat bool
}

// Meanings lists what a column can hold.
var Meanings = []Meaning{
	{Key: keyIgnore, Help: "not used"},
	{Key: keyName, Help: "the unit's name", spellings: "unit unitname generator generatorname gen genname plant plantname resource station units unitno unitid genid genno id no number #"},
	{Key: keyFuelType, Help: "its fuel, as a label", spellings: "fuel fuelname genfuel"},
	{Key: "pmin", Help: "least output", power: 1, spellings: "min minimum pgmin pimin minp minpower minoutput minimumoutput minimumpower mincapacity minimumcapacity mingeneration minload lowerlimit pminimum"},
	{Key: "pmax", Help: "greatest output", power: 1, spellings: "max maximum pgmax pimax maxp maxpower maxoutput maximumoutput maximumpower maxcapacity maximumcapacity maxgeneration capacity existingcap pnom rating upperlimit pmaximum installedcapacity"},
	{Key: "cost_const", Help: "cost at no output", counts: money, spellings: "costconstant noloadcost noload fixedcost constantcost c0 a0"},
	{Key: "cost_linear", Help: "cost × P", counts: money, power: -1, spellings: "linearcost marginalcost incrementalcost"},
	{Key: "cost_quad", Help: "cost × P²", counts: money, power: -2, spellings: "costquadratic quadraticcost"},
	{Key: "valve_amp", Help: "height of the ripple", counts: money, spellings: "valveamplitude"},
	{Key: "valve_freq", Help: "radians for each MW", power: -1, spellings: "valvefrequency"},
	{Key: keyCostPoints, Help: "[MW, cost] pairs", counts: money},
	{Key: "emis_const", Help: "emission at no output", counts: mass, spellings: "emissionconst emissionconstant"},
	{Key: "emis_linear", Help: "emission × P", counts: mass, power: -1, spellings: "emissionlinear"},
	{Key: "emis_quad", Help: "emission × P²", counts: mass, power: -2, spellings: "emissionquad emissionquadratic"},
	{Key: "emis_exp_amp", Help: "factor of the exponential", counts: mass},
	{Key: "emis_exp_rate", Help: "its rate for each MW", power: -1},
	{Key: keyEmisPoints, Help: "[MW, emission] pairs", counts: mass, spellings: "emissionpoints"},
	{Key: keyZones, Help: "prohibited [low, high] pairs", power: 1, spellings: "prohibitedzones prohibitedoperatingzones poz"},
	{Key: keyFuels, Help: "ranges with their own curves, as JSON"},
	{Key: keyP0, Help: "output in the hour before", power: 1, spellings: "initialoutput initialpower previousoutput pi0"},
	{Key: "ramp_up", Help: "MW in an hour", power: 1, spellings: "ur uri upramp rampuprate rampuplimit"},
	{Key: "ramp_down", Help: "MW in an hour", power: 1, spellings: "dr dri downramp rampdn rampdownrate rampdownlimit"},
	{Key: "initial_hours", Help: "hours on (+) or off (−)", spellings: "initialstatus initialstate"},
	{Key: "min_up", Help: "hours", spellings: "minuptime uptime mut minimumuptime"},
	{Key: "min_down", Help: "hours", spellings: "mindowntime downtime mdt minimumdowntime"},
	{Key: "hot_start", Help: "cost of a hot start", counts: money, spellings: "hotstartcost hotstartupcost"},
	{Key: "cold_start", Help: "cost of a cold start", counts: money, spellings: "coldstartcost coldstartupcost"},
	{Key: "cold_hours", Help: "hours past min_down until cold", spellings: "coldstarthours coldstarthrs"},
	{Key: keyCostFormula, Help: "a polynomial in P", counts: money, spellings: "costfunction costcurve costequation costcurveequation fuelcostfunction"},
	{Key: keyEmisFormula, Help: "a polynomial in P", counts: mass, spellings: "emissionformula emissionfunction emissioncurve emissionequation"},
	{Key: keyHeatRate, Help: "MMBtu/MWh, or a polynomial for MMBtu/h", counts: heat, power: -1, spellings: "heatrateequation heatinput heatratecurve avgheatrate averageheatrate"},
	{Key: keyHeatConst, Help: "MMBtu/h at no output", counts: heat},
	{Key: keyHeatQuad, Help: "MMBtu/h × P²", counts: heat, power: -2},
	{Key: keyFuelPrice, Help: "cost of an MMBtu", counts: money, perHeat: true},
	{Key: keyVariableCost, Help: "added cost for each MWh", counts: money, power: -1, spellings: "vom varom varomcost variableom variableomcost vomcost"},
	{Key: keyFuelEmission, Help: "emission from an MMBtu", counts: mass, perHeat: true},
	{Key: keyMinFraction, Help: "pmin as a share of pmax", spellings: "minstable minstablelevel"},
	{Key: keyRamp, Help: "MW in an hour, both ways", power: 1, spellings: "ramprate ramplimit"},
	{Key: keyStartCost, Help: "cost of any start", counts: money, spellings: "startupcost startup"},
	{Key: keyInService, Help: "0 or no leaves the unit out", spellings: "status online"},
	{Key: keyWholeCase, Help: "a setting of the case, or a column of B"},
}

func meaningOf(key Key) (Meaning, bool) {
	if k := slices.IndexFunc(Meanings, func(m Meaning) bool { return m.Key == key }); k >= 0 {
		return Meanings[k], true
	}
	return Meaning{}, false
}

// fits reports whether a unit suits the meaning. A unit may leave out what it counts.
func (m Meaning) fits(u measure) bool {
	switch {
	case !u.given, u.perUnit, m.Key == keyName, m.Key == keyFuelType, m.Key == keyIgnore:
		return true
	case u.counts == m.counts && u.counts != pure && u.power == 0 && !u.perHeat: // "cost_linear ($)" names only the currency
		return true
	case u.percent:
		return m.Key == keyMinFraction
	case m.Key == keyHeatRate && u.counts == heat && u.power == 0, m.Key == keyStartCost && u.power == -1, m.Key == keyCostPoints, m.Key == keyEmisPoints:
		return true
	}
	return u.power == m.power && u.perHeat == m.perHeat && (u.counts == m.counts || u.counts == pure)
}

// Headers whose meaning hangs on their unit, their neighbours or their values.
const (
	costWords     = "cost fuelcost price"
	emissionWords = "emission emissions emissionfactor emissionsfactor emissionrate emissionsrate emissionintensity carbonintensity ef content factor intensity rate"
	latinLetters  = "a b c d e f ai bi ci di ei fi a1 a2 c1 c2 c3"
	greekLetters  = "alpha beta gamma delta eta xi zeta lambda α β γ δ η ξ ζ λ"
)

// header is a column's heading, taken apart.
type header struct {
	// stem is the squashed name without its unit, and key what it means if that is plain.
	stem string
	key  Key
	unit measure
	// odd is a unit in brackets that was not understood.
	odd string
}

// stems maps each known spelling to its key, or to nothing if it is not plain.
var stems = sync.OnceValue(func() map[string]Key {
	all := map[string]Key{}
	for word := range strings.FieldsSeq(costWords + " " + emissionWords + " " + latinLetters + " " + greekLetters) {
		all[word] = ""
	}
	for _, m := range Meanings[1 : len(Meanings)-1] {
		for _, word := range append(strings.Fields(m.spellings), squash(string(m.Key))) {
			all[word] = m.Key
		}
	}
	return all
})

// parseHeader reports whether a heading is one that it knows.
func parseHeader(text string) (h header, known bool) {
	if len(text) > 120 {
		return h, false
	}
	name, unit := text, ""
	if at := strings.IndexAny(text, "([{"); at > 0 {
		name, unit = text[:at], text[at:]
	}
	whole := squash(name)
	// A pollutant may lead: "CO2 content", "NOx (kg/MWh)".
	if rest, gas := cutGas(whole); gas != "" && gas != "CO" && gas != "Part" {
		if h, known = parseStem(rest, unit); !known || h.key != "" && !strings.HasPrefix(string(h.key), "emis") {
			h, known = parseStem("emission"+rest, unit)
		}
		h.unit.gas = gas
		return h, known
	}
	return parseStem(whole, unit)
}

func parseStem(whole, bracketed string) (h header, known bool) {
	for end := len(whole); end > 0; end-- {
		key, ok := stems()[whole[:end]]
		if !ok || end < len(whole) && bracketed != "" {
			continue
		}
		unit, understood := parseMeasure(whole[end:] + squash(bracketed))
		// With no brackets, what follows must be a real unit: "a1" and "Pmax 2" are other columns.
		if bracketed == "" && end < len(whole) && (!understood || unit.counts == pure && unit.power == 0 && !unit.perHeat && !unit.perUnit && !unit.percent && (end < 4 || whole[end] == '1')) {
			continue
		}
		if h = (header{stem: whole[:end], key: key, unit: unit}); !understood {
			h.unit, h.odd = measure{scale: 1}, strings.Trim(bracketed, "()[]{} ")
		}
		return h, true
	}
	return header{stem: whole, unit: measure{scale: 1}}, false
}

func isKnownHeader(text string) bool {
	_, known := parseHeader(text)
	return known || settingOf(text) != ""
}

func among(word, words string) bool { return slices.Contains(strings.Fields(words), word) }
