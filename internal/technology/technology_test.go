package technology

import "testing"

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
