package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

func TestMultiFuelFleetsGetTheirOptimaWithProof(t *testing.T) {
	d := newDesk(t)
	t.Chdir("testdata/proofs")

	firstCost := func(r run.Run) float64 { return r.Points[0].Cost }
	lastEmission := func(r run.Run) float64 { return r.Points[len(r.Points)-1].Emission }
	priced := func(r run.Run) float64 { return r.Points[0].Cost + 35.474*r.Points[0].Emission }

	for _, test := range []struct {
		args   string
		figure func(run.Run) float64
		want   float64
	}{
		{"fuel-edge.json", firstCost, 1450},
		{"fuel-edge.json", lastEmission, 70},
		{"fuel-edge.json --objective cost", firstCost, 1450},
		{"fuel-edge.json --max-cost 1500", lastEmission, 90},
		{"fuel-edge-clean-end.json", lastEmission, 84.5098},
		{"fuels-ends.json", firstCost, 1448.3309},
		{"fuels-cap.json --max-emission 174.6", firstCost, 8248.0826},
		{"carbon-price.json --solver ecga --carbon-price 35.474", priced, 5497.8375},
	} {
		r := d.solved(strings.Fields(test.args)...)
		fleettest.Near(t, test.args, test.figure(r), test.want, 1e-6)

		if gap := r.Points[0].Gap; gap == nil || *gap > pareto.ProvenGap {
			t.Errorf("%s: the first point is not proven", test.args)
		}
	}
}

func TestCheckGivesNoSlackNearAnEnd(t *testing.T) {
	d := newDesk(t)
	t.Chdir("testdata/proofs")

	for args, want := range map[string]claim.Verdict{
		"line.json --cost 11500.00 --emission 265.000":                       claim.Optimal,
		"line.json --cost 11511.00 --emission 265.000":                       claim.Dominated,
		"line.json --cost 10000.000 --emission 340.330":                      claim.Dominated,
		"eed-40 --cost 130120.00 --emission 176682.26":                       claim.Dominated,
		"line.json --dispatch 300.0;100.0 --cost 10000.00 --emission 340.00": claim.Optimal,
		"line.json --dispatch 300.0;100.0 --cost 5000.00 --emission 100.00":  claim.Inconsistent,
	} {
		if j := decode[claim.Judgement](t, d.run(strings.Fields("check --format json "+args)...)); j.Verdict != want {
			t.Errorf("%s: want %s, but: %s", args, want, j.Summary)
		}
	}

	contains(t, d.run("check", "fuel-edge.json", "--dispatch", "70.0 50.0"),
		"Verdict: optimal", "lets B burn either of two fuels")
}

var (
	// hedged matches the words of optimality that claim nothing: qualified ones, and the choices of the run form.
	hedged = regexp.MustCompile(`(?is)<select.*?</select>|(cheapest|cleanest|best)( plan)? found|optimal at its emission`)
	claims = regexp.MustCompile(`(?i)cheapest|cleanest|best plan|optimal|no trade-off`)
)

func claimsNothing(t *testing.T, where, text string) {
	t.Helper()

	const around = 40

	text = hedged.ReplaceAllString(text, "")

	if at := claims.FindStringIndex(text); at != nil {
		t.Errorf("%s claims: %s", where, text[max(at[0]-around, 0):min(at[1]+around, len(text))])
	}
}

// claimsNothingOf reads everything that is said of some runs in session 1, in the terminal, on pages and in reports.
func claimsNothingOf(d desk, session string, ids ...string) {
	d.t.Helper()

	commands := [][]string{
		{"runs", "--session", session}, {"session", "export", session}, append([]string{"compare"}, ids...),
	}

	pages := []string{"/runs?session=" + session, "/sessions/1", "/compare?runs=" + strings.Join(ids, ",")}
	for _, id := range ids {
		commands = append(commands, []string{"show", id}, []string{"export", id, "--format", "html"})
		pages = append(pages, "/runs/"+id, "/runs/"+id+"?point=0")
	}

	for _, args := range commands {
		claimsNothing(d.t, fmt.Sprint(args), d.run(args...))
	}

	server := launchServer(d.t, d.db)
	for _, page := range pages {
		claimsNothing(d.t, page, server.must("GET "+page, ""))
	}
}

func TestAStarvedSearchClaimsNothing(t *testing.T) {
	d := newDesk(t)
	starved := func(args string) string {
		return d.run(strings.Fields("solve eed-40 --as-published --session Starved --evaluations " + args)...)
	}

	contains(t, starved("100"), "The search found one point and needs more evaluations")
	contains(t, starved("1000"), "baseline is the cheapest plan found")
	contains(t, starved("1000 --objective cost"), "The cheapest plan found costs")
	contains(t, starved("1000 --objective emission"), "The cleanest plan found costs")
	contains(t, starved("1000 --max-emission 400000"), "The cheapest plan found under 400,000 ton/h")
	contains(t, starved("1000 --max-cost 135000"), "The cleanest plan found within 135,000 $/h")
	contains(t, starved("1000 --carbon-price 0.05"), "the best plan found")
	contains(t, starved("1000 --cut 5"), "The cheapest plan found for a cut of 5%")
	d.run("decide", "2", "--point", "0", "--reason", "It will do.")

	claimsNothingOf(d, "Starved", "1", "2", "3", "4", "5", "6", "7", "8")
}

// Release 1.0.0 made this database. It called runs 1 to 3 proven optimal, and none of them is.
// Run 4 is an exact front, run 5 is as published, run 6 is a front by BSA, and study 1 is on the least cost.
func TestEarlyRunsKeepTheirFiguresAndLoseTheirFalseClaims(t *testing.T) {
	d := desk{t, writeFile(t, "early.db", string(readFile(t, "testdata/early-claims.db")))}

	exported := d.run("export", "1")
	if p := decode[run.Run](t, exported).Points[0]; p.Cost != 1700 || *p.Gap > pareto.ProvenGap {
		t.Errorf("the figures have changed: %+v", p)
	}

	said := d.run("import", writeFile(t, "run.json", exported))
	imported := strings.Trim(strings.TrimPrefix(said, "Imported as run"), " .\n")
	d.run("edit", "3", "5", imported, "--session", "Early")
	claimsNothingOf(d, "Early", "1", "2", "3", "5", imported)

	contains(t, d.run("show", "1"), "The cheapest plan found costs 1,700", "a plan that emits more may be cheaper")
	contains(t, d.run("show", "4"), "baseline is the cheapest plan, at", "Every point is proven optimal.")
	contains(t, d.run("show", "6"), "baseline is the cheapest plan found", "Every other point is proven optimal.")
	contains(t, d.run("studies", "1"), "The proven optimum is 63,975.779")
	contains(t, d.run("runs"), "BSA with polish", "BSA as published")
	contains(t, d.run("runs", "--format", "csv"), ",bsa,")
	contains(t, d.run("repeat", "1"), "1,450.000", "Every point is proven optimal.")
}
