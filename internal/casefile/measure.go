package casefile

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// quantity is what a measure counts, leaving power and time aside.
type quantity int

const (
	pure quantity = iota
	money
	mass
	heat
)

// measure is a unit in a header, such as $/MW²h or lb/MMBTU.
type measure struct {
	counts quantity
	// label names the currency or mass, and gas the pollutant, as a case writes them.
	label, gas string
	// power is the exponent of MW, and perHeat is true for an amount in each MMBtu.
	power   int
	perHeat bool
	// scale turns a value into MW, MMBtu and hours. Mass and money stay as they are.
	scale            float64
	perUnit, percent bool
	given            bool
}

// token is a word that a unit can be made of.
type token struct {
	spelling string
	counts   quantity
	label    string
	power    int
	scale    float64
}

const mmbtuPerGJ = 1 / 1.05505585262

// tokens has longer spellings before any that they begin with.
var tokens = []token{
	{"mmbtu", heat, "", 0, 1}, {"mbtu", heat, "", 0, 1}, {"btu", heat, "", 0, 1e-6},
	{"gj", heat, "", 0, mmbtuPerGJ}, {"mj", heat, "", 0, mmbtuPerGJ / 1e3}, {"kj", heat, "", 0, mmbtuPerGJ / 1e6},
	{"mw", pure, "", 1, 1}, {"kw", pure, "", 1, 1e-3}, {"gw", pure, "", 1, 1e3},
	{"$", money, "$", 0, 1}, {"us$", money, "$", 0, 1}, {"usd", money, "$", 0, 1}, {"€", money, "€", 0, 1}, {"eur", money, "€", 0, 1},
	{"£", money, "£", 0, 1}, {"gbp", money, "£", 0, 1}, {"rs", money, "Rs", 0, 1}, {"inr", money, "Rs", 0, 1}, {"₹", money, "Rs", 0, 1},
	{"tonnes", mass, "t", 0, 1}, {"tonne", mass, "t", 0, 1}, {"tons", mass, "ton", 0, 1}, {"ton", mass, "ton", 0, 1},
	{"kg", mass, "kg", 0, 1}, {"lbs", mass, "lb", 0, 1}, {"lb", mass, "lb", 0, 1}, {"t", mass, "t", 0, 1}, {"g", mass, "g", 0, 1},
	{"hours", pure, "", 0, 1}, {"hour", pure, "", 0, 1}, {"hrs", pure, "", 0, 1}, {"hr", pure, "", 0, 1}, {"h", pure, "", 0, 1},
	{"minute", pure, "", 0, 1.0 / 60}, {"min", pure, "", 0, 1.0 / 60}, {"radians", pure, "", 0, 1}, {"rad", pure, "", 0, 1},
	{"start", pure, "", 0, 1}, {"fraction", pure, "", 0, 1}, {"1", pure, "", 0, 1},
}

var gases = []string{"CO2", "NOx", "SO2", "CH4", "N2O", "VOCs", "Part", "CO"}

// parseMeasure reads a squashed unit. All that follows the first slash divides.
func parseMeasure(text string) (m measure, ok bool) {
	m = measure{scale: 1, given: text != ""}
	if text == "pu" || text == "/unit" {
		m.perUnit = true
		return m, true
	}
	if text == "%" || text == "pct" || text == "/cent" {
		m.percent, m.scale = true, 0.01
		return m, true
	}
	sign, last := 1, token{}
	for text != "" {
		rest, gas := cutGas(text)
		switch k := slices.IndexFunc(tokens, func(t token) bool { return strings.HasPrefix(text, t.spelling) }); {
		case text[0] == '/':
			sign, text = -1, text[1:]
		case gas != "":
			m.gas, text = gas, rest
		case text[0] == '2' && last.power == 1: // MW²h and MWh² both occur
			m.power, m.scale, text, last = m.power+sign, m.scale*math.Pow(last.scale, float64(sign)), text[1:], token{}
		case sign > 0 && m.power > 0 && text[0] == 'h': // MWh is energy, which no column holds
			return m, false
		case k < 0 || !m.absorb(tokens[k], sign):
			return m, false
		default:
			if text = text[len(tokens[k].spelling):]; tokens[k].power == 1 {
				last = tokens[k]
			}
		}
	}
	return m, true
}

func (m *measure) absorb(t token, sign int) bool {
	m.power, m.scale = m.power+sign*t.power, m.scale*math.Pow(t.scale, float64(sign))
	switch {
	case t.counts == pure:
	case sign > 0 && m.counts == pure:
		m.counts, m.label = t.counts, t.label
	case sign < 0 && t.counts == heat && !m.perHeat:
		m.perHeat = true
	default:
		return false
	}
	return true
}

func cutGas(text string) (rest, gas string) {
	for _, name := range gases {
		if rest, ok := strings.CutPrefix(text, strings.ToLower(name)); ok {
			return rest, name
		}
	}
	return text, ""
}

// squash reduces a header to what tells it from another: lower-case letters and
// digits, currency signs, and a slash for "per".
func squash(text string) string {
	text = strings.ToLower(norm.NFKC.String(text))
	var out strings.Builder
	for _, word := range strings.FieldsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("$€£₹/%#", r)
	}) {
		if word == "per" {
			word = "/"
		}
		out.WriteString(word)
	}
	return out.String()
}
