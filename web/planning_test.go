package web_test

import (
	"html"
	"net/url"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

func TestAPlanningSessionThroughTheAPI(t *testing.T) {
	t.Parallel()

	s := newSite(t)
	s.expect(
		exchange{
			"POST /api/v1/runs",
			`{"case":"eed-6","demand":1000,"session":"Łaziska","changes":[{"unit":"G2","derate_to_mw":100}],` + quick + `}`,
			202, `{"id":1}`,
		},
		exchange{"POST /api/v1/runs/1/what-if", ``, 202, `{"id":2}`},
		exchange{
			"POST /api/v1/runs/1/what-if", `{"demands":[800,900],"changes":[{"unit":"G1","out_of_service":true}]}`,
			202, `"ids":[3,4]`,
		},
		exchange{"POST /api/v1/runs/1/what-if", `{"demands":[800,9000]}`, 422, `9,000 MW`},
		exchange{"POST /api/v1/runs/1/what-if", `{"changes":[{"unit":"G9","out_of_service":true}]}`, 422, `no unit \"G9\"`},
	)

	first := s.ended(1)
	repeated := s.ended(2)
	changed := s.ended(4)
	if !reflect.DeepEqual(first.Points, repeated.Points) || first.Case.Units[1].Pmax != 100 {
		t.Error("a repeat gave other points")
	}

	c := changed.Case
	if len(c.Units) != 5 || len(c.Loss.B[0]) != 5 || c.Units[0].Pmax != 150 ||
		c.Demand.MW != 900 || changed.Session != "Łaziska" {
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
		"":                           {3, 2, 1},
		"sort=demand&limit=2":        {3, 2},
		"sort=oldest&limit=2&page=2": {3},
		"sort=name":                  {3, 1, 2},
		"status=deleted":             {4},
		"search=PERMIT":              {2},
		"search=100%25":              {2},
		"search=łaziska+G1":          {3},
		"search='%3B--":              nil,
		"solver=exact":               nil,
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
	name := w.Header().Get("Content-Disposition")
	if !strings.Contains(name, "filename*=utf-8''session-%C5%81aziska.json") {
		t.Errorf("the download is named %s", name)
	}

	other := newSite(t)
	other.expect(exchange{"POST /api/v1/runs/import", w.Body.String(), 201, `"ids":[1,2,3]`},
		exchange{"GET /api/v1/sessions/1", "", 200, `"winter"`})

	if !reflect.DeepEqual(other.ended(2), s.ended(2)) {
		t.Error("the imported run is not the exported one")
	}

	s.expect(
		exchange{"POST /api/v1/runs/4/restore", "", 200, `"id":4`},
		exchange{"DELETE /api/v1/sessions/1", "", 204, ""},
		exchange{"GET /api/v1/runs?limit=1", "", 200, `"id":4`},
	)
}

// Coal costs 20 $/MWh and emits 1,000 kg, and gas 50 $/MWh and 400 kg. So each tonne saved costs 50 $.
const coalAndGas = `{"name":"two","demand_mw":100,"emission_unit":"kg/h","units":[
	{"name":"A","fuel_type":"coal","pmax":100,"cost_linear":20,"emis_linear":1000},
	{"name":"B","fuel_type":"gas","pmax":50,"cost_linear":50,"emis_linear":400}]}`

func TestACutAndATargetThroughTheAPI(t *testing.T) {
	t.Parallel()

	s := newSite(t)
	s.expect(
		exchange{"POST /api/v1/runs", `{"case":` + coalAndGas + `,"solver":"exact","session":"S"}`, 202, `{"id":1}`},
		exchange{"POST /api/v1/runs/1/what-if", `{"cut":10}`, 202, `{"id":2}`},
		exchange{"POST /api/v1/runs/1/what-if", `{"changes":[{"fuel":"gas","derate_percent":80}]}`, 202, `{"id":3}`},
	)

	s.ended(1)
	s.ended(3)

	cut := s.ended(2)
	fleettest.Near(t, "the baseline's emission", cut.Baseline.Emission, 100_000, 1e-3)
	fleettest.Near(t, "the cut's cost", cut.Points[0].Cost, 2500, 1e-3)

	plan := get[compare.Plan](s, "/api/v1/runs/1/plan?cut=13")
	fleettest.Near(t, "the extra cost", plan.ExtraCost, 650, 1e-3)
	fleettest.Near(t, "the tonnes saved", plan.Saved, 13, 1e-5)
	fleettest.Near(t, "the average", *plan.AverageCost, 50, 1e-4)
	fleettest.Near(t, "the next tonne", *plan.MarginalCost, 50, 1e-2)

	s.expect(
		exchange{"GET /api/v1/runs/1/plan?cut=31", "", 422, "the deepest possible is 30%"},
		exchange{"GET /api/v1/runs/2/plan?cut=31", "", 422, "the deepest possible is 30%"},
		exchange{"GET /api/v1/runs/3/plan?answer=4", "", 422, "not a plan of run 3"},
		exchange{"PATCH /api/v1/sessions/1", `{"target":{"cut":5,"max_tonnes":80}}`, 422, "give one of them"},
		exchange{"PATCH /api/v1/sessions/1", `{"target":{"max_tonnes":80}}`, 200, `"target":{"max_tonnes":80}`},
		exchange{"PATCH /api/v1/sessions/1", `{"notes":"n"}`, 200, `"target":{"max_tonnes":80}`},
	)

	var ranks []int
	for _, scenario := range get[compare.Standings](s, "/api/v1/sessions/1/standings").Scenarios {
		ranks = append(ranks, scenario.Rank)
	}

	if !reflect.DeepEqual(ranks, []int{1, 1, 0}) {
		t.Errorf("the ranks are %v", ranks)
	}

	s.expect(
		exchange{"GET /sessions/1", "", 200, "cannot reach the target"},
		exchange{"GET /runs/1?at_target=true", "", 200, "Cutting emission by 20% costs 1,000 $/h more"},
		exchange{"GET /runs/3?at_target=true", "", 422, "cannot reach the session"},
		exchange{"GET /runs/4", "", 200, "Cutting emission by 13% costs 650 $/h more"},
		exchange{"DELETE /api/v1/runs/4", "", 422, "is not a run"},
		exchange{"GET /?from=2", "", 200, `name="max_tonnes" value="90"`},
		exchange{"GET /runs/1?cut=lots", "", 422, "not a percentage"},
		exchange{"POST /runs/1/decision", "point=99&reason=r", 422, "no point 99"},
		exchange{"POST /runs/1/decision", "answer=4&reason=r", 303, "/runs/1?answer=4"},
		exchange{"GET /runs/1/export?format=html", "", 200, "Cutting emission by 13% costs"},
		exchange{"POST /sessions/1", "name=Renamed&notes=", 303, "/sessions/1"},
		exchange{"GET /api/v1/sessions/1", "", 200, `"target":{"max_tonnes":80}`},
		exchange{"POST /sessions/1/target", "cut=&max_tonnes=", 303, "/sessions/1"},
		exchange{"GET /sessions/1", "", 200, "they are not ranked"},
	)
}

func TestTheFormKeepsEveryKindOfChange(t *testing.T) {
	const changes = `[{"fuel":"coal","cost_scale":1.1},{"unit":"B","derate_percent":10},{"load_percent":5},
		{"add":{"kind":"plant","name":"C","fuel":"oil","mw":9,"cost":70,"emission":0.7}}]`

	s := newSite(t)
	request := `{"case":` + coalAndGas + `,"max_tonnes":90,"evaluations":2000,"changes":` + changes + `}`
	s.expect(exchange{"POST /api/v1/runs", request, 202, ""})
	first := s.ended(1)

	page := s.send("GET /?from=1", "").Body.String()
	s.expect(exchange{"POST /runs", formValues(t, page).Encode(), 303, "/runs/2"})

	if again := s.ended(2); !reflect.DeepEqual(again.Case, first.Case) || !reflect.DeepEqual(again.Points, first.Points) {
		t.Errorf("the form turned %+v into %+v", first.Changes, again.Changes)
	}
}

// formValues returns what a browser would send from a page's inputs and selects.
func formValues(t *testing.T, page string) url.Values {
	t.Helper()

	values := url.Values{}
	control := regexp.MustCompile(`<input [^>]*>|<select [^>]*>.*?</select>`)
	name := regexp.MustCompile(` name="([^"]*)"`)
	value := regexp.MustCompile(`^<input [^>]*value="([^"]*)"|<option value="([^"]*)" selected`)

	for _, tag := range control.FindAllString(page, -1) {
		if strings.Contains(tag, `type="checkbox"`) {
			continue
		}

		text := ""
		if match := value.FindStringSubmatch(tag); match != nil {
			text = html.UnescapeString(match[1] + match[2])
		}

		values.Add(name.FindStringSubmatch(tag)[1], text)
	}

	return values
}

func TestADownloadWarnsOfScriptsInAHeader(t *testing.T) {
	t.Parallel()

	s := newSite(t)
	s.expect(exchange{"POST /api/v1/runs", `{"case":` + coalAndGas + `,"objective":"cost","name":"תחנה"}`, 202, ""})
	s.ended(1)

	for format, want := range map[string]bool{"pdf": true, "html": false} {
		warning := s.send("GET /api/v1/runs/1/export?format="+format, "").Header().Get("Wattfront-Warning")
		if strings.Contains(warning, "HTML report") != want {
			t.Errorf("the %s has the warning %q", format, warning)
		}
	}
}

func TestAPlanThatIsNotSolvedYetIsNeverPassedOff(t *testing.T) {
	t.Parallel()

	solving := newSite(t)
	solving.expect(exchange{"POST /api/v1/runs", `{"case":` + coalAndGas + `,"solver":"exact","session":"S"}`, 202, ""})
	solving.ended(1)

	// Nothing that is queued here is ever solved.
	s := siteOf(t, &team{lanes: idle}, true)

	isRefreshed := func() bool { return s.send("GET /runs/2/ended", "").Header().Get("HX-Refresh") != "" }

	s.expect(
		exchange{"POST /api/v1/runs/import", solving.send("GET /api/v1/runs/1", "").Body.String(), 201, ""},
		exchange{"GET /runs/1?cut=13", "", 200, "Solving for the cheapest plan within 87 t/h"},
		exchange{"GET /runs/1?answer=2", "", 200, "disabled>Choose the selected plan"},
		exchange{"POST /sessions/1/target", "cut=13", 303, ""},
		exchange{"GET /sessions/1", "", 200, "The ranking follows when all have ended"},
	)

	if isRefreshed() {
		t.Error("the page is refreshed before its plan has ended")
	}

	s.expect(
		exchange{"POST /runs/2/cancel", "", 303, "/runs/2"},
		exchange{"GET /runs/2", "", 200, "There is no plan within 87 t/h to show"},
		exchange{"POST /runs/1/decision", "answer=2&reason=r", 422, "cancelled"},
	)

	if !isRefreshed() {
		t.Error("the page is not refreshed once its plan has ended")
	}
}
