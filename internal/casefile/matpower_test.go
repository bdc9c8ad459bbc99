package casefile_test

import (
	"os"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

func TestAHandEditedCaseIsFollowed(t *testing.T) {
	r := mustRead(t, casefile.Options{}, sample("edited.m"))
	sameJSON(t, "the units", r.Case.Units,
		`[{"name":"G1","fuel_type":"coal","pmin":10,"pmax":300,"cost_const":-5,"cost_linear":20,"cost_quad":0.01},`+
			`{"name":"G2","fuel_type":"ng","pmin":0,"pmax":150,"cost_points":[[0,0],[100,2500]]}]`)

	notes := strings.Join(r.Notes, " ")
	if r.Case.Demand.MW != 150 || !strings.Contains(notes, "the network") || !strings.Contains(notes, "(G3)") {
		t.Errorf("demand %v, notes %s", r.Case.Demand.MW, notes)
	}

	first := mustRead(t, casefile.Options{},
		"function [baseMVA, bus, gen, branch, areas, gencost] = old\nbus = [1 3 40];\ngen = [1 0 0 0 0 1 100 1 90 5];\n"+
			"gencost = [2 0 0 2 7 1\n2 0 0 2 9 9];")
	sameJSON(t, "version 1", first.Case.Units, `[{"name":"G1","pmin":5,"pmax":90,"cost_const":1,"cost_linear":7}]`)
}

func TestAShuntIsDemand(t *testing.T) {
	const rest = "mpc.gen = [1 0 0 0 0 1 100 1 90 5];\nmpc.gencost = [2 0 0 2 7 1];"

	c := mustRead(t, casefile.Options{}, "mpc.bus = [1 3 40 0 2.5 9; 2 1 10 0 -0.5 9; 3 4 7 0 7 9];\n"+rest).Case
	holds(t, c, `(Gs), 2 MW."],"demand_mw":52,`)
}

func TestAStatementThatCannotBeFollowedIsAnError(t *testing.T) {
	for _, statement := range []string{
		"mpc = scale_load(1.1, mpc);", "mpc.gen(:, PMAX) = rand(3, 1);", "mpc.bus(1, PD) = Zbase;",
		"mpc.gen(9, 8) = 0;", "mpc.gen(mpc.gen(:, 9) > 99, 8) = 0;",
		"for i = 1:2, mpc.gen(i, 9) = 1; end", "eval('mpc.gen(1, 9) = 1');", "other_script",
		"[mpc.gen, x] = deal(1, 2);", "mpc.gen = [1 2; 3];", "mpc.gen(1, 9) = 1O0;",
	} {
		refused(t, "line 32", casefile.Options{}, sample("edited.m")+statement)
	}

	refused(t, "above P²", casefile.Options{}, sample("edited.m")+"mpc.gencost(1, 5) = 1e-6;")
	refused(t, "one row for each", casefile.Options{}, sample("edited.m")+"mpc.gen(2, :) = [];")
}

func publicFile(t *testing.T, name string) string {
	t.Helper()

	return string(must(os.ReadFile(fleettest.PublicPath(t, name))))
}

func solved(t *testing.T, c *dispatch.Case) run.Outcome {
	t.Helper()
	req := run.NewRequest()
	req.Solver = "exact"
	return must(run.New(req, c)).Solve(t.Context(), 0, nil)
}

func TestPublicMATPOWERCasesGiveTheirFigures(t *testing.T) {
	for name, want := range map[string]float64{
		"matpower/case5":                   14810,
		"matpower/case9":                   5216.0266,
		"matpower/case9Q":                  5216.0266,
		"matpower/t_case9_opfv2":           5386.85,
		"matpower/case14":                  7642.5918,
		"matpower/case24_ieee_rts":         61001.2403,
		"matpower/case30":                  565.2060,
		"matpower/case30pwl":               5732.8,
		"matpower/case118":                 125947.8814,
		"matpower/case_RTS_GMLC":           225806.07,
		"matpower/case_ACTIVSg200":         27479.6433,
		"matpower/case_ACTIVSg2000":        1201320.7843,
		"pglib-opf/pglib_opf_case30_as":    767.6021,
		"pglib-opf/pglib_opf_case118_ieee": 93026.7295,
	} {
		c := mustRead(t, casefile.Options{}, publicFile(t, name+".m")).Case
		fleettest.Near(t, name, solved(t, c).Points[0].Cost, want, 1e-7)
	}

	refused(t, "no cost data", casefile.Options{}, publicFile(t, "matpower/case4gs.m"))
}

func TestPublicTablesGiveTheirFigures(t *testing.T) {
	generators := publicFile(t, "rts-gmlc/gen.csv")
	at := casefile.Options{Demand: &dispatch.Demand{MW: 6000}}
	c := mustRead(t, at, generators).Case
	points := solved(t, c).Points
	fleettest.Near(t, "least cost", points[0].Cost, 179309.6031, 1e-8)
	fleettest.Near(t, "least CO2", points[len(points)-1].Emission, 3162.0845, 1e-7)

	if len(c.Units) != 73 || c.EmissionUnit != "t/h" {
		t.Errorf("%d units, in %s", len(c.Units), c.EmissionUnit)
	}

	refused(t, "23 units have no emission data", tables(fleet.Options{Pollutant: "so2"}), generators)

	methane := mustRead(t, tables(fleet.Options{Pollutant: "CH4"}), generators).Case
	fleettest.Near(t, "methane", methane.Units[0].EmisPoints[0][1], 104.912*0.002*0.45359237e-3, 1e-9)

	small := mustRead(t, casefile.Options{}, publicFile(t, "minpower/generators.csv"),
		publicFile(t, "minpower/loads.csv")).Case
	fleettest.Near(t, "a heat rate times a price", small.Units[1].CostQuad*small.Demand.MW, 0.0081*1.02*500, 1e-12)

	course := mustRead(t, casefile.Options{}, publicFile(t, "course/Generators_data.csv"),
		publicFile(t, "course/Fuels_data.csv")).Case.Units[1]
	fleettest.Near(t, "$/MWh", course.CostLinear, 7.52*2.57+3.4, 1e-12)
	fleettest.Near(t, "t/MWh", course.EmisLinear, 7.52*0.05306, 1e-12)
	fleettest.Near(t, "pmin", course.Pmin, 0.362*607.1, 1e-12)
}
