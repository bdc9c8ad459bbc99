package whatif

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// addPlant adds a unit whose cost and emission are straight lines.
func (e *editor) addPlant(a *Addition) error {
	const mostTonnes = 5 // for each MWh

	u := dispatch.Unit{Name: a.Name, FuelType: e.spelt(a.Fuel), Bus: a.Bus, Pmin: valueOr(a.MinMW, 0), Pmax: a.size()}

	switch {
	case u.Pmin > u.Pmax:
		return e.refuse("the minimum of %s, %g MW, is above its size, %g MW", u.Name, u.Pmin, u.Pmax)
	case a.Emission != nil && e.terms.Emission == "":
		return e.refuse("the case has no emission data, so %s cannot have any; leave its emission out", u.Name)
	case e.terms.Emission == "t" && valueOr(a.Emission, 0) > mostTonnes:
		return e.refuse("%s would emit %g t/MWh, and coal emits about 1; give its emission in tonnes", u.Name, *a.Emission)
	}

	give := e.giveRates
	if a.HeatRate != nil {
		give = e.giveFuelUse
	}

	if err := give(&u, a); err != nil {
		return err
	}

	mayStop := func(other dispatch.Unit) bool { return other.InitialHours != 0 }

	if u.Pmin > 0 && e.c.IsDayPlan() && slices.ContainsFunc(e.c.Units, mayStop) {
		u.InitialHours = 1
		e.note(u.Name + " may start and stop in any hour, at no cost.")
	}

	e.addUnit(u)

	return nil
}

// giveRates takes a plant's cost and emission for each MWh as they are given.
func (e *editor) giveRates(u *dispatch.Unit, a *Addition) error {
	switch {
	case a.FuelPrice != nil:
		return e.refuse("a fuel price needs a heat rate, in %s/MWh (heat_rate)", e.terms.FuelUnit)
	case a.Cost == nil:
		return e.refuse("give %s a heat rate (heat_rate), or its whole running cost in %s/MWh (cost)",
			u.Name, e.terms.Currency)
	case a.Emission == nil && e.terms.Emission != "":
		return e.needsEmission(u)
	}

	u.CostLinear = *a.Cost
	u.EmisLinear = present.Scaled(valueOr(a.Emission, 0), e.terms.EmissionSize)

	return nil
}

func (e *editor) needsEmission(u *dispatch.Unit) error {
	return e.refuse("give the emission of %s in %s/MWh (emission), which may be 0", u.Name, e.terms.Emission)
}

// giveFuelUse makes a plant's curves from its heat rate. The price and the emission of its fuel may be the fleet's.
func (e *editor) giveFuelUse(u *dispatch.Unit, a *Addition) error {
	const leastEfficiency = 0.1

	e.c.FuelUnit = e.terms.FuelUnit
	perfect := dispatch.FuelPerMWh(e.c.FuelUnit)

	if rate := *a.HeatRate; rate < perfect || rate > perfect/leastEfficiency {
		return e.refuse("the heat rate is %g; give it in %s/MWh, such as %s for an efficiency of 50%%",
			rate, e.c.FuelUnit, present.Digits(2*perfect, 2))
	}

	u.HeatRate = *a.HeatRate
	u.VariableCost = valueOr(a.Cost, 0)

	if err := e.givePrice(u, a); err != nil {
		return err
	}

	if err := e.giveFuelEmission(u, a); err != nil {
		return err
	}

	u.Curve = u.ImpliedCurve(e.c.FuelUnit)

	return nil
}

func (e *editor) givePrice(u *dispatch.Unit, a *Addition) error {
	if a.FuelPrice != nil {
		u.FuelPrice = *a.FuelPrice
		return nil
	}

	prices := e.figuresOfFuel(u.FuelType, func(other *dispatch.Unit) (float64, bool) {
		return other.FuelPrice, other.FuelPrice != 0
	})

	switch len(prices) {
	case 0:
		return e.refuse("no unit has a price for the fuel of %s; name a fuel that the fleet burns (fuel), "+
			"or give its price in %s (fuel_price)", u.Name, e.terms.FuelPrice())
	case 1:
		u.FuelPrice = prices[0]
		e.note(fmt.Sprintf("%s pays the fleet's price for %s.", u.Name, u.FuelType))

		return nil
	}

	return e.refuse("the fleet pays %s %s for %s; give the price that %s pays (fuel_price)",
		present.Range(prices), e.terms.FuelPrice(), u.FuelType, u.Name)
}

func (e *editor) giveFuelEmission(u *dispatch.Unit, a *Addition) error {
	if a.Emission != nil || e.terms.Emission == "" {
		u.FuelEmission = present.Tidy(valueOr(a.Emission, 0) * e.terms.EmissionSize / u.HeatRate)
		return nil
	}

	factors := e.figuresOfFuel(u.FuelType, func(other *dispatch.Unit) (float64, bool) {
		return other.FuelEmission, other.FuelEmission != 0 || !other.HasEmission()
	})

	if len(factors) != 1 {
		return e.needsEmission(u)
	}

	u.FuelEmission = factors[0]
	e.note(fmt.Sprintf("%s emits %s %s/MWh, by the fleet's emission for %s.",
		u.Name, present.Digits(u.FuelEmission*u.HeatRate/e.terms.EmissionSize, 3), e.terms.Emission, u.FuelType))

	return nil
}

// figuresOfFuel returns the different values that a figure has among the units which burn a fuel.
func (e *editor) figuresOfFuel(
	fuel string, figure func(*dispatch.Unit) (value float64, isKnown bool),
) (values []float64) {
	for _, i := range e.unitsBurning(fuel) {
		u := &e.c.Units[i]

		value, isKnown := figure(u)
		if isKnown && u.BurnsFuel() && !slices.Contains(values, value) {
			values = append(values, value)
		}
	}

	return values
}
