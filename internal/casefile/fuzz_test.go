package casefile_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
)

// readsOrRefuses requires a valid case that can be stored, or an input error.
func readsOrRefuses(t *testing.T, texts ...string) {
	t.Helper()

	r, err := read(tables(fleet.Options{Accept: true}), texts...)
	if _, ok := errors.AsType[*dispatch.InputError](err); ok {
		return
	}

	if err == nil {
		_, err = json.Marshal(r)
	}

	if err != nil || r.Case.Validate() != nil {
		t.Fatalf("neither a case nor an input error: %v", err)
	}
}

func FuzzTable(f *testing.F) {
	f.Add(sample("fleet.csv"), "Fuel,Price ($/GJ),CO2 (kg/GJ)\ngas,3,50")
	f.Add(turned(sample("fleet.csv")), "Hour;Load\n1;5,5")
	f.Add(string(must(export.RenderCase(fleettest.Builtin(f, "zones-6"), "csv")).Content), "Demand = 900 MW")
	f.Add("a b c Pmin Pmax\n$/h - $/MW2h MW MW\n1 2 3 4 5\n\nB (1e-4) p.u. 100 MVA\n1",
		"1 0.002 8 300 10 100\n2 0.003 9 200 20 150")
	f.Add("GEN UID,Fuel,PMin MW,PMax MW,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,HR_avg_0,HR_incr_1,Emissions CO2 "+
		"Lbs/MMBTU\nA,NG,4,10,3,0.4,1,9000,8000,118", "x")
	f.Add("name,pmax,Pmin (%),efficiency,fuel cost (EUR/MWh),CO2,status,,Hour,Load\nA,9,40%,0.4,1,0.2,OP,,1,5",
		"2\n\n0.1 0\n0 0.1\n\n0.1 0.2\n\n5")

	f.Fuzz(func(t *testing.T, first, second string) {
		readsOrRefuses(t, first)
		readsOrRefuses(t, first, second)
	})
}

func FuzzCell(f *testing.F) {
	f.Add("1.234,5", "225+8.4P+0.0025P^2", "[[1, 2], [3, 4]]")
	f.Add("(1.2×10⁻³)", "C(P) = 1,5*p**2 - p", "10-20; 30 to 40")
	f.Fuzz(func(t *testing.T, number, formula, pairs string) {
		quoted := func(cell string) string { return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"` }
		readsOrRefuses(t, "pmax\tcost function\tzones\n"+quoted(number)+"\t"+quoted(formula)+"\t"+quoted(pairs))
		casefile.Grid{slices.Repeat([]string{number, formula, pairs}, 12)}.Units("")
		_, _ = casefile.ParseMatrix("b", number+"\n"+pairs)
	})
}

func FuzzMATPOWER(f *testing.F) {
	f.Add(sample("edited.m"))
	f.Add("mpc.bus = [1 3 40];\nx = (1:2:5)'.^2;\nmpc.gen = [1 0 0 0 0 1 100 1 90 5];\n" +
		"mpc.gen = [mpc.gen; mpc.gen]; mpc.gen(2, :) = [];\nmpc.gencost = [2 0 0 2 7 1];")
	f.Fuzz(func(t *testing.T, text string) { readsOrRefuses(t, "mpc.baseMVA = 100;\n"+text) })
}

// workbookWith returns the template's workbook with its sheet of units replaced.
func workbookWith(sheet []byte) string {
	template := must(export.RenderCase(casefile.Template(), "xlsx")).Content
	var out bytes.Buffer
	archive := zip.NewWriter(&out)

	for _, part := range must(zip.NewReader(bytes.NewReader(template), int64(len(template)))).File {
		if part.Name == "xl/worksheets/sheet2.xml" {
			must(must(archive.Create(part.Name)).Write(sheet))
		} else {
			must(0, archive.Copy(part))
		}
	}

	must(0, archive.Close())

	return out.String()
}

const oneFormula = `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` +
	`<sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>pmax</t></is></c>` +
	`<c r="B1" t="inlineStr"><is><t>cost_linear</t></is></c></row>` +
	`<row r="2"><c r="A2"><v>700</v></c><c r="B2"><f>1+1</f><v></v></c></row></sheetData></worksheet>`

func FuzzWorkbook(f *testing.F) {
	f.Add([]byte(oneFormula))
	f.Add([]byte(strings.Replace(oneFormula, "<v></v>", "<v>2</v>", 1)))
	f.Fuzz(func(t *testing.T, sheet []byte) { readsOrRefuses(t, workbookWith(sheet)) })
}

func TestWorkbooksThatWouldMislead(t *testing.T) {
	holds(t, mustRead(t, casefile.Options{}, workbookWith([]byte(oneFormula))).Case, `"pmax":700,"cost_linear":2}`)
	refused(t, "limit of 200 MB", casefile.Options{}, workbookWith(make([]byte, 201<<20)))
	refused(t, "row 2: it has more cells than the limit of 16,384",
		casefile.Options{}, "a,b\n1"+strings.Repeat(",1", 1<<14))
	refused(t, "over 40,000 rows", casefile.Options{}, strings.Repeat("1 2 3\n", 40_001))
	refused(t, "over 5,000 columns", casefile.Options{}, "pmax,cost_linear\n9,1",
		"Hour,Load\n"+strings.Repeat("1"+strings.Repeat(",5", 5001)+"\n", 2))
	refused(t, "limit of 20 MB", casefile.Options{}, strings.Repeat("x", 20<<20+1))
}
