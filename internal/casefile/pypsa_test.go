package casefile_test

import (
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/casefile"
)

// withColumn gives the first row of a file a value under a new heading.
func (files tree) withColumn(name, heading, value string) tree {
	lines := strings.Split(files[name], "\n")
	lines[0] += "," + heading
	lines[1] += "," + value

	return files.with(name, strings.Join(lines, "\n"))
}

func TestAPyPSAFolderIsReadByItsRules(t *testing.T) {
	r := sampleTree("valley").read(t, casefile.Options{})

	sameJSON(t, "the demand", r.Case.Demand, `[112.5,193,152.5]`)
	sameJSON(t, "the units", r.Case.Units,
		`[{"name":"Coal","fuel_type":"coal","bus":"Hill","pmin":20,"pmax":200,"cost_linear":20.5,"emis_linear":0.85,`+
			`"ramp_up":100},`+
			`{"name":"Gas","fuel_type":"gas","bus":"007","pmin":30,"pmax":150,"cost_linear":60,"emis_linear":0.4,`+
			`"initial_hours":1,"min_up":2,"hot_start":300,"cold_start":300},`+
			`{"name":"Wind","fuel_type":"wind","bus":"Quay","pmin":0,"pmax":80,"pmax_hourly":[60,20,40]}]`)
	sameJSON(t, "the storage", r.Case.Storage,
		`[{"name":"Battery","bus":"007","charge_mw":10,"discharge_mw":10,"energy_mwh":20,"charge_efficiency":0.9,`+
			`"discharge_efficiency":1,"cost_linear":1.5,"initial_mwh":0}]`)

	// 220² / 48.4, then 220² / (0.301 · 200 / 2), then 100² / 2, and 120 / (0.1 · 1.2).
	sameJSON(t, "the lines", r.Case.Network.Lines,
		`[{"name":"1","from":"Hill","to":"Mühle","min_mw":-70,"max_mw":70,"mw_per_radian":1000},`+
			`{"name":"2","from":"Hill","to":"Mühle","min_mw":-300,"max_mw":300,"mw_per_radian":1607.9734219269},`+
			`{"name":"3","from":"Quay","to":"Pier","min_mw":-90,"max_mw":90,"mw_per_radian":5000},`+
			`{"name":"transformer 1","from":"Mühle","to":"007","min_mw":-120,"max_mw":120,"mw_per_radian":1000}]`)
	sameJSON(t, "the links", r.Case.Network.Links,
		`[{"name":"Inverter","from":"Pier","to":"007","min_mw":0,"max_mw":50}]`)

	says(t, r.Notes, "as not active: Ruin")
	says(t, r.Notes, "in buses.csv, mayor")

	if r.Warnings != nil {
		t.Errorf("false alarms: %q", r.Warnings)
	}
}

func TestPyPSAAttributesKeepTheirMeanings(t *testing.T) {
	valley := sampleTree("valley")
	committed := valley.edited("generators.csv", "False,999.0,", "True,999.0,")
	extendable := valley.withColumn("generators.csv", "p_nom_extendable", "True")
	byStamp := "name,Wind\n2031-03-02 00:00:00,1\n2031-03-01 22:00:00,0.5\n2031-03-01 23:00:00,0"

	for _, test := range []struct {
		files      tree
		want, said string
	}{
		{extendable, `"pmax":200,`, "keep their p_nom or s_nom: Coal"},
		{extendable.withColumn("generators.csv", "p_nom_opt", "70"), `"pmin":7,"pmax":70,`, "was solved"},
		{extendable.withColumn("generators.csv", "p_nom_opt", "-1e-12"), `"bus":"Hill","pmin":0,"pmax":0,`, ""},
		{extendable.withColumn("lines.csv", "s_nom_opt", "10"), `"bus":"Hill","pmin":0,"pmax":0,`, ""},
		{valley.edited("generators.csv", "200.0,0.1", "inf,0"), `"pmin":0,"pmax":203,`, "no upper limit"},
		{valley.withColumn("generators.csv", "marginal_cost_quadratic", "0.01"), `"cost_quad":0.01`, ""},
		{valley.with("generators-marginal_cost.csv", ",Coal\n0,7\n1,7\n2,7"), `"cost_linear":7,`, ""},
		{valley.with("generators-p_max_pu.csv", byStamp), `"pmax_hourly":[40,0,80]`, ""},
		{valley.edited("generators-p_max_pu.csv", "0.25", ""), `"pmax_hourly":[60,80,40]`, "has empty cells"},
		{valley.edited("generators-p_max_pu.csv", "Wind", "wind"), `"pmin":0,"pmax":80}`, `name nothing in generators.csv`},
		{valley.with("generators-p_set.csv", ",Coal\n0,50\n1,\n2,"), `[50,20,20],"pmax_hourly":[50,200,200]`, "pins"},
		{valley.withColumn("generators.csv", "p_set", "50"), `"pmin":50,"pmax":50,`, "pins"},
		{valley.withColumn("generators.csv", "p_set", "50").edited("network.csv", "1.0.0", "0.25.1"), `"pmax":200,`, ""},
		{committed.withColumn("generators.csv", "stand_by_cost,shut_down_cost", "4,5"), `"cost_const":4,`, ""},
		{committed.withColumn("generators.csv", "shut_down_cost", "5"), `"cold_start":999,"stop_cost":5}`, ""},
		{
			committed.withColumn("generators.csv", "ramp_limit_start_up,ramp_limit_shut_down", "0.3,1"),
			`"start_ramp":60}`, "",
		},
		{committed.withColumn("generators.csv", "up_time_before,down_time_before", "0,2"), `"initial_hours":-2,`, ""},
		{committed.withColumn("generators.csv", "up_time_before,min_down_time", "0,6"), `"initial_hours":-6,`, ""},
		{valley.withColumn("storage_units.csv", "cyclic_state_of_charge", "True"), `"cost_linear":1.5}`, ""},
		{valley.withColumn("storage_units.csv", "p_min_pu,inflow", "-0.5,3"), `"charge_mw":5,`, ""},
		{valley.edited("storage_units.csv", "0.9", "0"), `"bus":"007","discharge_mw":10,`, "not to charge"},
		{valley.with("storage_units-inflow.csv", ",Battery\n0,1\n1,2\n2,0"), `"inflow_mw":[1,2,0]`, ""},
		{valley.edited("lines.csv", "100.0,0.7", ","), `"min_mw":0,"max_mw":0,`, "carry no power: line 1"},
		{valley.with("loads-p_set.csv", ""), `"demand_mw":[12.5,12.5,12.5]`, "draw nothing: Town"},
		{valley.edited("loads-p_set.csv", "\n1,", "\n1.0,"), `"demand_mw":[112.5,193,152.5]`, ""},
		{
			valley.with("line_types.csv", "name,x_per_length\nAl/St 240/40 2-bundle 220.0,0.242"),
			`"mw_per_radian":2000}`, "",
		},
		{valley.withColumn("transformers.csv", "phase_shift", "90"), `"shift_radians":1.570796`, "phase shifts"},
		{valley.with("global_constraints.csv", "name,sense,constant\ncap,<=,250"), "250 t of CO2", "--max-emission 250"},
		{valley.with("generators-whim.csv", ",Coal\n0,1"), `"pmax":200,`, "are left out: generators-whim.csv"},
		{valley.with("generators-p.csv", ",Coal\n0,1"), `"pmax":200,`, "files are not used: generators-p.csv"},
		{valley.with("links.csv", "").with("links-p0.csv", ",A\n0,1"), `1000}]}`, "links.csv is missing"},
	} {
		r := test.files.read(t, casefile.Options{})

		holds(t, r.Case, test.want)
		says(t, append(r.Notes, r.Warnings...), test.said)
	}
}

func TestWhatACaseCannotSayOfPyPSAIsRefusedByName(t *testing.T) {
	valley := sampleTree("valley")
	rising := func(name string) string { return "," + name + "\n0,0.5\n1,0.5\n2,0.6" }

	for want, files := range map[string]tree{
		"snapshots.csv, row 2, column D: under stores": valley.edited("snapshots.csv", "1.0,1.0\n", "3.0,1.0\n"),
		"investment periods":                           valley.with("investment_periods.csv", "period,years\n2030,10"),
		"has scenarios":                                valley.with("scenarios.csv", "scenario,weight\nlow,0.5"),
		"Tank is a store":                              valley.with("stores.csv", "name,bus\nTank,Hill"),
		"efficiency is 0.97, and a case has no lossy":  valley.withColumn("links.csv", "efficiency", "0.97"),
		"link Inverter has a further end":              valley.withColumn("links.csv", "bus2", "Hill"),
		"no cost of a flow":                            valley.withColumn("links.csv", "marginal_cost", "2"),
		"no links that switch":                         valley.withColumn("links.csv", "committable", "True"),
		"p_set pins the power":                         valley.with("links-p_set.csv", rising("Inverter")),
		"no standing losses":                           valley.withColumn("storage_units.csv", "standing_loss", "0.01"),
		"no storage that emits":                        valley.withColumn("storage_units.csv", "carrier", "gas"),
		"row 4, column B: under Coal, marginal_cost c": valley.with("generators-marginal_cost.csv", rising("Coal")),
		"efficiency changes by the hour":               valley.with("generators-efficiency.csv", rising("Gas")),
		"s_max_pu changes by the hour":                 valley.with("lines-s_max_pu.csv", rising("1")),
		"no limit on a unit's energy":                  valley.withColumn("generators.csv", "e_sum_max", "900"),
		"sign is 0.001":                                valley.withColumn("generators.csv", "sign", "0.001"),
		"ramp_limit_up is 0":                           valley.edited("generators.csv", ",0.5,True\n", ",0,True\n"),
		`the type "Wet string 220.0" of line 2`:        valley.edited("lines.csv", "Al/St 240/40 2-bundle", "Wet string"),
		"transformer 1 is of a standard type":          valley.withColumn("transformers.csv", "type", "63 MVA 110/20 kV"),
		"line 1 has no impedance":                      valley.edited("lines.csv", "48.4", "0"),
		`Gas is at "7", and buses.csv has no such bus`: valley.edited("generators.csv", "007", "7"),
		`an earlier row is called "Coal" too`:          valley.edited("generators.csv", "Ruin", "Coal"),
		`"Perhaps" is neither True nor False`:          valley.edited("generators.csv", "False,999", "Perhaps,999"),
		`under p_nom, "lots" is not a finite number`:   valley.edited("generators.csv", "150.0", "lots"),
		`no row for the snapshot "2031-03-01 23:00:00`: valley.edited("loads-p_set.csv", "1,180.5\n", ""),
		"the network has no load":                      valley.with("loads.csv", ""),

		"no pinned state of charge": valley.with("storage_units-state_of_charge_set.csv", ",Battery\n0,\n1,4\n2,"),
		"type operational_limit":    valley.with("global_constraints.csv", "name,type\nwater,operational_limit"),
	} {
		refusesFiles(t, want, casefile.Options{}, files.zipped())
	}

	refused(t, "n.export_to_csv_folder(", casefile.Options{}, "\x89HDF\r\n\x1a\n\x00\x00")
}

func TestAPyPSAFolderTakesADateAndEmissionFactors(t *testing.T) {
	valley := sampleTree("valley")
	sameJSON(t, "one day", valley.read(t, onDate("2031-03-01")).Case.Demand, `[112.5,193]`)
	refusesFiles(t, "from 2031-03-01 to 2031-03-02", onDate("2031-03-09"), valley.zipped())
	refusesFiles(t, "no data for NOx", casefile.Options{Options: pollutant("NOx")}, valley.zipped())

	factors := casefile.Options{Factors: []casefile.Factor{{For: "Coal", Value: 1.1}, {For: "*"}}}
	c := valley.with("carriers.csv", "").read(t, factors).Case

	holds(t, c, `"cost_linear":20.5,"emis_linear":1.1,`)
	holds(t, c, `"cost_linear":60,"initial_hours"`)
}

func TestOneBusAndOneSnapshotArePlainDispatch(t *testing.T) {
	c := tree{
		"buses.csv":      "name\nTown",
		"loads.csv":      "name,bus,p_set\nAll,Town,40",
		"generators.csv": "name,bus,p_nom,marginal_cost\nA,Town,50,9",
	}.read(t, casefile.Options{}).Case

	if c.Network != nil || c.IsDayPlan() || c.Demand.MW != 40 {
		t.Errorf("the demand is %v, and the network %v", c.Demand, c.Network)
	}
}

func TestSnapshotsThatAreNotHoursAreWarnedOf(t *testing.T) {
	const warning = "each snapshot is planned as one hour"

	valley := sampleTree("valley")
	if r := valley.read(t, casefile.Options{}); strings.Contains(strings.Join(r.Warnings, " "), warning) {
		t.Errorf("hourly snapshots give %q", r.Warnings)
	}

	says(t, valley.edited("snapshots.csv", "22:00:00", "22:45:00").read(t, casefile.Options{}).Warnings, warning)
}
