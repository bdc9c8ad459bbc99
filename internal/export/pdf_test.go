package export_test

import (
	"bytes"
	"compress/zlib"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/whatif"
)

// pageFills returns the share of each page's height that its lowest text or picture reaches.
func pageFills(file []byte) (fills []float64) {
	const top, bottom = 791, 56 // the margins, in points from the foot of the page

	placed := regexp.MustCompile(`([\d.]+) (?:Td|cm)`)

	for _, stream := range bytes.Split(file, []byte("\nstream\n"))[1:] {
		reader, err := zlib.NewReader(bytes.NewReader(stream))
		if err != nil {
			continue
		}

		page, _ := io.ReadAll(reader)
		if !bytes.Contains(page, []byte(" Td")) || !bytes.HasPrefix(page, []byte("0 J")) {
			continue
		}

		lowest := float64(top)

		for _, match := range placed.FindAllSubmatch(page, -1) {
			if y := must(strconv.ParseFloat(string(match[1]), 64)); y > bottom-5 {
				lowest = min(lowest, y)
			}
		}

		fills = append(fills, (top-lowest)/(top-bottom))
	}

	return fills
}

// threeScenarios is a session with a target and a decision.
func threeScenarios(t *testing.T, name string) *run.Bundle {
	t.Helper()

	b := &run.Bundle{Session: run.Session{Name: name, Target: run.Target{Cut: new(4.0)}}}

	for k := range 3 {
		c := fleettest.Builtin(t, name)

		req := run.NewRequest()
		req.Weights = 5
		req.Points = 7

		// The pages are as full with a quick plan of a day as with a proven one.
		if c.IsDayPlan() {
			req.Evaluations = 1000
		}

		if k > 0 {
			req.Changes = []whatif.Change{{Unit: c.Units[k].Name, CostScale: new(1.2)}}
		}

		r := must(run.New(req, c))
		r.ID = int64(k + 1)
		r.Outcome = r.Solve(t.Context(), 0, nil)
		b.Runs = append(b.Runs, r)
	}

	b.Runs[1].Decision = must(b.Runs[1].Decide(run.Choice{Reason: "It suits the board."}))

	return b
}

func TestAReportHasNoHalfEmptyPageAndThreeRunsTakeFivePagesAtMost(t *testing.T) {
	for _, name := range []string{"eed-10", "eed-40", "invented-15"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()

			b := threeScenarios(t, name)
			session := render(ofSession(t, b), "pdf")

			if fills := pageFills(session); len(fills) > 5 || slices.Min(fills) < 0.5 {
				t.Errorf("the session's pages are filled to %.2f", fills)
			}

			if fills := pageFills(render(ofRun(t, b.Runs[1]), "pdf")); slices.Min(fills) < 0.5 {
				t.Errorf("the run's pages are filled to %.2f", fills)
			}

			firstPage, _, _ := strings.Cut(pdfText(session), "Wattfront · "+name)
			contains(t, "first page", firstPage, "The question", "It suits the board.", "The scenarios", "Fronts")

			if name == "invented-15" {
				contains(t, "first page", firstPage, "Fuel mix")
			}
		})
	}
}

func TestAPDFDrawsNoScriptBackwards(t *testing.T) {
	r := solved(t, "eed-6", 1)
	r.Name = "محطة תחנה 电厂"

	file := must(export.Render(ofRun(t, r), "pdf"))
	text := pdfText(file.Content)

	if strings.ContainsAny(text, strings.ReplaceAll(r.Name, " ", "")) || file.Warning == "" {
		t.Errorf("the PDF warns %q, and has: %.200s", file.Warning, text)
	}

	contains(t, "PDF", text, "□□□□ □□□□ □□", "cannot draw some characters")
}
