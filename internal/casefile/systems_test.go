package casefile_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/whatif"
)

func pollutant(name string) fleet.Options { return fleet.Options{Pollutant: name} }

func TestAnRTSFolderIsReadByItsRules(t *testing.T) {
	r := sampleTree("islet").read(t, onDate("2031-05-02"))
	c := r.Case

	sameJSON(t, "the demand", c.Demand, `[70.5,92]`)
	sameJSON(t, "the reserve", c.ReserveMW, `[2.5,4]`)

	// The hot and the warm start tie at the minimum down time, so the warm one wins.
	holds(t, c, `"initial_hours":2,"min_up":2,"min_down":3,"start_ramp":20,"stop_ramp":20,"starts":[`+
		`{"after_hours":3,"cost":407,"emission":18.1436948},{"after_hours":9,"cost":607,"emission":27.2155422}]}`)
	sameJSON(t, "hydro and sun", c.Units[1:],
		`[{"name":"Weir","fuel_type":"Hydro","bus":"12","pmin":0,"pmax":10,"pmin_hourly":[3.5,4],"pmax_hourly":[3.5,4]},`+
			`{"name":"Panels","fuel_type":"Solar","bus":"21","pmin":0,"pmax":25,"pmax_hourly":[5,20]}]`)
	sameJSON(t, "the storage", c.Storage,
		`[{"name":"Tower","bus":"21","discharge_mw":8,"energy_mwh":40,"inflow_mw":[2,11],"initial_mwh":0},`+
			`{"name":"Cells","bus":"12","charge_mw":4,"discharge_mw":6,"energy_mwh":12,`+
			`"charge_efficiency":0.9,"discharge_efficiency":0.9,"initial_mwh":3,"final_mwh":3}]`)
	sameJSON(t, "the network", c.Network,
		`{"buses":[{"name":"11","load_mw":[45,60]},{"name":"12","load_mw":[15,20]},{"name":"21","load_mw":[10.5,12]}],`+
			`"lines":[{"name":"A","from":"11","to":"12","min_mw":-70,"max_mw":70,"mw_per_radian":2000},`+
			`{"name":"B","from":"12","to":"21","min_mw":-45.5,"max_mw":45.5,"mw_per_radian":800}],`+
			`"links":[{"name":"Cable","from":"11","to":"21","min_mw":-15,"max_mw":15}]}`)

	says(t, c.ImportNotes, "Left out: the reserves Reg_Up.")

	if r.Warnings != nil {
		t.Errorf("false alarms: %q", r.Warnings)
	}
}

func TestAnRTSFolderTakesItsOptions(t *testing.T) {
	islet := sampleTree("islet")

	o := onDate("2031-05-02")
	o.Pollutant = "nox"
	fleettest.Near(t, "NOx of a cold start", islet.read(t, o).Case.Units[0].Starts[1].Emission, 150*0.45359237e-3, 1e-12)

	o.CostOnly = true
	if islet.read(t, o).Case.HasEmission() {
		t.Error("the costs alone have emission")
	}

	resaved := islet.edited("SourceData/gen.csv", "Steam,11,Coal,100,20,2.5", "Steam,11.0,Coal,100,20,")
	says(t, resaved.read(t, o).Warnings, "have no Min Down Time Hr")

	alone := mustRead(t, casefile.Options{}, islet["SourceData/gen.csv"])
	says(t, alone.Notes, "The whole RTS_Data folder, with a date, gives the whole system.")
}

func TestFaultsInAnRTSFolderArePlaced(t *testing.T) {
	const pointers, sun = "SourceData/timeseries_pointers.csv", "timeseries_data_files/Sun/sun.csv"

	islet := sampleTree("islet")
	refusesFiles(t, "2 days, from 2031-05-01 to 2031-05-02; give the date of one (--date)", onDate(""), islet.zipped())

	for want, files := range map[string]tree{
		"branch.csv is missing":                                 islet.with("SourceData/branch.csv", ""),
		"timeseries_pointers.csv is missing":                    islet.with(pointers, ""),
		`sun.csv" is not among the files`:                       islet.with(sun, ""),
		"sun.csv, row 5, column E: under Panels, a nu":          islet.edited(sun, ",20,", ",,"),
		"sun.csv has 1 hour for 2031-05-02":                     islet.edited(sun, "2031,5,2,2,20,11\n", ""),
		"under Period, 1 is out of place":                       islet.edited(sun, "2031,5,2,2,", "2031,5,2,1,"),
		`the column "Panels" is missing`:                        islet.edited(sun, "Panels", "Roofs"),
		`the series of PMax MW for "Roofs" has no pla`:          islet.edited(pointers, "Panels", "Roofs"),
		`no DAY_AHEAD series of MW Load for area "3"`:           islet.edited("SourceData/bus.csv", "5,2", "5,3"),
		"give a percentage, such as 85":                         islet.edited("SourceData/gen.csv", ",81", ",0.81"),
		`row 2, column B: under Bus ID, bus.csv has no bus "9"`: islet.edited("SourceData/gen.csv", "Steam,11", "Steam,9"),
		"storage.csv gives no volume":                           islet.edited("SourceData/storage.csv", "Cells", "Other"),
		"branch.csv, row 2, column D: under X":                  islet.edited("SourceData/branch.csv", "0.05", "0"),
	} {
		refusesFiles(t, want, onDate("2031-05-02"), files.zipped())
	}
}

func TestAPglibCaseIsReadByItsRules(t *testing.T) {
	c := mustRead(t, casefile.Options{}, sample("commitment.json")).Case

	holds(t, c, `"demand_mw":[50,90.5],"reserve_mw":[0,3],`)
	sameJSON(t, "the units", c.Units,
		`[{"name":"Steam","fuel_type":"thermal","pmin":20,"pmax":100,"cost_points":[[20,480],[100,1920]],`+
			`"ramp_up":30,"ramp_down":40,"initial_hours":-4,"min_up":2,"min_down":3,"start_ramp":50,"stop_ramp":25,`+
			`"starts":[{"after_hours":3,"cost":400},{"after_hours":9,"cost":600}]},`+
			`{"name":"Panels","fuel_type":"thermal","pmin":10,"pmax":10,"cost_points":[[10,35]],"p0":10,`+
			`"min_up":1,"min_down":1,"start_ramp":0,"stop_ramp":0,"starts":[{"after_hours":1}]},`+
			`{"name":"Weir","fuel_type":"renewable","pmin":0,"pmax":15,"pmin_hourly":[1,0],"pmax_hourly":[4,15]}]`)

	// Steam starts for 400 $, and costs 120 + 18 P. To give 65.5 MW in hour 2 and reach 3 MW
	// more, it must give 38.5 MW in hour 1. Panels costs 35 $ an hour.
	fleettest.Near(t, "the least cost", leastCost(t, c).Cost, 400+240+18*(38.5+65.5)+70, 1e-9)

	forAll := casefile.Options{Factors: []casefile.Factor{{For: "*", Value: 0.6}}}
	units := mustRead(t, forAll, sample("commitment.json")).Case.Units
	if units[0].EmisLinear != 0.6 || units[2].HasEmission() {
		t.Errorf("a factor for the rest gives %v", units)
	}
}

func TestGenCSVGivesAPglibCaseItsEmission(t *testing.T) {
	generators := sample("islet/SourceData/gen.csv")

	for _, texts := range [][]string{{sample("commitment.json"), generators}, {generators, sample("commitment.json")}} {
		c := mustRead(t, casefile.Options{}, texts...).Case

		holds(t, c,
			`"fuel_type":"Coal","pmin":20,"pmax":100,"cost_points":[[20,480],[100,1920]],"emis_points":[[20,21.77243376],`)
		holds(t, c, `{"after_hours":9,"cost":600,"emission":27.2155422}`)
	}

	renamed := strings.ReplaceAll(sample("commitment.json"), "Steam", "Stranger")
	refused(t, "one unit has no emission data: Stranger", casefile.Options{}, renamed, generators)
}

func TestFaultsInAPglibCaseArePlaced(t *testing.T) {
	edited := func(old, text string) string { return strings.Replace(sample("commitment.json"), old, text, 1) }

	for want, text := range map[string]string{
		"line 3: this is not valid JSON":                     edited("90.5]", "90.5,]"),
		"reserves has 2 values, and time_periods is 3":       edited(`"time_periods": 2`, `"time_periods": 3`),
		"a plan may have 1 to 168 hours":                     edited(`"time_periods": 2`, `"time_periods": 169`),
		"demand has no number in hour 2":                     edited("90.5", "null"),
		"thermal_generators.Steam.ramp_up_limit is missing":  edited(`"ramp_up_limit": 30,`, ""),
		"thermal_generators.Steam.ramp_up_limit is 0":        edited(`"ramp_up_limit": 30`, `"ramp_up_limit": 0`),
		"thermal_generators.Steam.must_run must be 0 or 1":   edited(`"must_run": 0`, `"must_run": 2`),
		"thermal_generators.Steam.startup[1].cost must be a": edited("600", `"dear"`),
		"thermal_generators.Steam is given twice":            edited(`"Panels": {`, `"Steam": {`),
	} {
		refused(t, want, casefile.Options{}, text)
	}

	r := mustRead(t, casefile.Options{}, edited(`"must_run": 0`, `"must_run": false, "fixed_cost": 9`))
	says(t, r.Warnings, "are left out: fixed_cost")
}

func FuzzPglibUC(f *testing.F) {
	f.Add(sample("commitment.json"))

	f.Fuzz(func(t *testing.T, text string) {
		readsOrRefusesFiles(t, casefile.Options{}, casefile.File{Data: []byte(text)})
	})
}

var withNetwork = casefile.Options{Network: new(true)}

func TestMATPOWERsNetworkIsTakenWhenAskedFor(t *testing.T) {
	r := mustRead(t, withNetwork, sample("triangle.m"))

	sameJSON(t, "the network", r.Case.Network, `{"buses":[{"name":"10"},{"name":"20"},{"name":"30","load_mw":90}],`+
		`"lines":[{"name":"L1","from":"10","to":"20","mw_per_radian":500},`+
		`{"name":"L2","from":"20","to":"30","mw_per_radian":500},`+
		`{"name":"L3","from":"10","to":"30","min_mw":-40,"max_mw":40,"mw_per_radian":500}]}`)
	says(t, r.Case.ImportNotes, "2 lines (L4, L5)")

	// Two thirds of the cheap unit's output take L3, so it can give 60 MW.
	fleettest.Near(t, "the least cost", leastCost(t, r.Case).Cost, 60*10+30*30, 1e-9)

	stored := string(must(json.Marshal(mustRead(t, casefile.Options{}, sample("triangle.m")).Case)))
	promoted := mustRead(t, withNetwork, stored).Case
	sameJSON(t, "a stored case's network", promoted.Network, string(must(json.Marshal(r.Case.Network))))

	if notes := strings.Join(promoted.ImportNotes, " "); strings.Contains(notes, "line limits") {
		t.Errorf("the case still says %s", notes)
	}

	refused(t, "hold no network", withNetwork, sample("fleet.csv"))
}

func TestAngleLimitsFoldIntoFlowLimits(t *testing.T) {
	const perDegree = 500 * math.Pi / 180

	none := math.Inf(1)

	for statement, want := range map[string][2]float64{
		"[ANGMIN ANGMAX]) = [0 0]":                       {-40, 40},
		"[RATE_A ANGMIN ANGMAX]) = [0 -360 2]":           {-none, 2 * perDegree},
		"[ANGMIN ANGMAX]) = [0 30]":                      {0, 40},
		"[SHIFT ANGMIN ANGMAX]) = [1 -1 2]":              {-2 * perDegree, perDegree},
		"[BR_X RATE_A ANGMIN ANGMAX]) = [-0.1 0 -1 360]": {-none, perDegree},
	} {
		c := mustRead(t, withNetwork, sample("triangle.m")+"mpc.branch(3, "+statement+";").Case
		low, high := c.Network.Lines[2].Limits()

		if low != want[0] && math.Abs(low-want[0]) > 1e-9 || math.Abs(high-want[1]) > 1e-9 {
			t.Errorf("%s gives %g to %g MW, not %v", statement, low, high, want)
		}
	}
}

func TestOnlyALosslessDCLineIsALink(t *testing.T) {
	const row = "10 30 %d 0 0 0 0 1 1 -5 15 0 0 0 0 0 %g;"

	table := "mpc.dcline = [" + fmt.Sprintf(row, 1, 0.0) + fmt.Sprintf(row, 0, 0.0) + fmt.Sprintf(row, 1, 0.02) + "];"
	r := mustRead(t, withNetwork, sample("triangle.m")+table)

	sameJSON(t, "the links", r.Case.Network.Links, `[{"name":"DC1","from":"10","to":"30","min_mw":-5,"max_mw":15}]`)
	says(t, r.Warnings, "by default: DC3")
}

func TestANetworkThatCannotBeReadMattersOnlyIfItIsAskedFor(t *testing.T) {
	for want, statement := range map[string]string{
		"row 2: its reactance x is 0":        "mpc.branch(2, BR_X) = 0;",
		"row 1: the bus matrix has no bus 5": "mpc.branch(1, T_BUS) = 5;",
		"cannot be followed":                 "mpc.branch(:, RATE_A) = rand(5, 1);",
		"needs at least 11":                  "mpc.branch = [10 30 0 0.1];",
		`G1: the network has no bus "5"`:     "mpc.gen(1, GEN_BUS) = 5;",
		"cancel each other":                  "mpc.branch(3, BR_X) = -0.2;",
	} {
		text := sample("triangle.m") + statement
		refused(t, want, withNetwork, text)

		for _, o := range []casefile.Options{{}, {PrefersNetwork: true}} {
			r := mustRead(t, o, text)
			says(t, r.Notes, want)

			if r.Network != "" || len(r.Case.Units) != 2 {
				t.Errorf("%s: the network is %q, with %d units", statement, r.Network, len(r.Case.Units))
			}
		}
	}
}

func FuzzMATPOWERNetwork(f *testing.F) {
	f.Add(sample("triangle.m") +
		"mpc.dcline = [10 30 1 0 0 0 0 1 1 -Inf 15 0 0 0 0 0 0];\nmpc.dclinecost = [2 0 0 2 0 0];")

	f.Fuzz(func(t *testing.T, text string) {
		for _, o := range []casefile.Options{{}, withNetwork} {
			readsOrRefusesFiles(t, o, casefile.File{Data: []byte(text)})
		}
	})
}

func TestARunCountsTheLinesThatEachPointOverloads(t *testing.T) {
	o := casefile.Options{Factors: []casefile.Factor{{For: "coal", Value: 1}, {For: "ng", Value: 0.4}}}
	c := mustRead(t, o, sample("triangle.m")).Case

	front := solved(t, c)
	fleettest.Near(t, "the least cost without the network", front.Points[0].Cost, 900, 1e-9)

	for k, p := range front.Points {
		if isPast := p.Output.Rows[0][0] > 60.001; isPast != (front.Overloads.Lines[k] == 1) {
			t.Errorf("at %v MW, %d lines are overloaded", p.Output.Rows[0], front.Overloads.Lines[k])
		}
	}

	says(t, []string{front.Overloads.Summary},
		"the cheapest plan overloads 1 line of 3: L3, from bus 10 to 30, is 20 MW past its limit of 40 MW. "+
			"The compromise overloads 0, and the cleanest plan 0.")

	for what, change := range map[string]func(*run.Request){
		"at a lower demand":  func(req *run.Request) { req.Demand = &dispatch.Demand{MW: 60} },
		"with the cheap out": func(req *run.Request) { req.Changes = []whatif.Change{{Unit: "G1", OutOfService: true}} },
	} {
		req := run.NewRequest()
		req.Solver = "exact"
		change(&req)

		if out := must(run.New(req, c)).Solve(t.Context(), 0, nil); slices.Max(out.Overloads.Lines) != 0 {
			t.Errorf("%s: %s", what, out.Overloads.Summary)
		}
	}
}

func TestACaseInJSONTakesItsDemandFromItsBuses(t *testing.T) {
	const text = `{"units": [{"bus": "a", "pmax": 90, "cost_linear": 9}],
		"network": {"buses": [{"name": "a", "load_mw": [30, 40]}]}}`

	r := mustRead(t, casefile.Options{NeedsDemand: true}, text)

	sameJSON(t, "the demand", r.Case.Demand, `[30,40]`)
	says(t, r.Notes, "demand is the sum of its buses' loads")
}
