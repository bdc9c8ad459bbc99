package whatif

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

const mostPrice = 1e6

// priceFuel gives units a new price for their fuel, or raises each one's own.
func (e *editor) priceFuel(units []int, change *Change) error {
	if change.FuelPrice == nil && change.FuelPricePercent == nil {
		return nil
	}

	priceOf, err := e.newPrice(change)
	if err != nil {
		return err
	}

	for _, i := range units {
		u := &e.c.Units[i]

		switch {
		case e.unitsOut[i]:
			continue
		case !hasFuelCost(u):
			return e.refuse("the case does not say how much of %s's cost is fuel, "+
				"which takes a heat rate and a fuel price; "+
				"add them in the editor, or scale the whole running cost of %s (--scale-cost)", u.Name, change.subject())
		case u.HotStart+u.ColdStart > 0 || len(u.Starts) > 0:
			e.note("Start costs stay as the case gives them, whatever the price of fuel.")
		}

		reprice(u, priceOf(u), e.c.FuelUnit)
	}

	return nil
}

func (e *editor) newPrice(change *Change) (func(*dispatch.Unit) float64, error) {
	if change.FuelPrice == nil {
		factor, err := e.factorOf(*change.FuelPricePercent, "the price of "+change.subject())

		return func(u *dispatch.Unit) float64 { return present.Scaled(u.FuelPrice, factor) }, err
	}

	price := *change.FuelPrice

	switch {
	case change.FuelPricePercent != nil:
		return nil, e.refuse("give fuel_price or fuel_price_percent, not both")
	case !(price >= 0 && price <= mostPrice):
		return nil, e.refuse("the price of %s is %g; give 0 to 1,000,000 %s", change.subject(), price, e.terms.FuelPrice())
	}

	return func(*dispatch.Unit) float64 { return price }, nil
}

// hasFuelCost reports whether the part of a unit's cost that is fuel is known.
// With no price it is known only if the unit costs nothing but its O&M.
func hasFuelCost(u *dispatch.Unit) bool {
	isAllOperation := u.CostLinear == u.VariableCost && u.CostQuad == 0 && u.CostPoints == nil

	return u.BurnsFuel() && (u.FuelPrice != 0 || isAllOperation)
}

// reprice swaps the fuel in a unit's cost, and leaves the rest:
//
//	cost(P) += (price - old price) · fuel(P)
func reprice(u *dispatch.Unit, price float64, fuelUnit string) {
	before := u.ImpliedCurve(fuelUnit)
	u.FuelPrice = price
	after := u.ImpliedCurve(fuelUnit)

	u.CostConst = present.Tidy(u.CostConst - before.CostConst + after.CostConst)
	u.CostLinear = present.Tidy(u.CostLinear - before.CostLinear + after.CostLinear)
	u.CostQuad = present.Tidy(u.CostQuad - before.CostQuad + after.CostQuad)

	if len(u.HeatPoints) > 0 {
		u.CostPoints = slices.Clone(after.CostPoints)
	}
}

// scaleCost multiplies units' whole running cost.
func (e *editor) scaleCost(units []int, change *Change) error {
	if change.CostScale == nil {
		return nil
	}

	by := *change.CostScale
	if !(by >= 0 && by <= mostPrice) {
		return e.refuse("the cost of %s is scaled by %g; give a factor from 0 to 1,000,000, such as 1.2 for 20%% dearer",
			change.subject(), by)
	}

	for _, i := range units {
		u := &e.c.Units[i]

		u.FuelPrice = present.Tidy(u.FuelPrice * by)
		u.VariableCost = present.Tidy(u.VariableCost * by)
		scaleCurve(&u.Curve, by)

		for k := range u.Fuels {
			scaleCurve(&u.Fuels[k].Curve, by)
		}
	}

	return nil
}

func scaleCurve(c *dispatch.Curve, by float64) {
	for _, v := range []*float64{&c.CostConst, &c.CostLinear, &c.CostQuad, &c.ValveAmp} {
		*v = present.Tidy(*v * by)
	}

	for k := range c.CostPoints {
		c.CostPoints[k][1] = present.Tidy(c.CostPoints[k][1] * by)
	}
}
