package workbook_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/cells/workbook"
)

const sheet = "Sheet1"

// read builds a workbook and reads it back.
func read(t *testing.T, build func(*excelize.File) error) ([]*cells.Sheet, *account.Account, error) {
	t.Helper()

	book := excelize.NewFile()
	if err := build(book); err != nil {
		t.Fatal(err)
	}

	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}

	var a account.Account
	sheets, err := workbook.Read(data.Bytes(), false, &a)

	return sheets, &a, err
}

func hasRows(t *testing.T, sheets []*cells.Sheet, err error, want ...string) {
	t.Helper()

	if err != nil {
		t.Fatal(err)
	}

	var got []string
	for _, r := range sheets[0].Rows {
		got = append(got, strings.Join(r.Cells, "|"))
	}

	if !slices.Equal(got, want) {
		t.Errorf("the rows are %q, want %q", got, want)
	}
}

func TestNumbersAreReadAsTheyAreShown(t *testing.T) {
	for _, test := range []struct {
		format   string
		value    float64
		from1904 bool
		want     string
	}{
		{"0%", 0.4125, false, "41.25%"},
		{`0.0"%"`, 40, false, "40"},
		{`0.0 "days"`, 3, false, "3"},
		{"[Red]#,##0.00", 1250.5, false, "1250.5"},
		{"dd/mm/yyyy hh:mm", 45366.25, false, "2024-03-15 06:00:00"},
		{"dd/mm/yyyy hh:mm", 43904.25, true, "2024-03-15 06:00:00"},
		{"[h]:mm", 1, false, "24:00"},
		{"h:mm", (90 * time.Minute).Hours() / 24, true, "01:30"},
	} {
		sheets, _, err := read(t, func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &test.format})

			return cmp.Or(err,
				book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &test.from1904}),
				book.SetCellFloat(sheet, "A1", test.value, -1, 64),
				book.SetCellStyle(sheet, "A1", "A1", style))
		})

		hasRows(t, sheets, err, test.want)
	}
}

func TestAMergedCellReachesEachThatItSpans(t *testing.T) {
	sheets, _, err := read(t, func(book *excelize.File) error {
		return cmp.Or(
			book.SetCellStr(sheet, "A1", "Title"), book.MergeCell(sheet, "A1", "C1"),
			book.SetCellStr(sheet, "A2", "gas"), book.MergeCell(sheet, "A2", "A3"),
			book.SetCellInt(sheet, "B2", 5), book.MergeCell(sheet, "B2", "C3"),
			book.SetCellInt(sheet, "D3", 1))
	})

	hasRows(t, sheets, err, "Title", "gas|5|5", "gas|5|5|1")
}

func withFormula(formula string) func(*excelize.File) error {
	return func(book *excelize.File) error {
		return cmp.Or(
			book.SetCellInt(sheet, "A1", 4), book.SetCellFormula(sheet, "B1", "A1*2"),
			book.SetCellFormula(sheet, "C1", formula),
			book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	}
}

func TestFormulasWithNoSavedValueAreComputedOrRefused(t *testing.T) {
	sheets, _, err := read(t, withFormula("ROUND(SUM(A1:B1)/7,2)"))
	hasRows(t, sheets, err, "4|8|1.71")

	for formula, want := range map[string]string{
		"A1/0":               "C1 has a formula with no saved value, and it gives #DIV/0!",
		"RAND()":             "the function RAND",
		"SUM(A:A)":           "the reference A:A",
		"SUM(A1:ZZ100000)":   "too large",
		"[other.xlsx]S!A1+1": "is not followed here",
		"C1+1":               "refers to itself",
	} {
		_, _, err := read(t, withFormula(formula))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", formula, err, want)
		}
	}
}

func TestWhatIsHiddenIsNamed(t *testing.T) {
	sheets, a, err := read(t, func(book *excelize.File) error {
		_, err := book.NewSheet("Old")

		return cmp.Or(err, book.SetSheetVisible("Old", false),
			book.SetCellInt(sheet, "A1", 1), book.SetCellInt(sheet, "A2", 2), book.SetRowVisible(sheet, 2, false))
	})

	hasRows(t, sheets, err, "1", "2")

	said := strings.Join(a.Warnings, " ")
	if len(sheets) != 1 || !strings.Contains(said, "left out: Old") || !strings.Contains(said, "from A2") {
		t.Errorf("%d sheets, and the warnings %q", len(sheets), said)
	}
}

func TestAUnitThatOnlyAFormatShowsIsWarnedOf(t *testing.T) {
	for _, test := range []struct {
		heading, format string
		warns           bool
	}{
		{"Pmax", `0 "kW"`, true},
		{"Pmax (kW)", `0 "kW"`, false},
		{"Pmax", `0 "MW"`, false},
		{"Min up", `0 "min"`, true},
		{"Cost", `[$€-407] 0.00`, true},
		{"Cost (EUR/MWh)", `[$€-407] 0.00`, false},
	} {
		_, a, err := read(t, func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &test.format})

			return cmp.Or(err, book.SetCellStr(sheet, "A1", test.heading), book.SetCellInt(sheet, "A2", 30),
				book.SetCellStyle(sheet, "A2", "A2", style))
		})

		if err != nil || (len(a.Warnings) > 0) != test.warns {
			t.Errorf("%s in the format %s gives %q, %v", test.heading, test.format, a.Warnings, err)
		}
	}
}
