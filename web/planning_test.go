package web_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/run"
)

func TestAPlanningSessionThroughTheAPI(t *testing.T) {
	s := newSite(t)
	s.expect(
		exchange{"POST /api/v1/runs", `{"case":"eed-6","demand":1000,"session":"Łaziska","changes":[{"unit":"G2","derate_to_mw":100}],` + quick + `}`, 202, `{"id":1}`},
		exchange{"POST /api/v1/runs/1/what-if", ``, 202, `{"id":2}`},
		exchange{"POST /api/v1/runs/1/what-if", `{"demands":[800,900],"changes":[{"unit":"G1","out_of_service":true}]}`, 202, `"ids":[3,4]`},
		exchange{"POST /api/v1/runs/1/what-if", `{"demands":[800,9000]}`, 422, `9,000 MW`},
		exchange{"POST /api/v1/runs/1/what-if", `{"changes":[{"unit":"G9","out_of_service":true}]}`, 422, `no unit \"G9\"`},
	)
	first, repeated, changed := s.ended(1), s.ended(2), s.ended(4)
	if !reflect.DeepEqual(first.Points, repeated.Points) || first.Case.Units[1].Pmax != 100 {
		t.Error("a repeat gave other points")
	}
	if c := changed.Case; len(c.Units) != 5 || len(c.Loss.B[0]) != 5 || c.Units[0].Pmax != 150 || c.Demand.MW != 900 || changed.Session != "Łaziska" {
		t.Errorf("the what-if's case is %+v", c)
	}
	s.ended(3)
	s.expect(
		exchange{"PATCH /api/v1/runs/2", `{"name":"Zeta","notes":"100% sure"}`, 200, `"session":"Łaziska"`},
		exchange{"PUT /api/v1/runs/2/decision", `{"rule":"topsis"}`, 422, `"field":"reason"`},
		exchange{"PUT /api/v1/runs/2/decision", `{"point":1,"reason":"permit"}`, 200, `"decision":{"point":1`},
		exchange{"GET /api/v1/compare?runs=1,3", "", 200, `"out of service"`},
		exchange{"GET /api/v1/compare?runs=1", "", 422, `2 to 8`},
		exchange{"GET /compare?runs=3&runs=1", "", 303, `/compare?runs=1,3`},
		exchange{"GET /compare?runs=1,3&emission=x", "", 422, `not a finite number`},
		exchange{"PATCH /api/v1/sessions/1", `{"notes":"winter"}`, 200, `"run_count":4`},
		exchange{"POST /api/v1/sessions", `{"name":"Łaziska"}`, 422, `already`},
		exchange{"GET /sessions/1", "", 200, `permit`},
		exchange{"DELETE /api/v1/runs/4", "", 200, `"deleted":true`},
	)
	for query, want := range map[string][]int64{
		"": {3, 2, 1}, "sort=demand&limit=2": {3, 2}, "sort=oldest&limit=2&page=2": {3}, "sort=name": {3, 1, 2}, "status=deleted": {4},
		"search=PERMIT": {2}, "search=100%25": {2}, "search=łaziska+G1": {3}, "search='%3B--": nil, "solver=exact": nil,
	} {
		var got []int64
		for _, r := range get[[]run.Summary](s, "/api/v1/runs?"+query) {
			got = append(got, r.ID)
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%q lists %v, want %v", query, got, want)
		}
	}
	w := s.send("GET /api/v1/sessions/1/export?format=json", "")
	if name := w.Header().Get("Content-Disposition"); !strings.Contains(name, "filename*=utf-8''session-%C5%81aziska.json") {
		t.Errorf("the download is named %s", name)
	}

	other := newSite(t)
	other.expect(exchange{"POST /api/v1/runs/import", w.Body.String(), 201, `"ids":[1,2,3]`}, exchange{"GET /api/v1/sessions/1", "", 200, `"winter"`})
	if !reflect.DeepEqual(other.ended(2), s.ended(2)) {
		t.Error("the imported run is not the exported one")
	}
	s.expect(
		exchange{"POST /api/v1/runs/4/restore", "", 200, `"id":4`},
		exchange{"DELETE /api/v1/sessions/1", "", 204, ""},
		exchange{"GET /api/v1/runs?limit=1", "", 200, `"id":4`},
	)
}
