package casefile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Column says how one column of the unit table was understood.
type Column struct {
	// ID is "#1" for the first column, and so on.
	ID     string   `json:"id"`
	Header string   `json:"header"`
	Sample []string `json:"sample"`
	Key    Key      `json:"key"`
	// Proposed is true if the key is a guess that needs confirming.
	Proposed bool `json:"proposed"`

	header
	index int
	// typical is the median magnitude of its numbers, and largest the greatest.
	typical, largest float64
	textual, chosen  bool
}

// table is the unit table: its columns and its rows of data.
type table struct {
	*sheet
	columns []*Column
	heading row
	body    []row
}

func (t *table) column(key Key) *Column {
	for _, c := range t.columns {
		if c.Key == key {
			return c
		}
	}
	return nil
}

func (t *table) has(keys ...Key) bool {
	return slices.ContainsFunc(keys, func(k Key) bool { return t.column(k) != nil })
}

// describeColumns parses the headings and sizes up the values under them.
func (t *table) describeColumns() {
	width := len(t.heading.cells)
	for _, r := range t.body {
		width = max(width, len(r.cells))
	}
	for k := range width {
		c := &Column{ID: fmt.Sprint("#", k+1), Header: strings.Join(strings.Fields(t.heading.at(k)), " "), index: k}
		c.header, _ = parseHeader(c.Header)
		c.Key = c.key
		var sizes []float64
		texts := 0
		for _, r := range t.body {
			cell := r.at(k)
			if cell != "" && len(c.Sample) < 3 {
				c.Sample = append(c.Sample, present.Shorten(cell, 24))
			}
			if v, err := t.parse(cell); err == nil {
				sizes = append(sizes, math.Abs(v))
			} else if !isBlank(cell) && !looksNumeric(cell) {
				texts++
			}
		}
		if c.textual = texts > len(sizes); len(sizes) > 0 {
			c.typical, c.largest = median(sizes), slices.Max(sizes)
		}
		if c.Header != "" || len(c.Sample) > 0 {
			t.columns = append(t.columns, c)
		}
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// settleColumns gives every column its meaning, or says which need the user's word.
func (r *reader) settleColumns(t *table) error {
	t.describeColumns()
	defer func() {
		for _, c := range t.columns {
			c.Key = cmp.Or(c.Key, keyIgnore)
			r.Columns = append(r.Columns, *c)
		}
	}()
	if len(t.heading.cells) == 0 {
		t.proposeByShape()
	}
	t.markCaseColumns()
	r.settleWords(t)
	t.settleLetters()
	if err := cmp.Or(t.applyChoices(r.Choices), r.pickPollutant(t)); err != nil {
		return err
	}
	return r.checkColumns(t)
}

func (t *table) applyChoices(choices []Choice) error {
	for _, choice := range choices {
		k := slices.IndexFunc(t.columns, func(c *Column) bool {
			return c.ID == choice.Column || strings.EqualFold(c.Header, choice.Column) || c.stem != "" && c.stem == squash(choice.Column)
		})
		m, ok := meaningOf(choice.Key)
		if k < 0 {
			return dispatch.Invalid("columns", "the table has no column %q; name it by its header, or as #1, #2 and so on", choice.Column)
		} else if !ok {
			return dispatch.Invalid("columns", "%q is not a meaning; use a key such as pmax, cost_quad, heat_rate or ignore", choice.Key)
		}
		c := t.columns[k]
		if c.Key, c.Proposed, c.chosen, c.odd = choice.Key, false, true, ""; !m.fits(c.unit) {
			c.unit = measure{scale: 1} // the user's word beats the header's
		}
	}
	return nil
}

// settleWords settles headers such as "Fuel cost" and "CO2", which hang on their unit.
func (r *reader) settleWords(t *table) {
	for _, c := range t.columns {
		switch u := c.unit; {
		case c.Header == "" && c == t.columns[0] && len(t.heading.cells) > 0:
			c.Key = keyName // the corner of a table is often left empty
		case c.Key == "pmin" && (u.percent || !u.given && c.stem == "minpower" && c.largest <= 1 && t.has("pmax") && t.column("pmax").largest > 10):
			c.Key = keyMinFraction
		case c.Key == "cost_const" && u.counts == heat:
			c.Key = keyHeatConst
		case c.Key != "":
		case among(c.stem, costWords) && c.textual:
			c.Key = keyCostFormula
		case among(c.stem, costWords) && (u.perHeat || !u.given && t.has(keyHeatRate) && c.stem != "cost"):
			c.Key = keyFuelPrice
		case among(c.stem, costWords):
			c.Key, c.Proposed = "cost_linear", u.power != -1
		case !among(c.stem, emissionWords) || u.gas == "" && u.counts != mass && !strings.HasPrefix(c.stem, "emission"):
		case c.textual && strings.ContainsAny(c.Sample[0], "Pp") && !isBlank(c.Sample[0]):
			c.Key = keyEmisFormula
		case u.perHeat:
			c.Key = keyFuelEmission
		case u.power == -1 || !t.has(keyHeatRate):
			c.Key, c.Proposed = "emis_linear", u.given && u.power != -1
		default: // for each MWh, or for each MMBtu?
			c.Key, c.Proposed = keyFuelEmission, true
		}
	}
	// Of several columns that could name the unit, the first with words in it does.
	names := slices.DeleteFunc(slices.Clone(t.columns), func(c *Column) bool { return c.Key != keyName })
	best := max(slices.IndexFunc(names, func(c *Column) bool { return c.stem == "name" }), 0)
	if k := slices.IndexFunc(names, func(c *Column) bool { return c.textual }); len(names) > 0 && names[best].stem != "name" && k >= 0 {
		best = k
	}
	for k, c := range names {
		if k != best {
			c.Key = ""
		}
	}
}

// pickPollutant keeps the emission columns of one pollutant.
func (r *reader) pickPollutant(t *table) error {
	for _, c := range t.columns {
		if c.unit.gas != "" && c.Key != "" && (c.Key != keyIgnore || c.chosen) && !slices.Contains(r.Pollutants, c.unit.gas) {
			r.Pollutants = append(r.Pollutants, c.unit.gas)
		}
	}
	if err := r.choosePollutant(); err != nil {
		return err
	}
	for _, c := range t.columns {
		if c.unit.gas != "" && c.unit.gas != r.Case.Pollutant && !c.chosen {
			c.Key = keyIgnore
		}
	}
	return nil
}

// choosePollutant takes the one asked for, or else CO2, or else the file's first.
func (r *reader) choosePollutant() error {
	if len(r.Pollutants) == 0 {
		r.Case.Pollutant = cmp.Or(r.Pollutant, r.Case.Pollutant)
		return nil
	}
	k := slices.IndexFunc(r.Pollutants, func(gas string) bool { return strings.EqualFold(gas, cmp.Or(r.Pollutant, "CO2")) })
	if k < 0 && r.Pollutant != "" {
		return dispatch.Invalid("pollutant", "the file has no data for %s; it has %s", r.Pollutant, strings.Join(r.Pollutants, ", "))
	}
	r.Case.Pollutant = r.Pollutants[max(k, 0)]
	return nil
}

func (r *reader) checkColumns(t *table) error {
	var unused, proposals []string
	for _, c := range t.columns {
		m, _ := meaningOf(c.Key)
		switch label := cmp.Or(c.Header, c.ID); {
		case c.Key == "" && slices.ContainsFunc([]string{"cost_", "emis_", "valve_"}, func(p string) bool { return strings.HasPrefix(strings.ToLower(c.Header), p) }):
			return t.fault(t.heading, c.index, "the key %q is unknown; correct it, or say what the column means (--columns %s=KEY)", c.Header, c.ID)
		case c.Key == "" && c.Header == "" && len(t.heading.cells) > 0 && c.index >= len(t.heading.cells) && c.largest > 0:
			at := t.body[slices.IndexFunc(t.body, func(r row) bool { return r.at(c.index) != "" })]
			return t.fault(at, c.index, "there is a value beyond the last header; a decimal comma or a stray separator may have shifted the row")
		case c.Key == "":
			unused = append(unused, label)
		case c.Key == keyIgnore || c.Key == keyWholeCase:
		case t.column(c.Key) != c:
			return t.fault(t.heading, c.index, "%q and %q both mean %s; set one to ignore (--columns %s=ignore)", cmp.Or(t.column(c.Key).Header, t.column(c.Key).ID), label, c.Key, c.ID)
		case c.odd != "" && c.Key != keyName && c.Key != keyFuelType:
			return t.fault(t.heading, c.index, "the unit %q is not known; to take the values as they stand, confirm the column (--columns %s=%s)", c.odd, c.ID, c.Key)
		case !m.fits(c.unit) && !c.Proposed:
			return t.fault(t.heading, c.index, "the unit in %q does not suit %s (%s); correct it, or say what the column means (--columns %s=KEY)", c.Header, c.Key, m.Help, c.ID)
		case c.unit.perUnit && r.BaseMVA == 0 && c.Key != keyMinFraction:
			return dispatch.Invalid("base_mva", "%q is per unit; give the base in MVA (--base-mva), often 100", c.Header)
		case c.Proposed && (c.stem == "" || strings.ContainsAny(c.stem, "/$%#")):
			proposals = append(proposals, fmt.Sprintf("%s=%s", c.ID, c.Key))
		case c.Proposed:
			proposals = append(proposals, fmt.Sprintf("%s=%s", c.stem, c.Key))
		}
	}
	if len(unused) > 0 {
		r.warn("These columns are not used: %s.", someOf(unused, 80))
	}
	if len(proposals) > 0 && !r.Accept {
		return dispatch.Invalid("columns", "some columns are ambiguous, since authors use the same letters for different terms. "+
			"From their sizes the likely reading is --columns '%s'; pass that, corrected if need be, or --accept", strings.Join(proposals, ","))
	}
	if !t.has("pmax") {
		return dispatch.Invalid("columns", "no column gives the units' greatest output; head one pmax, or say which it is (--columns '#N=pmax')")
	}
	return nil
}
