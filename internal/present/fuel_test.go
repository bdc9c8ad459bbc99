package present_test

import (
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/present"
)

func TestAFuelHasOneColourUnderEveryName(t *testing.T) {
	kinds := []string{
		"Nuclear", "lignite|Brown Coal", "coal|Hard Coal|COAL", "Waste", "biomass|Landfill gas",
		"gas|NG|CCGT|Natural Gas", "OCGT", "Oil|diesel", "Hydro|Storage Hydro", "Run of River|ror",
		"Wind Offshore|offwind-ac|Offshore wind",
		"wind|Wind Onshore|onwind", "Solar|rooftop PV", "storage|Battery|Pumped Hydro|PHS",
	}

	last := present.Palette(present.PaletteSize - 1)

	for _, kind := range kinds {
		labels := strings.Split(kind, "|")
		tone := present.FuelTone(labels[0])

		if tone <= last {
			t.Errorf("%s is not stacked above the fuel before it", labels[0])
		}

		for _, label := range labels {
			if present.FuelTone(label) != tone {
				t.Errorf("%s and %s differ in colour", label, labels[0])
			}
		}

		last = tone
	}

	for _, label := range []string{"Other", "Boiler", "Vegas", "", "褐煤"} {
		tone := present.FuelTone(label)

		if _, isFuel := tone.FuelColours(); !isFuel || tone <= last || tone != present.FuelTone(strings.ToUpper(label)) {
			t.Errorf("%q has tone %d", label, tone)
		}
	}
}
