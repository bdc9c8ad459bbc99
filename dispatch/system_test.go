package dispatch_test

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
)

// twoBuses has a unit that starts in hour 1 and stops in hour 3, wind, a battery, a line and a link.
const twoBuses = `{"demand_mw": [100, 150, 60], "reserve_mw": [0, 10, 0], "units": [
	{"name": "Gas", "bus": "N", "pmin": 20, "pmax": 120, "cost_linear": 10, "emis_linear": 0.5, "initial_hours": -5,
	 "start_ramp": 60, "stop_ramp": 90, "stop_cost": 7,
	 "starts": [{"after_hours": 1, "cost": 100, "emission": 2}, {"after_hours": 4, "cost": 300, "emission": 6}]},
	{"name": "Wind", "bus": "S", "pmax": 80, "pmax_hourly": [60, 60, 70], "pmin_hourly": [0, 0, 50]}],
	"storage": [{"name": "Cell", "bus": "S", "charge_mw": 20, "discharge_mw": 20, "energy_mwh": 30,
	 "charge_efficiency": 0.5, "cost_linear": 2, "initial_mwh": 5, "final_mwh": 5}],
	"network": {"buses": [{"name": "N"}, {"name": "S", "load_mw": 1}],
	 "lines": [{"name": "NS", "from": "N", "to": "S", "mw_per_radian": 100, "max_mw": 60}],
	 "links": [{"name": "DC", "from": "N", "to": "S", "min_mw": 0, "max_mw": 25}]}}`

func twoBusesPlan() dispatch.Plan {
	return dispatch.Plan{
		Output:    [][]float64{{50, 60}, {80, 60}, {0, 70}},
		On:        [][]bool{{true, true}, {true, true}, {false, true}},
		Charge:    [][]float64{{10}, {0}, {10}},
		Discharge: [][]float64{{0}, {10}, {0}},
		Stored:    [][]float64{{10}, {0}, {5}},
		Links:     [][]float64{{0}, {25}, {0}},
	}
}

func parse(t rapid.TB, text string) *dispatch.Case {
	t.Helper()

	c, err := dispatch.ParseCase([]byte(text))
	if err != nil {
		t.Fatal(err)
	}

	return c
}

func TestASystemsTotalsIncludeStartsStopsAndStorage(t *testing.T) {
	audit, err := dispatch.Inspect(parse(t, twoBuses), twoBusesPlan(), dispatch.Tolerance, dispatch.Tolerance)
	if err != nil || audit.Faults != nil {
		t.Fatal(err, audit.Faults)
	}

	want := dispatch.Figures{Cost: 10*130 + 300 + 7 + 2*10, Starts: 300, Stops: 7, Storage: 20, Emission: 0.5*130 + 6}
	if audit.Total != want {
		t.Errorf("the totals are %+v, not %+v", audit.Total, want)
	}

	// The start ramp leaves 10 MW in the first hour, and the stop ramp 10 in the second.
	if !floats.Equal(audit.Spinning, []float64{10, 10, 0}) {
		t.Errorf("the spinning reserve is %v", audit.Spinning)
	}

	fleettest.Near(t, "the line's flow", audit.Flows[1][0], 80-25, 1e-12)
}

func TestCheckNamesWhatASystemsPlanBreaks(t *testing.T) {
	for want, tamper := range map[string]func(*dispatch.Case, *dispatch.Plan){
		"hour 1: Gas starts at 50 MW; start_ramp is 40 MW": func(c *dispatch.Case, _ *dispatch.Plan) {
			c.Units[0].StartRamp = new(40.0)
		},
		"hour 3: Gas stops from 80 MW; stop_ramp is 70 MW": func(c *dispatch.Case, _ *dispatch.Plan) {
			c.Units[0].StopRamp = new(70.0)
		},
		"hour 2: Wind at 60 MW is outside its limits of 0 to 55 MW": func(c *dispatch.Case, _ *dispatch.Plan) {
			c.Units[1].PmaxHourly[1] = 55
		},
		"hour 2: spinning reserve is 1 MW short of 11 MW": func(c *dispatch.Case, _ *dispatch.Plan) {
			c.ReserveMW[1] = 11
		},
		"hour 2: spinning reserve is 5 MW short of 10 MW": func(c *dispatch.Case, _ *dispatch.Plan) {
			c.Units[0].RampUp = 35
		},
		"hour 2: running capacity is 7.5 MW short": func(c *dispatch.Case, _ *dispatch.Plan) {
			c.Reserve = 0.25
		},
		"hour 1: Cell goes from 5 to 15 MWh": func(_ *dispatch.Case, p *dispatch.Plan) {
			p.Stored[0][0] = 15
		},
		"hour 1: Cell goes from 4 to 10 MWh": func(c *dispatch.Case, p *dispatch.Plan) {
			c.Storage[0].InitialMWh = nil
			p.Stored[2][0] = 4
		},
		"hour 3: Cell ends at 5 MWh; final_mwh is 6": func(c *dispatch.Case, _ *dispatch.Plan) {
			c.Storage[0].FinalMWh = 6
		},
		"hour 2: Cell charges and discharges for more than the hour": func(_ *dispatch.Case, p *dispatch.Plan) {
			p.Charge[1][0] = 6
			p.Discharge[1][0] = 16
		},
		"hour 2: line NS carries 70 MW, past its limit of 60 MW": func(_ *dispatch.Case, p *dispatch.Plan) {
			p.Links[1][0] = 10
		},
		"hour 1: link DC carries -1 MW, past its limit of 0 MW": func(_ *dispatch.Case, p *dispatch.Plan) {
			p.Links[0][0] = -1
		},
		"hour 1: in bus N, output is 50 MW above its load": func(c *dispatch.Case, _ *dispatch.Plan) {
			c.Network.Lines = nil
		},
		"stored_mwh: has 0 hours; the case has 3": func(_ *dispatch.Case, p *dispatch.Plan) {
			p.Stored = nil
		},
		"link_mw: the flow of DC is not a finite number": func(_ *dispatch.Case, p *dispatch.Plan) {
			p.Links[2][0] = math.NaN()
		},
	} {
		c := parse(t, twoBuses)
		plan := twoBusesPlan()
		tamper(c, &plan)

		if _, err := dispatch.Check(c, plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestBadSystemsNameTheFieldAndTheCause(t *testing.T) {
	for _, test := range []struct{ old, new, field, want string }{
		{`[60, 60, 70]`, `[60, 60]`, "units[1].pmax_hourly", "has 2 hours, and the demand has 3 hours"},
		{`[60, 60, 70]`, `[60, 90, 70]`, "units[1].pmax_hourly", "in hour 2, pmax_hourly is 90 MW"},
		{`[60, 60, 70]`, `[60, 60, 40]`, "units[1].pmin_hourly", "above pmax_hourly of 40 MW"},
		{`[0, 10, 0]`, `[0, -1, 0]`, "reserve_mw", "is -1 in hour 2"},
		{`"after_hours": 4`, `"after_hours": 1`, "units[0].starts[1].after_hours", "rising order"},
		{`"after_hours": 4`, `"lag": 4`, "units[0].lag", "unknown"},
		{`"stop_cost": 7`, `"hot_start": 7`, "units[0].starts", "one or the other"},
		{`"start_ramp": 60`, `"start_ramp": -1`, "units[0].start_ramp", "0 or more"},
		{`"charge_efficiency": 0.5`, `"charge_efficiency": 0`, "storage[0].charge_efficiency", "such as 0.9"},
		{`"charge_efficiency": 0.5`, `"charge_efficiency": 90`, "storage[0].charge_efficiency", "such as 0.9"},
		{`"initial_mwh": 5`, `"initial_mwh": 31`, "storage[0].initial_mwh", "the 30 MWh that it holds"},
		{`"initial_mwh": 5`, `"inflow_mw": "wet"`, "storage[0].inflow_mw", "must be a list"},
		{`"Wind", "bus": "S"`, `"Wind", "bus": "W"`, "units[1].bus", `Wind: the network has no bus "W"`},
		{`"Cell", "bus": "S"`, `"Cell"`, "storage[0].bus", "no bus is given"},
		{`{"name": "N"}`, `{"name": "S"}`, "network.buses[1].name", "same name"},
		{`"load_mw": 1`, `"load_mw": [1, 0, 1]`, "network.buses", "add up to 0 in hour 2"},
		{`"mw_per_radian": 100`, `"mw_per_radian": 0`, "network.lines[0].mw_per_radian", "over the reactance"},
		{`"mw_per_radian": 100`, `"x": 0.1`, "network.lines[0].x", "unknown"},
		{`"min_mw": 0`, `"min_mw": 26`, "network.links[0].min_mw", "above max_mw"},
		{`"reserve_mw"`, `"loss": {"b00": 1}, "reserve_mw"`, "network", "cannot be combined with loss"},
		{`"max_mw": 60}`, `"max_mw": 60}, {"from": "N", "to": "S", "mw_per_radian": -100}`, "network.lines", "cancel"},
		{`"links": [`, `"links": [` + strings.Repeat(`{},`, dispatch.MaxBranches), "network.links", "10,000 lines"},
		{`"storage": [`, `"storage": [` + strings.Repeat(`{},`, dispatch.MaxStores), "storage", "500 stores"},

		// These are valid, and arithmetic shows them to be impossible.
		{`[100, 150, 60]`, `[100, 201, 60]`, "demand_mw", "Hour 2: demand is 201 MW and the fleet gives at most 200 MW"},
		{
			`[0, 10, 0]`, `[0, 51, 0]`, "reserve_mw",
			"Hour 2: the spinning reserve is 51 MW and the units can hold at most 50",
		},
		{`"charge_mw": 20, "discharge_mw": 20, "energy_mwh": 30,
	 "charge_efficiency": 0.5, "cost_linear": 2, "initial_mwh": 5`,
			`"discharge_mw": 20, "energy_mwh": 30, "initial_mwh": 1`,
			"storage[0].final_mwh", "Cell must end at 5 MWh, and from 1 MWh it can reach at most 1 MWh"},
		{
			`{"name": "N"},`, `{"name": "N"}, {"name": "Isle", "load_mw": 1},`,
			"demand_mw", "Hour 1: bus Isle has a load of 50 MW",
		},
		{`"pmax": 80,`, `"pmax": 80, "p0": 0, "ramp_up": 10,`, "units[1]", "Hour 3: Wind must run at 50 to 70 MW"},
		{`"initial_hours": -5,`, `"initial_hours": 1, "min_up": 4, "pmax_hourly": [120, 0, 120],`, "units[0]",
			"Hour 2: Gas is out of service, and cannot stop before then"},
	} {
		c, err := dispatch.ParseCase([]byte(strings.Replace(twoBuses, test.old, test.new, 1)))
		if err == nil {
			err = c.Feasible()
		}

		fault, isInputError := errors.AsType[*dispatch.InputError](err)
		if !isInputError || fault.Field != test.field || !strings.Contains(fault.Reason, test.want) {
			t.Errorf("with %.60s: got %v; want %s: %q", test.new, err, test.field, test.want)
		}
	}
}

func TestAUnitThatCannotRunInTheFirstHourMayStopInstead(t *testing.T) {
	c := parse(t, `{"demand_mw": [50], "units": [{"pmax": 100},
		{"pmax": 100, "p0": 50, "ramp_up": 5, "ramp_down": 5, "zones": [[30, 70]], "initial_hours": 3}]}`)

	if err := c.Feasible(); err != nil {
		t.Error(err)
	}
}

func TestAFleetRefusesWhatItCannotHold(t *testing.T) {
	c := parse(t, `{"demand_mw": 50, "reserve_mw": [5], "units": [{"pmax": 100}]}`)

	if _, err := dispatch.NewFleet(c); err == nil || !strings.Contains(err.Error(), "spinning reserve (reserve_mw)") {
		t.Errorf("got %v", err)
	}
}

func TestANewDemandRefitsOnlyTheListsThatAreConstant(t *testing.T) {
	c := parse(t, `{"demand_mw": [50, 50], "reserve_mw": [5, 5], "units": [{"pmax": 100, "pmax_hourly": [70, 70]},
		{"name": "Sun", "pmax": 9, "pmax_hourly": [0, 9]}]}`)
	c.SetDemand(dispatch.Demand{Hourly: []float64{40, 50, 60}})

	if !floats.Equal(c.ReserveMW, []float64{5, 5, 5}) || !floats.Equal(c.Units[0].PmaxHourly, []float64{70, 70, 70}) {
		t.Errorf("the lists are %v and %v", c.ReserveMW, c.Units[0].PmaxHourly)
	}

	if err := c.Validate(); err == nil || !strings.Contains(err.Error(), "Sun: pmax_hourly has 2 hours") {
		t.Errorf("got %v", err)
	}
}

func TestASystemSurvivesJSONAndItsCloneSharesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		c := fleettest.RandomSystem(r, 1+r.IntN(4), 1+r.IntN(4))

		data, _ := json.Marshal(c)
		if again := parse(t, string(data)); !reflect.DeepEqual(again, c) {
			t.Fatalf("%s reads back as %+v", data, again)
		}

		scribbleOn(reflect.ValueOf(c.Clone()))

		if after, _ := json.Marshal(c); string(after) != string(data) {
			t.Fatalf("a change to the clone made %s of %s", after, data)
		}
	})
}

// scribbleOn changes every number that a value holds or points to.
func scribbleOn(v reflect.Value) {
	switch v.Kind() {
	case reflect.Float64:
		v.SetFloat(v.Float() + 1)
	case reflect.Pointer:
		scribbleOn(v.Elem())
	case reflect.Slice, reflect.Array:
		for k := range v.Len() {
			scribbleOn(v.Index(k))
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			scribbleOn(field)
		}
	default:
	}
}
