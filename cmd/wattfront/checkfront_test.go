package main

import (
	"net/http"
	"path/filepath"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/wattfront/wattfront/internal/claim"
)

// mixedFront has a point of eed-6 for each of mixedVerdicts.
const mixedFront = "Emission (lb/h),Cost ($/h)\n1360.1,63976\n1285,64884\n1250,64000\n"

var mixedVerdicts = []claim.Verdict{claim.Optimal, claim.Dominated, claim.Impossible}

func wantMixedVerdicts(t *testing.T, answer string) {
	t.Helper()

	j := decode[claim.Judgement](t, answer)
	if j.Front == nil || j.Front.Hypervolume == nil || j.Reference == nil {
		t.Fatalf("no front was measured: %.500s", answer)
	}

	var verdicts []claim.Verdict
	for _, p := range j.Front.Points {
		verdicts = append(verdicts, p.Verdict)
	}

	if !slices.Equal(verdicts, mixedVerdicts) || j.Verdict != claim.Impossible {
		t.Errorf("the front is %s, and its points %v", j.Verdict, verdicts)
	}

	if h := j.Front.Hypervolume; h.Points != 2 || h.Value <= 0 || h.Value >= *j.Reference.Hypervolume {
		t.Errorf("the hypervolume is %+v, against %v", h, *j.Reference.Hypervolume)
	}
}

func TestCheckJudgesAFrontFromAFileOrStandardInput(t *testing.T) {
	d := newDesk(t)
	path := writeFile(t, "front.csv", mixedFront)

	wantMixedVerdicts(t, d.run("check", "eed-6", "--front", path, "--format", "json"))

	_, out, _ := d.try(mixedFront, "check", "eed-6", "--front", "-")
	contains(t, out, "Verdict: 1 optimal, 1 dominated, 1 impossible", "HYPERVOLUME", "That emission costs at least")

	// What the command writes can be checked again.
	again := filepath.Join(t.TempDir(), "verdicts.csv")
	d.run("check", "eed-6", "--front", path, "-o", again)
	wantMixedVerdicts(t, d.run("check", "eed-6", "--front", again, "--format", "json"))

	d.refuses(`line 5: the cost "6400O" is not a number`,
		"check", "eed-6", "--front", writeFile(t, "typo.csv", mixedFront+"1250,6400O"))
	d.refuses("but not both", "check", "eed-6", "--front", path, "--cost", "64000")
	d.refuses("no emission data", "check", "valve-3", "--front", path)
}

func TestCheckWritesAReportWithTheChart(t *testing.T) {
	d := newDesk(t)
	path := writeFile(t, "front.csv", "<i>Ours</i>\n"+mixedFront)

	report := func(name string, claimed ...string) string {
		to := filepath.Join(t.TempDir(), name)
		d.run(append([]string{"check", "eed-6", "-o", to}, claimed...)...)

		return string(readFile(t, to))
	}

	contains(t, report("front.html", "--front", path), "Hypervolume", "&lt;i&gt;Ours")
	contains(t, report("front.svg", "--front", path), "Proven front", "Impossible (1)")
	contains(t, report("front.pdf", "--front", path), "%PDF")
	contains(t, report("front.xlsx", "--front", path), "xl/charts/chart1.xml")
	contains(t, report("one.svg", "--cost", "64884", "--emission", "1285"), "Proven front", "Better dispatch")
}

func TestTheAPIJudgesAFront(t *testing.T) {
	server := launchServer(t, newDesk(t).db)

	check := func(front string, want int) string {
		t.Helper()

		status, answer := server.send("POST /api/v1/check", `{"case": "eed-6", "front": `+front+`}`)
		if status != want {
			t.Fatalf("%s gives %d: %.300s", front, status, answer)
		}

		return answer
	}

	for _, front := range []string{
		quote(mixedFront),
		`[[63976, 1360.1], [64884, 1285], [64000, 1250]]`,
		`[{"emission": 1360.1, "cost": 63976}, {"emission": 1285, "cost": 64884}, {"emission": 1250, "cost": 64000}]`,
	} {
		wantMixedVerdicts(t, check(front, http.StatusOK))
	}

	contains(t, check(`[[63976, 1360.1], [64884]]`, http.StatusUnprocessableEntity),
		`"field":"front"`, "line 2: the emission is missing")
	contains(t, check(`{"emission": 1360.1, "cost": 63976}`, http.StatusUnprocessableEntity), `"field":"front"`)
	contains(t, server.must("GET /api/v1/openapi.json", ""), "Pairs of cost and emission")
}

func TestBrowserChecksAPastedFrontAndAnUploadedOne(t *testing.T) {
	t.Parallel()

	const typo = "cost,emission\n63976,1360.1\n64884,<b>1285"

	url, _ := newDesk(t).serve()
	b := newBrowser(t)

	b.open(url + "/check")
	b.fill("#field-case", "eed-6")
	b.sees("#units", "emission in lb/h")

	b.click("#whole-front summary")
	b.fill("#field-front", "\n"+typo)
	b.follow("#check-front")
	b.sees("#field-front-note", `Line 3: the emission "<b>1285" is not a number`)
	b.until(query("#field-front") + ".value === " + quote(typo))

	b.do(chromedp.SetUploadFiles("#field-front_file", []string{writeFile(t, "front.csv", mixedFront)}))
	b.follow("#check-front")
	b.sees("h1", "1 optimal, 1 dominated, 1 impossible")
	b.sees("#finding", "the hypervolume is")
	b.drawn("figure-0-0")
	b.until(query("#field-front") + ".value === " + quote(mixedFront))
	b.accessible()

	download := `{ const body = new URLSearchParams(new FormData(` + query("#download form") + `));
		body.set("format", "json"); fetch("/check", {method: "POST", body}).then(r => r.text()) }`
	wantMixedVerdicts(t, evaluate[string](b, download))

	// The front stays in the form, and is not judged with the plan.
	b.click("#one-plan summary")
	b.fill("#field-cost", "64884")
	b.fill("#field-emission", "1285")
	b.follow("#check")
	b.sees("h1", "Verdict: dominated")
	b.sees("#judgement", "A better dispatch")
	b.drawn("figure-0-0")
}
