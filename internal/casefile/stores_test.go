package casefile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
)

func messages(r *casefile.Reading) []string { return slices.Concat(r.Notes, r.Warnings) }

func TestARowThatIsABatteryBecomesAStore(t *testing.T) {
	const want = `[{"name":"Cells","charge_mw":50,"discharge_mw":50,"energy_mwh":200,` +
		`"charge_efficiency":0.9,"discharge_efficiency":0.9}]`

	for _, table := range []string{
		"name,fuel,pmax,cost_linear,Energy (MWh),Efficiency\nMill,coal,300,20,,\nCells,battery,50,,200,81%",
		"Unit,Type,Capacity (MW),Capacity (MWh),SRMC,RTE (%)\nMill,Steam,300,,20,\nCells,BESS,50,200,0,81",
		"name,pmax,cost_linear,Duration (h),Round-trip efficiency\nMill,300,20,,\nCells,50,0,4,0.81",
		"name,fuel,pmax,cost_linear,Storage GWh,Eff_up,Eff_down\nMill,coal,300,20,0,1,1\nCells,PHS,50,0,0.2,0.9,0.9",
		"name,fuel,pmax,vom,Ratio_power_to_energy,round_trip\nMill,gas,300,20,1,\nCells,storage,50,0,0.25,0.81",
		"name,pmax,cost_linear,Duration (h),RTE\n,MW,$/MWh,h,%\nMill,300,20,,\nCells,50,0,4,81",
		"name,pmax,cost_linear,energy_mwh,round_trip,case_name\nMill,300,20,,,mine\nCells,50,0,200,0.81",
	} {
		r := mustRead(t, casefile.Options{}, table)

		sameJSON(t, table, r.Case.Storage, want)
		says(t, messages(r), "Cells (50 MW, 200 MWh)")

		if len(r.Case.Units) != 1 {
			t.Errorf("there are %d units in:\n%s", len(r.Case.Units), table)
		}
	}
}

func TestAStoreWithNoEnergyIsAskedAbout(t *testing.T) {
	const table = "name,fuel,pmin,pmax,cost_linear\nMill,coal,0,300,20\nTarn pumped storage,water,-80,100,2"

	refused(t, "row 3: Tarn pumped storage is a store, and its energy is not given", casefile.Options{}, table)

	r := mustRead(t, tables(fleet.Options{StorageHours: 6}), table)

	sameJSON(t, "the store", r.Case.Storage,
		`[{"name":"Tarn pumped storage","charge_mw":80,"discharge_mw":100,"energy_mwh":600,"cost_linear":2}]`)
	says(t, messages(r), "These stores lose no energy")
}

func TestUnitsAreNotTakenForStores(t *testing.T) {
	for _, table := range []string{
		"name,pmax,cost_linear,Energy (GWh)\nMill,300,20,1900\nDock,100,40,310\nIdle,50,90,0",
		"name,pmax,cost_linear,CO2 (t/MWh)\nBattery Point,300,20,0.9\nDock,100,40,0.4",
		"name,fuel,pmax,cost_linear,Energy (MWh)\nMill,coal,300,20,\nWeir,hydro,100,0,900",
		"name,fuel_type,pmax,cost_linear,case_name\nMill,coal,300,20,exported\nCells,battery,50,0",
	} {
		if stores := mustRead(t, casefile.Options{}, table).Case.Storage; stores != nil {
			t.Errorf("%+v was read from:\n%s", stores, table)
		}
	}
}

func TestACapacityFactorLimitsEveryHour(t *testing.T) {
	const layout = "name,fuel,pmax,cost_linear,%s\nMill,coal,300,20,%s\nAcres,solar,200,0,%s\n\ndemand_mw,250,280"

	fill := func(heading, mill, acres string) string { return fmt.Sprintf(layout, heading, mill, acres) }

	for _, table := range []string{
		fill("capacity_factor", "", "0.25"),
		fill("Capacity factor (%)", "60", "25"),
		fill("CF", "60%", "25%"),
		fill("Availability", "100", "25"),
		fill("Availability (MW)", "", "50"),
	} {
		units := mustRead(t, casefile.Options{}, table).Case.Units

		if units[0].PmaxHourly != nil || units[1].Pmax != 200 || !slices.Equal(units[1].PmaxHourly, []float64{50, 50}) {
			t.Errorf("got %v and %v from:\n%s", units[0].PmaxHourly, units[1].PmaxHourly, table)
		}
	}

	r := mustRead(t, casefile.Options{}, fill("Capacity factor", "0.6", "0.25"))
	says(t, messages(r), "runs at night too")
	says(t, messages(r), "is not used for units that burn a fuel")

	r = mustRead(t, casefile.Options{}, fill("Availability", "0.9", "0.25"))
	sameJSON(t, "a thermal unit's availability", r.Case.Units[0].PmaxHourly, `[270,270]`)

	refused(t, `"-0.2" is not a share`, casefile.Options{}, fill("Availability", "1", "-0.2"))
}

func TestAWarningWithAdviceIsGivenOnce(t *testing.T) {
	r := mustRead(t, casefile.Options{},
		"name,fuel,pmax,cost_linear,Capacity factor\nMill,coal,300,20,0.6\nDock,gas,200,40,0.4\ndemand_mw,250")

	if count := strings.Count(strings.Join(r.Warnings, " "), "units that burn a fuel"); count != 1 {
		t.Errorf("it is given %d times: %q", count, r.Warnings)
	}
}
