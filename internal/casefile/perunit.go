package casefile

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/present"
)

// applyScales converts a case that is per unit, and scales its B matrix.
func (r *reader) applyScales() error {
	c := r.Case

	if r.BaseMVA != 0 {
		if slices.ContainsFunc(c.Units, restsOnEfficiency) {
			return dispatch.Invalid("base_mva", "a table with efficiencies cannot be per unit; give its limits in MW")
		}

		if len(c.Storage) > 0 || c.Network != nil || len(c.ReserveMW) > 0 {
			return dispatch.Invalid("base_mva",
				"a case with storage, a network or reserve_mw cannot be per unit; give its powers in MW")
		}

		r.fromPerUnit(r.BaseMVA)
		r.Assume("Powers, coefficients and losses were converted from per unit on %s MVA.", present.Readable(r.BaseMVA))
	}

	if r.LossBase != 0 && c.Loss != nil {
		lossFromPerUnit(c.Loss, r.LossBase)
		r.Assume("B and B00 were converted from per unit on %s MVA.", present.Readable(r.LossBase))
	}

	if r.LossScale != 0 && c.Loss != nil {
		r.scaleLoss()
	}

	return nil
}

func restsOnEfficiency(u dispatch.Unit) bool {
	return u.Efficiency != 0 && (u.FuelPrice != 0 || u.FuelEmission != 0)
}

func (r *reader) scaleLoss() {
	const perUnitOn100 = 0.01

	fleet.ScaleMatrix(r.Case.Loss.B, r.LossScale)
	r.Assume("As asked, B was multiplied by %g.", r.LossScale)

	if r.LossScale == perUnitOn100 && r.Case.Loss.B00 != 0 && r.BaseMVA+r.LossBase == 0 {
		r.Warn("B00 was left as %g MW.", r.Case.Loss.B00).
			Advise("If it is per unit too, give their base instead (--loss-base 100).")
	}
}

// lossFromPerUnit follows from loss / base = (P / base)' B (P / base) + B0 · P / base + B00.
func lossFromPerUnit(l *dispatch.Loss, base float64) {
	fleet.ScaleMatrix(l.B, 1/base)
	multiply(base, &l.B00)
}

func (r *reader) fromPerUnit(base float64) {
	c := r.Case

	for i := range c.Units {
		u := &c.Units[i]
		unitFromPerUnit(u, base)

		for k, fuel := range u.Fuels {
			alone := dispatch.Unit{Pmin: fuel.Pmin, Pmax: fuel.Pmax, Curve: fuel.Curve}
			unitFromPerUnit(&alone, base)
			u.Fuels[k] = dispatch.Fuel{Pmin: alone.Pmin, Pmax: alone.Pmax, Curve: alone.Curve}
		}
	}

	if !r.DemandInMW {
		multiply(base, &c.Demand.MW)
		multiplyEach(base, c.Demand.Hourly)
	}

	if c.Loss != nil {
		lossFromPerUnit(c.Loss, base)
	}
}

// unitFromPerUnit multiplies each field by the base to the power of MW in its unit.
func unitFromPerUnit(u *dispatch.Unit, base float64) {
	for _, f := range field.All {
		factor := math.Pow(base, float64(f.Unit.Power))

		switch {
		case f.Number(u) != nil:
			multiply(factor, f.Number(u))
		case f.Optional(u) != nil:
			multiply(factor, f.Optional(u))
		case f.IsHourly():
			multiplyEach(factor, *f.Hourly(u))
		case f.Pairs(u) != nil:
			for k := range *f.Pairs(u) {
				pair := &(*f.Pairs(u))[k]
				multiply(base, &pair[0])
				multiply(factor, &pair[1])
			}
		}
	}
}

func multiplyEach(by float64, values []float64) {
	for k := range values {
		multiply(by, &values[k])
	}
}

func multiply(by float64, value *float64) { *value = present.Scaled(*value, by) }
