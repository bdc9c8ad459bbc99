package dispatch

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

// plainKeys need no feature. They are labels, or a record of where the curves came from, or what every solver takes.
var plainKeys = strings.Fields(`
	format name title source notes cost_unit emission_unit pollutant fuel_unit import_notes demand_notes fuel_type
	unenforced_network
	heat_rate efficiency heat_const heat_quad heat_points fuel_price variable_cost fuel_emission
	units pmin pmax cost_const cost_linear emis_const emis_linear emis_exp_rate`)

func TestEveryKeyOfACaseIsPlainOrBelongsToAFeature(t *testing.T) {
	known := slices.Clone(plainKeys)
	for _, d := range featureDefinitions {
		known = append(known, d.keys...)
	}

	for _, object := range []reflect.Type{reflect.TypeFor[Case](), reflect.TypeFor[Unit](), reflect.TypeFor[Fuel]()} {
		for _, field := range reflect.VisibleFields(object) {
			key, _, _ := strings.Cut(field.Tag.Get("json"), ",")

			if !field.Anonymous && !slices.Contains(known, key) {
				t.Errorf("every solver would ignore %s.%s: give its key %q a feature", object.Name(), field.Name, key)
			}
		}
	}
}

// A solver that lists a feature has never heard of a key that is added to it later.
func TestAFeatureGainsNoKeys(t *testing.T) {
	for feature, keys := range map[Feature]int{
		FeatureOneDemand:       1,
		FeatureHourlyDemand:    1,
		FeatureSwitching:       6,
		FeatureRamps:           2,
		FeatureInitialOutput:   1,
		FeatureReserve:         1,
		FeatureLosses:          1,
		FeatureValvePoints:     2,
		FeatureZones:           1,
		FeatureFuels:           1,
		FeaturePiecewiseCurves: 2,
		FeatureConcaveCurves:   3,
		FeatureAvailability:    2,
		FeatureSwitchingRamps:  2,
		FeatureStartCategories: 1,
		FeatureStopCosts:       1,
		FeatureSpinningReserve: 1,
		FeatureStorage:         1,
		FeatureNetwork:         2,
	} {
		k := slices.IndexFunc(featureDefinitions, func(d featureDefinition) bool { return d.feature == feature })
		if len(featureDefinitions[k].keys) != keys {
			t.Errorf("%s has a new key: give that a feature of its own", feature.Describe())
		}
	}
}

func TestACaseStatesTheFeaturesThatItUses(t *testing.T) {
	const (
		one = `"demand_mw": 50`
		day = `"demand_mw": [50, 60]`
	)

	for _, test := range []struct {
		demand, unit string
		want         []Feature
	}{
		{one, `"cost_quad": 0.1, "emis_exp_amp": 1, "emis_exp_rate": 0.01`, nil},
		{one + `, "reserve_fraction": 0.1`, `"cost_linear": 1`, []Feature{FeatureReserve}},
		{one + `, "loss": {"b00": 1}`, `"cost_linear": 1`, []Feature{FeatureLosses}},
		{one, `"valve_amp": 9, "valve_freq": 0.1`, []Feature{FeatureValvePoints}},
		{one, `"zones": [[20, 30]]`, []Feature{FeatureZones}},
		{one, `"fuels": [{"pmin": 10, "pmax": 40}, {"pmin": 40, "pmax": 100}]`, []Feature{FeatureFuels}},
		{one, `"emis_points": [[10, 1], [40, 2], [100, 9]]`, []Feature{FeaturePiecewiseCurves}},
		{one, `"emis_quad": -0.001`, []Feature{FeatureConcaveCurves}},
		{one, `"p0": 40, "ramp_up": 20`, []Feature{FeatureInitialOutput}},
		{day, `"initial_hours": -2, "ramp_down": 20`, []Feature{FeatureSwitching, FeatureRamps}},

		{one, `"pmax_hourly": [70]`, []Feature{FeatureAvailability}},
		{one + `, "reserve_mw": [5]`, `"cost_linear": 1`, []Feature{FeatureSpinningReserve}},
		{one + `, "storage": [{"energy_mwh": 5}]`, `"cost_linear": 1`, []Feature{FeatureStorage}},
		{one + `, "network": {"buses": [{"name": "A", "load_mw": 1}]}`, `"bus": "A"`, []Feature{FeatureNetwork}},
		{day, `"initial_hours": 2, "stop_ramp": 0`, []Feature{FeatureSwitching, FeatureSwitchingRamps}},
		{day, `"initial_hours": 2, "starts": [{"cost": 5}]`, []Feature{FeatureSwitching, FeatureStartCategories}},
		{day, `"initial_hours": 2, "stop_cost": 5`, []Feature{FeatureSwitching, FeatureStopCosts}},

		// A key that can change nothing keeps no solver away.
		{one, `"initial_hours": 2, "min_up": 4, "ramp_up": 5`, nil},
		{one, `"valve_amp": 9, "cost_points": [[10, 1], [100, 9]]`, nil},
		{day, `"ramp_up": 90, "hot_start": 100`, nil},
		{day, `"bus": "A", "start_ramp": 10, "stop_cost": 5`, nil},
	} {
		text := `{` + test.demand + `, "units": [{"pmin": 10, "pmax": 100, ` + test.unit + `}]}`

		c, err := ParseCase([]byte(text))
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}

		period := FeatureOneDemand
		if test.demand == day {
			period = FeatureHourlyDemand
		}

		want := append([]Feature{period}, test.want...)
		if got := c.Features(); !slices.Equal(got, want) {
			t.Errorf("%s uses %v, not %v", text, want, got)
		}
	}
}
