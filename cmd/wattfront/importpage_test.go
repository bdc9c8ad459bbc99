package main

import (
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

// upload chooses some of the awkward files in a page's file input.
func (b browser) upload(selector string, names ...string) {
	b.t.Helper()

	var paths []string

	for _, name := range names {
		path, err := filepath.Abs(filepath.Join("testdata/files", name))
		check(b.t, err)

		paths = append(paths, path)
	}

	b.do(chromedp.SetUploadFiles(selector, paths))
}

func TestBrowserAnswersTheQuestionsOfAwkwardFiles(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)

	// A script, whose columns have no headings.
	b.open(url + "/import")
	b.upload("#file", "script_matrix.m")
	b.sees("#blocks-step", "Pd")
	b.sees("#outcome pre", "cost = 190 + 7.25 P + 0.0068 P²")
	b.accessible()

	// Units as columns.
	b.upload("#file", "turned_headerless.txt")
	b.sees(".question.open", "as if the units are columns")
	b.fill("#field-transpose", "true")
	b.sees("#outcome", "6 units")

	// A hidden sheet.
	b.upload("#file", "hidden_sheet.xlsx")
	b.sees("#outcome", "hidden, and were left out: B matrix")
	b.fill("#field-hidden_sheets", "true")
	b.sees("#outcome", "Loss coefficients")

	// A unit that the heading does not name.
	b.upload("#file", "efficiency.csv")
	b.sees("#check", "22.7 to 67.4")
	b.fill("#unit-4", "€/GJ")
	b.sees("#check", "81.8 to 243")

	// A fleet and its load, each with a question.
	b.upload("#file", "no_initial_state.csv")
	b.sees("#outcome", "3 units")
	b.upload("#load-file", "zone_blocks.csv")
	b.sees(".question.open", "a row for each zone")
	b.accessible()
	b.click("[name=zone][value=Elm]")
	b.sees(".question.open", "no initial state")
	b.fill("#field-initial_state", "on")
	b.sees("#outcome", "The load is that of Elm")
	b.fill("[name='factor:%2A']", "0.5")
	b.fill("#field-emission_unit", "kg/h")
	b.sees("#check", "kg/MWh")
	b.follow("#save")

	b.open(url + "/cases/no_initial_state")
	b.sees("#import-notes", "free to stop at once")
	b.sees("#import-notes", "The load is that of Elm")
}

func TestBrowserChangesAFuelsPriceInTheEditor(t *testing.T) {
	t.Parallel()

	d := newDesk(t)
	d.run("import", "testdata/files/spaces_in_tabs.tsv", "--demand", "400")

	url, _ := d.serve()
	b := newBrowser(t)

	b.open(url + "/editor?edit=spaces_in_tabs")
	b.sees("#units thead", "$/GJ")
	b.sees("#draft pre", "cost = 20 P")
	b.fill("[aria-label='Fuel price, row 1']", "3")
	b.sees("#draft pre", "cost = 30 P")
	b.accessible()
	b.follow("#save")

	contains(t, d.run("solve", "spaces_in_tabs", "--objective", "cost", "--solver", "exact"), "13,200")
}

func TestBrowserTakesAZonesLoadOnTheRunForm(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)

	b.open(url + "/?case=commit-10")
	b.click("#profile-file summary")
	b.upload("#field-file", "row_per_zone.csv")
	b.sees(".question.open", "a row for each zone")
	b.accessible()
	b.click("[name=zone][value=Ash]")
	b.sees("#profile-preview", "The load is that of Ash")
	b.fill("#field-question", "cost")
	b.sees("#profile-preview", "The load is that of Ash")
	b.follow("#solve")
	b.sees("#result", "The load is that of Ash. Not used: Elm, Oak.")
}
