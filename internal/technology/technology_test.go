package technology

import (
	"testing"

	"github.com/wattfront/wattfront/dispatch"
)

func TestKindsAreToldByLabelAndThenByName(t *testing.T) {
	for _, plant := range []struct {
		label, name string
		burns       bool
		want        Kind
	}{
		{"Solar PV", "Acres", false, Solar},
		{"offwind-ac", "7", false, Wind},
		{"SUN", "", false, Solar},
		{"", "122_WIND_1", false, Wind},
		{"None", "utilitypv_east", false, Solar},
		{"", "Windsor", false, Unknown},
		{"gas", "Solar Turbines 3", false, Thermal},
		{"", "Battery Point", true, Thermal},
		{"", "BESS1", false, Storage},
		{"Water", "Tarn pumped storage", false, Storage},
		{"Hydro storage", "Tarn", false, Hydro},
		{"Solar + battery", "", false, Solar},
		{"gas with carbon capture and storage", "", false, Thermal},
	} {
		if got := Of([]string{plant.label}, plant.name, plant.burns); got != plant.want {
			t.Errorf("%+v is of kind %d", plant, got)
		}
	}
}

func TestSheddingIsToldByLabelOrName(t *testing.T) {
	for _, unit := range []struct {
		label, name string
		emits       float64
		want        bool
	}{
		{"load", "DE0 4 load", 0, true},
		{"", "Load_Shedding_7", 0, true},
		{"", "Unserved energy", 0, true},
		{"VOLL", "G9", 0, true},
		{"wind", "Shed Lane", 0, false},
		{"base load", "Watershed", 0, false},
		{"gas", "Voll 2", 0.4, false},
	} {
		u := dispatch.Unit{Name: unit.name, FuelType: unit.label, Pmax: 100}
		u.EmisLinear = unit.emits

		if IsShedding(&u) != unit.want {
			t.Errorf("%+v is told wrongly", unit)
		}
	}
}
