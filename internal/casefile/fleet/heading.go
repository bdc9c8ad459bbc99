package fleet

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
)

// heading is a column's heading, taken apart.
type heading struct {
	// stem is the squashed name without its unit, and key what it means if that is plain.
	stem string
	key  field.Key
	unit measure.Measure
	// written is the unit as it stands in brackets, and isOdd is true if it was not understood.
	written string
	isOdd   bool
}

// stems gives each known spelling its key, or no key if its meaning is not plain.
var stems = sync.OnceValue(func() map[string]field.Key {
	all := map[string]field.Key{}

	for word := range strings.FieldsSeq(string(costWords + " " + emissionWords + " " + letters)) {
		all[word] = ""
	}

	for _, m := range Meanings {
		if m.Key == ignore || m.Key == wholeCase || slices.Contains(exactKeys, m.Key) || hangsOnKind(m.Key) {
			continue
		}

		all[cells.Squash(string(m.Key))] = m.Key
		for word := range strings.FieldsSeq(string(spellings[m.Key])) {
			all[word] = m.Key
		}
	}

	return all
})

// unitBracket opens a unit. A brace after _ or ^ opens a subscript, as in P_{i}^{max}.
var unitBracket = regexp.MustCompile(`.[(\[]|[^_^]\{`)

// zoneEnd matches squashed headings such as "Zone 1 min" and "POZ upper 2".
var zoneEnd = regexp.MustCompile(`^(zone|poz|pz|prohibitedzone)\d?(min|max|low|high|lower|upper|from|to)\d?$`)

// parseHeading reports whether a heading is one that it knows.
func parseHeading(text string) (h heading, known bool) {
	const longest = 120

	if len(text) > longest {
		return heading{unit: measure.None}, false
	}

	name, unit := text, ""
	if at := unitBracket.FindStringIndex(text); at != nil {
		name = text[:at[1]-1]
		unit = text[at[1]-1:]
	}

	if zoneEnd.MatchString(cells.Squash(name)) {
		name = string(zoneBound)
	}

	// A pollutant may lead, as in "CO2 content" and "NOx (kg/MWh)". Too many words begin with CO or Part.
	rest, gas := measure.CutGas(cells.Squash(name))
	if gas == "" || gas == "CO" || gas == "Part" {
		return parseStem(cells.Squash(name), unit)
	}

	h, known = parseStem(rest, unit)
	if !known || h.key != "" && !strings.HasPrefix(string(h.key), "emis") || costWords.Has(h.stem) {
		h, known = parseStem("emission"+rest, unit)
	}

	h.unit.Gas = gas

	return h, known
}

// parseStem finds the longest known spelling that a squashed name begins with. The rest must be a unit.
func parseStem(name, bracketed string) (h heading, known bool) {
	for end := len(name); end > 0; end-- {
		stem, rest := name[:end], name[end:]

		key, isStem := stems()[stem]
		if !isStem || rest != "" && bracketed != "" {
			continue
		}

		unit, understood := measure.Parse(rest + cells.Squash(bracketed))
		if rest != "" && (!understood || !isRealUnit(stem, rest, unit)) {
			continue
		}

		if !understood {
			unit = measure.None
		}

		return heading{stem, key, unit, strings.Trim(bracketed, "()[]{} "), !understood}, true
	}

	// The unit of a name that is not known still counts, once the user says what the name means.
	unit, understood := measure.Parse(cells.Squash(bracketed))
	if !understood {
		unit = measure.None
	}

	return heading{stem: name, unit: unit, written: strings.Trim(bracketed, "()[]{} ")}, false
}

// isRealUnit tells a unit with no brackets from the end of another name, such as "a1" or "Pmax 1".
func isRealUnit(stem, rest string, u measure.Measure) bool {
	// "Min_Share" and "Capacity share" are shares of the energy or of the fleet.
	if rest == "share" && !strings.Contains(stem, "ramp") && stem != "pmin" {
		return false
	}

	hasDimension := u.Counts != measure.Pure && u.Counts != measure.Hours || u.Power != 0 || u.PerFuel

	return hasDimension || len(stem) >= 4 && rest[0] != '1'
}

func isKnownHeading(text string) bool {
	_, known := parseHeading(text)

	return known
}

// settleExactKeys takes the columns that are headed by one of [exactKeys].
func (r *reader) settleExactKeys(t *table) {
	for _, c := range t.unchosen() {
		key := field.Key(strings.ToLower(c.header))

		switch {
		case c.key != "" || !slices.Contains(exactKeys, key):
		case key == field.Bus && !r.exported && len(r.withRole(asBuses)) == 0:
		case key == field.Starts && !slices.ContainsFunc(c.cells, isBracketed):
		default:
			c.key = key
		}
	}
}

func isBracketed(cell string) bool { return strings.HasPrefix(cell, "[") }
