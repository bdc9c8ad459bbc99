package dispatch

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// triangle has three like lines, so two thirds of a MW from a to c takes the direct one.
const triangle = `{
	"buses": [{"name": "a"}, {"name": "b"}, {"name": "c", "load_mw": 90}],
	"lines": [
		{"name": "ab", "from": "a", "to": "b", "mw_per_radian": 100, "max_mw": 25},
		{"name": "bc", "from": "b", "to": "c", "mw_per_radian": 100},
		{"name": "ca", "from": "c", "to": "a", "mw_per_radian": 100, "min_mw": -40}]}`

const twoUnits = `"units": [{"bus": "a", "pmax": 200}, {"bus": "c", "pmax": 200}]`

func parsedCase(t *testing.T, text string) *Case {
	t.Helper()

	c, err := ParseCase([]byte(text))
	if err != nil {
		t.Fatal(err)
	}

	return c
}

func TestAnUnenforcedNetworkBindsNoPlanAndCountsOverloads(t *testing.T) {
	c := parsedCase(t, `{"demand_mw": 90, `+twoUnits+`, "unenforced_network": `+triangle+`}`)
	far := Plan{Output: [][]float64{{90, 0}}}
	atLimit := Plan{Output: [][]float64{{60, 30}}}

	if _, err := Check(c, far); err != nil || slices.Contains(c.Features(), FeatureNetwork) {
		t.Fatalf("the network binds the plan: %v", err)
	}

	past, err := c.Overloads([]Plan{far, atLimit})
	if err != nil || len(past[0]) != 2 || len(past[1]) != 0 {
		t.Fatalf("overloads %v, %v", past, err)
	}

	worst := past[0][0]
	if worst.Line.Name != "ca" || math.Abs(worst.FlowMW+60) > 1e-9 || worst.LimitMW != -40 {
		t.Errorf("the worst is %s at %g MW, against %g", worst.Line.Name, worst.FlowMW, worst.LimitMW)
	}

	c.SetDemand(Demand{Hourly: []float64{30, 66}})

	past, err = c.Overloads([]Plan{{Output: [][]float64{{30, 0}, {66, 0}}}})
	if err != nil || len(past[0]) != 1 || math.Abs(past[0][0].FlowMW+44) > 1e-9 {
		t.Errorf("on another demand: %v, %v", past, err)
	}
}

func TestOverloadsAreNotCountedWhereFlowsAreUnknown(t *testing.T) {
	for want, change := range map[string]func(*Case){
		"no bus is given":                func(c *Case) { c.Units[0].Bus = "" },
		"in bus a, output is 90 MW abov": func(c *Case) { c.UnenforcedNetwork.Lines = nil },
	} {
		c := parsedCase(t, `{"demand_mw": 90, `+twoUnits+`, "unenforced_network": `+triangle+`}`)
		change(c)

		if err := c.Validate(); err != nil {
			t.Errorf("the case is refused: %v", err)
		}

		_, err := c.Overloads([]Plan{{Output: [][]float64{{90, 0}}}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFaultInAnUnenforcedNetworkIsPlaced(t *testing.T) {
	for want, keys := range map[string]string{
		"unenforced_network.lines[1].to": `"unenforced_network": ` + strings.Replace(triangle, `"to": "c"`, `"to": "x"`, 1),
		"never both":                     `"network": ` + triangle + `, "unenforced_network": ` + triangle,
	} {
		_, err := ParseCase([]byte(`{"demand_mw": 90, ` + twoUnits + `, ` + keys + `}`))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWithNoDemandANetworkGivesTheSumOfItsLoads(t *testing.T) {
	hourly := strings.Replace(triangle, `{"name": "b"}`, `{"name": "b", "load_mw": [5, 7]}`, 1)

	for network, want := range map[string][]float64{triangle: {90}, hourly: {95, 97}} {
		c := parsedCase(t, `{`+twoUnits+`, "network": `+network+`}`)

		if !slices.Equal(c.Demand.Hours(), want) || c.IsDayPlan() != (len(want) > 1) || len(c.DemandNotes) != 1 {
			t.Errorf("demand %v, with the notes %q", c.Demand, c.DemandNotes)
		}
	}

	if c := parsedCase(t, `{"demand_mw": 0, `+twoUnits+`, "network": `+triangle+`}`); c.Demand.MW != 0 {
		t.Errorf("a demand of 0 became %g", c.Demand.MW)
	}
}
