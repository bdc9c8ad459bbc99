package main

import (
	"archive/zip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/wattfront/wattfront/internal/run"
)

// madeUp returns the path of one of the made-up systems that the readers are tested on.
func madeUp(t *testing.T, name string) string {
	path, err := filepath.Abs(filepath.Join("../../internal/casefile/testdata", name))
	check(t, err)

	return path
}

func zipOf(t *testing.T, dir string) string {
	file, err := os.Create(filepath.Join(t.TempDir(), filepath.Base(dir)+".zip"))
	check(t, err)

	archive := zip.NewWriter(file)
	check(t, archive.AddFS(os.DirFS(dir)))
	check(t, archive.Close())
	check(t, file.Close())

	return file.Name()
}

func TestCommandsTakeAFolderOrAZip(t *testing.T) {
	d := newDesk(t)
	islet := madeUp(t, "islet")

	d.refuses("give the date of one (--date)", "solve", islet)

	out := d.run("import", zipOf(t, islet), "--date", "2031-05-02", "--name", "islet")
	contains(t, out, "2 stores", "3 buses", "2 lines", "1 link", "2 h.")

	stored := d.solved("islet", "--objective", "cost")
	direct := d.solved(islet, "--date", "2031-05-02", "--objective", "cost")

	if stored.Points[0].Cost != direct.Points[0].Cost || stored.Case.Network == nil {
		t.Errorf("the zip costs %g, and the folder %g", stored.Points[0].Cost, direct.Points[0].Cost)
	}
}

func TestAStoredCaseComesBeforeAFolderOfItsName(t *testing.T) {
	d := newDesk(t)
	t.Chdir(madeUp(t, ""))

	if r := d.solved("valley", "--objective", "cost"); !r.Case.HasEmission() {
		t.Error("with nothing stored, the folder is not read")
	}

	d.run("import", "valley", "--cost-only")

	if d.solved("valley").Case.HasEmission() {
		t.Error("the folder came before the stored case")
	}

	if r := d.solved("./valley", "--objective", "cost"); !r.Case.HasEmission() {
		t.Error("with a slash, the folder is not read")
	}
}

func TestOverloadsStayWithAStoredCaseAndItsRuns(t *testing.T) {
	const said = "the plan overloads 1 line of 3"

	d := newDesk(t)
	d.run("import", madeUp(t, "triangle.m"))

	_, out, log := d.try("", "solve", "triangle", "--solver", "exact")
	contains(t, log, "Warning: Line limits are not enforced, and "+said, "--network")
	contains(t, strings.Join(strings.Fields(out), " "), said)

	exported := d.run("show", "1", "--format", "json")
	if saved := decode[run.Run](t, exported); !slices.Equal(saved.Overloads.Lines, []int{1}) {
		t.Errorf("the saved run has %+v", saved.Overloads)
	}

	// A file's own count is not believed.
	other := newDesk(t)
	other.try(strings.Replace(exported, said, "all is well", 1), "import", "-")
	contains(t, other.run("show", "1", "--format", "json"), said)

	if r := d.solved(madeUp(t, "triangle.m"), "--network"); r.Overloads != nil || r.Points[0].Cost < 1499 {
		t.Errorf("with the network, the cost is %g and the overloads %+v", r.Points[0].Cost, r.Overloads)
	}
}

func TestBrowserImportsWholeSystems(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)

	// A folder, which asks for its date.
	b.open(url + "/import")
	b.do(chromedp.SetUploadFiles("#folder", []string{madeUp(t, "islet")}))
	b.sees(".question.open", "2 days, from 2031-05-01")
	b.fill("#field-date", "2031-05-02")
	b.sees("#facts", "2 stores")
	b.accessible()

	// A zip, and then its files one by one, take the folder's place.
	b.do(chromedp.SetUploadFiles("#file", []string{zipOf(t, madeUp(t, "valley"))}))
	b.sees("#facts", "5 buses")

	tables, err := filepath.Glob(madeUp(t, "valley/*.csv"))
	check(t, err)

	b.do(chromedp.SetUploadFiles("#file", tables))
	b.sees("#outcome h2", "A made-up valley")

	// MATPOWER's network is offered, ticked.
	b.do(chromedp.SetUploadFiles("#file", []string{madeUp(t, "triangle.m")}))
	b.sees("#facts", "3 lines")
	b.until(query("#network") + ".checked")
	b.click("#network")
	b.sees("#outcome", "Left out: the network's line limits")
	b.until("!" + query("#network") + ".checked")
	b.follow("#save")

	b.follow("#solve")
	b.sees("#overloads", "overloads 1 line of 3")
}
