package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

const letteredFleet = "Unit;Fuel;Pmin;Pmax;a;b;c\nOld;coal;10;100;0,002;8;300\nNew;gas;10;100;0,003;9,5;200\n"

func TestImportFromTheCommandLine(t *testing.T) {
	d := newDesk(t)
	path := writeFile(t, "two.csv", letteredFleet)
	d.refuses("--columns 'a=cost_quad,b=cost_linear,c=cost_const'", "import", path)
	d.refuses("gives no demand", "solve", path, "--accept")
	d.refuses("one unit has no emission data: New", "import", path, "--accept", "--emission-factor", "coal=1")

	settled := []string{
		"import", path, "--columns", "a=cost_quad,b=cost_linear,c=cost_const", "--emission-factor", "coal=1",
		"--emission-factor", "gas=0.4", "--demand", "120",
	}

	c := decode[dispatch.Case](t, d.run(append(settled, "--print")...))
	if c.Units[1].CostLinear != 9.5 || c.Units[1].EmisLinear != 0.4 {
		t.Errorf("printed %+v", c.Units[1])
	}

	d.refuses("neither a case nor a file", "solve", "two")
	d.run(settled...)
	d.refuses("already a case", settled...)
	d.run(append(settled, "--replace")...)

	before := d.run("solve", "two", "--solver", "exact", "--format", "json")

	book := filepath.Join(t.TempDir(), "two.xlsx")
	d.run("cases", "export", "two", "-o", book)
	d.run("cases", "delete", "two")

	after := decode[run.Run](t, d.run("solve", book, "--solver", "exact", "--format", "json"))
	if after.Points[3].Cost != decode[run.Run](t, before).Points[3].Cost {
		t.Error("the exported case gives another front")
	}

	if d.run("show", "1", "--format", "json") != before {
		t.Error("deleting a case changed its run")
	}

	status, out, _ := d.try(d.run("cases", "template"), "solve", "-", "--no-save")
	if status != 0 || !strings.Contains(out, "Riverside") {
		t.Errorf("the template on standard input: exit %d", status)
	}
}

func TestBrowserImportsAPastedTableAndEditsIt(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.open(url + "/import")
	b.fill("#pasted", letteredFleet)
	b.sees("#outcome pre", "cost = 300 + 8 P + 0.002 P²")
	b.accessible()
	b.fill("[name='factor:coal']", "1")
	b.sees("#outcome", "no emission data: New")
	b.fill("[name='factor:gas']", "0.4")
	b.fill("#field-name", "Mine/1")
	b.sees("#outcome h2", "Mine/1")
	b.drawn("curves-1")
	b.click("#save")
	b.sees("#outcome", "Check the proposed columns")
	b.click("#accept")
	b.follow("#save")
	b.follow("#solve")
	b.sees("#grounds", "best compromise")

	b.open(url + "/cases/Mine%2F1")
	b.follow("#edit")
	b.drawn("unit-0")
	b.fill("[aria-label='Minimum, row 2']", "500")
	b.until(query("[aria-label='Minimum, row 2']") + ".title.includes('above pmax')")
	b.accessible()
	b.follow("#save")
	b.until(query("[aria-label='Minimum, row 2'][aria-invalid]") + "?.value === '500'")
	rows := []string{"name\tpmin\tpmax\tcost_linear\temis_linear"}
	for k := range 499 {
		rows = append(rows, fmt.Sprintf("U%d\t0\t10\t%d,5\t0,5", k, 10+k))
	}
	b.paste("[aria-label='Name, row 2']", strings.Join(rows, "\n"))
	b.do(chromedp.Focus("[aria-label='Name, row 499']"), chromedp.KeyEvent(kb.ArrowDown))
	b.sees("#draft pre", "508.5 P")
	b.follow("#save")
	b.sees("main", "500 units")
	b.open(url + "/runs/1/case")
	b.sees("main", "2 units")
}

func (b browser) paste(selector, text string) {
	evaluate[bool](b, `{
		const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", `+quote(text)+`);

		const event = new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true});
		`+query(selector)+`.dispatchEvent(event);
	}`)
}

func TestBrowserPastesWholeUnitsAfreshAndOtherValuesByName(t *testing.T) {
	t.Parallel()

	url, _ := newDesk(t).serve()
	b := newBrowser(t)

	const firstName = "[aria-label='Name, row 1']"

	b.open(url + "/editor")
	b.paste(firstName, "Name\tMaximum (MW)\tcost_linear\nA\t400\t20\nB\t300\t30\nC\t100\t40")
	b.paste(firstName, "name\tcost_linear\nC\t45\nA\t25")
	b.fill("#field-name", "pasted")
	b.follow("#save")

	b.open(url + "/api/v1/cases/pasted")
	b.sees("body",
		`[{"name":"A","pmin":0,"pmax":400,"cost_linear":25},{"name":"B","pmin":0,"pmax":300,"cost_linear":30},`+
			`{"name":"C","pmin":0,"pmax":100,"cost_linear":45}]`)
}

func publicFile(t testing.TB, name string) string {
	t.Helper()

	return fleettest.PublicPath(t, name)
}

// importRTS uploads RTS-GMLC's generators and ends on the explorer with them chosen.
func importRTS(t *testing.T) browser {
	t.Helper()
	path := publicFile(t, "rts-gmlc/gen.csv")
	url, _ := newDesk(t).serve()
	b := newBrowser(t)
	b.open(url + "/import")
	b.do(chromedp.SetUploadFiles("#file", []string{path}))
	b.sees("#outcome", "73 units")
	b.follow("#save")
	return b
}

func TestBrowserSolvesRTSFromAnUpload(t *testing.T) {
	t.Parallel()

	b := importRTS(t)
	b.fill("#field-demand", "6000")
	b.fewWeights()
	b.follow("#solve")
	b.drawn("front")
	b.click(".chip[data-point='0']")
	b.sees("#selection", "179,310")
}
