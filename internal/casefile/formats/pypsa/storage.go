package pypsa

import (
	"cmp"

	"github.com/wattfront/wattfront/dispatch"
)

func (n *network) readStorage() error {
	for _, c := range n.kinds[storageUnits].active {
		c.refuseSetPoints()

		capacity := c.capacity("p_nom")
		store := dispatch.Store{
			Name:        c.name,
			Bus:         c.bus("bus").name,
			ChargeMW:    shareOf(capacity, -c.constant("p_min_pu", -1)),
			DischargeMW: shareOf(capacity, c.constant("p_max_pu", 1)),
			EnergyMWh:   shareOf(capacity, c.number("max_hours", 1)),
			CostLinear:  c.constant("marginal_cost", 0),
			Inflow:      seriesOf(c.hourly("inflow", 0)),
		}

		c.readEfficiencies(&store)

		if !c.flag("cyclic_state_of_charge", false) {
			store.InitialMWh = new(c.number("state_of_charge_initial", 0))
		}

		if store.InitialMWh != nil && c.carrierEmission() != 0 {
			c.Refuse("carrier", "the carrier of %s has co2_emissions, and a case has no storage that emits", c.name)
		}

		n.Case.Storage = append(n.Case.Storage, store)
	}

	return nil
}

// readEfficiencies takes one of 0, which is how a reservoir is kept from pumping, to forbid that direction.
func (c component) readEfficiencies(s *dispatch.Store) {
	s.ChargeEfficiency = c.constant("efficiency_store", 1)
	s.DischargeEfficiency = c.constant("efficiency_dispatch", 1)

	if s.ChargeEfficiency == 0 && s.ChargeMW > 0 {
		s.ChargeMW = 0
		c.network.Assume("Storage units whose efficiency_store is 0 are taken not to charge.")
	}

	if s.DischargeEfficiency == 0 {
		c.refuseAt("efficiency_dispatch", 0, "efficiency_dispatch is 0; give a fraction up to 1")
	}

	s.ChargeEfficiency = cmp.Or(s.ChargeEfficiency, 1)
}
