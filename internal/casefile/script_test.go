package casefile_test

import (
	"testing"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
)

const (
	dataMatrix = "data = [0.008 7.1 200 10 85; 0.009 6.3 180 10 80];\n"
	losses     = "B = 1e-4 * [2.18 0.93; 0.93 2.28]; B0 = [0.0003 0.0031]; B00 = 0.03;\n"
)

func TestScriptsAsStudentsWriteThemGiveTheSameCase(t *testing.T) {
	const want = `"demand_mw":150,"units":[` +
		`{"name":"G1","pmin":10,"pmax":85,"cost_const":200,"cost_linear":7.1,"cost_quad":0.008},` +
		`{"name":"G2","pmin":10,"pmax":80,"cost_const":180,"cost_linear":6.3,"cost_quad":0.009}],` +
		`"loss":{"b":[[0.000218,0.000093],[0.000093,0.000228]],"b0":[0.0003,0.0031],"b00":0.03}}`

	for _, script := range []string{
		"clear; clc; global data B\n" + dataMatrix + "Pd = 150;\nlb = data(:, 4)';\n[P, F] = pso(data, Pd)",
		dataMatrix + "a = data(:,1); b = data(:,2); c = data(:,3); Pmin = data(:,4); Pmax = data(:,5); D = 150;",
		"%  Pmin Pmax a b c\nG = [10 85 200 7.1 0.008\n10 80 180 6.3 0.009];\nload = 150;",
		"cost = [200 7.1 0.008; 180 6.3 0.009];\nmwlimits = [10 85; 10 80];\nPdt = 150;",
		"function model = make()\nmodel.PD = 150;\nmodel.Plants.Pmin = [10 10]; model.Plants.Pmax = [85 80];\n" +
			"model.Plants.alpha = [200 180]; model.Plants.beta = [7.1 6.3]; model.Plants.gamma = [8 9] / 1000;",
		"a(1) = 0.008; b(1) = 7.1; c(1) = 200; Pmax(1) = 85;\na(2) = 0.009; b(2) = 6.3; c(2) = 180; Pmax(2) = 80;\n" +
			"Pmin = 10 * ones(1, 2); P_D = 150;",
		"a = [0.008 0.009]; b = [7.1 6.3]; c = [200 180]; Pmin = [10 10]; Pmax = [85 80]; PD = 150; lambda = 8;\n" +
			"for i = 1:2\n P(i) = (lambda - b(i)) / (2 * a(i));\n if P(i) > Pmax(i), P(i) = Pmax(i); end\nend\n" +
			"fprintf('%f\\n', sum(P));",
		"a = [200 180]; b = [7.1 6.3]; g = [0.008 0.009]; lb = [10; 10]; ub = [85; 80]; demand = 150;",
		"gen(1).a = 0.008; gen(1).b = 7.1; gen(1).c = 200; gen(1).Pmin = 10; gen(1).Pmax = 85; Pd = 150;\n" +
			"gen(2).a = 0.009; gen(2).b = 6.3; gen(2).c = 180; gen(2).Pmin = 10; gen(2).Pmax = 80;",
	} {
		refused(t, "--accept", casefile.Options{}, script+"\n"+losses)
		holds(t, mustRead(t, accepting, script+"\n"+losses).Case, want)
	}
}

func TestAScriptsOwnWordsAndArithmeticCount(t *testing.T) {
	for script, want := range map[string]string{
		"Pmax = [200 30]; % kW\nb = [0.25 0.3]; % in $/kWh\nramp = [0.002 1]; % MW per min\n" +
			"Pd = 150; % kW": `"demand_mw":0.15,` +
			`"units":[{"name":"G1","pmin":0,"pmax":0.2,"cost_linear":250,"ramp_up":0.12,`,
		"% a b c Pmin Pmax\n" + dataMatrix + "Pmax = data(:, 5); Pmax(1) = 70;": `"pmax":70,`,
		"% a b c Pmin Pmax\n" + dataMatrix + "Pmax = 0.5 * data(:, 5);":         `"pmax":42.5,`,
		"% a b c Pmin Pmax\n" + dataMatrix +
			"fuel = [1.5; 1];\na = data(:,1) .* fuel; b = data(:,2) .* fuel; c = data(:,3) .* fuel;": `` +
			`{"name":"G1","pmin":10,"pmax":85,"cost_const":300,"cost_linear":10.65,"cost_quad":0.012}`,
	} {
		holds(t, mustRead(t, accepting, script).Case, want)
	}
}

func TestWhatAScriptSaysAndTheReadingLeavesOutIsWarnedOf(t *testing.T) {
	const vectors = "Pmax = [85 80]; cost_linear = [7 6];\n"

	for script, want := range map[string]string{
		vectors + "% ramps in MW/min\nramp = [2 3];":              "The comment on ramp speaks of a unit",
		vectors + "B = [1e-5 0; 0 2e-5]; % per unit":              "give the base (--loss-base)",
		vectors + "F = sum(0.5*a.*P.^2 + b.*P);":                  "line 2 scales its coefficients",
		vectors + "E = 1e-2*(alpha + gamma*P^2);":                 "line 2 scales its coefficients",
		"% a b c Pmin Pmax\n" + dataMatrix + "Pmax = data(:, 4);": "the column that its comment calls Pmin",
	} {
		says(t, mustRead(t, accepting, script).Warnings, want)
	}

	quiet := mustRead(t, accepting, vectors+"ramp = [2 3]; % MW/min\nPd = 0.1e6; % kW\nF = a*P^2 + b*P;")
	if len(quiet.Warnings) > 0 {
		t.Errorf("units that were applied are warned of: %q", quiet.Warnings)
	}
}

func TestAScriptMaySpreadItsFleetOverSeveralVariables(t *testing.T) {
	const limits = "% limits = [Po UR DR Zone1min Zone2min Zone1max Zone2max];\n" +
		"limits = [50 20 30 20 40 25 45; 60 20 30 0 15 0 18];\nzones = limits(:, 4:end)';\n"

	for script, want := range map[string]string{
		limits: `"zones":[[20,25],[40,45]],"p0":50,"ramp_up":20,"ramp_down":30},` +
			`{"name":"G2","pmin":10,"pmax":80,"cost_const":180,"cost_linear":6.3,"cost_quad":0.009,"zones":[[15,18]],`,
		"B1 = [2 1; 1 3] * 1e-4; B2 = [3 1] * 1e-3; B3 = 0.05;": `"b":[[0.0002,0.0001],[0.0001,0.0003]],` +
			`"b0":[0.003,0.001],"b00":0.05}`,
		"B = [3e-5 9e-5];": `"loss":{"b":[[0.00003,0],[0,0.00009]]}`,
	} {
		holds(t, mustRead(t, accepting, "% a b c Pmin Pmax\n"+dataMatrix+script).Case, want)
	}

	const plain = "Pmax = [85 80]; cost_linear = [7 6];\n"

	refused(t, "Q has the size of a B matrix, but another name", casefile.Options{}, plain+"Q = [1e-4 0; 0 2e-4];")
	refused(t, "no units were found in the script", accepting, "x = [1 2];")
	refused(t, "only one end", accepting, plain+"zone1min = [20 30];")

	says(t, mustRead(t, accepting, plain+"ramp = 50; tolerance = 0.1;").Warnings, "not used: ramp.")

	forAll := tables(fleet.Options{Roles: []fleet.BlockChoice{{Block: "ramp", Role: "units"}}})
	holds(t, mustRead(t, forAll, plain+"ramp = 50;").Case, `"pmax":80,"cost_linear":6,"ramp_up":50,`)
}

func TestAScriptThatLeavesItsDataInDoubtIsAskedAbout(t *testing.T) {
	const branches = "switch n\ncase 2\n" + dataMatrix + "Pd = 150;\ncase 3\n" +
		"data = [0.008 7.1 200 10 85; 0.009 6.3 180 10 80; 0.007 6.8 140 10 70];\nPd = 200;\nend"

	given := func(roles ...fleet.BlockChoice) casefile.Options {
		o := columns("#1=cost_quad,#2=cost_linear,#3=cost_const,#4=pmin,#5=pmax")
		o.Roles = roles

		return o
	}

	units := fleet.BlockChoice{Block: "data@6", Role: "units"}

	refused(t, "could be the units: data@3, data@6", given(), branches)
	refused(t, "could be the demand: Pd@4, Pd@7", given(units), branches)
	holds(t, mustRead(t, given(units, fleet.BlockChoice{Block: "Pd@7", Role: "demand"}), branches).Case,
		`"demand_mw":200,`)

	changed := dataMatrix + "for i = 1:2\n data(i, 5) = 0.9 * data(i, 5);\nend"
	refused(t, "data is changed on line 3", given(), changed)
	says(t, mustRead(t, accepting, changed).Warnings, "data was taken as it is written")

	refused(t, "g.Pmax is changed on line 2", casefile.Options{},
		"g(1).Pmax = 85; g(2).Pmax = 80; cost_linear = [7 6];\nfor k = 1:2, g(k).Pmax = 50; end")

	refused(t, "row 2 has 4 values", accepting, "data = [0.008 7.1 200 10 85; 0.009 6.3 180 10];")
	refused(t, "leave B out", accepting, dataMatrix+"B = bloss(data);")
	refused(t, "could be the units: data, twice", accepting, dataMatrix+"twice = repmat(data, 2, 1);")

	says(t, mustRead(t, accepting, dataMatrix+"rescale").Warnings, "rescale on line 2")
	says(t, mustRead(t, accepting, dataMatrix+"poz{1} = {[20 30], [40 50]};").Warnings, "not used: poz")
}

func FuzzScript(f *testing.F) {
	f.Add(dataMatrix + losses + "Pd = [150 160];")
	f.Add("function [S, load] = f()\nS.Pmax = [1 2]'; S.b = diag([1 2]); x(1) = 2; x(end+1, :) = 3;\n" +
		"if a, S.c = {'a', 'b'}; end")

	f.Fuzz(func(t *testing.T, text string) { readsOrRefuses(t, "x = [1];\n"+text) })
}
