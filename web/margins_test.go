package web_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
)

func TestMarginsComeAfterThePageAndThroughTheAPI(t *testing.T) {
	s := newSite(t)

	c := fleettest.TwoBuses()
	c.Network.Lines[0].Name = "<b>Valley"
	system, _ := json.Marshal(c) // a valid case holds only finite numbers

	s.expect(
		exchange{"POST /api/v1/runs", `{"objective":"cost","case":` + string(system) + `}`, 202, ""},
		exchange{"POST /api/v1/runs", `{"objective":"cost","case":"valve-3","solver":"exact"}`, 202, ""},
	)
	s.ended(1)
	s.ended(2)

	s.expect(
		exchange{"GET /runs/1", "", 200, `hx-get="/runs/1/margins?point=0"`},
		exchange{"GET /runs/1/margins", "", 200, "&lt;b&gt;Valley"},
		exchange{"GET /api/v1/runs/1/margins", "", 200, `"marginal_emission":[`},
		exchange{"GET /api/v1/runs/1/margins?point=1", "", 422, "there is no point 1"},
		exchange{"GET /api/v1/runs/1/margins?point=x", "", 422, `"field":"point"`},
		exchange{"GET /api/v1/runs/2/margins", "", 200, `"refusal":"valve points`},
		exchange{"GET /api/v1/runs/9/margins", "", 404, ""},
	)

	for _, request := range []string{"GET /runs/2", "GET /runs/2/margins"} {
		if page := s.send(request, "").Body.String(); strings.Contains(page, "more MWh") {
			t.Errorf("%s speaks of prices, and the fleet has none", request)
		}
	}
}

func TestALargeRunsPageIsShortAndFollowsItsLabels(t *testing.T) {
	t.Parallel()

	s := newSite(t)

	const listed = 25

	count := 500
	hours := "[" + strings.Repeat("5,", 23) + "5]"

	// The race detector makes this twenty times as slow, so it gets a fleet that is only just too large to list.
	if testing.Short() {
		count = 210
		hours = "[5,5]"
	}

	var units []string
	for i := range count {
		units = append(units, fmt.Sprintf(`{"pmax":9,"pmax_hourly":%s,"cost_linear":%d}`, hours, i+1))
	}

	body := fmt.Sprintf(`{"objective":"cost","case":{"demand_mw":%s,"units":[%s]}}`, hours, strings.Join(units, ","))
	s.expect(exchange{"POST /api/v1/runs", body, 202, ""})
	s.ended(1)

	if size := s.send("GET /runs/1/selection", "").Body.Len(); size > 100_000 {
		t.Errorf("the selection has %d bytes", size)
	}

	s.expect(
		exchange{"GET /runs/1", "", 200, fmt.Sprint(count-listed, " other units")},
		exchange{"PATCH /api/v1/runs/1", `{"name":"Renamed","session":"Winter"}`, 200, ""},
		exchange{"PUT /api/v1/runs/1/decision", `{"point":0,"reason":"It will do"}`, 200, ""},
		exchange{"GET /runs/1", "", 200, "<h1>Renamed</h1>"},
		exchange{"GET /runs/1", "", 200, "Session: Winter"},
		exchange{"GET /runs/1", "", 200, "It will do"},
		exchange{"DELETE /api/v1/runs/1", "", 200, ""},
		exchange{"GET /runs/1", "", 200, "This run is deleted"},
	)
}
