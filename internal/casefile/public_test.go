package casefile_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan"
)

func publicFolder(t *testing.T, name string) casefile.File {
	t.Helper()

	return must(casefile.OpenFolder(fleettest.PublicPath(t, name)))
}

// answer solves one question with the case's default solver.
func answer(t *testing.T, c *dispatch.Case, ask func(*run.Request)) pareto.Point {
	t.Helper()

	return outcome(t, c, ask).Points[0]
}

// planFor is [answer] for a large day. It leaves out the baseline, which is one more solve.
func planFor(t *testing.T, c *dispatch.Case, goal solvers.Goal) pareto.Point {
	t.Helper()

	cfg := pareto.Config{Solver: dayplan.Solver{}, Prover: dayplan.Solver{}, Seed: 1, Question: &goal, LookFurther: true}

	front, err := pareto.Sweep(t.Context(), c, cfg)
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}

	return front.Points[0]
}

func outcome(t *testing.T, c *dispatch.Case, ask func(*run.Request)) run.Outcome {
	t.Helper()

	req := run.NewRequest()
	ask(&req)

	out := must(run.New(req, c)).Solve(t.Context(), 0, nil)
	if out.Err() != nil {
		t.Fatalf("%s: %v", c.Name, out.Err())
	}

	return out
}

func leastCost(t *testing.T, c *dispatch.Case) pareto.Point {
	t.Helper()

	return answer(t, c, func(req *run.Request) { req.Objective = "cost" })
}

func leastEmission(t *testing.T, c *dispatch.Case) pareto.Point {
	t.Helper()

	return answer(t, c, func(req *run.Request) { req.Objective = "emission" })
}

func within(t *testing.T, c *dispatch.Case, emission float64) pareto.Point {
	t.Helper()

	return answer(t, c, func(req *run.Request) { req.MaxEmission = &emission })
}

func TestPublicNetworksGiveTheirOptimalPowerFlows(t *testing.T) {
	const pglib = "pglib-opf/pglib_opf_"

	for name, want := range map[string]float64{
		pglib + "case5_pjm":            17479.897,
		pglib + "case14_ieee__api":     4664.358,
		pglib + "case24_ieee_rts__api": 148857.401,
		pglib + "case89_pegase":        104939.287,
		pglib + "case118_ieee__api":    234168.634,
		pglib + "case300_ieee":         517585.535,
		pglib + "case1354_pegase__api": 1558786.719,
		pglib + "case2000_goc":         943643.970,
		"matpower/t_case9_opf":         6392.902,
		"matpower/case9":               5216.0266,
		"matpower/case30":              565.2060,
		"matpower/case118":             125947.881,
		"matpower/case_RTS_GMLC":       225806.072,
	} {
		r := mustRead(t, withNetwork, publicFile(t, name+".m"))
		fleettest.Near(t, name, leastCost(t, r.Case).Cost, want, 1e-6)

		if r.Warnings != nil {
			t.Errorf("%s: false alarms: %q", name, r.Warnings)
		}
	}

	impossible := mustRead(t, withNetwork, publicFile(t, "matpower/t_case9_dcline.m")).Case

	r, err := run.New(run.NewRequest(), impossible)
	if err == nil {
		err = new(r.Solve(t.Context(), 0, nil)).Err()
	}

	if err == nil {
		t.Error("t_case9_dcline has a plan within its angle limits")
	}
}

func TestAPublicNetworkGivesItsFront(t *testing.T) {
	o := withNetwork
	for k, factor := range []float64{0.9, 0.9, 0.4, 0.5, 1} {
		o.Factors = append(o.Factors, casefile.Factor{For: fmt.Sprint("G", k+1), Value: factor})
	}

	c := mustRead(t, o, publicFile(t, "pglib-opf/pglib_opf_case5_pjm.m")).Case

	cheapest := leastCost(t, c)
	fleettest.Near(t, "the cheapest plan's emission", cheapest.Emission, 784.903, 1e-6)

	margins := must(dayplan.MarginsOf(t.Context(), c, cheapest.Plan(), nil))
	if want := []float64{0.7907, 0.5085, 0.4, 0.1017, 1}; !floats.EqualApprox(margins.Emission[0], want, 1e-4) {
		t.Errorf("one more MW at each bus emits %v, not %v", margins.Emission[0], want)
	}
	fleettest.Near(t, "the cost of 700 t/h", within(t, c, 700).Cost, 20000, 1e-6)
	fleettest.Near(t, "the least emission", leastEmission(t, c).Emission, 567, 1e-6)
}

func TestPublicPyPSAFoldersGiveTheirFigures(t *testing.T) {
	optimised := leastCost(t, readFiles(t, casefile.Options{}, publicFolder(t, "pypsa/ac-dc-meshed-results")).Case)
	fleettest.Near(t, "the solved folder's cost", optimised.Cost, 9180.7875, 1e-6)
	fleettest.Near(t, "its emission", optimised.Emission, 1000, 1e-6)

	c := readFiles(t, casefile.Options{}, publicFolder(t, "pypsa/ac-dc-meshed")).Case
	fleettest.Near(t, "the least cost", leastCost(t, c).Cost, 128678.5734, 1e-6)
	fleettest.Near(t, "the cost within 21,200 t", within(t, c, 21200).Cost, 138666.57, 1e-6)
	fleettest.Near(t, "the least emission", leastEmission(t, c).Emission, 21122.0965, 1e-6)

	refusesFiles(t, "weighs 3 hours", casefile.Options{}, publicFolder(t, "pypsa/storage-hvdc-results"))
	refused(t, "export_to_csv_folder", casefile.Options{}, publicFile(t, "pypsa/ac-dc-meshed.nc"))
}

func TestSciGRIDGivesItsFigures(t *testing.T) {
	t.Parallel() // its three solves take seconds each

	o := casefile.Options{Factors: []casefile.Factor{
		{For: "Brown Coal", Value: 1.1}, {For: "Hard Coal", Value: 0.85}, {For: "Oil", Value: 0.8},
		{For: "Gas", Value: 0.4}, {For: "*"},
	}}

	r := readFiles(t, o, publicFolder(t, "pypsa/scigrid-de"))
	if r.Warnings != nil {
		t.Errorf("false alarms: %q", r.Warnings)
	}

	readWith := func(network bool) *dispatch.Case {
		o.Network = &network

		return readFiles(t, o, publicFolder(t, "pypsa/scigrid-de")).Case
	}

	if !reflect.DeepEqual(readWith(true), r.Case) {
		t.Error("asking for the network gives another case")
	}

	out := outcome(t, r.Case, func(req *run.Request) { req.CarbonPrice = new(50.0) })
	priced := out.Points[0]
	fleettest.Near(t, "cost + 50 emission", priced.Cost+50*priced.Emission, 20626739.12, 1e-6)
	fleettest.Near(t, "the least cost", out.Baseline.Cost, 6684817.3236, 1e-6)

	fleettest.Near(t, "the least cost with no network", leastCost(t, readWith(false)).Cost, 4640542.6016, 1e-6)
}

func TestTheRTSFolderGivesItsDays(t *testing.T) {
	for name, date := range map[string]string{"rts-summer": "2020-07-15", "rts-winter": "2020-01-27"} {
		o := onDate(date)
		o.Name = name

		r := readFiles(t, o, publicFolder(t, "rts-gmlc"))
		if r.Warnings != nil {
			t.Errorf("false alarms: %q", r.Warnings)
		}

		// The reference has the curves alone, and no account.
		got := r.Case
		got.ImportNotes = nil
		got.DemandNotes = nil
		got.FuelUnit = ""

		for i := range got.Units {
			got.Units[i].FuelUse = dispatch.FuelUse{}
		}

		want := must(dispatch.ParseCase([]byte(publicFile(t, "rts-gmlc/as-cases/"+name+".json"))))
		sameToRounding(t, name, asValues(got), asValues(want))
	}
}

func asValues(c *dispatch.Case) (values any) {
	must(0, json.Unmarshal(must(json.Marshal(c)), &values))

	return values
}

// sameToRounding compares two values that were decoded from JSON.
func sameToRounding(t *testing.T, place string, got, want any) {
	t.Helper()

	gotObject, _ := got.(map[string]any)
	gotList, _ := got.([]any)
	gotNumber, isNumber := got.(float64)

	switch want := want.(type) {
	case map[string]any:
		for _, key := range slices.Concat(slices.Collect(maps.Keys(want)), slices.Collect(maps.Keys(gotObject))) {
			sameToRounding(t, place+"."+key, gotObject[key], want[key])
		}
	case []any:
		if len(gotList) != len(want) {
			t.Fatalf("%s has %d entries, not %d", place, len(gotList), len(want))
		}

		for k := range want {
			sameToRounding(t, fmt.Sprintf("%s[%d]", place, k), gotList[k], want[k])
		}
	case float64:
		if !isNumber || math.Abs(gotNumber-want) > 1e-9*max(math.Abs(want), 1) {
			t.Fatalf("%s is %v, not %v", place, got, want)
		}
	default:
		if got != want {
			t.Fatalf("%s is %v, not %v", place, got, want)
		}
	}
}

// The optimum is proven by an outside MILP.
func TestHalfADayOfPublicCommitmentReachesItsOptimum(t *testing.T) {
	const hours, optimum = 12, 148851.6716

	c := mustRead(t, casefile.Options{}, publicFile(t, "pglib-uc/rts_gmlc/2020-01-27.json")).Case
	c.Demand.Hourly = c.Demand.Hourly[:hours]
	c.ReserveMW = c.ReserveMW[:hours]

	for i := range c.Units {
		u := &c.Units[i]
		u.PminHourly = u.PminHourly[:min(hours, len(u.PminHourly))]
		u.PmaxHourly = u.PmaxHourly[:min(hours, len(u.PmaxHourly))]
	}

	plan := leastCost(t, c)
	fleettest.Near(t, "the least cost", plan.Cost, optimum, 1e-6)

	if bound := plan.Cost * (1 - *plan.Gap); bound > optimum+1e-3 {
		t.Errorf("the bound of %v is above the optimum", bound)
	}
}

func TestPublicCommitmentCasesAreReadWhole(t *testing.T) {
	for name, units := range map[string]int{
		"rts_gmlc/2020-07-06": 154, "rts_gmlc/2020-01-27": 154, "ca/2014-09-01_reserves_3": 610, "ferc/2015-01-01_hw": 935,
	} {
		r := mustRead(t, casefile.Options{}, publicFile(t, "pglib-uc/"+name+".json"))

		if len(r.Case.Units) != units || len(r.Case.Demand.Hourly) != 48 || r.Warnings != nil {
			t.Errorf("%s: %d units, the demand %v, and the warnings %q", name, len(r.Case.Units), r.Case.Demand, r.Warnings)
		}
	}
}

// On this day a start costs a twentieth of the whole, so the relaxation's price of a limit is far too low.
func TestAWindyDayHasGoodPlansUnderACapAndABudget(t *testing.T) {
	t.Parallel()

	c := mustRead(t, casefile.Options{}, publicFile(t, "rts-gmlc/as-cases/rts-winter.json")).Case

	capped := planFor(t, c, solvers.Goal{CostWeight: 1, MaxEmission: new(11_300.0)})
	if capped.Cost > 1.02*550_000 {
		t.Errorf("11,300 t costs %v, and can be had for 550,000", capped.Cost)
	}

	budgeted := planFor(t, c, solvers.Goal{EmissionWeight: 1, MaxCost: new(600_000.0)})
	if budgeted.Emission > 1.05*7_480 {
		t.Errorf("600,000 $ leaves %v t, and can leave 7,480", budgeted.Emission)
	}
}
