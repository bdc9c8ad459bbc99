package casefile_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
)

// withALargeUnit returns a case with a unit whose fuels take more than one cell of a workbook.
func withALargeUnit(t *testing.T) *dispatch.Case {
	t.Helper()

	const ranges = 20

	large := dispatch.Unit{Name: "Large", Pmax: ranges * 100}

	for k := range ranges {
		fuel := dispatch.Fuel{Pmin: float64(k) * 100, Pmax: float64(k+1) * 100}
		for j := range 51 {
			mw := fuel.Pmin + 2*float64(j)
			fuel.CostPoints = append(fuel.CostPoints, [2]float64{mw, mw * 100 / 3})
			fuel.EmisPoints = append(fuel.EmisPoints, [2]float64{mw, mw / 7})
		}

		large.Fuels = append(large.Fuels, fuel)
	}

	c := fleettest.Builtin(t, "eed-6")
	c.Loss = nil
	c.Units = append(c.Units, large)

	return c
}

func TestAUnitLargerThanAWorkbooksCellSurvives(t *testing.T) {
	c := withALargeUnit(t)
	c.Units[0].Name = "[long text 1]"

	survivesExport(t, c)
}

func TestALongTextWhoseSheetHasGoneIsRefusedAtItsCell(t *testing.T) {
	exported := must(export.RenderCase(withALargeUnit(t), "xlsx"))
	book := must(excelize.OpenReader(bytes.NewReader(exported.Content)))
	must(0, book.DeleteSheet("Long texts"))

	_, err := read(casefile.Options{}, must(book.WriteToBuffer()).String())
	if err == nil || !strings.Contains(err.Error(), "sheet Units, cell") || !strings.Contains(err.Error(), "missing") {
		t.Errorf("got %v", err)
	}
}
