package export_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

func TestASystemsReportsHaveItsMarginsAndItsFuelsColours(t *testing.T) {
	c := fleettest.TwoBuses()
	c.Network.Lines[0].Name = awkward[1]
	c.Storage[0].Name = awkward[0]
	c.Units[1].FuelType = "=gas"

	req := run.NewRequest()
	req.Objective = run.Cost

	r := must(run.New(req, c))
	r.Outcome = r.Solve(t.Context(), 0, nil)
	subject := ofRun(t, r)

	coal, _ := present.FuelTone("coal").FuelColours()
	colour := fmt.Sprintf("%06X", coal.Light)

	contains(t, "PDF", pdfText(render(subject, "pdf")), "One more MWh", "Hill → Town", "Storage, net")
	contains(t, "HTML", string(render(subject, "html")), "Lines at their limit", "&lt;/script&gt;")
	contains(t, "SVG", string(render(subject, "svg")), "#"+colour, "Storage charge")

	file := render(subject, "xlsx")
	book := must(excelize.OpenReader(bytes.NewReader(file)))

	// Behind the full line, gas sets the price at the peak.
	if town := must(book.GetRows("Price MWh"))[2]; town[0] != "Town" || town[3] != "45.00" {
		t.Errorf("the workbook's prices are %q", town)
	}

	stack := must(book.GetRows("Output by fuel and hour"))
	if !slices.Contains(stack[0], "=gas") || must(book.GetCellFormula("Output by fuel and hour", "C1")) != "" {
		t.Errorf("the stack's headings are %q", stack[0])
	}

	archive := must(zip.NewReader(bytes.NewReader(file), int64(len(file))))
	chart := must(io.ReadAll(must(archive.Open("xl/charts/chart1.xml"))))
	contains(t, "workbook's chart", string(chart), `"stacked"`, colour, "lineChart")
}
