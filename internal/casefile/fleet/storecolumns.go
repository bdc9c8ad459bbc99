package fleet

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/technology"
)

// storeSpellings are the squashed headings of a store's columns in a table of units, less their units.
var storeSpellings = []struct {
	key   field.Key
	words cells.Vocabulary
}{
	{storeHours, "storagehours storageduration duration maxhours hoursofstorage dischargeduration storageh"},
	{powerToEnergy, "powertoenergy ratiopowertoenergy crate"},
	{field.ChargeMW, "charge charging chargepower chargingpower maxcharge chargecapacity pump pumping pumpcapacity"},
	{roundTrip, "roundtrip roundtripefficiency roundtripeff rte storageefficiency cycleefficiency"},
	{field.ChargeEfficiency, "chargeefficiency chargingefficiency effup efficiencystore pumpefficiency"},
	{field.DischargeEfficiency, "dischargeefficiency dischargingefficiency effdown efficiencydispatch"},
}

// The squashed headings of a store's energy. The second kind say so only with a unit of energy.
const (
	energyWords cells.Vocabulary = "energycapacity storagecapacity storageenergy"
	sizeWords   cells.Vocabulary = "energy storage capacity existingcap size maxenergy reservoir battery"
)

// storeSigns are the keys whose value shows that a row is a store.
var storeSigns = []field.Key{field.EnergyMWh, storeHours, roundTrip, field.ChargeMW}

// settleStores finds the columns of stores, and the rows that only those columns show to be stores.
// In a table with no store, the columns stay as they were.
func (r *reader) settleStores(t *table) {
	before := map[*column]heading{}

	for _, c := range t.columns {
		was := c.heading
		if c.takeAsOfStore() {
			before[c] = was
		}
	}

	for k, row := range t.body {
		isShown := t.kinds[k] == technology.Unknown && t.showsStore(row)
		isStated := t.givesAny(row, storeSigns)

		switch {
		case isShown:
			t.kinds[k] = technology.Storage
		case r.exported && t.kinds[k] == technology.Storage && !isStated:
			t.kinds[k] = technology.Unknown // the case had it as a unit
		}
	}

	if !slices.Contains(t.kinds, technology.Storage) {
		for c, was := range before {
			c.heading = was
		}

		return
	}

	if c := t.column(field.Efficiency); c != nil && !c.chosen && !t.has(roundTrip) && t.isOnlyOfStores(c) {
		c.key = roundTrip
	}
}

// takeAsOfStore gives a column the meaning that it has for a store, and reports whether it has one.
func (c *column) takeAsOfStore() bool {
	if c.chosen && c.key == field.EnergyMWh && !c.unitChosen {
		c.setEnergyUnit(cells.Squash(c.header))
	}

	// "Capacity (MWh)" looks like a power in a unit that is not known.
	if c.chosen || c.key != "" && !c.isOdd || c.isTextual() {
		return false
	}

	isEnergy := cells.Vocabulary("mwh kwh gwh").Has

	_, isSize := c.cutUnit(energyWords+" "+sizeWords, isEnergy)
	if word := cells.Squash(c.header); isSize || isEnergy(word) || energyWords.Has(word) {
		c.key = field.EnergyMWh
		c.setEnergyUnit(word)

		return true
	}

	for _, spelling := range storeSpellings {
		if c.takeAs(spelling.key, spelling.words) {
			return true
		}
	}

	return false
}

// setEnergyUnit goes by the end of a squashed heading.
func (c *column) setEnergyUnit(heading string) {
	c.unit = measure.None
	c.isOdd = false

	switch {
	case strings.HasSuffix(heading, "kwh"):
		c.unit.Scale = 1e-3
	case strings.HasSuffix(heading, "gwh"):
		c.unit.Scale = 1e3
	}
}

// showsStore reports whether a row has a value in a column that few others fill, as stores' columns are.
// An energy that most units have is what they make in a year.
func (t *table) showsStore(row cells.Row) bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool {
		isTelling := c.chosen || c.key == roundTrip || 2*len(c.sizes()) <= len(t.body)

		return slices.Contains(storeSigns, c.key) && isTelling && t.isPositive(row, c)
	})
}

func (t *table) givesAny(row cells.Row, keys []field.Key) bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool {
		return slices.Contains(keys, c.key) && t.isPositive(row, c)
	})
}

func (t *table) isOnlyOfStores(c *column) bool {
	for k, row := range t.body {
		if t.kinds[k] != technology.Storage && t.isPositive(row, c) {
			return false
		}
	}

	return true
}
