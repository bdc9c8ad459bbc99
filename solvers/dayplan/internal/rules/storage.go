package rules

import "github.com/wattfront/wattfront/dispatch"

// Storage is the family of rules for a store. It keeps its levels on its own, and answers
// prices in arbitrage.go. Where it ends is a coupling, so that a day can be explained by it.

var (
	levelRule   = &Rule{Name: "stored energy"}
	oneHourRule = &Rule{Name: "one hour to charge and discharge"}

	finalLevelRule = &Rule{
		Name:           "final level",
		Short:          "%s MWh below its final_mwh",
		PenaltyDivisor: 4,
		Subject:        storeName,
	}
	cycleRule = &Rule{
		Name:           "cycle",
		Short:          "%s MWh below the level that it began at",
		Over:           "%s MWh above the level that it began at",
		PenaltyDivisor: 4,
		Subject:        storeName,
	}
)

func storeName(s *System, item int) string { return "the store " + s.Storage[item].Name }

// store is the resource for a [dispatch.Store].
type store struct {
	*dispatch.Store
	index, hours int

	charge, discharge, stored series
	// initial is the level before the plan.
	initial Variable
}

func (s *System) newStore(index int) *store {
	st := &store{Store: &s.Storage[index], index: index, hours: s.Hours}

	st.charge = s.newSeries()
	st.discharge = s.newSeries()
	st.stored = s.newSeries()
	st.initial = s.newVariable()

	return st
}

// appendOutput appends factor·(discharge[t] - charge[t]).
func (st *store) appendOutput(terms []Term, factor float64, t int) []Term {
	return append(terms, Term{factor, st.discharge.at(t)}, Term{-factor, st.charge.at(t)})
}

// initialRange returns the levels that the plan may begin at.
func (st *store) initialRange() (low, high float64) {
	if st.InitialMWh != nil {
		return *st.InitialMWh, *st.InitialMWh
	}

	return 0, st.EnergyMWh
}

func (st *store) formulate(p *Program) {
	low, high := st.initialRange()
	p.makeContinuous(st.initial, low, high)

	before := st.initial

	for t := range st.hours {
		if !p.scope.IdleStores {
			p.makeContinuous(st.charge.at(t), 0, st.ChargeMW)
			p.makeContinuous(st.discharge.at(t), 0, st.DischargeMW)
		}
		p.makeContinuous(st.stored.at(t), 0, st.EnergyMWh)
		p.addTo(Cost, st.CostLinear, st.discharge.at(t))

		st.addLevel(p, t, before)
		st.addOneHour(p, t)
		before = st.stored.at(t)
	}
}

// addLevel carries the energy on. What the inflow does not add is spilt:
//
//	0 ≤ stored[t] - stored[t-1] - chargeEfficiency·charge[t] + discharge[t] / dischargeEfficiency ≤ inflow[t]
func (st *store) addLevel(p *Program, t int, before Variable) {
	chargeEfficiency, dischargeEfficiency := st.Efficiencies()

	p.add(Row{Name: levelRule.at(st.index, t), High: st.Inflow.At(t), Terms: []Term{
		{1, st.stored.at(t)},
		{-1, before},
		{-chargeEfficiency, st.charge.at(t)},
		{1 / dischargeEfficiency, st.discharge.at(t)},
	}})
}

// addOneHour shares the hour between charging and discharging. The row is in MW of the larger:
//
//	charge[t] / chargeMW + discharge[t] / dischargeMW ≤ 1
func (st *store) addOneHour(p *Program, t int) {
	if st.ChargeMW == 0 || st.DischargeMW == 0 {
		return
	}

	larger := max(st.ChargeMW, st.DischargeMW)

	p.add(atMost(oneHourRule.at(st.index, t), larger,
		Term{larger / st.ChargeMW, st.charge.at(t)},
		Term{larger / st.DischargeMW, st.discharge.at(t)}))
}

// preferRest puts a cost on charging that is only just above HiGHS's tolerance. Without it
// a store that loses nothing would cycle for no gain, and any other would waste free wind.
func (st *store) preferRest(p *Program) {
	const slight = 1e-6 // in the program's scaled objective

	for t := range st.hours {
		for _, term := range p.expressions[st.charge.at(t)].terms {
			p.model.AddCost(term.Column, slight)
		}
	}
}

func (st *store) read(_ *Program, values Vector, plan dispatch.Plan) {
	within := func(v Variable, most float64) float64 { return min(max(values[v], 0), most) }

	for t := range st.hours {
		plan.Charge[t][st.index] = within(st.charge.at(t), st.ChargeMW)
		plan.Discharge[t][st.index] = within(st.discharge.at(t), st.DischargeMW)
		plan.Stored[t][st.index] = within(st.stored.at(t), st.EnergyMWh)
	}
}

// newFinalLevels returns the rows for where each store ends. One with no initial level ends where it began:
//
//	stored[last] ≥ final
//	stored[last] = initial
func newFinalLevels(s *System) fixedRows {
	var rows fixedRows
	last := s.Hours - 1

	for _, st := range s.stores {
		end := Term{1, st.stored.at(last)}

		if st.FinalMWh > 0 {
			rows = append(rows, atLeast(finalLevelRule.at(st.index, last), st.FinalMWh, end))
		}

		if st.InitialMWh == nil {
			rows = append(rows, equal(cycleRule.at(st.index, last), 0, end, Term{-1, st.initial}))
		}
	}

	return rows
}

// PricesEnergy reports whether a rule's rows are in MWh of a store, so that their prices are about those of power.
func (r *Rule) PricesEnergy() bool { return r == finalLevelRule || r == cycleRule }

// FromStorage returns the MW that all stores give in each hour, at some values.
func (s *System) FromStorage(values Vector) []float64 {
	net := make([]float64, s.Hours)

	for _, st := range s.stores {
		for t := range net {
			net[t] += values[st.discharge.at(t)] - values[st.charge.at(t)]
		}
	}

	return net
}

// StorageValue returns what the stores come to at some values and charges.
func (s *System) StorageValue(charges, values Vector) float64 {
	value := 0.0
	for _, st := range s.stores {
		value += st.value(charges, values)
	}

	return value
}
