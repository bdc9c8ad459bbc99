package main

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/stat"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
)

func TestAStudyOfMethods(t *testing.T) {
	d := newDesk(t)
	a := decode[study.Analysis](t,
		d.run("study", "valve-13", "--solvers", "exact,bcga", "--seeds", "6", "--evaluations", "2000",
			"--as-published", "--name", "50% & _more_", "--format", "json"))
	m := a.Measures[0]
	exact := m.Samples[0]
	binary := m.Samples[1]
	fleettest.Near(t, "the optimum", *m.Optimum, 17963.8292, 1e-8)
	fleettest.Near(t, "the mean", binary.Mean, stat.Mean(binary.Values, nil), 1e-12)

	if !m.Proven || *exact.Hits != 6 || *binary.Hits != 0 || binary.Best != slices.Min(binary.Values) ||
		binary.Evaluations > 2000 || m.Pairs[0].Better != "exact" {
		t.Errorf("got %+v", m)
	}

	one := decode[run.Run](t,
		d.run("solve", "valve-13", "--solver", "bcga", "--seed", "3", "--evaluations", "2000",
			"--as-published", "--objective", "cost", "--format", "json"))
	if one.Points[0].Cost != binary.Values[2] || len(decode[[]run.Summary](t, d.run("runs", "--format", "json"))) != 1 {
		t.Error("a study's run is not an ordinary one, or the study swamps the list")
	}

	if runs := decode[[]run.Summary](t, d.run("runs", "--study", "1", "--format", "json")); len(runs) != 13 {
		t.Errorf("the study lists %d runs", len(runs))
	}

	rows, err := csv.NewReader(strings.NewReader(d.run("studies", "1", "--format", "csv"))).ReadAll()
	if err != nil || len(rows) != 13 || rows[9][7] != present.Exact(binary.Values[2]) {
		t.Errorf("CSV: %v, %v", rows, err)
	}

	contains(t, d.run("studies", "1", "--format", "tex"), `\caption{50\% \& \_more\_. Least cost (\$/h)`,
		"bcga & 6 & "+present.Fixed(binary.Best, 3), `\bottomrule`)

	book, err := excelize.OpenReader(strings.NewReader(d.run("studies", "1", "--format", "xlsx")))
	if err != nil {
		t.Fatal(err)
	}

	mean, _ := book.GetCellValue("Least cost h", "D3", excelize.Options{RawCellValue: true})
	if mean != present.Exact(binary.Mean) {
		t.Errorf("the workbook's mean is %q, on sheets %q", mean, book.GetSheetList())
	}

	contains(t, d.run("studies", "1", "--format", "pdf"), "%%EOF")
}

func TestStudiesOfAParameterAndOfFronts(t *testing.T) {
	d := newDesk(t)
	contains(t, d.run("study", "eed-6", "--vary", "population", "--values", "10,20", "--seeds", "2",
		"--evaluations", "500"), "population 10 and population 20")

	a := decode[study.Analysis](t,
		d.run("study", "eed-6", "--solvers", "bsa,nsga2", "--seeds", "2", "--evaluations", "500", "--weights", "5",
			"--objective", "both", "--as-published", "--format", "json"))
	m := a.Measures[0]
	if m.Name != "Hypervolume" || m.Samples[0].Evaluations != 2500 || m.Samples[1].Evaluations != 2500 ||
		m.Samples[1].Mean < 90 || m.Samples[1].Mean > 100 {
		t.Errorf("got %+v", m)
	}

	d.refuses("valve points", "study", "eed-40", "--solvers", "bsa,lambda")
	d.refuses("may have 1,200 runs", "study", "eed-6", "--seeds", "5000")
}

func TestAStudyShowsWhenThePolishHidesACrippledMethod(t *testing.T) {
	d := newDesk(t)
	a := decode[study.Analysis](t,
		d.run("study", "eed-40", "--vary", "amplitude", "--values", "0.01,3", "--seeds", "3", "--format", "json"))

	after := a.Measures[0].Samples
	before := a.Polish.Before.Samples

	if !a.Polish.Hides || *after[0].Hits != 3 || *before[0].Hits != 0 || before[0].Mean < before[1].Mean+1000 {
		t.Errorf("before the polish %+v, after it %+v", before, after)
	}

	contains(t, d.run("studies", "1"), "BSA with polish", "Every variant has the same mean",
		"The polish hides the methods' differences", present.Fixed(before[0].Mean, 2))
	contains(t, d.run("studies", "1", "--format", "csv"), "least_cost_before_the_polish",
		present.Exact(before[1].Values[2]))

	// The polish gets 35% of 50,000 evaluations, so the method alone gives that value in the rest.
	alone := decode[run.Run](t,
		d.run("solve", "eed-40", "--objective", "cost", "--as-published", "--evaluations", "32500", "--format", "json"))
	fleettest.Near(t, "the value before the polish", before[1].Values[0], alone.Points[0].Cost, 1e-12)

	if alone.Points[0].BeforePolish != nil {
		t.Error("a run as published tells of a polish")
	}

	mixed := d.run("study", "valve-3", "--solvers", "bsa,exact", "--seeds", "2", "--evaluations", "300")
	contains(t, mixed, "Before the polish, the mean least cost of bsa was")

	if strings.Contains(mixed, "hides") {
		t.Errorf("one polished method is said to be hidden:\n%s", mixed)
	}

	tied := d.run("study", "eed-40", "--solvers", "bsa,pso,nsga2", "--seeds", "1", "--evaluations", "20000")
	contains(t, tied, "BSA with polish and PSO with polish share the best mean least cost")

	published := d.run("study", "valve-3", "--seeds", "2", "--evaluations", "300", "--as-published")
	if strings.Contains(published, "polish") {
		t.Errorf("a study as published tells of a polish:\n%s", published)
	}
}

func TestCheckFromTheCommandLine(t *testing.T) {
	d := newDesk(t)
	contains(t, d.run("check", "eed-40", "--cost", "124187.87", "--emission", "233544.88"),
		"Verdict: dominated", "124,139.15")
	contains(t, d.run("check", "eed-40", "--cost", "123638", "--emission", "188963", "--format", "json"),
		`"verdict":"impossible"`)
	contains(t, d.run("check", "smooth-3", writeFile(t, "claim.txt", "198.978\n77.240\n31.688\n")),
		"Verdict: infeasible", "-4.26")
	d.refuses("needs 3", "check", "smooth-3", "--dispatch", "1 2")
}

func TestBrowserRunsAStudyAndChecksAClaim(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.open(url + "/studies")
	b.until(query("#solver-lambda") + ".disabled")
	b.sees("#refusals", "valve points")
	b.accessible()
	b.fill("#field-seeds", "4")
	b.fill("#field-evaluations", "2000")
	b.follow("#start")
	b.sees("#finding", "has the best mean least cost")
	b.drawn("figure-0-0")
	b.drawn("figure-1-0")
	b.accessible()

	b.open(url + "/studies")
	b.fill("#field-seeds", "300")
	b.follow("#start")
	b.until(query("progress") + "?.value > 2")
	b.accessible()
	b.leaveBy(query("#cancel") + ".click()")
	b.sees("main", "Left out, as failed, cancelled")

	b.open(url + "/check")
	b.fill("#field-cost", "123638")
	b.fill("#field-emission", "188963")
	b.follow("#check")
	b.sees("h1", "impossible")
	b.accessible()
}
