package frontfile_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim/frontfile"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func point(cost, costHalf, emission, emissionHalf float64) frontfile.Point {
	return frontfile.Point{
		Cost:     frontfile.Figure{Value: cost, Half: costHalf},
		Emission: frontfile.Figure{Value: emission, Half: emissionHalf},
	}
}

var twoPoints = []frontfile.Point{point(63976.5, 0.005, 1360.1, 0.05), point(65992, 0.5, 1240.7, 0.05)}

func TestLayoutsThatGiveTheSamePoints(t *testing.T) {
	c := fleettest.Builtin(t, "eed-6")

	for _, text := range []string{
		"63976.50,1360.1\n65992,1240.7",
		"63976.50, 1360.1\r\n65992, 1240.7\r\n",
		"63,976.50 1,360.1\n65,992 1,240.7",
		"63976,50;1360,1\n65992;1240,7",
		"63 976,50\t1 360,1\n65 992\t1 240,7",
		"6.397650e4 1.3601E+03\n6.5992×10^4 1240.7",
		"1 63976.50 1360.1\n2 65992 1240.7",
		"Best cost 63976.50 1360.1\nCleanest 65992 1240.7",
		"Table 3: results\n\n63976.50\t1360.1\n65992\t1240.7\nSource: Smith 2019, page 4",
		"[[63976.50, 1360.1], [65992, 1240.7]]",
		`[{"emission": 1360.1, "cost": 63976.50, "gap": 0}, {"cost": 65992, "emission": 1240.7}]`,
		"emission,cost\n1360.1,63976.50\n1240.7,65992",
		"w,Total emission (lb/h),Cost index,Fuel cost ($/h)\n1,1360.1,0,$63976.50\n0,1240.7,100,$65992",
		"Table 2. Cost and emission\nNo. Fuel cost ($/h) NOx emission (lb/h)\n1 63976.50 1360.1\n2 65992 1240.7",
		"Emission lb/h Fuel cost $/h\n1360.1 63976.50\n1240.7 65992",
		"\temission\tcost\nA\t1360.1\t63976.50\nB\t1240.7\t65992\nMean\t1300.4\t64984",
		"   emission  cost\n0  1360.1  63976.50\n1  1240.7  65992",
		"Emission;Cost\nlb/h;USD/h\n1360.1;63976.50\nEmission;Cost\n1240.7;65992",
		"Emission (lb/h),Cost ($/h)\nlb/h,$\n1360.1,63976.50\n1240.7,65992",
		"# emission cost\n1360.1 63976.50\n1240.7 65992",
		"Our results,\n,\n63976.50,1360.1\n65992,1240.7",
		"63976.50,,1360.1\n65992,,1240.7",
		"F2 (lb/h),F1 ($/h)\n1360.1,63976.50\n1240.7,65992",
		"FuelCost,emission_lb_per_h\n63976.50,1360.1\n# the cleanest\n65992,1240.7",
		"| Emission | Cost |\n|---|---|\n| 1360.1 | 63976.50 |\n| 1240.7 | 65992 |",
		"Emission & Cost (\\$/h) \\\\ \\hline\n1360.1 & 63976.50 \\\\\n1240.7 & 65992 \\\\",
		"Unit\tBest cost\tBest emission\nP1\t84.6\t125\nCost ($/h)\t63976.50\t65992\nEmission (lb/h)\t1360.1\t1240.7",
		"Emission (lb/h) 1360.1 1240.7\nFuel cost ($/h) 63976.50 65992",
		"Plan,Cost,Emission\nBest cost,63976.50,1360.1\nBest emission,65992,1240.7",
	} {
		front, err := frontfile.Read(text, c)
		if err != nil || !slices.Equal(front.Points, twoPoints) {
			t.Errorf("%q gives %+v, %v", text, front, err)
		}
	}
}

func TestWhatIsAmbiguousIsRefusedWithItsLine(t *testing.T) {
	for _, test := range []struct{ name, text, want string }{
		{"eed-6", "cost,emission", "no points were found"},
		{"eed-6", "63976.5\n65992.1", "no points were found"},
		{"eed-6", "63,976\n65,992", `line 1: "63,976" may be one number or two`},
		{"eed-6", "63,976\t1,360\n65,992\t1,240", "line 1: the mark in"},
		{"eed-6", "0.5 63976 1360\n0.7 65992 1240", "line 1: this has 3 numbers and there are no headings"},
		{"eed-6", "63976 1360\n2 65992 1240", "line 2: this has 3 numbers"},
		{"eed-6", "f1,f2\n63976,1360", `line 1: "f1 f2" is neither a point nor headings`},
		{"eed-6", "Emission against cost\n1360\t63976", "line 1"},
		{"eed-6", "#DIV/0!,1360.1\n65992,1240.7", "line 1"},
		{"eed-6", "63976,1360.1\n#N/A,#N/A", "line 2: the cost is missing"},
		{"eed-6", "NaN,1360.1\n65992,1240.7", `line 1: the cost "NaN" is not a number`},
		{"eed-6", "[[63976.5, null], [65992, 1240.7]]", "line 1: the emission is missing"},
		{"eed-6", `[{"cost": 63976.5, "emission": 1360.1}, {"emission": 1240.7}]`, "line 2: the cost is missing"},
		{"eed-6", "emission 1360.1 cost 63976.5", `line 1: "cost" stands between the figures`},
		{"eed-6", "63976.5 $/h 0.62 t/h", `line 1: "$/h" stands between the figures`},
		{"eed-6", "500 120,55", "line 1: the blank or the comma may part the figures"},
		{"eed-6", "6397b;1360\n65992;1240", "line 1"},
		{"eed-6", "cost,emission\n63976,5,1360,1", "line 2: this has 4 cells under 2 headings"},
		{"eed-6", "w cost emission\n1 63976 1360\n65992 1240", "line 3: this has 2 cells under 3 headings"},
		{"eed-6", "cost,emission\n\n63976,\n65992,1240", "line 3: the emission is missing"},
		{"eed-6", "cost,emission\n63976,1360\n65992,12a0", `line 3: the emission "12a0" is not a number`},
		{"eed-6", "cost,emission\n63976,1360\n65992;1240", "line 3"},
		{"eed-6", "cost,emission\n63976,1360\n64100¹,1240", "line 3: the cost"},
		{"eed-6", "cost,emission\n63976,1360\n1e300,1240", "line 3: the cost \"1e300\" is too large"},
		{"eed-6", "cost,emission\n63976,1360\nNSGA-II\n65992,1240", `line 3: "NSGA-II" stands among the points`},
		{"eed-6", "cost,emission\n63976,1360\nemission,cost\n1240,65992", "line 3"},
		{"eed-6", "cost,emission,cost,emission\n1,2,3,4", `line 1: both "cost" and "cost" could be the cost`},
		{"eed-6", "Cost\t63976\t65992\nEmission\t1360", "line 2: these emissions do not stand one under each cost"},
		{"eed-6", "Cost\t6.4E\t65992\t65993\nEmission\t1360\t1240\t1239", `line 1, point 1: the cost "6.4E" is not`},
		{"eed-6", "Cost\t1\t2\t3\nEmission\t6\tNA\t4", "line 2, point 2: the emission is missing"},
		{"eed-6", "1360\t$63976", "line 1: the emission \"$63976\" is money"},
		{"eed-6", "€63976\t1360", "is not in $/h"},
		{"eed-6", "Cost (€/h),Emission\n63976,1360", "another unit or scale than the case's $/h"},
		{"eed-6", "Cost ($1000/h),Emission\n63.9,1360", "another unit or scale"},
		{"eed-6", "Cost (k$/h),Emission\n63.9,1360", "another unit or scale"},
		{"eed-6", "Cost (×10^4 $/h),Emission\n6.39,1360", "another unit or scale"},
		{"eed-6", "Cost,Emission\n$/h,1000 lb/h\n63976,1.36", "line"},
		{"eed-6", "Cost,Emission (Mt)\n63976,1360", "another unit or scale"},
		{"eed-6", "Cost,Emission (kg/MWh)\n63976,0.5", "another unit or scale"},
		{"eed-6", "Cost,Emission (lb/day)\n63976,1360", "another unit or scale"},
		{"eed-6", "Cost,Emission (ton/h)\n63976,0.68", "a ton may be short, long or metric"},
		{"eed-40", "Cost,Emission (t/h)\n124187,233544", "a ton may be short, long or metric"},
		{"ramp-5", "Cost ($/h),Emission\n43791,20272", "totals over 24 hours"},
		{"eed-6", strings.Repeat("63976.5 1360.1\n", 502), "502 points; a front may have at most 501"},
	} {
		front, err := frontfile.Read(test.text, fleettest.Builtin(t, test.name))

		fault, ok := errors.AsType[*dispatch.InputError](err)
		if !ok || fault.Field != frontfile.Field || !strings.Contains(fault.Reason, test.want) {
			t.Errorf("%.80q gives %+v, %v; want %q", test.text, front, err, test.want)
		}
	}
}

func TestAnotherMassIsConvertedWithItsRounding(t *testing.T) {
	const pound = 0.45359237 // kg

	for _, test := range []struct {
		name, text string
		factor     float64
	}{
		{"eed-6", "cost,Emission (t/h)\n1,0.62", 1000 / pound},
		{"eed-6", "cost,Emission (tCO2/h)\n1,0.62", 1000 / pound},
		{"eed-6", "cost,emission\n$/h,kg/h\n1,0.62", 1 / pound},
		{"eed-6", "cost\temission [kg h⁻¹]\n1\t0.62", 1 / pound},
		{"eed-6", "cost,emission in short tons per hour\n1,0.62", 2000},
		{"eed-40", "cost,Emission (tons/hr)\n1,0.62", 1},
		{"ramp-5", "Cost ($/day),Emission (kg)\n1,0.62", 1 / pound},
	} {
		front, err := frontfile.Read(test.text, fleettest.Builtin(t, test.name))
		if err != nil {
			t.Errorf("%q: %v", test.text, err)
			continue
		}

		got := front.Points[0].Emission
		isNoted := strings.Contains(strings.Join(front.Notes, " "), "multiplied by")

		if math.Abs(got.Value/test.factor-0.62) > 1e-12 || math.Abs(got.Half/test.factor-0.005) > 1e-12 {
			t.Errorf("%q gives %+v", test.text, got)
		}

		if isNoted != (test.factor != 1) {
			t.Errorf("%q has the notes %q", test.text, front.Notes)
		}
	}
}

func TestTheNotesSayWhatWasPassedOver(t *testing.T) {
	front, err := frontfile.Read("Our front\nw,emission,cost\n1,1360.1,63976", fleettest.Builtin(t, "eed-6"))
	if err != nil {
		t.Fatal(err)
	}

	want := []string{
		`Read 1 point: cost from the column "cost", and emission from the column "emission".`,
		`Passed over 1 column: "w".`,
		`Passed over 1 line: "Our front" (line 1).`,
		"Cost is taken to be in $/h and emission in lb/h, the case's own units.",
	}

	if !slices.Equal(front.Notes, want) {
		t.Errorf("got %q", front.Notes)
	}
}

// workbookOf has the same rows on each of some sheets, after an empty first one.
func workbookOf(t *testing.T, rows [][]string, sheets ...string) []byte {
	t.Helper()

	book := excelize.NewFile()
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet)

		for i, row := range rows {
			for k, text := range row {
				err = errors.Join(err, book.SetCellDefault(sheet, fmt.Sprintf("%c%d", 'B'+k, i+2), text))
			}
		}

		if err != nil {
			t.Fatal(err)
		}
	}

	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}

	return data.Bytes()
}

func TestAWorkbookGivesTheDigitsThatWereTyped(t *testing.T) {
	c := fleettest.Builtin(t, "eed-6")
	rows := [][]string{{"Emission", "Cost"}, {"1360.0999999999999", "63976.51"}, {"1.241", "65992"}}
	want := []frontfile.Point{point(63976.51, 0.005, 1360.1, 0.05), point(65992, 0.5, 1.241, 0.0005)}

	front, err := frontfile.ReadWorkbook(workbookOf(t, rows, "Ours"), c)
	if err != nil || !slices.Equal(front.Points, want) {
		t.Errorf("got %+v, %v", front, err)
	}

	_, err = frontfile.ReadWorkbook(workbookOf(t, rows, "Ours", "Theirs"), c)
	if err == nil || !strings.Contains(err.Error(), "sheet Ours, sheet Theirs") {
		t.Errorf("two fronts give %v", err)
	}
}

func TestAFrontIsReadAsPrintedOrRefused(t *testing.T) {
	c := fleettest.Builtin(t, "eed-6")

	rapid.Check(t, func(t *rapid.T) {
		separator := rapid.SampledFrom([]string{",", ", ", ";", "\t", " ", "   ", " | "}).Draw(t, "separator")
		isHeaded := rapid.Bool().Draw(t, "headed")
		hasComma := !strings.Contains(separator, ",") && rapid.Bool().Draw(t, "decimal comma")

		order := []int{0, 1}
		if isHeaded {
			order = rapid.Permutation([]int{0, 1, 2}).Draw(t, "order")
		}

		var lines []string
		add := func(cells ...string) {
			var ordered []string
			for _, k := range order {
				ordered = append(ordered, cells[k])
			}

			lines = append(lines, strings.Join(ordered, separator))
		}

		if isHeaded {
			add("Fuel cost ($/h)", "Emission", "Weight")
		}

		draw := func() (frontfile.Figure, string) {
			decimals := rapid.IntRange(0, 5).Draw(t, "decimals")
			digits := rapid.IntRange(0, 99_999_999).Draw(t, "digits")
			value := float64(digits) / math.Pow10(decimals)

			text := strconv.FormatFloat(value, 'f', decimals, 64)
			if hasComma {
				text = strings.Replace(text, ".", ",", 1)
			}

			return frontfile.Figure{Value: value, Half: 0.5 * math.Pow10(-decimals)}, text
		}

		var want []frontfile.Point
		for k := range rapid.IntRange(1, 6).Draw(t, "points") {
			cost, costText := draw()
			emission, emissionText := draw()

			want = append(want, frontfile.Point{Cost: cost, Emission: emission})
			add(costText, emissionText, strconv.Itoa(k+1))
		}

		text := strings.Join(lines, "\n")

		front, err := frontfile.Read(text, c)
		if err == nil && !slices.Equal(front.Points, want) {
			t.Fatalf("%q gives %+v", text, front.Points)
		}

		if err != nil && !hasComma && separator != ";" && !strings.Contains(err.Error(), " may ") {
			t.Fatalf("%q: %v", text, err)
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add("w,Emission (kg/h),Cost\n1,616.9,63976.50\n0,5.6e2,6.6e4")
	f.Add("Cost ($/h) 63,976.5 65,992\nEmission 1360.1 0.00")
	f.Add("Table\n1 63976,5 1360\n2 65992 1240\nMean 1 2")

	c := fleettest.Builtin(f, "eed-6")

	f.Fuzz(func(t *testing.T, text string) {
		front, err := frontfile.Read(text, c)
		if _, isRefusal := errors.AsType[*dispatch.InputError](err); isRefusal {
			return
		}

		if err != nil || len(front.Points) == 0 {
			t.Fatalf("got %+v, %v", front, err)
		}

		again, err := frontfile.Read(front.Text, c)
		if err != nil || !slices.Equal(again.Points, front.Points) {
			t.Fatalf("%+v reads back as %+v, %v", front, again, err)
		}
	})
}
