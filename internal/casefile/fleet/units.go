package fleet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/technology"
)

// readUnits adds a unit for each row that is in service, and returns the row of each.
func (r *reader) readUnits(t, fuels *table) (sources []cells.Row, err error) {
	var out, blanks []string
	var capacities []float64
	var stores storeRows

	for k, row := range t.body {
		rec := &record{reader: r, table: t, row: row, kind: t.kinds[k]}
		if rec.isPassedOver(capacities) {
			continue
		}

		capacity, _ := rec.Parse(rec.text(field.Pmax)) // a fault in it is met below
		capacities = append(capacities, capacity)

		name := cmp.Or(rec.Unquote(rec.text(field.Name)), fmt.Sprint("G", len(r.inService)+1))

		if !rec.isInService() {
			out = append(out, name)
			r.inService = append(r.inService, false)

			continue
		}

		if rec.kind == technology.Storage {
			r.inService = append(r.inService, false)

			if err := rec.addStore(name, &stores); err != nil {
				return nil, err
			}

			continue
		}

		if t.givesAny(row, storeSigns) {
			stores.passedOver = append(stores.passedOver, name)
		}

		u, gaps := rec.unit(fuels)
		if rec.err != nil {
			return nil, rec.err
		}

		u.Name = name
		joined := r.joinFuel(u)
		blanks = append(blanks, rec.blanks(&u, gaps.Emission, joined)...)

		if joined {
			continue
		}

		if err := r.Add(u, gaps); err != nil {
			return nil, err
		}

		r.inService = append(r.inService, true)
		sources = append(sources, row)
	}

	if out != nil {
		r.Assume("Left out, as not in service: %s.", present.Some(out, 12))
	}

	if blanks != nil {
		r.Warn("These cells have no value, and were read as 0 or as no limit: %s.", present.Some(blanks, 10))
	}

	r.describeStores(&stores)
	r.SeparateNames()
	r.listUnburntFuels(fuels)

	return sources, r.validateUnits(t, sources)
}

// validateUnits names the cell of the first fault.
func (r *reader) validateUnits(t *table, sources []cells.Row) error {
	for i, row := range sources {
		key, reason := field.FaultIn(r.Case.Units[i])
		if key == "" {
			continue
		}

		index := cells.WholeRow
		if c := t.column(key); c != nil {
			index = c.index
		}

		return t.Fault(row, index, "%s", reason)
	}

	return nil
}

// blanks names the row's cells that have no value, in columns where other rows have one.
func (r *record) blanks(u *dispatch.Unit, lacksEmission, isLaterFuel bool) (names []string) {
	for _, c := range r.columns {
		cell := r.row.At(c.index)

		// A cell that says "n/a" is named even if all do.
		isMissing := cells.IsBlank(cell) && (len(c.cells) > 0 || len(cell) > 1)

		if isMissing && r.wouldCount(c.key, u, lacksEmission, isLaterFuel) {
			names = append(names, fmt.Sprintf("%s of %s", c.key, u.Name))
		}
	}

	return names
}

// wouldCount reports whether a value under a key would change the unit.
func (r *record) wouldCount(key field.Key, u *dispatch.Unit, lacksEmission, isLaterFuel bool) bool {
	m, _ := meaningOf(key)
	f, isField := field.Of(key)
	isCurve := isField && (f.Group == field.Cost || f.Group == field.Emission || f.Group == field.FuelUse)

	switch {
	case key == inService || key == initialOn:
		return !isLaterFuel
	case !m.isMeasured(), key == zoneBound, isField && f.IsList(), isLaterFuel && !isCurve, isCurve && u.Fuels != nil:
		return false
	case hangsOnKind(key):
		return false
	case key == field.P0:
		return u.InitialHours >= 0 && !r.exported
	case key == field.StartRamp || key == field.StopRamp:
		return !r.exported
	case key == hoursOn || key == hoursOff:
		return u.InitialHours == 0
	case slices.Contains(emissionKeys, key) || key == field.FuelEmission:
		return !lacksEmission && u.FuelEmission == 0 && (key != field.FuelEmission || !u.HasEmission())
	case key == field.HeatRate || key == field.Efficiency:
		return !u.BurnsFuel()
	case key == field.FuelPrice:
		return u.FuelPrice == 0 && u.BurnsFuel()
	case key == field.CostLinear:
		return u.FuelPrice == 0 && u.CostPoints == nil && !r.given(costFormula)
	}

	return true
}

// joinFuel makes a row another fuel of the unit above, if it has the same name
// and starts where that one ends.
func (r *reader) joinFuel(next dispatch.Unit) bool {
	if len(r.Case.Units) == 0 {
		return false
	}

	u := &r.Case.Units[len(r.Case.Units)-1]
	if u.Name != next.Name || u.Pmax != next.Pmin || next.Fuels != nil || u.Pmin == u.Pmax {
		return false
	}

	if u.Fuels == nil {
		u.Fuels = []dispatch.Fuel{{Pmin: u.Pmin, Pmax: u.Pmax, Curve: u.Curve}}
		u.Curve = dispatch.Curve{}
		u.FuelUse = dispatch.FuelUse{}
		r.Assume("Rows with the same name and ranges that meet were read as the fuels of one unit.")
	}

	u.Fuels = append(u.Fuels, dispatch.Fuel{Pmin: next.Pmin, Pmax: next.Pmax, Curve: next.Curve})
	u.Pmax = next.Pmax

	return true
}
