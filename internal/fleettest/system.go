package fleettest

import "github.com/wattfront/wattfront/dispatch"

// TwoBuses returns three hours of a small invented system, with wind, a battery, reserve and a line that binds.
func TwoBuses() *dispatch.Case {
	line := dispatch.Branch{Name: "Valley", From: "Hill", To: "Town", MinMW: new(-150.0), MaxMW: new(150.0)}

	return &dispatch.Case{
		Format: 1, Name: "two-buses", CostUnit: "$/h", EmissionUnit: "t/h",
		Demand:    dispatch.Demand{Hourly: []float64{100, 200, 280}},
		ReserveMW: []float64{10, 10, 10},
		Units: []dispatch.Unit{
			{
				Name: "Quarry", FuelType: "coal", Bus: "Hill", Pmin: 20, Pmax: 250,
				Curve: dispatch.Curve{CostLinear: 20, EmisLinear: 1},
			},
			{
				Name: "Dock", FuelType: "gas", Bus: "Town", Pmax: 200,
				Curve: dispatch.Curve{CostLinear: 45, EmisLinear: 0.4},
			},
			{Name: "Ridge", FuelType: "wind", Bus: "Hill", Pmax: 90, PmaxHourly: []float64{90, 40, 0}},
		},
		Storage: []dispatch.Store{
			{Name: "Cells", Bus: "Town", ChargeMW: 30, DischargeMW: 30, EnergyMWh: 60, ChargeEfficiency: 0.9},
		},
		Network: &dispatch.Network{
			Buses: []dispatch.Bus{{Name: "Hill"}, {Name: "Town", Load: dispatch.Series{1}}},
			Lines: []dispatch.Line{{Branch: line, MWPerRadian: 1000}},
		},
	}
}
