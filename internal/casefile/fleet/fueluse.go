package fleet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

// readFuel completes a unit's fuel use, and puts what that implies into its curves. It reports
// whether the unit's fuel has a price, and an emission, even one of 0.
func (r *record) readFuel(u *dispatch.Unit, fuels *table) (priced, rated bool) {
	priced = r.given(field.FuelPrice)
	rated = r.given(field.FuelEmission)

	if row, isListed := fuels.rowOfFuel(u.FuelType); isListed {
		listed := &record{reader: r.reader, table: fuels, row: row}

		priced = r.takeListed(listed, field.FuelPrice, &u.FuelPrice)
		rated = r.takeListed(listed, field.FuelEmission, &u.FuelEmission)
		r.err = cmp.Or(r.err, listed.err)
	}

	r.keepOneOfHeatRateAndEfficiency(u)

	switch hasOwnCost := r.given(field.CostLinear, costFormula, field.CostPoints); {
	case u.BurnsFuel() && !priced && !hasOwnCost:
		r.check(field.HeatRate, fmt.Errorf(
			"a heat rate needs a fuel price; add a fuel_price column, or a table of fuels that has %q", u.FuelType))
	case !r.given(heatKeys...) && u.FuelPrice != 0 && !hasOwnCost && r.has(heatKeys...):
		r.check("", errors.New(
			"the fuel has a price, but the unit has no heat rate or efficiency; write 0 if it burns nothing"))
	case !r.given(heatKeys...) && u.FuelEmission != 0 && !r.exported:
		rated = false
	}

	r.addFuelCost(u)
	r.addFuelEmission(u)

	return priced && r.given(heatKeys...), rated
}

// takeListed gives a unit its fuel's price or emission, unless it has its own, and reports whether it has either.
func (r *record) takeListed(listed *record, key field.Key, value *float64) bool {
	if !r.given(key) {
		*value = listed.number(key)
		return listed.given(key)
	}

	if !listed.given(key) || isSame(*value, listed.number(key)) {
		return true
	}

	own := r.column(key)
	other := listed.column(key)

	// A column that is filled for only some units holds their exceptions.
	if own.chosen || len(own.cells) < len(r.column(field.Pmax).cells) {
		r.Warn("Where a unit has its own %q, that was used, and not the one in the table of fuels.", own.label())
		return true
	}

	own.Doubt = account.LeaveOpen("the table of fuels gives another value")

	r.err = cmp.Or(r.err, dispatch.Invalid("columns",
		"%q differs from %q in the table of fuels. Leave out the units' own (--columns '%s=ignore'), "+
			"or the table's (--columns '%s=ignore')", own.label(), other.label(), own.id(), other.id()))

	return true
}

// keepOneOfHeatRateAndEfficiency keeps the heat rate, and warns if the two differ.
func (r *record) keepOneOfHeatRateAndEfficiency(u *dispatch.Unit) {
	// Enough for a gross heating value against a net one.
	const allowed = 0.12

	if u.HeatRate == 0 || u.Efficiency == 0 {
		return
	}

	implied := dispatch.FuelPerMWh(r.Case.FuelUnit) / u.HeatRate
	if math.Abs(implied/u.Efficiency-1) > allowed {
		r.Warn("Heat rates and efficiencies disagree for some units. The heat rates were used.")
	} else {
		r.Assume("Where a unit has both a heat rate and an efficiency, the heat rate was used.")
	}

	u.Efficiency = 0
}

// isSame reports whether a value in a table is another, as far as the table has rounded it.
func isSame(written, exact float64) bool {
	return math.Abs(written-exact) <= max(min(cells.Rounding(written), 0.02*math.Abs(exact)), 2e-3*math.Abs(exact))
}

// either returns a curve's own term if it is the implied one to every digit that counts, and else the implied one.
func either(own, implied float64) float64 {
	if implied == 0 || math.Abs(own-implied) <= 1e-9*math.Abs(implied) {
		return own
	}

	return implied
}

// agrees reports whether a curve's own term is absent, or is the one that the fuel implies.
func agrees(own, implied float64) bool { return own == 0 || isSame(own, implied) }

func agreeOnPoints(own, implied [][2]float64) bool {
	return own == nil || slices.EqualFunc(own, implied, func(a, b [2]float64) bool {
		return isSame(a[0], b[0]) && isSame(a[1], b[1])
	})
}

// addFuelCost makes the cost curve hold the whole cost, and counts none of it twice:
//
//	cost = fuel_price · heat(P) + variable_cost · P + any term that those do not give
func (r *record) addFuelCost(u *dispatch.Unit) {
	if u.FuelPrice == 0 || !u.BurnsFuel() {
		r.addVariableCost(u)
		return
	}

	implied := u.ImpliedCurve(r.Case.FuelUnit)
	fuelAlone := implied.CostLinear - u.VariableCost

	if c := r.column(field.VariableCost); c != nil && c.mayBeWholeCost() && u.CostLinear == 0 {
		r.checkVariableCost(c, u.VariableCost, fuelAlone)
	}

	linearAgrees := agrees(u.CostLinear, implied.CostLinear) || isSame(u.CostLinear, fuelAlone)
	quadAgrees := implied.CostQuad == 0 || agrees(u.CostQuad, implied.CostQuad)
	if !linearAgrees || !quadAgrees || !agreeOnPoints(u.CostPoints, implied.CostPoints) {
		r.settleSecondCost(u, implied)
		return
	}

	if u.CostLinear != 0 && !r.isExported(r.ownCost()) {
		r.Assume("%q is what the heat rate and the fuel price give, so it was counted once.", r.ownCost().label())
	}

	u.CostLinear = either(u.CostLinear, implied.CostLinear)
	u.CostQuad = either(u.CostQuad, implied.CostQuad)
	if u.CostPoints == nil {
		u.CostPoints = implied.CostPoints
	}

	if implied.CostConst == 0 || agrees(u.CostConst, implied.CostConst) {
		u.CostConst = either(u.CostConst, implied.CostConst)
		return
	}

	u.CostConst = sum(u.CostConst, implied.CostConst)
	u.FuelPrice = 0
	r.Warn(
		"The no-load cost was added to that of the no-load fuel, so the fuel price is not kept apart from the curve.")
}

// checkVariableCost asks about a "Variable cost" that is large enough to include the fuel.
func (r *record) checkVariableCost(c *column, cost, fuel float64) {
	if cost < fuel && !isSame(cost, fuel) || fuel <= 0 {
		return
	}

	c.Doubt = account.LeaveOpen(fmt.Sprintf("%q is as large as the cost of the fuel, and may include it", c.label()))

	r.err = cmp.Or(r.err, dispatch.Invalid("columns",
		"%s. Say whether it is the whole cost (--columns '%s=cost_linear'), "+
			"or O&M to add (--columns '%[2]s=variable_cost')", c.Why, c.id()))
}

// addVariableCost is for a unit whose fuel has no cost of its own. An export's curve already holds it.
func (r *record) addVariableCost(u *dispatch.Unit) {
	if u.VariableCost == 0 || r.holdsWholeCurves && u.CostLinear != 0 {
		return
	}

	if c := r.column(field.CostLinear); u.CostLinear != 0 && c != nil {
		r.Assume("%q was added to %q.", r.column(field.VariableCost).label(), c.label())
	}

	u.CostLinear = sum(u.CostLinear, u.VariableCost)
}

// ownCost returns the column that gives a cost without the fuel's price.
func (t *table) ownCost() *column {
	return cmp.Or(
		t.column(field.CostLinear), t.column(costFormula), t.column(field.CostPoints), t.column(field.CostQuad))
}

// settleSecondCost is for a unit whose own cost is not that of its fuel. It may be the whole, or a part to add.
func (r *record) settleSecondCost(u *dispatch.Unit, implied dispatch.Curve) {
	c := r.ownCost()

	if c.chosen {
		u.FuelPrice = 0
		r.Warn("Where %q differs from what the fuel gives, it is the whole cost, and the price is not used.", c.label())

		return
	}

	c.Doubt = account.LeaveOpen(fmt.Sprintf(
		"for %s it is %s, but the heat rate and the fuel price give %s for each MWh",
		cmp.Or(u.Name, "one unit"), present.Shorten(r.row.At(c.index), 30), present.Readable(implied.CostLinear)))

	upkeep := fmt.Sprintf("O&M to add (--columns '%s=variable_cost'), ", c.id())
	if r.has(field.VariableCost) {
		upkeep = ""
	}

	r.err = cmp.Or(r.err, dispatch.Invalid("columns",
		"%q gives a second cost: %s. Say whether it is the whole cost (--columns '%s=%s'), %s"+
			"or not to be used (--columns '%[3]s=ignore')",
		c.label(), c.Why, c.id(), c.key, upkeep))
}

// addFuelEmission gives the unit the emission of its fuel, unless it has another of its own.
func (r *record) addFuelEmission(u *dispatch.Unit) {
	if u.FuelEmission == 0 || !u.BurnsFuel() {
		return
	}

	implied := u.ImpliedCurve(r.Case.FuelUnit)
	fits := func(own, implied float64) bool { return implied == 0 || agrees(own, implied) }

	if !agrees(u.EmisLinear, implied.EmisLinear) || !fits(u.EmisConst, implied.EmisConst) ||
		!fits(u.EmisQuad, implied.EmisQuad) || !agreeOnPoints(u.EmisPoints, implied.EmisPoints) {
		u.FuelEmission = 0
		r.Warn("Where a unit's own emission differs from its heat rate times its fuel's emission, its own was used.")

		return
	}

	u.EmisConst = either(u.EmisConst, implied.EmisConst)
	u.EmisLinear = either(u.EmisLinear, implied.EmisLinear)
	u.EmisQuad = either(u.EmisQuad, implied.EmisQuad)
	if u.EmisPoints == nil {
		u.EmisPoints = implied.EmisPoints
	}
}
