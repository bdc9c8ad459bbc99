package rules

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// arbitrage answers prices for a store, by dynamic programming on a convex function: the least value of each level.
//
// Each hour begins from a full discharge, and offers ways to hold more energy than that: to discharge less, to take
// the inflow and to charge. The function is the list of all offers so far, cheapest first. Where it reaches below an
// empty store the cheapest must be taken, and where it reaches above a full one the dearest never can be.
type arbitrage struct {
	*store
	// open holds the offers that are neither taken nor dropped, and lowest is the level with none of them.
	open   []energyOffer
	lowest float64
	values Vector
}

// energyOffer is a way to raise the level from an hour on. Each MWh of it has a price, and changes that hour's powers.
type energyOffer struct {
	mwh, price        float64
	hour              int
	charge, discharge float64
}

func (st *store) newResponder() responder { return &arbitrage{store: st} }

func (a *arbitrage) respond(charges, values Vector) float64 {
	a.values = values
	a.open = a.open[:0]

	low, high := a.initialRange()
	a.lowest = low
	values[a.initial] = low
	a.offer(energyOffer{mwh: high - low, price: charges[a.initial], hour: beforePlan})

	for t := range a.hours {
		a.addHour(charges, t)
		a.keepWithinLimits()

		for k := range a.open {
			a.open[k].price += charges[a.stored.at(t)]
		}
	}

	for _, o := range a.open {
		if o.price < 0 {
			a.take(o, o.mwh)
		}
	}

	return a.settle(charges)
}

// addHour makes an hour's offers. The values of stored hold each hour's change until they are settled.
func (a *arbitrage) addHour(charges Vector, t int) {
	chargeEfficiency, dischargeEfficiency := a.Efficiencies()
	drawn := a.DischargeMW / dischargeEfficiency
	added := a.ChargeMW * chargeEfficiency

	a.values[a.charge.at(t)] = 0
	a.values[a.discharge.at(t)] = a.DischargeMW
	a.values[a.stored.at(t)] = -drawn
	a.lowest -= drawn

	onCharge := charges[a.charge.at(t)]
	onDischarge := charges[a.discharge.at(t)] + charges[Cost]*a.CostLinear

	powers := func(mwh, charge, discharge float64) energyOffer {
		price := (onCharge*charge + onDischarge*discharge) / mwh

		return energyOffer{mwh: mwh, price: price, hour: t, charge: charge / mwh, discharge: discharge / mwh}
	}

	rest := powers(drawn, 0, -a.DischargeMW)
	fill := powers(added, a.ChargeMW, 0)

	// Where wasting energy pays, the store is never idle, and splits the hour between the two.
	if rest.price > fill.price {
		a.offer(powers(drawn+added, a.ChargeMW, -a.DischargeMW))
	} else {
		a.offer(rest)
		a.offer(fill)
	}

	a.offer(energyOffer{mwh: a.Inflow.At(t), hour: t})
}

// offer lists an offer after all that are no dearer.
func (a *arbitrage) offer(o energyOffer) {
	if o.mwh == 0 {
		return
	}

	place, _ := slices.BinarySearchFunc(a.open, o.price, func(listed energyOffer, price float64) int {
		return cmp.Or(cmp.Compare(listed.price, price), -1)
	})

	a.open = slices.Insert(a.open, place, o)
}

func (a *arbitrage) keepWithinLimits() {
	level := a.lowest
	kept := a.open[:0]

	for _, o := range a.open {
		needed := min(max(-level, 0), o.mwh)
		possible := min(max(a.EnergyMWh-level, 0), o.mwh)
		level += o.mwh

		a.take(o, needed)
		a.lowest += needed

		if possible > needed {
			o.mwh = possible - needed
			kept = append(kept, o)
		}
	}

	a.open = kept
}

func (a *arbitrage) take(o energyOffer, mwh float64) {
	if o.hour == beforePlan {
		a.values[a.initial] += mwh
		return
	}

	a.values[a.charge.at(o.hour)] += mwh * o.charge
	a.values[a.discharge.at(o.hour)] += mwh * o.discharge
	a.values[a.stored.at(o.hour)] += mwh
}

// settle adds the changes up to levels, and returns the value of the response.
func (a *arbitrage) settle(charges Vector) float64 {
	stored := a.stored.in(a.values)
	stored[0] += a.values[a.initial]
	floats.CumSum(stored, stored)

	a.values[Cost] += a.cost(a.values)

	return a.value(charges, a.values)
}

func (st *store) cost(values Vector) float64 {
	return st.CostLinear * floats.Sum(st.discharge.in(values))
}

// value returns what the store's variables come to at some charges.
func (st *store) value(charges, values Vector) float64 {
	value := charges[Cost]*st.cost(values) + charges[st.initial]*values[st.initial]
	for _, own := range []series{st.charge, st.discharge, st.stored} {
		value += floats.Dot(own.in(charges), own.in(values))
	}

	return value
}
