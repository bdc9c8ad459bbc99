package sanity_test

import (
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/sanity"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func TestLikelyMistakesAreWarnedOf(t *testing.T) {
	asCO2 := func(c *dispatch.Case, unit string) {
		c.Pollutant = "CO2"
		c.EmissionUnit = unit
		c.Units[0].FuelType = "coal"
	}

	for want, spoil := range map[string]func(*dispatch.Case){
		"not symmetric":               func(c *dispatch.Case) { c.Loss.B[0][1] *= 2 },
		"loss is":                     func(c *dispatch.Case) { c.Loss.B00 = 300 },
		"G3 has a cost_quad":          func(c *dispatch.Case) { c.Units[2].CostQuad *= 30 },
		"are two columns swapped? G3": func(c *dispatch.Case) { c.Units[2].CostQuad = 1000 },
		"negative cost":               func(c *dispatch.Case) { c.Units[0].CostLinear = -500 },
		"check their unit: G1":        func(c *dispatch.Case) { c.Units[0].HeatRate = 9500 },
		"ramp by 1 MW an hour":        func(c *dispatch.Case) { c.Units[4].RampUp = 0.3 },
		"cold start costs less":       func(c *dispatch.Case) { c.Units[0].HotStart = 5 },
		"next to no CO2":              func(c *dispatch.Case) { asCO2(c, "g/h") },
		"this fleet gives":            func(c *dispatch.Case) { c.Demand.MW = 5000 },
		"Is it in MW":                 func(c *dispatch.Case) { c.Demand.MW = 1.2 },
		"The load in hour 2":          func(c *dispatch.Case) { c.Demand.Hourly = []float64{1200, 400, 1200} },
		"over 2 tonnes": func(c *dispatch.Case) {
			asCO2(c, "t/h")
			c.Units[0].EmisLinear = 900
		},
		"is per unit, give its base": func(c *dispatch.Case) {
			c.Units = []dispatch.Unit{{Name: "A", Pmax: 1.5}}
			c.Loss = nil
		},
		"may be shares": func(c *dispatch.Case) {
			for i := range c.Units {
				c.Units[i].Pmin = 0.4
			}
		},
	} {
		c := fleettest.Builtin(t, "eed-6")
		if doubts := sanity.Doubts(c); doubts != nil {
			t.Fatalf("a sound case raises %q", doubts)
		}

		spoil(c)

		if doubts := sanity.Doubts(c); !strings.Contains(strings.Join(doubts, " "), want) {
			t.Errorf("%q is not among %q", want, doubts)
		}
	}
}

func TestTheFiguresAreThoseOfFullOutput(t *testing.T) {
	u := dispatch.Unit{Name: "A", Pmax: 100}
	u.FuelUse = dispatch.FuelUse{HeatConst: 100, HeatRate: 8, FuelPrice: 2, VariableCost: 1, FuelEmission: 50}
	u.Curve = u.ImpliedCurve("GJ")

	c := &dispatch.Case{
		FuelUnit: "GJ", EmissionUnit: "kg/h", Units: []dispatch.Unit{u, {Name: "condenser"}},
		Demand: dispatch.Demand{Hourly: []float64{20, 75}},
	}

	check := sanity.Of(c)

	const want = "At full output the units cost 19 $/MWh and emit 450 kg/MWh. The load peaks at 75 MW, " +
		"75% of the fleet's 100 MW."
	if got := check.Summary(c); got != want {
		t.Errorf("the summary is %q", got)
	}

	fleettest.Near(t, "efficiency", check.Units[0].Efficiency, 0.4, 1e-12)
}
