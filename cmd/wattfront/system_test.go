package main

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
)

const (
	sunnyFleet = "testdata/files/sunny_fleet.csv"
	sunnyHours = "testdata/files/sunny_hours.csv"
)

// withSpurs returns the two buses with so many more, each on a line of its own name from the town.
func withSpurs(count int, label string, mwPerRadian float64) *dispatch.Case {
	c := fleettest.TwoBuses()

	for k := range count {
		name := fmt.Sprint(label, " ", k)
		spur := dispatch.Line{Branch: dispatch.Branch{Name: name, From: "Town", To: name}, MWPerRadian: mwPerRadian}

		c.Network.Buses = append(c.Network.Buses, dispatch.Bus{Name: name})
		c.Network.Lines = append(c.Network.Lines, spur)
	}

	return c
}

func (d desk) stored(name string) *dispatch.Case {
	c, err := dispatch.ParseCase([]byte(d.run("cases", "export", name)))
	check(d.t, err)

	return c
}

func TestATableIsSolvedWithItsAvailabilityAndItsBattery(t *testing.T) {
	d := newDesk(t)
	d.refuses("--availability-unit", "solve", sunnyFleet, "--availability", sunnyHours)

	r := d.solved(sunnyFleet, "--availability", sunnyHours, "--availability-unit", "mw", "--objective", "cost")
	if !slices.Equal(r.Case.Units[2].PmaxHourly, []float64{0, 90, 40}) || r.Points[0].Discharge.Energy(0) < 39.9 {
		t.Errorf("the solar is %+v, and the battery gives %v", r.Case.Units[2], r.Points[0].Discharge)
	}

	_, _, log := d.try("", "solve", sunnyFleet, "--objective", "cost")
	contains(t, log, "no availability, so they can give their maximum at any time: Acres.")
}

func TestBrowserImportsAnAvailability(t *testing.T) {
	t.Parallel()

	d := newDesk(t)
	url, _ := d.serve()
	b := newBrowser(t)

	b.open(url + "/import")
	b.upload("#file", filepath.Base(sunnyFleet))
	b.sees("#outcome", "1 store, 50 MW and 100 MWh")
	b.upload("#availability-file", filepath.Base(sunnyHours))
	b.sees(".question.open", "could be in MW or a share")
	b.accessible()
	b.fill("#field-availability_unit", "percent")
	b.sees("#outcome", "read as percentages of capacity")
	b.follow("#save")

	if got := d.stored("sunny_fleet").Units[2].PmaxHourly; !slices.Equal(got, []float64{0, 180, 80}) {
		t.Errorf("the solar has %v", got)
	}
}

func TestBrowserEditsStorageAndANetwork(t *testing.T) {
	t.Parallel()

	c := withSpurs(520, "Spur", 50)

	d := newDesk(t)
	d.run("import", caseFile(t, c))

	url, _ := d.serve()
	b := newBrowser(t)

	const lines = "[data-grid='network.lines'] "

	b.open(url + "/editor?edit=two-buses")
	b.accessible()
	b.fill("[aria-label='Hourly maximum, row 3']", "80 30 5")
	b.fill("#storage [aria-label='Energy, row 1']", "90")
	b.click("#losses summary")
	b.fill("#field-reserve_mw", "12")

	// A fault leads to its cell, on another page of rows.
	b.click(lines + "[data-turn='1']")
	b.fill(lines+"[aria-label='To bus, row 161']", "Nowhere")
	b.click(lines + "[data-turn='1']")
	b.sees("#draft", `Lines, row 161, To bus: The network has no bus "Nowhere".`)
	b.click("#draft [data-fault]")
	b.fill(lines+"[aria-invalid]", "Hill")

	b.click("#add-link")
	b.paste("[data-grid='network.links'] input[data-key=name]", "network_link\tfrom\tto\nCable\tTown\tSpur 159")
	b.follow("#save")
	b.sees("main", "522 buses, 521 lines, 1 link")

	c.Units[2].PmaxHourly = []float64{80, 30, 5}
	c.Storage[0].EnergyMWh = 90
	c.ReserveMW = []float64{12, 12, 12}
	c.Network.Lines[160].To = "Hill"
	c.Network.Links = []dispatch.Branch{{Name: "Cable", From: "Town", To: "Spur 159"}}

	got := d.stored("two-buses")
	got.ImportNotes = nil

	if !reflect.DeepEqual(got, c) {
		t.Errorf("the saved case is %+v", got)
	}
}

func TestBrowserChoosesASolverThatCanTakeTheRun(t *testing.T) {
	t.Parallel()

	c := fleettest.TwoBuses()
	c.Units[2].PmaxHourly = []float64{40, 40, 40}
	c.SetDemand(dispatch.Demand{MW: 200})

	d := newDesk(t)
	d.run("import", caseFile(t, c))

	url, _ := d.serve()
	b := newBrowser(t)

	solverIs := func(name string) { b.until(query("#field-solver") + ".value === " + quote(name)) }

	b.open(url + "/?case=eed-6")
	b.fill("#field-case", "two-buses")
	solverIs("day")
	b.fill("#field-case", "eed-6")
	solverIs("bsa")

	b.fill("#field-demand", "100")
	b.follow("#solve")
	b.sees("#field-demand-note", "let units switch off.")
	b.click("#field-switch_off")
	solverIs("day")
	b.fewWeights()
	b.follow("#solve")
	b.drawn("front")
	b.sees("main", "Units may switch off")

	b.open(url + "/?from=1")
	b.until(query("#field-switch_off") + ".checked && " + query("#field-demand") + ".value === '100'")
}
