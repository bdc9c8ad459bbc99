package main

import (
	"os"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestThePapersDayMethodsStandSideBySide(t *testing.T) {
	d := newDesk(t)
	d.run("solve", "commit-10", "--solvers", "ed,uc,uced", "--objective", "cost", "--as-published")
	contains(t, d.run("compare", "1", "2", "3"), "Fuel ($)", "2,530")
	contains(t, d.run("export", "3", "--format", "html"), "Hour by hour", "A grid of units by hours", "2 units are on and 8 are off")
	d.refuses("ramp limits between the hours", "solve", "ramp-5", "--solver", "uced")
	d.refuses("Hour 2: demand is 2,000 MW", "solve", "commit-10", "--profile", writeFile(t, "load.csv", "700\n2000\n"))
}

func TestRefereeAcceptsEveryDayMethod(t *testing.T) {
	if os.Getenv("WATTFRONT_REFEREE") == "" {
		t.Skip("WATTFRONT_REFEREE does not name the referee")
	}
	d := newDesk(t)
	for _, pair := range [][2]string{{"commit-10", "day"}, {"commit-10", "ed"}, {"commit-10", "uc"}, {"commit-10", "uced"}, {"ramp-5", "day"}, {"ramp-10", "day"}, {"ramp-5", "bsa"}} {
		referee(t, d.run("solve", pair[0], "--solver", pair[1], "--weights", "3", "--points", "0", "--evaluations", "3000", "--format", "json"))
	}
}

func TestBrowserPlansADayOfRTS(t *testing.T) {
	b := importRTS(t)
	b.fill("#field-period", "day")
	b.click("#profile-file summary")
	b.do(chromedp.SetUploadFiles("#field-file", []string{publicFile(t, "rts-gmlc/DAY_AHEAD_regional_Load.csv")}))
	b.sees("#profile-preview", "366 days")
	b.fill("#field-date", "15 July 2020")
	b.sees("#run-form", "sum of columns 1, 2, 3")
	b.drawn("profile")
	b.click("#expert summary")
	b.fill("#field-evaluations", "1000")
	b.follow("#solve")
	b.sees("#finding", "compromise")
	b.drawn("plan-1")
	b.sees("#selection", "7,272.4")
	b.accessible()
}
