package dispatch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Store is a battery, a pumped-hydro plant or a reservoir. In each hour:
//
//	stored[t] = stored[t-1] + ChargeEfficiency·charge - discharge / DischargeEfficiency + inflow - spill
//	0 ≤ spill ≤ inflow      0 ≤ stored ≤ EnergyMWh      charge / ChargeMW + discharge / DischargeMW ≤ 1
type Store struct {
	Name        string  `json:"name"`
	Bus         string  `json:"bus,omitempty"`
	ChargeMW    float64 `json:"charge_mw,omitempty"`
	DischargeMW float64 `json:"discharge_mw,omitempty"`
	EnergyMWh   float64 `json:"energy_mwh"`
	// The efficiencies are fractions, and 0 stands for 1. Read them with [Store.Efficiencies].
	ChargeEfficiency    float64 `json:"charge_efficiency,omitempty"`
	DischargeEfficiency float64 `json:"discharge_efficiency,omitempty"`
	// CostLinear is paid for each MWh that is discharged.
	CostLinear float64 `json:"cost_linear,omitempty"`
	Inflow     Series  `json:"inflow_mw,omitempty"`
	// InitialMWh is the level before the plan. Without it the plan ends where it started, at a level that it chooses.
	InitialMWh *float64 `json:"initial_mwh,omitempty"`
	// FinalMWh is the least level at the end of the plan.
	FinalMWh float64 `json:"final_mwh,omitempty"`
}

// Efficiencies returns the share of a charge that is stored, and the share of stored energy that is discharged.
func (s *Store) Efficiencies() (charge, discharge float64) {
	return cmp.Or(s.ChargeEfficiency, 1), cmp.Or(s.DischargeEfficiency, 1)
}

func (s Store) clone() Store {
	s.Inflow = slices.Clone(s.Inflow)
	s.InitialMWh = cloneNumber(s.InitialMWh)

	return s
}

func (c *Case) validateStorage() error {
	if len(c.Storage) > MaxStores {
		return Invalid("storage", "the case has %s stores; the limit is %d", mw(float64(len(c.Storage))), MaxStores)
	}

	names := newNames("store")

	for k := range c.Storage {
		s := &c.Storage[k]

		key, reason := s.fault(len(c.Demand.Hours()))
		if clash := names.add(s.Name); clash != "" {
			key, reason = "name", clash
		}

		if key != "" {
			return Invalid(fmt.Sprintf("storage[%d].%s", k, key), "%s", about(s.Name, reason))
		}
	}

	return nil
}

// fault returns the key of the store's first fault and the reason, or nothing.
func (s *Store) fault(hours int) (key, reason string) {
	levels := []keyed{{"final_mwh", s.FinalMWh}}
	if s.InitialMWh != nil {
		levels = append(levels, keyed{"initial_mwh", *s.InitialMWh})
	}

	sizes := []keyed{{"charge_mw", s.ChargeMW}, {"discharge_mw", s.DischargeMW}, {"energy_mwh", s.EnergyMWh}}
	for _, k := range sizes {
		if !(k.value >= 0 && k.value <= largestMWh) {
			return k.key, fmt.Sprintf("%s is %g; give a number from 0 to %s", k.key, k.value, mw(largestMWh))
		}
	}

	for _, k := range levels {
		if !(k.value >= 0 && k.value <= s.EnergyMWh) {
			return k.key, fmt.Sprintf("%s is %g; give 0 to the %s MWh that it holds", k.key, k.value, mw(s.EnergyMWh))
		}
	}

	charge, discharge := s.Efficiencies()
	for _, k := range []keyed{{"charge_efficiency", charge}, {"discharge_efficiency", discharge}} {
		if !(k.value >= leastEfficiency && k.value <= 1) {
			return k.key, efficiencyFault(k)
		}
	}

	if !(math.Abs(s.CostLinear) <= largestValue) {
		return "cost_linear", fmt.Sprintf("cost_linear is %g; give a finite number", s.CostLinear)
	}

	if reason := s.Inflow.fault("inflow_mw", hours, 0); reason != "" {
		return "inflow_mw", reason
	}

	return "", ""
}

const (
	largestMWh      = 100 * largestMW
	leastEfficiency = 0.01
)

func efficiencyFault(k keyed) string {
	return fmt.Sprintf("%s is %g; give a fraction from %g to 1, such as 0.9", k.key, k.value, leastEfficiency)
}

// checkFinalLevels refuses a store that cannot reach its final level, even if it charges in every hour.
func (c *Case) checkFinalLevels() error {
	for k := range c.Storage {
		s := &c.Storage[k]
		if s.InitialMWh == nil {
			continue
		}

		efficiency, _ := s.Efficiencies()

		most := *s.InitialMWh
		for t := range c.Demand.Hours() {
			most += efficiency*s.ChargeMW + s.Inflow.At(t)
		}

		if most < s.FinalMWh-reachTolerance {
			return Invalid(fmt.Sprintf("storage[%d].final_mwh", k),
				"%s must end at %s MWh, and from %s MWh it can reach at most %s MWh in %s",
				s.Name, mw(s.FinalMWh), mw(*s.InitialMWh), mwBelow(most), countHours(len(c.Demand.Hours())))
		}
	}

	return nil
}

// store follows one store through the plan.
func (in *inspection) store(k int) {
	s := &in.c.Storage[k]
	tolerance := in.gridTolerance()
	last := len(in.Hours) - 1

	before := in.plan.Stored[last][k]
	if s.InitialMWh != nil {
		before = *s.InitialMWh
	}

	for t := range in.Hours {
		hour := storeHour{
			charge:    in.plan.Charge[t][k],
			discharge: in.plan.Discharge[t][k],
			inflow:    s.Inflow.At(t),
			before:    before,
			after:     in.plan.Stored[t][k],
		}

		if text := s.hourFault(hour, tolerance); text != "" {
			in.fault(t, s.Name+" "+text)
		}

		cost := s.CostLinear * hour.discharge
		in.Hours[t].add(Figures{Cost: cost, Storage: cost})
		before = hour.after
	}

	if before < s.FinalMWh-tolerance {
		in.fault(last, fmt.Sprintf("%s ends at %s MWh; final_mwh is %s", s.Name, mw(before), mw(s.FinalMWh)))
	}
}

// storeHour is what a store does in an hour, and its level before and after.
type storeHour struct {
	charge, discharge, inflow float64
	before, after             float64
}

func (s *Store) hourFault(h storeHour, tolerance float64) string {
	isOutside := func(value, most float64) bool { return value < -tolerance || value > most+tolerance }

	chargeEfficiency, dischargeEfficiency := s.Efficiencies()
	takenIn := h.after - h.before - chargeEfficiency*h.charge + h.discharge/dischargeEfficiency

	switch {
	case isOutside(h.charge, s.ChargeMW):
		return fmt.Sprintf("charges at %s MW, outside 0 to %s MW", mw(h.charge), mw(s.ChargeMW))
	case isOutside(h.discharge, s.DischargeMW):
		return fmt.Sprintf("discharges at %s MW, outside 0 to %s MW", mw(h.discharge), mw(s.DischargeMW))
	case isOutside(h.after, s.EnergyMWh):
		return fmt.Sprintf("holds %s MWh, outside 0 to %s MWh", mw(h.after), mw(s.EnergyMWh))
	case s.ChargeMW > 0 && s.DischargeMW > 0 && h.charge/s.ChargeMW+h.discharge/s.DischargeMW > 1+tolerance:
		return "charges and discharges for more than the hour"
	case isOutside(takenIn, h.inflow):
		return fmt.Sprintf("goes from %s to %s MWh, which its charge, discharge and inflow do not give",
			mw(h.before), mw(h.after))
	}

	return ""
}
