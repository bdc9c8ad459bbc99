package casefile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/field"
)

func twoTowns() *dispatch.Case { return must(dispatch.ParseCase([]byte(sample("two-towns.json")))) }

func TestStorageAndANetworkSurviveEveryFormat(t *testing.T) {
	c := twoTowns()
	survivesExport(t, c)

	c.ReserveMW = []float64{5, 5, 5}
	c.Network.Buses[0].Load = dispatch.Series{20, 20, 20}
	c.Network.Links = nil
	survivesExport(t, c)

	field.Unenforce(c)
	survivesExport(t, c)

	// A bus is a label where there is no network.
	c.UnenforcedNetwork = nil
	survivesExport(t, c)
}

func TestANetworkLargerThanAWorkbooksCellSurvives(t *testing.T) {
	c := twoTowns()

	for k := range 1500 {
		name := fmt.Sprint("bus ", k)
		branch := dispatch.Branch{Name: fmt.Sprint("spur ", k), From: "Load", To: name}

		c.Network.Buses = append(c.Network.Buses, dispatch.Bus{Name: name, Load: dispatch.Series{1.0 / 3, 0, 2}})
		c.Network.Lines = append(c.Network.Lines, dispatch.Line{Branch: branch, MWPerRadian: 100})
	}

	survivesExport(t, c)
}

const typedSystem = `name;Bus;pmax;cost_linear;pmax_hourly
Mill;A;100;20,5;
Ridge;B;50;0;10 20,5

demand_mw;60;70
reserve_mw;5

name;bus;charge_mw;discharge_mw;energy_mwh;charge_efficiency
;B;10;10;40;90%

network_bus;load_mw
A;1

B;3

from;to;mw_per_radian;max_mw;kV
A;B;500;80;110
`

func TestTablesOfPartsCanBeTyped(t *testing.T) {
	r := mustRead(t, casefile.Options{}, typedSystem)

	sameJSON(t, "reserve", r.Case.ReserveMW, `[5,5]`)
	sameJSON(t, "hourly limits", r.Case.Units[1].PmaxHourly, `[10,20.5]`)
	sameJSON(t, "storage", r.Case.Storage,
		`[{"name":"S1","bus":"B","charge_mw":10,"discharge_mw":10,"energy_mwh":40,"charge_efficiency":0.9}]`)
	sameJSON(t, "network", r.Case.Network, `{"buses":[{"name":"A","load_mw":1},{"name":"B","load_mw":3}],`+
		`"lines":[{"name":"L1","from":"A","to":"B","max_mw":80,"mw_per_radian":500}]}`)

	if !strings.Contains(strings.Join(r.Warnings, " "), "of the lines are not used: kV") {
		t.Errorf("the unknown column is not named: %q", r.Warnings)
	}

	if c := mustRead(t, casefile.Options{}, typedSystem+"network_enforced;no").Case; c.UnenforcedNetwork == nil {
		t.Error("the setting under the lines was not read")
	}

	for _, slip := range []struct{ right, wrong, want string }{
		{"40;90%", ";90%", "row 9, column E: under energy_mwh, the value is missing"},
		{"90%", "0", "an efficiency cannot be 0"},
		{"A;B;500", "A;C;500", `the network has no bus "C"`},
		{";charge_mw", ";pump", "each store needs its charge_mw"},
		{"10 20,5", "10 20 30", "pmax_hourly has 3 hours, and the demand has 2 hours"},
	} {
		refused(t, slip.want, casefile.Options{}, strings.Replace(typedSystem, slip.right, slip.wrong, 1))
	}
}

func TestOtherTablesWordsAreNotTakenForKeys(t *testing.T) {
	r := mustRead(t, casefile.Options{},
		"name,bus,pmax,cost_linear,starts,Start ramp,reserve_mw\nA,1,100,20,35,0,10\nB,2,80,30,120,2,25")

	sameJSON(t, "the unit", r.Case.Units[0], `{"name":"A","pmin":0,"pmax":100,"cost_linear":20}`)

	if want := "not used: bus, starts, Start ramp, reserve_mw."; !strings.Contains(r.Warnings[0], want) {
		t.Errorf("got %q, want %q", r.Warnings, want)
	}
}

func TestAFaultOfTheWholeCaseIsFoundInItsGrid(t *testing.T) {
	c := twoTowns()

	grids := casefile.GridsOf(c)
	grids.Parts[2] = append(grids.Parts[2], nil, []string{"Spur", "Load", "Nowhere", "", "", "10"})

	edited := &dispatch.Case{Demand: c.Demand}
	if faults := grids.ReadInto(edited); faults != nil {
		t.Fatal(faults)
	}

	got, _ := grids.Locate(edited.Validate())
	want := casefile.CellFault{
		Grid: "network.lines", Row: 3, Key: field.To, Reason: `The network has no bus "Nowhere".`,
	}

	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
