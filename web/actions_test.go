package web_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/run"
)

const smallRun = `{"case":"eed-6","solver":"exact","weights":3,"points":0}`

func TestARunIsRenamedAndRepeatedFromItsPage(t *testing.T) {
	s := newSite(t)
	s.expect(exchange{"POST /api/v1/runs", smallRun, 202, ""})
	s.ended(1)

	tooLong := strings.Repeat("n", 1000)

	s.expect(
		exchange{"POST /runs/1/edit", "name=Peak&notes=For+the+board&session=Winter", 303, "/runs/1"},
		exchange{"GET /runs/1/edit", "", 200, "For the board"},
		exchange{"POST /runs/1/edit", "notes=Kept&name=" + tooLong, 422, "Kept"},
		exchange{"POST /runs/1/repeat", "", 303, "/runs/2"},
		exchange{"POST /runs/9/repeat", "", 404, "Run 9 was not found"},
	)

	first := s.ended(1)
	if want := (run.Labels{Name: "Peak", Notes: "For the board", Session: "Winter"}); first.Labels != want {
		t.Errorf("the run's labels are %+v", first.Labels)
	}

	if again := s.ended(2); !reflect.DeepEqual(again.Points, first.Points) || again.Session != "Winter" {
		t.Errorf("the repeat is in the session %q, with the points %v", again.Session, again.Points)
	}
}

func TestASessionIsCreatedRenamedAndDeletedFromItsPage(t *testing.T) {
	s := newSite(t)

	s.expect(
		exchange{"POST /sessions", "name=Winter&notes=The+peak", 303, "/sessions/1"},
		exchange{"POST /sessions", "name=Winter", 422, "already a session"},
		exchange{"POST /sessions/1", "name=Summer&notes=The+trough", 303, "/sessions/1"},
		exchange{"GET /sessions/1", "", 200, "The trough"},
		exchange{"POST /api/v1/runs", smallRun, 202, ""},
		exchange{"POST /runs/move", "runs=1&to=Summer", 303, "/runs?tick=1"},
		exchange{"GET /api/v1/runs/1", "", 200, `"session":"Summer"`},
		exchange{"POST /sessions/1/delete", "", 303, "/sessions"},
		exchange{"GET /sessions/1", "", 404, "Session 1 was not found"},
		exchange{"POST /sessions/1/delete", "", 404, "Session 1 was not found"},
	)

	if r := s.ended(1); r.Session != "" || r.Deleted {
		t.Errorf("its run is in the session %q; deleted: %v", r.Session, r.Deleted)
	}
}

func TestACaseIsDeletedFromItsPageAndItsRunsStay(t *testing.T) {
	const fleet = `{"demand_mw":50,"units":[{"name":"Mill","pmax":80,"cost_linear":2}]}`

	newSite(t).expect(
		exchange{"PUT /api/v1/cases/a%2Fb", fleet, 200, ""},
		exchange{"POST /api/v1/runs", `{"case":"a/b","solver":"exact"}`, 202, ""},
		exchange{"POST /cases/a%2Fb/delete", "", 303, "/cases"},
		exchange{"GET /cases/a%2Fb", "", 404, "was not found"},
		exchange{"GET /runs/1/case", "", 200, "Mill"},
		exchange{"POST /cases/eed-6/delete", "", 422, "built in"},
	)
}

func TestALongListIsRefusedByItsCount(t *testing.T) {
	values := "[" + strings.Repeat("7,", 20_000) + "8]"
	study := `{"case":"eed-6","solvers":["bsa"],"vary":"population","values":` + values + `}`

	// The values repeat, so it is the count that is refused, before any two are compared.
	newSite(t).expect(
		exchange{"POST /api/v1/studies", study, 422, `"field":"values","reason":"the study compares 20,001 things`},
	)
}

func TestAStudyTakesAPriceForATonne(t *testing.T) {
	const study = `{"case":"eed-6","solvers":["bsa"],"seeds":1,"evaluations":100,"carbon_price_per_tonne":50}`

	newSite(t).expect(exchange{"POST /api/v1/studies", study, 202, `"id":1`})
}
