package export_test

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"encoding/csv"
	"encoding/xml"
	"image/png"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/internal/whatif"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

var awkward = []string{"=1+1", "</script>", "Łaziska ⚡", "😀\x01\"'{a|b}"}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// solved returns a decided run whose case and labels have awkward names.
func solved(t *testing.T, name string, id int64) *run.Run {
	t.Helper()

	c := fleettest.Builtin(t, name)
	req := run.NewRequest()

	for i, text := range awkward[:min(len(awkward), len(c.Units))] {
		c.Units[i].Name = text
	}

	req.Solver = "exact"
	req.Points = 25 + int(id)
	req.Name = strings.Join(awkward, " ")
	req.Session = awkward[2]
	req.Changes = []whatif.Change{{Unit: awkward[0], CostScale: new(1.1)}}
	r := must(run.New(req, c))
	r.ID = id
	r.Outcome = r.Solve(t.Context(), 0, nil)
	r.Decision = must(r.Decide(run.Choice{Rule: "knee", Reason: awkward[0]}))

	return r
}

func ofRun(t *testing.T, r *run.Run) export.Subject {
	return export.OfRun(t.Context(), tradeoff.Usual(r), nil, margins.Of)
}

// standings solves each plan at a target there and then.
func standings(t *testing.T, runs []*run.Run, target run.Target) (*compare.Standings, error) {
	return compare.Stand(runs, runs[0], target, func(r *run.Run, most float64) (*run.Run, error) {
		answer := r.NewAnswer(most)
		answer.ID = 100 + r.ID
		answer.Outcome = answer.Solve(t.Context(), 0, nil)

		return answer, nil
	})
}

func ofSession(t *testing.T, b *run.Bundle) export.Subject {
	stand := func() (*compare.Standings, error) { return standings(t, b.Runs, b.Session.Target) }

	return export.OfSession(t.Context(), b, stand, margins.Of)
}

func render(s export.Subject, format string) []byte { return must(export.Render(s, format)).Content }

// pdfText returns the strings that a PDF shows, which fpdf writes in UTF-16.
func pdfText(file []byte) string {
	var text strings.Builder
	shown := regexp.MustCompile(`(?s)Td ?\((.*?)\) ?Tj`)
	unescape := strings.NewReplacer(`\(`, "(", `\)`, ")", `\r`, "\r", `\\`, `\`)
	for _, stream := range bytes.Split(file, []byte("\nstream\n"))[1:] {
		reader, err := zlib.NewReader(bytes.NewReader(stream))
		if err != nil {
			continue
		}

		page, _ := io.ReadAll(reader)
		for _, match := range shown.FindAllSubmatch(page, -1) {
			raw := unescape.Replace(string(match[1]))

			var units []uint16
			for k := 0; k+1 < len(raw); k += 2 {
				units = append(units, uint16(raw[k])<<8|uint16(raw[k+1]))
			}

			text.WriteString(string(utf16.Decode(units)) + " ")
		}
	}

	return text.String()
}

func contains(t *testing.T, format, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("the %s lacks %q", format, want)
		}
	}
}

func checkPoints(t *testing.T, format string, r *run.Run, rows [][]string) {
	t.Helper()

	if len(rows) != len(r.Points)+1 {
		t.Fatalf("the %s has %d rows for %d points", format, len(rows), len(r.Points))
	}

	for k, p := range r.Points {
		row := rows[k+1]
		for column, want := range map[int]float64{
			1: p.Cost, 2: p.Emission, 6: *p.Gap, len(row) - 1: p.Output.Rows[0][len(r.Case.Units)-1],
		} {
			if got := must(strconv.ParseFloat(row[column], 64)); got != want {
				t.Errorf("the %s has %v for %s of point %d, want %v", format, got, rows[0][column], k, want)
			}
		}
	}
}

func TestRunExportsReadBack(t *testing.T) {
	for _, name := range []string{"eed-6", "eed-40"} {
		r := solved(t, name, 1)
		subject := ofRun(t, r)
		chosen := r.Points[r.Chosen()]
		figures := []string{
			present.Readable(chosen.Cost), present.Fixed(chosen.Output.Rows[0][5], 2), present.Fixed(r.Points[3].FCPI, 2),
			"--seed 1", "Łaziska ⚡", "=1",
		}

		contains(t, "PDF", pdfText(render(subject, "pdf")),
			append(figures, report.Headline(tradeoff.Usual(r)), "</script>")...)

		html := string(render(subject, "html"))
		contains(t, "HTML", html, append(figures, "&lt;/script&gt;", "data:image/svg")...)

		if regexp.MustCompile(`</?script|(src|href)="[^d]`).MatchString(html) {
			t.Error("the HTML has a script, or needs another file")
		}

		rows := must(csv.NewReader(bytes.NewReader(render(subject, "csv"))).ReadAll())
		checkPoints(t, "CSV", r, rows)

		if !slices.Contains(rows[0], "'=1+1") {
			t.Errorf("the CSV's header is %q", rows[0])
		}

		checkWorkbook(t, r, render(subject, "xlsx"))

		back := must(run.ParseExport(render(subject, "json"))).Runs[0]
		back.Imported = false
		if !reflect.DeepEqual(back, r) {
			t.Error("the JSON does not read back as the same run")
		}

		var svg struct {
			Text []string `xml:"g>text"`
		}

		if err := xml.Unmarshal(render(subject, "svg"), &svg); err != nil || !slices.Contains(svg.Text, "Compromise") {
			t.Errorf("the SVG has %q, %v", svg.Text, err)
		}

		if size := must(png.Decode(bytes.NewReader(render(subject, "png")))).Bounds(); size.Dx() < 1000 {
			t.Errorf("the PNG is %v", size)
		}
	}
}

func checkWorkbook(t *testing.T, r *run.Run, file []byte) {
	t.Helper()

	book := must(excelize.OpenReader(bytes.NewReader(file)))
	checkPoints(t, "workbook", r, must(book.GetRows("Points", excelize.Options{RawCellValue: true})))

	if must(book.GetCellValue("Dispatch", "A2")) != "=1+1" || must(book.GetCellFormula("Dispatch", "A2")) != "" {
		t.Error("a unit's name is not plain text in the workbook")
	}

	if must(book.GetCellType("Front", "B2")) != excelize.CellTypeUnset ||
		must(book.GetCellValue("Front", "B1")) != "Cost ($/h)" || !must(book.GetPanes("Front")).Freeze {
		t.Error("the front's sheet lacks numbers, units or a frozen header")
	}

	archive := must(zip.NewReader(bytes.NewReader(file), int64(len(file))))
	chart := must(io.ReadAll(must(archive.Open("xl/charts/chart1.xml"))))
	contains(t, "workbook's chart", string(chart), "scatterChart", "Chart data")
}

func TestComparisonsSessionsAndLonePointsExportInEveryFormat(t *testing.T) {
	runs := []*run.Run{solved(t, "eed-6", 1), solved(t, "eed-6", 2), solved(t, "valve-3", 3)}
	bundle := &run.Bundle{Format: run.Format, Session: run.Session{Name: awkward[2], Notes: awkward[3]}, Runs: runs}

	comparison := must(compare.New(runs, nil))
	comparison.Standings = must(standings(t, runs, run.Target{}))

	for _, subject := range []export.Subject{export.OfComparison(comparison), ofSession(t, bundle), ofRun(t, runs[2])} {
		for _, format := range export.Formats {
			file := must(export.Render(subject, format.Name))
			if !regexp.MustCompile(`^[\pL\d-]+\.[a-z]+$`).MatchString(file.Name) || len(file.Content) < 100 {
				t.Errorf("%q has %d bytes", file.Name, len(file.Content))
			}
		}

		cost := runs[2].Points[0].Cost
		contains(t, "PDF", pdfText(render(subject, "pdf")), present.Fixed(cost, 3), "line limits", "Wattfront 1.")
		contains(t, "CSV", string(render(subject, "csv")), present.Exact(cost))
	}

	back := must(run.ParseExport(render(ofSession(t, bundle), "json")))
	if len(back.Runs) != 3 || back.Session.Notes != awkward[3] {
		t.Errorf("the session read back as %+v", back.Session)
	}
}

func TestATamperedRunIsRefused(t *testing.T) {
	for want, tamper := range map[string]func(*run.Run){
		"recompute":       func(r *run.Run) { r.Points[2].Cost -= 0.01 },
		"infeasible":      func(r *run.Run) { r.Points[2].Output.Rows[0][0]++ },
		"compromise":      func(r *run.Run) { r.Compromise++ },
		"no point 99":     func(r *run.Run) { r.Decision.Point = 99 },
		"reads format 1":  func(r *run.Run) { r.Format = 2 },
		"when it has end": func(r *run.Run) { r.Status = run.Running },
	} {
		r := solved(t, "eed-6", 1)
		tamper(r)

		if _, err := run.ParseExport(render(ofRun(t, r), "json")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
