package web_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/jsonschema-go/jsonschema"
	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

func routes(s site) (all []string) {
	for _, r := range s.handler.(*echo.Echo).Routes() {
		all = append(all, r.Method+" "+r.Path)
	}
	return all
}

type describedBody struct {
	Content map[string]struct{ Schema *jsonschema.Schema }
}

// TestTheOpenAPIDescriptionIsTrue calls every route of the API, and checks each request and answer against the description.
func TestTheOpenAPIDescriptionIsTrue(t *testing.T) {
	s := newSite(t)
	var d struct {
		Paths map[string]map[string]struct {
			Parameters  []struct{ Name string }
			RequestBody describedBody
			Responses   map[string]describedBody
		}
		Components struct{ Schemas map[string]*jsonschema.Schema }
	}
	if err := json.Unmarshal([]byte(strings.ReplaceAll(s.send("GET /api/v1/openapi.json", "").Body.String(), "#/components/schemas/", "#/$defs/")), &d); err != nil {
		t.Fatal(err)
	}
	conforms := func(what, text string, body describedBody) {
		schema := body.Content["application/json"].Schema
		if schema == nil || text == "" {
			return
		}
		var value any
		resolved, err := (&jsonschema.Schema{AllOf: []*jsonschema.Schema{schema}, Defs: d.Components.Schemas}).Resolve(nil)
		if err == nil && json.Unmarshal([]byte(text), &value) == nil {
			err = resolved.Validate(value)
		}
		if err != nil || value == nil {
			t.Errorf("%s: %.600v", what, err)
		}
	}
	called := map[string]bool{}
	call := func(request, body string) string {
		method, address, _ := strings.Cut(request, " ")
		path, query, _ := strings.Cut("/api/v1"+address, "?")
		path = regexp.MustCompile(`/\d+`).ReplaceAllString(strings.Replace(path, "/mine", "/{name}", 1), "/{id}")
		o, w := d.Paths[path][strings.ToLower(method)], s.send(method+" /api/v1"+address, body)
		answer, ok := o.Responses[fmt.Sprint(w.Code)]
		if called[method+" "+path] = true; !ok {
			t.Errorf("%s: status %d is not described: %s", request, w.Code, w.Body)
		}
		for _, name := range regexp.MustCompile(`(\w+)=`).FindAllStringSubmatch(query, -1) {
			if !strings.Contains(fmt.Sprint(o.Parameters), "{"+name[1]+"}") {
				t.Errorf("%s: %s is not described", request, name[1])
			}
		}
		conforms(request+", the request", body, o.RequestBody)
		conforms(request, w.Body.String(), answer)
		return w.Body.String()
	}
	const fleet = `{"demand_mw":[50,60],"units":[{"pmin":1,"pmax":90,"cost_linear":2,"emis_quad":1},{"pmax":90,"cost_linear":3}]}`
	call("PUT /cases/mine", fleet)
	call("POST /runs", `{"case":"eed-6","demands":[1000,1100],"points":0,"evaluations":500,"params":{"population":20},"session":"S"}`)
	call("POST /runs", `{"case":`+fleet+`,"solver":"uced","weights":3,"points":0}`)
	call("POST /studies", `{"case":"eed-6","solvers":["bsa","pso"],"seeds":2,"evaluations":200}`)
	for id := 1; id <= 8; time.Sleep(10 * time.Millisecond) {
		if text := call(fmt.Sprint("GET /runs/", id), ""); !strings.Contains(text, `"status":"queued"`) && !strings.Contains(text, `"status":"running"`) {
			id++
		}
	}
	call("POST /runs/import", call("GET /runs/1/export?format=json", ""))
	for _, step := range [][2]string{
		{"GET /openapi.json"}, {"GET /solvers"}, {"GET /cases"}, {"GET /cases/mine"}, {"GET /cases/mine/export?format=csv"}, {"DELETE /cases/mine"},
		{"POST /cases?name=x&demand=5", "pmin,pmax,cost_linear\n0,9,1"}, {"GET /runs?search=eed&limit=2"}, {"PATCH /runs/1", `{"name":"n"}`},
		{"PUT /runs/1/decision", `{"point":0,"reason":"r"}`}, {"GET /compare?runs=1,2,3"}, {"GET /compare?runs=1,9"}, {"GET /compare/export?runs=1,2&format=csv"}, {"DELETE /runs/1/decision"},
		{"DELETE /runs/1"}, {"POST /runs/1/restore"}, {"POST /runs/1/what-if", `{"changes":[{"unit":"G1","out_of_service":true}]}`}, {"POST /runs/10/cancel"},
		{"POST /sessions", `{"name":"T"}`}, {"GET /sessions"}, {"GET /sessions/1"}, {"PATCH /sessions/1", `{"notes":"n"}`}, {"GET /sessions/1/export"}, {"DELETE /sessions/1"},
		{"GET /studies"}, {"GET /studies/1"}, {"POST /studies/1/cancel"}, {"GET /studies/1/export?format=tex"}, {"POST /check", `{"case":"eed-6","cost":"64000"}`},
	} {
		call(step[0], step[1])
	}

	for _, step := range [][2]string{
		{"PATCH /runs/2", `{"session":"T"}`},
		{"PATCH /sessions/2", `{"target":{"cut":2},"baseline_run":2}`},
		{"GET /sessions/2/standings"},
		{"GET /runs/2/plan?cut=1"},
		{"PUT /runs/2/decision", `{"at_target":true,"reason":"r"}`},
		{"GET /compare?runs=1,2&max_tonnes=0.45"},
		{"POST /runs/2/what-if", `{"cut":1,"changes":[{"add":{"kind":"wind","mw":50,"capacity_factor":30}}]}`},
	} {
		call(step[0], step[1])
	}

	system, _ := json.Marshal(fleettest.TwoBuses()) // a valid case holds only finite numbers
	call("PUT /cases/mine", string(system))

	for _, request := range []string{
		`{"case":"mine","objective":"cost"}`, `{"case":"eed-6","demand":100,"switch_off":true,"objective":"cost"}`,
	} {
		var queued struct{ ID int }
		if err := json.Unmarshal([]byte(call("POST /runs", request)), &queued); err != nil {
			t.Fatal(err)
		}

		if r := s.ended(queued.ID); r.Status != run.Done {
			t.Errorf("%s is %s: %v", request, r.Status, r.Error)
		}

		call(fmt.Sprint("GET /runs/", queued.ID), "")
		call(fmt.Sprintf("GET /runs/%d/margins?point=0", queued.ID), "")
	}

	conforms("a refusal", s.send("POST /api/v1/runs", `{"case":"none"}`).Body.String(), d.Paths["/api/v1/runs"]["post"].Responses["default"])
	for _, route := range routes(s) {
		if strings.Contains(route, " /api/") && !called[regexp.MustCompile(`:(\w+)`).ReplaceAllString(route, "{$1}")] {
			t.Errorf("%s was not checked", route)
		}
	}
}
