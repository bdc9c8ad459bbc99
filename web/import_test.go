package web_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/json"
	"mime/multipart"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/casefile"
)

// postFiles sends files as multipart parts, and returns the answer's status and body.
func (s site) postFiles(request string, contents ...string) (int, string) {
	s.t.Helper()

	var body bytes.Buffer
	parts := multipart.NewWriter(&body)

	for _, content := range contents {
		part, err := parts.CreateFormFile("file", "table.csv")
		if err == nil {
			_, err = part.Write([]byte(content))
		}

		if err != nil {
			s.t.Fatal(err)
		}
	}

	if err := parts.Close(); err != nil {
		s.t.Fatal(err)
	}

	answer := s.send(request, body.String(), "Content-Type", parts.FormDataContentType())

	return answer.Code, answer.Body.String()
}

func TestTheAPIAsksByNameAndTakesTheAnswers(t *testing.T) {
	const (
		fleet = "Pmax,HR,Fuel price ($/GJ)\n100,9000,2"
		loads = "hour,zone,mw\n1,Ash,50\n1,Elm,7\n2,Ash,60\n2,Elm,8\n3,Ash,70\n3,Elm,9"
		route = "POST /api/v1/cases?column:HR=heat_rate:kJ/kWh"
	)

	s := newSite(t)

	status, body := s.postFiles(route, fleet, loads)
	if status != http.StatusUnprocessableEntity || !strings.Contains(body, `"field":"zone"`) ||
		!strings.Contains(body, "--zone") {
		t.Fatalf("with no zone: %d %s", status, body)
	}

	status, body = s.postFiles(route+"&zone=Ash&zone=Elm", fleet, loads)

	var reading casefile.Reading
	if err := json.Unmarshal([]byte(body), &reading); err != nil || status != http.StatusCreated {
		t.Fatalf("with zones: %d %s", status, body)
	}

	if !slices.Equal(reading.Case.Demand.Hourly, []float64{57, 68, 79}) || reading.Check.Units[0].Cost != 18 {
		t.Errorf("the reading is %s", body)
	}
}

func TestTheAPITakesAZipAndANetwork(t *testing.T) {
	const samples = "../internal/casefile/testdata/"

	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)

	grid, err := os.ReadFile(samples + "triangle.m")
	if err := cmp.Or(err, archive.AddFS(os.DirFS(samples+"valley")), archive.Close()); err != nil {
		t.Fatal(err)
	}

	s := newSite(t)

	for _, test := range []struct{ query, body, want string }{
		{"", zipped.String(), `"kind":"PyPSA folder"`},
		{"&network=false", zipped.String(), `"network":"unenforced"`},
		{"", string(grid), `"network":"unenforced"`},
		{"&network=true", string(grid), `"network":"enforced"`},
	} {
		answer := s.send("POST /api/v1/cases?preview=true"+test.query, test.body)

		if answer.Code != http.StatusOK || !strings.Contains(answer.Body.String(), test.want) {
			t.Errorf("with %q: %d, and no %s in %.300s", test.query, answer.Code, test.want, answer.Body)
		}
	}
}
