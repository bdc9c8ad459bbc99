package casefile

import (
	"strings"
)

// fuel is what an MMBtu costs and emits. Either may be unknown.
type fuel struct {
	name            string
	price, emission *float64
}

// fuelTable is a table of fuels that units are joined to by their fuel's name.
type fuelTable struct {
	fuels []fuel
	// measures are those of its price and emission columns.
	measures []measure
}

func (f fuelTable) named(name string) fuel {
	for _, candidate := range f.fuels {
		if strings.EqualFold(candidate.name, name) || isBlank(name) && isBlank(candidate.name) {
			return candidate
		}
	}
	return fuel{}
}

func (r *reader) readFuels(b *block) (f fuelTable, err error) {
	t := &table{sheet: b.sheet, heading: b.heading, body: b.rows}
	t.describeColumns()
	for _, c := range t.columns {
		switch {
		case among(c.stem, costWords):
			c.Key = keyFuelPrice
		case among(c.stem, emissionWords):
			c.Key = keyFuelEmission
		}
		if m, _ := meaningOf(c.Key); m.perHeat && (!m.fits(c.unit) || c.odd != "") {
			return f, t.fault(t.heading, c.index, "a table of fuels gives amounts for each MMBtu or GJ, which %q does not", c.Header)
		}
	}
	if err := r.pickPollutant(t); err != nil {
		return f, err
	}
	for _, at := range t.body {
		cells := &cells{table: t, row: at}
		f.fuels = append(f.fuels, fuel{cells.text(keyFuelType), cells.number(keyFuelPrice), cells.number(keyFuelEmission)})
		if cells.err != nil {
			return f, cells.err
		}
	}
	for _, key := range []Key{keyFuelPrice, keyFuelEmission} {
		if c := t.column(key); c != nil {
			f.measures = append(f.measures, c.unit)
		}
	}
	return f, nil
}
