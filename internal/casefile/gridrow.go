package casefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

// gridRow is one row of a grid that is being read.
type gridRow struct {
	cells.Row
	faults []CellFault
}

func (r *gridRow) fault(key field.Key, reason string) {
	r.faults = append(r.faults, CellFault{UnitGrid, r.Line, key, present.Sentence(reason)})
}

// gives reports whether the row has a value in any field that passes a test.
func (r *gridRow) gives(test func(field.Field) bool) bool {
	for k, f := range GridColumns {
		if test(f) && !cells.IsBlank(r.At(k)) {
			return true
		}
	}

	return false
}

func is(keys ...field.Key) func(field.Field) bool {
	return func(f field.Field) bool { return slices.Contains(keys, f.Key) }
}

func isCost(f field.Field) bool {
	return f.Group == field.Cost || f.Key == field.Fuels || f.Key == field.FuelPrice || f.Key == field.VariableCost
}

func isEmission(f field.Field) bool { return f.Group == field.Emission || f.Key == field.FuelEmission }

func (r *gridRow) read(n cells.Numerals, fuelUnit string) (u dispatch.Unit) {
	for k, f := range GridColumns {
		if err := f.Set(&u, r.At(k), n, 1); err != nil {
			r.fault(f.Key, err.Error())
		}
	}

	u.Name = cmp.Or(u.Name, fmt.Sprint("G", r.Line+1))

	if twice := addImplied(&u, fuelUnit); twice != "" {
		r.fault(twice,
			"the heat rate already gives this, with the fuel's price or emission factor; clear one or the other")
	}

	return u
}

func (r *gridRow) check(u *dispatch.Unit, nameIsTaken, anyEmission bool) {
	key, reason := field.FaultIn(*u)
	burns := r.gives(is(field.HeatRate, field.Efficiency, field.HeatConst, field.HeatQuad, field.HeatPoints))
	hasOwnCost := r.gives(is(field.CostLinear, field.CostPoints))

	switch {
	case !r.gives(is(field.Pmax)):
		r.fault(field.Pmax, "give the unit's greatest output in MW")
	case key != "":
		r.fault(key, strings.TrimPrefix(reason, u.Name+": "))
	case nameIsTaken:
		r.fault(field.Name, "another unit has this name")
	case u.BurnsFuel() && !hasOwnCost && !r.gives(is(field.FuelPrice)):
		r.fault(field.FuelPrice, "a heat rate or an efficiency needs a fuel price; write 0 if the fuel is free")
	case !burns && (u.FuelPrice != 0 && !hasOwnCost || u.FuelEmission != 0 && !u.HasEmission()):
		r.fault(field.HeatRate,
			"a fuel's price or emission factor needs a heat rate or an efficiency; write 0 if it burns nothing")
	case !r.gives(isCost):
		r.fault(field.CostLinear, "the unit has no cost; write 0 if it runs for nothing")
	case anyEmission && !r.gives(isEmission) && !u.HasEmission():
		r.fault(field.EmisLinear, "the unit has no emission data; write 0 if it emits nothing")
	}
}

// stateZeros writes each 0 that [gridRow.check] would otherwise ask for.
func (r *gridRow) stateZeros(u *dispatch.Unit, costKey field.Key) {
	if u.BurnsFuel() && !r.gives(is(field.FuelPrice, field.CostLinear, field.CostPoints)) {
		r.writeZero(field.FuelPrice)
	}

	if !u.BurnsFuel() && (u.FuelPrice != 0 || u.FuelEmission != 0) {
		r.writeZero(field.HeatRate)
	}

	if !r.gives(isCost) {
		r.writeZero(costKey)
	}
}

func (r *gridRow) writeZero(key field.Key) { r.Cells[slices.IndexFunc(GridColumns, is(key))] = "0" }
