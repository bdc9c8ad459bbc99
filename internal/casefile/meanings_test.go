package casefile_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/fleettest"
)

// columns returns options that say what columns mean, as --columns takes them.
func columns(pairs string) casefile.Options {
	var o casefile.Options

	for pair := range strings.SplitSeq(pairs, ",") {
		column, meaning, _ := strings.Cut(pair, "=")
		o.Choices = append(o.Choices, fleet.ParseChoice(column, meaning))
	}

	return o
}

var accepting = tables(fleet.Options{Accept: true})

// holds requires that a case's JSON has some text in it.
func holds(t *testing.T, c *dispatch.Case, want string) {
	t.Helper()

	if got := string(must(json.Marshal(c))); !strings.Contains(got, want) {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

// says requires a note or a warning.
func says(t *testing.T, sentences []string, want string) {
	t.Helper()

	if !strings.Contains(strings.Join(sentences, " "), want) {
		t.Errorf("%q is not among %q", want, sentences)
	}
}

func TestFuelGivesTheSameCurvesInAnyUnit(t *testing.T) {
	// A plant of 40% that pays 10 and emits 0.36 t for a MWh of fuel, with 2 of O&M.
	for _, files := range [][]string{
		{"pmax,efficiency,fuel cost (EUR/MWh),VOM,CO2 (t/MWh_th)\n100,0.4,10,2,0.36"},
		{"pmax,Efficiency (%),fuel price (EUR/MWh_th),VOM,CO2 (t/MWh fuel)\n100,40,10,2,0.36"},
		{"pmax,efficiency,Fuel price ($/GJ),VOM,CO2 (t/GJ)\n100,40%,2.77777777777778,2,0.1"},
		{"pmax,Heat rate (kJ/kWh),fuel price ($/MWh),VOM,CO2 (t/GJ)\n100,9000,10,2,0.1"},
		{"pmax,Heat rate (GJ/MWh),Fuel price ($/MMBtu),VOM,CO2 (t/MWh)\n100,9,2.93071070172222,2,0.9"},
		{"pmax,efficiency,marginal cost,CO2 (t/MWh)\n100,0.4,27,0.9"},
		{"pmax,efficiency,fuel cost ($/MWh),VOM,marginal cost,CO2 (t/MWh_el)\n100,0.4,10,2,27,0.9"},
		{"pmax,efficiency,fuel cost ($/MWh),VOM,marginal cost,CO2 (t/MWh_el)\n100,0.4,10,2,25,0.9"},
		{"pmax,efficiency,fuel cost ($/MWh),VOM,CO2 (t/MWh)\n100,0.4,10,2,0.36\n100,0.5,30,2,0.2"},
		{"pmax,carrier,efficiency,VOM\n100,coal,0.4,2", "name,price (EUR/MWh),co2_emissions\ncoal,10,0.36"},
	} {
		u := mustRead(t, casefile.Options{}, files...).Case.Units[0]

		fleettest.Near(t, files[0], u.CostLinear, 27, 1e-12)
		fleettest.Near(t, files[0], u.EmisLinear, 0.9, 1e-12)
	}
}

func TestACaseKeepsWhatTheUserGave(t *testing.T) {
	c := mustRead(t, casefile.Options{},
		"pmax,Heat rate (kJ/kWh),Fuel price (€/GJ),VOM,CO2 (kg/GJ)\n100,7000,6,3,56").Case

	holds(t, c, `"fuel_unit":"GJ"`)
	holds(t, c, `"cost_linear":45,"emis_linear":392,"heat_rate":7,"fuel_price":6,"variable_cost":3,"fuel_emission":56}`)
}

func TestAGuessThatCouldChangeANumberIsAQuestion(t *testing.T) {
	const secondCost = "pmax,heat rate,fuel price,Marginal cost\n100,10,4,3"
	const twoPrices = "Fuel,Pmax,Heat rate,Fuel price\ncoal,9,10,2\n\nFuel,Price\ncoal,3"

	for _, test := range []struct {
		text, asks string
		answer     casefile.Options
		want       string
	}{
		{secondCost, "second cost", columns("#4=variable_cost"), `"cost_linear":43,`},
		{secondCost, "second cost", columns("#4=ignore"), `"cost_linear":40,`},
		{secondCost, "second cost", columns("#4=cost_linear"), `"cost_linear":3,"heat_rate":10}`},
		{"pmax,Heat rate,Fuel price ($/GJ)\n100,10000,2", "no unit of fuel", accepting, `"cost_linear":20,`},
		{
			"pmax,Heat rate,Fuel price ($/GJ)\n100,10000,2", "no unit of fuel",
			columns("#2=heat_rate:Btu/kWh"), `"cost_linear":21.1011`,
		},
		{
			"pmax,efficiency,marginal cost,CO2 (t/MWh)\n100,0.5,9,0.36",
			"of output, or of fuel", accepting, `"emis_linear":0.36,`,
		},
		{"pmax,eta,fuel price (EUR/MWh)\n100,0.5,9", "could be the efficiency", accepting, `"cost_linear":18,`},
		{
			"pmax,efficiency,Fuel cost ($/MWh),CO2 (t/MWh)\n100,0.4,30,0.85",
			"as the emission is", accepting, `"cost_linear":30,`,
		},
		{"Pmax,Marginal cost,VOM\n9,24,4", "usually includes", accepting, `"cost_linear":24}`},
		{"Pmax,Marginal cost,VOM\n9,24,4", "usually includes", columns("vom=variable_cost"), `"cost_linear":28,`},
		{"Pmax,Variable cost,Fuel cost ($/MWh)\n9,24,20", "may include it", accepting, `"cost_linear":24,`},
		{
			"Pmax,Heat rate,Fuel price,Variable cost\n9,10,2,24", "may include it",
			columns("#4=cost_linear"), `"cost_linear":24,`,
		},
		{
			"Leistung (kW),Kosten (€/MWh),Rampe (MW/15min)\n9000,24,2", "no column gives",
			columns("#1=pmax,#2=cost_linear,#3=ramp"), `"pmax":9,"cost_linear":24,"ramp_up":8,`,
		},
		{
			"Fuel,Pmax,Efficiency\ncoal,9,0.4\n\nFuel,In 2025 (€/GJ),In 2030 (€/GJ),CO2 (kg/GJ)\ncoal,3,4,95",
			"no column gives a cost",
			columns("In 2030 (€/GJ)=fuel_price"), `"cost_linear":36,`,
		},
		{
			"Pmax (pu),b ($/MWh),c ($/MW2h)\n2,5.3,0.004",
			"--base-mva", tables(fleet.Options{BaseMVA: 100}), `"pmax":200,"cost_linear":5.3,"cost_quad":0.004}`,
		},
		{
			"Pmax,Marginal cost\n90,5\n\nloss_b,0.09\nB00,0.0003",
			"--loss-base", tables(fleet.Options{LossBase: 100}), `"loss":{"b":[[0.0009]],"b00":0.03}`,
		},
		{twoPrices, "differs from", columns("#4=ignore"), `"cost_linear":30,`},
		{twoPrices, "differs from", columns("#f2=ignore"), `"cost_linear":20,`},
		{
			"Pmax,Marginal cost\n9,1\n\nMarginal cost,Pmax\n2,8", "each that is a part of the fleet",
			tables(fleet.Options{Roles: []fleet.BlockChoice{{Block: "#1", Role: "units"}, {Block: "#2", Role: "units"}}}),
			`"pmax":9,"cost_linear":1},{"name":"G2","pmin":0,"pmax":8,"cost_linear":2}]`,
		},
		{"Pmax,Pmin,Marginal cost\n900,0.4,22", "shares of capacity", accepting, `"pmin":360,`},
		{"Pmax,Pmin,Marginal cost\n900,0.4,22", "shares of capacity", columns("pmin=pmin"), `"pmin":0.4,`},
		{"Pmax,Ramp (%),Marginal cost\n100,2,22", "for each minute", columns("ramp=ramp_fraction:%/min"), `"ramp_up":120,`},
		{
			"Pmax,Min stable level,Marginal cost\n200,40,22", "in MW or a percentage",
			columns("#2=min_fraction"), `"pmin":80,`,
		},
		{"Pmax,Marginal cost,Start cost,Status\n9,1,5,on\n9,1,5,off", "initial state", accepting, `"initial_hours":-1,`},
		{
			"Pmax,Marginal cost,Status\n9,1,OP\n8,1,SB\n7,1,RE", "--in-service",
			tables(fleet.Options{InService: []string{"sb"}}), `[{"name":"G2","pmin":0,"pmax":8,"cost_linear":1}]`,
		},
		{
			"Pmin,Pmax,a,b,c\n0.05,0.5,10,200,100", "do not tell them apart", columns("a=cost_const"),
			`"cost_const":10,"cost_linear":200,"cost_quad":100}`,
		},
		{
			"Pmax,a,b\n80,2,0.0175", "do not tell them apart", columns("a=cost_linear,b=cost_quad"),
			`"cost_linear":2,"cost_quad":0.0175}`,
		},
		{
			"Pmax,a,b,c,Fuel cost\n150,450,7,0.003,2", "heat curve", accepting,
			`"cost_const":900,"cost_linear":14,"cost_quad":0.006,`,
		},
		{
			"Pmax,Marginal cost\n9,1\n\nPmax,Marginal cost,VOM\n8,2,0", "could be the units",
			tables(fleet.Options{Roles: []fleet.BlockChoice{{Block: "#2", Role: "units"}}}), `"pmax":8,`,
		},
		{
			"Pmax,Marginal cost,Min up,Initial status\n9,1,3,4\n8,2,3,0\n\nLoad,5,6", "--initial-state",
			casefile.Options{InitialState: casefile.Off}, `"initial_hours":-1,"min_up":3}]`,
		},
	} {
		refused(t, test.asks, casefile.Options{}, test.text)
		holds(t, mustRead(t, test.answer, test.text).Case, test.want)
	}
}

func TestWhatAFileSettlesIsTaken(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{
			"Pmax,Min load (%),Ramp (%/min),Marginal cost\n200,40,2,10",
			`"pmin":80,"pmax":200,"cost_linear":10,"ramp_up":240,"ramp_down":240`,
		},
		{
			"Pmax,Pmin (p.u.),Ramp up (pu/h),Marginal cost\n200,0.4,0.5,10",
			`"pmin":80,"pmax":200,"cost_linear":10,"ramp_up":100}`,
		},
		{"p_nom,p_min_pu,p_max_pu,marginal_cost\n200,0.4,0.9,10", `"pmin":80,"pmax":180,`},
		{"Pmax,Pmin,Marginal cost\n200,40%,10", `"pmin":80,`},
		{"Pmax,Min stable level (MW),Marginal cost\n200,40,10", `"pmin":40,`},
		{"Pmax,Ramp_Up_percentage,Marginal cost\n200,0.4,10\n100,3.5,10", `"ramp_up":80}`},
		{"Pmax,Marginal cost,Min_Share,Max_Share\n200,10,0,0", `"pmin":0,"pmax":200,`},
		{"Pmax,Marginal cost,Retired\n9,1,yes\n8,1,no", `"units":[{"name":"G2",`},
		{"Pmax,Marginal cost,Status\n9,1,(RE) Retired\n8,1,(OP) Operating", `"units":[{"name":"G2",`},
		{"Pmax,Marginal cost,Min up,Initial status\n9,1,2.5,on", `"initial_hours":3,`},
		{"Pmax,Marginal cost,up_time_before,down_time_before\n9,1,0,2", `"initial_hours":-2}`},
		{
			"Pmax,Marginal cost,Start cost,Hot start (h),Cold start (h)\n9,1,50,2,8",
			`"hot_start":50,"cold_start":50,"cold_hours":8}`,
		},
		{"Pmax,Fuel cost ($/MWh),VOM,Marginal cost\n9,30,4,34", `"cost_linear":34,`},
		{"Unit,Pmax,Marginal cost\nA,9,5\nB,9,6\n\nUnit,CO2 (t/MWh)\nB,0.4\nA,1", `"cost_linear":6,"emis_linear":0.4}`},
		{
			"Unit,Pmax,Marginal cost\nA,9,5\nB,8,6\nCoal subtotal,17,5\nC,3,7\nFleet total,20,6\nAverage,6.67,6",
			`"pmax":3,"cost_linear":7}]`,
		},
		{
			"Pmax,Marginal cost\n9,5\n8,6\n\nB\n0.001,0\n0,0.002\n\nB0 (x 10^-3)\n1,2\n\nB00\n0.05",
			`"b0":[0.001,0.002],"b00":0.05}`,
		},
		{"Unit,Pmax,Marginal cost\nA,9,5\nB,8,6\nAll units,17,5", `"pmax":8,"cost_linear":6}]`},
		{"Unit,Pmax,Marginal cost\nA,9,5\nB,8,6\nSystem One,7,5", `{"name":"System One",`},
		{"Pmax,Marginal cost,Min up,Min down\n9,5,4:30,48:00", `"min_up":4.5,"min_down":48}`},
		{"Pmax,Marginal cost\n9,5\n\nReserve (%),10", `"reserve_fraction":0.1,`},
		{
			"Unit,A,B,C\nPmin,10,20,30\nPmax,100,200,300\nMarginal cost,5,6,7",
			`{"name":"C","pmin":30,"pmax":300,"cost_linear":7}`,
		},
		{"Unit,Pmin,Pmax,Cost,\n,,,a ($/h),b ($/MWh)\nG1,10,100,300,8", `"cost_const":300,"cost_linear":8}`},
		{"\"pmax\" \"cost_linear\"\n\"1\" 100 5\n\"2\" 200 6", `{"name":"2","pmin":0,"pmax":200,"cost_linear":6}`},
		{"Unit,Pmax,Marginal cost,,Hour,Load\nA,100,5,,1,50\n,,,,2,60", `"demand_mw":[50,60],"units":[{"name":"A",`},
		{"Unit,Pmax,Marginal cost\nA,9,5\nB,9,6\n\nUnit,CO2 (t/MWh)\nA,1\nB,0.4", `"cost_linear":6,"emis_linear":0.4}`},
		{"Pmax,Marginal cost,Status\n9,1,0\n8,1,1\n\n0.001,0.002\n0.002,0.003", `"loss":{"b":[[0.003]]}`},
		{"name,pmax,efficiency,fuel cost ($/MWh)\nA,9,0.6,6\nTotal,9,1.2,12", `"cost_linear":10,`},
	} {
		holds(t, mustRead(t, casefile.Options{}, test.text).Case, test.want)
	}
}

func TestTheSizesOfNumbersSuggestAReading(t *testing.T) {
	const want = `"pmin":50,"pmax":200,"cost_const":300,"cost_linear":38.5,"cost_quad":0.004`

	for _, text := range []string{
		"0.004 38.5 300 50 200",
		"300 38.5 0.004 50 200",
		"50 200 300 38.5 0.004",
		"200 50 0.004 38.5 300",
		"200 50 300 38.5 0.004 8 8 4500 9000",
		"A,9,20,300,38.5,0.004\nB,50,200,300,38.5,0.004",
		"Ash 50 200 45 45 300 38.5 0.004",
		"Pmin Pmax alpha beta gamma\n50 200 0.004 38.5 300",
	} {
		refused(t, "--accept", casefile.Options{}, text)
		holds(t, mustRead(t, accepting, text).Case, want)
	}

	holds(t, mustRead(t, accepting, "Pmax,a,b,c\n200,0,2,0.00375").Case, `"cost_linear":2,"cost_quad":0.00375}`)
	holds(t, mustRead(t, accepting, "Pmax,a,b,c\n200,300,12,0").Case, `"cost_const":300,"cost_linear":12}`)
	holds(t, mustRead(t, accepting, "100 600 561 7.92 0.0016 300 0.0315").Case, `"valve_amp":300,"valve_freq":0.0315}`)
}

func TestEverythingInAFileIsAccountedFor(t *testing.T) {
	r := mustRead(t, casefile.Options{},
		"Our fleet\nname,pmin,pmax,cost_linear,cost_quad,ramp_up,fuel price ($/GJ),colour,SO2 (kg/MWh),CO2 (kg/MWh)\n"+
			"A,,100,5,0.01,,2,red,1,900\nB,0,100,5,n/a,30,2,blue,1,400\n\ndemand,150",
		"7 2\n3 4\n5 6")

	says(t, r.Notes, `row 1 ("Our fleet")`)
	says(t, r.Warnings, "no limit: pmin of A, ramp_up of A, cost_quad of B.")

	for _, want := range []string{
		"not used: fuel price ($/GJ) (no heat rate or efficiency goes with it), colour.",
		"The emission is CO2. The file also has SO2.",
		"These blocks are not used: #2 (rows 1 to 3).",
	} {
		says(t, r.Case.ImportNotes, want)
	}

	if lasting := strings.Join(r.Case.ImportNotes, " "); strings.Contains(lasting, "--") {
		t.Errorf("advice on flags stays with the case: %s", lasting)
	}
}

func TestWordsAroundATableThatMayMatterAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"Costs in $/kWh\nPmax,Marginal cost\n90,0.02":                              "Row 1 speaks of a unit",
		"Pmax,Marginal cost,Ramp\n90,20,2\nRamps are in MW/min":                    "Row 3 speaks of a unit",
		"Costs in Rs/MWh\nPmax,Marginal cost\n90,20":                               "Row 1 speaks of a unit",
		"Losses,3%\nPmax,Marginal cost\n90,20\n80,30":                              "not used: #1 (row 1)",
		"Fuel,Pmax,Heat rate,Fuel price\ngas,9,7,5\ngas,9,7,\n\nFuel,Price\ngas,3": "not the one in the table of fuels",
		"Base power,100\nPmax,Marginal cost\n90,20":                                "Row 1 is not used",
		"Unit,Pmax,Marginal cost\nA,90,20\nTotal Refinery,50,30":                   `"Total Refinery" was read as a unit`,
		"Unit,Pmax,Marginal cost\nA,9,2\nB,8,3\nC,7,4\nYhteensä,24,3":              "its maximum is the sum of those above",
		"pmax,efficiency,fuel cost ($/MWh)\n90,0.4,20":                             "a MWh of fuel, not of output",
	} {
		says(t, mustRead(t, casefile.Options{}, text).Warnings, want)
	}

	refused(t, "also in row 5", casefile.Options{}, "Fuel,Pmax,Heat rate\ngas,9,7\n\nFuel,Price\ngas,3\ngas,4")
}

func TestAFleetAndItsLoadAreReadTogether(t *testing.T) {
	for _, fleetFile := range []string{
		"pmax,cost_linear\n100,5",
		"pmax,cost_linear,demand_mw\n100,5,20",
		`{"demand_mw": 20, "units": [{"pmax": 100, "cost_linear": 5}]}`,
		"mpc.bus = [1 3 20];\nmpc.gen = [1 0 0 0 0 1 100 1 100 0];\nmpc.gencost = [2 0 0 2 5 0];",
	} {
		for _, loadFile := range []string{
			"Load\n50\n60\n70",
			"Hour,Demand (GW)\n1,0.05\n2,0.06\n3,0.07",
			"time,area,mw\n2024-01-01 00:00,X,50\n2024-01-01 01:00,X,60\n2024-01-01 02:00,X,70",
			"50\n60\n70",
			"1,50\n2,60\n3,70",
			"Hour,North,South\n1,49,1\n2,57,3\n3,68,2",
		} {
			holds(t, mustRead(t, accepting, fleetFile, loadFile).Case, `"demand_mw":[50,60,70]`)
			holds(t, mustRead(t, accepting, loadFile, fleetFile).Case, `"demand_mw":[50,60,70]`)
		}
	}
}

func TestAFurtherFileIsUsedOnlyAsWhatItIs(t *testing.T) {
	const limits = "Unit,Pmin,Pmax\nA,1,9\nB,1,8"

	holds(t, mustRead(t, casefile.Options{}, limits, "Unit,Marginal cost\nB,6\nA,5").Case, `"pmax":8,"cost_linear":6}`)

	refused(t, "not headed like a load", casefile.Options{},
		`{"units": [{"pmax": 100, "cost_linear": 5}]}`, "Fuel,Price ($/MMBtu)\ncoal,3\ngas,8")
}

func TestEmissionKeepsThePollutantThatItsFileNames(t *testing.T) {
	const table = "name,pmax,cost_linear,emis_linear,pollutant,emission_unit,case_name"

	asNOx := tables(fleet.Options{Pollutant: "NOx"})

	refused(t, "no data for NOx; it has CO2", asNOx, table+"\nA,9,5,0.9,CO2,t/h,mine")
	refused(t, "no data for NOx; it has CO2", asNOx, `{"pollutant": "CO2", "units": [{"pmax": 9, "emis_linear": 1}]}`)

	both := mustRead(t, asNOx, table+",NOx (kg/MWh)\nA,9,5,0.9,CO2,t/h,mine,1.5").Case
	holds(t, both, `"emission_unit":"kg/h","pollutant":"NOx"`)
	holds(t, both, `"emis_linear":1.5}`)
}
