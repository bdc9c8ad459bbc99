package whatif_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/whatif"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

// terms take emission in tonnes, for a case that counts it in kg.
var terms = whatif.Terms{Currency: "$", FuelUnit: "MMBtu", Emission: "t", EmissionSize: 1000}

// system is [fleettest.TwoBuses] with a second gas unit. Dock pays 7 × 6 $/MWh for fuel and 3 for O&M.
func system() *dispatch.Case {
	c := fleettest.TwoBuses()
	c.FuelUnit = "MMBtu"

	dock := &c.Units[1]
	dock.HeatRate = 7
	dock.FuelPrice = 6
	dock.VariableCost = 3
	dock.FuelEmission = 53
	dock.Curve = dock.ImpliedCurve(c.FuelUnit)

	quay := *dock
	quay.Name = "Quay"
	quay.Pmax = 100
	c.Units = append(c.Units, quay)

	return c
}

// parse reads a change such as "price gas=8", or "add wind,mw=10".
func parse(text string) (whatif.Change, error) {
	action, rest, _ := strings.Cut(text, " ")
	if action == "add" {
		addition, err := whatif.ParseAddition(rest)
		return whatif.Change{Add: addition}, err
	}

	name, value, _ := strings.Cut(rest, "=")

	return whatif.Action(action).Parse(name, value)
}

func apply(c *dispatch.Case, texts ...string) error {
	var changes []whatif.Change

	for _, text := range texts {
		change, err := parse(text)
		if err != nil {
			return err
		}

		changes = append(changes, change)
	}

	_, _, err := whatif.Apply(c, changes, terms)

	return err
}

func changed(t *testing.T, texts ...string) *dispatch.Case {
	t.Helper()

	c := system()
	if err := apply(c, texts...); err != nil {
		t.Fatal(err)
	}

	if err := c.Validate(); err != nil {
		t.Fatal(err)
	}

	return c
}

func TestAFuelsPriceLeavesOAndMAlone(t *testing.T) {
	for text, want := range map[string]float64{
		"price GAS=8":    7*8 + 3,
		"price gas=+50%": 7*9 + 3,
		"price gas=0":    3,
		"scale gas=1.5":  (7*6 + 3) * 1.5,
	} {
		c := changed(t, text)
		fleettest.Near(t, text, c.Units[1].CostLinear, want, 1e-12)
		fleettest.Near(t, text, c.Units[3].CostLinear, want, 1e-12)
		fleettest.Near(t, "coal after "+text, c.Units[0].CostLinear, 20, 0)
	}

	fleettest.Near(t, "a price after none", changed(t, "price gas=0", "price gas=2").Units[1].CostLinear, 7*2+3, 1e-12)
}

func TestAUnitOrAWholeFuelIsRetiredOrDerated(t *testing.T) {
	for text, want := range map[string][]float64{
		"out Dock":         {250, 90, 100},
		"out gas":          {250, 90},
		"derate Dock=150":  {250, 150, 90, 100},
		"derate Dock=+150": {250, 150, 90, 100},
		"derate gas=150":   {250, 100, 90, 50},
		"derate gas=-10%":  {250, 180, 90, 90},
		"derate wind=-50%": {250, 200, 45, 100},
	} {
		var got []float64
		for _, u := range changed(t, text).Units {
			got = append(got, u.Pmax)
		}

		if !slices.Equal(got, want) {
			t.Errorf("%s leaves %v MW, want %v", text, got, want)
		}
	}

	if hours := changed(t, "derate wind=-50%").Units[2].PmaxHourly; !slices.Equal(hours, []float64{45, 20, 0}) {
		t.Errorf("half of the wind has the hours %v", hours)
	}
}

func TestWhatIsAddedTakesAfterTheFleet(t *testing.T) {
	c := changed(t,
		"add plant,name=Bay,bus=Town,fuel=GAS,mw=50,heat-rate=6,cost=2",
		"add plant,bus=Town,mw=50,cost=30,emission=0.2",
		"add wind,bus=Hill,mw=45",
		"add solar,bus=Town,mw=40,capacity-factor=25%",
		"add battery,bus=Town,mw=10,hours=2,efficiency=81",
	)

	bay := c.Units[4]
	plain := c.Units[5]
	wind := c.Units[6]
	solar := c.Units[7]
	battery := c.Storage[1]

	got := []float64{
		bay.CostLinear, bay.EmisLinear, plain.CostLinear, plain.EmisLinear, wind.PmaxHourly[1], solar.PmaxHourly[2],
	}

	if want := []float64{6*6 + 2, 6 * 53, 30, 200, 20, 10}; !slices.Equal(got, want) || bay.FuelType != "gas" {
		t.Errorf("the additions have %v, want %v; Bay burns %q", got, want, bay.FuelType)
	}

	fleettest.Near(t, "the round trip", battery.ChargeEfficiency*battery.DischargeEfficiency, 0.81, 1e-12)
	fleettest.Near(t, "the energy that it gives", battery.EnergyMWh*battery.DischargeEfficiency, 20, 1e-9)
}

func TestAPlantIsAddedToAFleetWithLosses(t *testing.T) {
	c := fleettest.Builtin(t, "eed-6")

	if err := apply(c, "out G1", "add plant,mw=100,cost=40,emission=0"); err != nil || c.Validate() != nil {
		t.Fatal(err, c.Validate())
	}

	if last := c.Loss.B[5]; len(c.Units) != 6 || slices.Max(last) != 0 {
		t.Errorf("%d units, and the new one has the loss coefficients %v", len(c.Units), last)
	}
}

func TestTheLoadGrowsAndALineIsRaised(t *testing.T) {
	if hours := changed(t, "load =10").Demand.Hourly; !slices.Equal(hours, []float64{110, 220, 308}) {
		t.Errorf("the load is %v", hours)
	}

	for _, text := range []string{"line Valley=180", "line Valley=+20%"} {
		if low, high := changed(t, text).Network.Lines[0].Limits(); low != -180 || high != 180 {
			t.Errorf("%s gives %v to %v", text, low, high)
		}
	}
}

func TestWhatMightBeMisreadIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"price gas=50%":                         "give the percentage its sign",
		"price gas=+2":                          "with no sign",
		"price coal=3":                          "does not say how much of Quarry's cost is fuel",
		"price oil=3":                           "its fuels are coal, gas, wind",
		"derate gas=+10%":                       "derating lowers",
		"derate coal=-95%":                      "below its minimum",
		"scale Dock=20%":                        "give a factor",
		"load =-200":                            "-100% or more",
		"line Ridge=5":                          "no line",
		"add wind,mw=5":                         "give New wind a bus",
		"add wind,name=Dock,bus=Hill,mw=5":      "already has Dock",
		"add wind,bus=Hill,mw=5,hours=2":        "a key of wind",
		"add solar,bus=Hill,mw=5":               "give its capacity factor",
		"add battery,bus=Hill":                  "give the size",
		"add plant,bus=Hill,mw=5,cost=9":        "give the emission",
		"add plant,bus=Hill,mw=5,heat-rate=6.9": "no unit has a price",

		"add plant,bus=Hill,mw=5,cost=9,emission=800":     "give its emission in tonnes",
		"add solar,bus=Hill,mw=5,capacity-factor=0.25":    "a percentage above 1",
		"add plant,bus=Hill,fuel=gas,mw=5,heat-rate=6900": "give it in MMBtu/MWh",
	} {
		if err := apply(system(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestAChangeIsWrittenAsItIsRead(t *testing.T) {
	actions := []whatif.Action{
		whatif.Out, whatif.Derate, whatif.Scale, whatif.FuelPrice, whatif.LineLimit, whatif.GrowLoad,
	}

	rapid.Check(t, func(t *rapid.T) {
		action := rapid.SampledFrom(actions).Draw(t, "action")
		value := rapid.StringMatching(`[-+]?[1-9][0-9]{0,5}(\.[0-9]{1,6})?%?`).Draw(t, "value")

		change, err := action.Parse("G", value)
		if err != nil {
			return
		}

		step := change.Steps()[0]

		if again, err := step.Action.Parse("G", step.Value); err != nil || !reflect.DeepEqual(again, change) {
			t.Fatalf("%s %s is written as %+v, and then read as %+v: %v", action, value, step, again, err)
		}
	})
}
