package web_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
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
	Content map[string]struct{ Schema json.RawMessage }
}

func (b describedBody) schema() string { return string(b.Content["application/json"].Schema) }

type operation struct {
	Parameters  []struct{ Name string }
	RequestBody describedBody
	Responses   map[string]describedBody
}

// description is the API's OpenAPI document, and the routes that have been checked against it.
type description struct {
	Paths      map[string]map[string]operation
	Components struct{ Schemas map[string]*jsonschema.Schema }

	site   site
	bodies *jsonschema.Resolved
	called map[string]bool
}

func describe(s site) *description {
	s.t.Helper()

	d := &description{site: s, called: map[string]bool{}}

	text := s.send("GET /api/v1/openapi.json", "").Body.String()
	text = strings.ReplaceAll(text, "#/components/schemas/", "#/$defs/")

	err := json.Unmarshal([]byte(text), d)
	if err == nil {
		d.bodies, err = d.resolveBodies()
	}

	if err != nil {
		s.t.Fatal(err)
	}

	return d
}

// resolveBodies returns one schema with a property for each body, named by its text. Resolving each alone is slow.
func (d *description) resolveBodies() (*jsonschema.Resolved, error) {
	var bodies []describedBody

	for _, methods := range d.Paths {
		for _, o := range methods {
			bodies = append(bodies, o.RequestBody)
			bodies = slices.AppendSeq(bodies, maps.Values(o.Responses))
		}
	}

	all := &jsonschema.Schema{Defs: d.Components.Schemas, Properties: map[string]*jsonschema.Schema{}}

	for _, body := range bodies {
		text := body.schema()
		if text == "" || all.Properties[text] != nil {
			continue
		}

		all.Properties[text] = new(jsonschema.Schema)
		if err := json.Unmarshal([]byte(text), all.Properties[text]); err != nil {
			return nil, err
		}
	}

	return all.Resolve(nil)
}

func (d *description) conforms(what, text string, body describedBody) {
	if body.schema() == "" || text == "" {
		return
	}

	var value any

	err := json.Unmarshal([]byte(text), &value)
	if err == nil {
		err = d.bodies.Validate(map[string]any{body.schema(): value})
	}

	if err != nil || value == nil {
		d.site.t.Errorf("%s: %.900v", what, err)
	}
}

var (
	idInPath       = regexp.MustCompile(`/\d+`)
	nameInQuery    = regexp.MustCompile(`(\w+)=`)
	placeInPattern = regexp.MustCompile(`:(\w+)`)
)

// call makes a request such as "GET /runs", checks it and its answer, and returns the answer.
func (d *description) call(request, body string) string {
	method, address, _ := strings.Cut(request, " ")
	path, query, _ := strings.Cut("/api/v1"+address, "?")
	path = strings.Replace(path, "/mine", "/{name}", 1)
	path = idInPath.ReplaceAllString(path, "/{id}")

	d.called[method+" "+path] = true
	o := d.Paths[path][strings.ToLower(method)]
	w := d.site.send(method+" /api/v1"+address, body)

	answer, ok := o.Responses[fmt.Sprint(w.Code)]
	if !ok {
		d.site.t.Errorf("%s: status %d is not described: %s", request, w.Code, w.Body)
	}

	for _, name := range nameInQuery.FindAllStringSubmatch(query, -1) {
		if !strings.Contains(fmt.Sprint(o.Parameters), "{"+name[1]+"}") {
			d.site.t.Errorf("%s: %s is not described", request, name[1])
		}
	}

	d.conforms(request+", the request", body, o.RequestBody)
	d.conforms(request, w.Body.String(), answer)

	return w.Body.String()
}

// TestTheOpenAPIDescriptionIsTrue calls every route of the API, and checks each request and answer against it.
func TestTheOpenAPIDescriptionIsTrue(t *testing.T) {
	t.Parallel()

	s := newSite(t)
	d := describe(s)
	call := d.call

	const fleet = `{"demand_mw":[50,60],"units":[
		{"pmin":1,"pmax":90,"cost_linear":2,"emis_quad":1},{"pmax":90,"cost_linear":3}]}`

	call("PUT /cases/mine", fleet)
	call("POST /runs", `{"case":"eed-6","demands":[1000,1100],"points":0,"evaluations":500,
		"params":{"population":20},"session":"S"}`)
	call("POST /runs", `{"case":`+fleet+`,"solver":"uced","weights":3,"points":0}`)
	call("POST /studies", `{"case":"eed-6","solvers":["bsa","pso"],"seeds":2,"evaluations":200}`)

	for id := 1; id <= 8; time.Sleep(10 * time.Millisecond) {
		text := call(fmt.Sprint("GET /runs/", id), "")
		if !strings.Contains(text, `"status":"queued"`) && !strings.Contains(text, `"status":"running"`) {
			id++
		}
	}

	call("POST /runs/import", call("GET /runs/1/export?format=json", ""))
	for _, step := range [][2]string{
		{"GET /openapi.json"},
		{"GET /solvers"},
		{"GET /cases"},
		{"GET /cases/mine"},
		{"GET /cases/mine/export?format=csv"},
		{"DELETE /cases/mine"},
		{"POST /cases?name=x&demand=5", "pmin,pmax,cost_linear\n0,9,1"},
		{"GET /runs?search=eed&limit=2"},
		{"PATCH /runs/1", `{"name":"n"}`},
		{"PUT /runs/1/decision", `{"point":0,"reason":"r"}`},
		{"GET /compare?runs=1,2,3"},
		{"GET /compare?runs=1,9"},
		{"GET /compare/export?runs=1,2&format=csv"},
		{"DELETE /runs/1/decision"},
		{"DELETE /runs/1"},
		{"POST /runs/1/restore"},
		{"POST /runs/1/what-if", `{"changes":[{"unit":"G1","out_of_service":true}]}`},
		{"POST /runs/10/cancel"},
		{"POST /sessions", `{"name":"T"}`},
		{"GET /sessions"},
		{"GET /sessions/1"},
		{"PATCH /sessions/1", `{"notes":"n"}`},
		{"GET /sessions/1/export"},
		{"DELETE /sessions/1"},
		{"GET /studies"},
		{"GET /studies/1"},
		{"POST /studies/1/cancel"},
		{"GET /studies/1/export?format=tex"},
		{"POST /check", `{"case":"eed-6","cost":"64000"}`},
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

	refusal := s.send("POST /api/v1/runs", `{"case":"none"}`).Body.String()
	d.conforms("a refusal", refusal, d.Paths["/api/v1/runs"]["post"].Responses["default"])

	for _, route := range routes(s) {
		if strings.Contains(route, " /api/") && !d.called[placeInPattern.ReplaceAllString(route, "{$1}")] {
			t.Errorf("%s was not checked", route)
		}
	}
}
