package web

import (
	"net/http"
	"reflect"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
	"github.com/wattfront/wattfront/solvers"
)

const apiRoot = "/api/v1"

// operation is a route of the API. The router and the OpenAPI description are both built from these.
type operation struct {
	route, summary string
	handler        echo.HandlerFunc
	// query names the parameters, between spaces.
	query string
	// takes is the body's type, or nil. gives lists the types that the answer may have.
	takes reflect.Type
	gives []reflect.Type
	// statuses are those of success; none means 200.
	statuses []int
}

// file stands for a body that is not JSON of one shape.
type file struct{}

func of[T any]() reflect.Type { return reflect.TypeFor[T]() }

func gives[T any]() []reflect.Type { return []reflect.Type{of[T]()} }

func (s *server) operations() []operation {
	started, created, deleted := []int{http.StatusAccepted}, []int{http.StatusCreated}, []int{http.StatusNoContent}
	aRun, aSession, aFile := gives[run.Run](), gives[run.Session](), gives[file]()
	aStudy := []reflect.Type{of[study.Study](), of[study.Analysis]()}
	return []operation{
		{route: "GET /openapi.json", summary: "This description", handler: s.apiDescription, gives: aFile},
		{route: "GET /solvers", summary: "The solvers and their parameters", handler: apiSolvers, gives: gives[[]solvers.Info]()},

		{route: "GET /cases", summary: "Built-in and stored cases", handler: s.apiCases, gives: gives[[]run.CaseSummary]()},
		{
			route: "POST /cases", handler: s.apiImportCase,
			summary: "Import a case from a file of any kind, or from several as multipart parts named file " +
				"and any named availability; with preview, " +
				"store nothing. column:HEADING=KEY, block:NAME=ROLE and factor:FUEL=X may be added",
			query: importFields + " " + cellFields + " " + loadFields + " preview replace",
			takes: of[file](), gives: gives[casefile.Reading](), statuses: []int{http.StatusCreated, http.StatusOK},
		},
		{route: "GET /cases/:name", summary: "A case", handler: s.apiCase, gives: gives[dispatch.Case]()},
		{route: "PUT /cases/:name", summary: "Store a case under this name", handler: s.apiPutCase, takes: of[dispatch.Case](), gives: gives[dispatch.Case]()},
		{route: "DELETE /cases/:name", summary: "Delete a stored case", handler: s.apiDeleteCase, statuses: deleted},
		{route: "GET /cases/:name/export", summary: "A case as a file", handler: s.exportCase, query: "format", gives: aFile},

		{route: "GET /runs", summary: "A page of runs; the Link header names the next", handler: s.apiRuns, query: "search case solver status session study sort page limit", gives: gives[[]run.Summary]()},
		{route: "POST /runs", summary: "Queue a run, or one for each of several demands or solvers", handler: s.apiStartRun, takes: of[run.Request](), gives: gives[accepted](), statuses: started},
		{route: "POST /runs/import", summary: "Recheck and store an exported run or session", handler: s.apiImportRuns, takes: of[file](), gives: gives[accepted](), statuses: created},
		{route: "GET /runs/:id", summary: "A run, with its progress until it ends", handler: s.apiRun, gives: aRun},
		{route: "PATCH /runs/:id", summary: "Rename, annotate or move a run", handler: s.apiLabelRun, takes: of[run.Labels](), gives: aRun},
		{route: "DELETE /runs/:id", summary: "Hide a run until it is restored", handler: s.apiDeleteRun, gives: aRun},
		{route: "POST /runs/:id/restore", summary: "Undo a delete", handler: s.apiRestoreRun, gives: aRun},
		{route: "POST /runs/:id/cancel", summary: "Stop a run, and keep its points so far", handler: s.apiCancelRun, gives: aRun},
		{route: "POST /runs/:id/what-if", summary: "Solve a run's inputs again, with any changes", handler: s.apiWhatIf, takes: of[run.Request](), gives: gives[accepted](), statuses: started},
		{
			route: "PUT /runs/:id/decision", handler: s.apiDecide, takes: of[run.Choice](), gives: aRun,
			summary: "Record the chosen plan and the reason",
		},
		{route: "DELETE /runs/:id/decision", summary: "Withdraw the decision", handler: s.apiWithdrawDecision, gives: aRun},
		{
			route: "GET /runs/:id/plan", handler: s.apiPlan, query: planFields, gives: gives[compare.Plan](),
			summary: "A plan against its run's baseline, in tonnes: by default the decision, or the compromise. " +
				"One for a cut or for the session's target is solved if need be",
		},
		{
			route: "GET /runs/:id/export", handler: s.exportRun, query: "format " + planFields, gives: aFile,
			summary: "A report on one plan of a run, or the data of the run that holds that plan",
		},
		{
			route: "GET /runs/:id/margins", handler: s.apiMargins, query: planFields, gives: gives[margins.Point](),
			summary: "A point's flows, and the price and emission of one more MWh by bus and hour; " +
				"by default those of the decision, or the compromise",
		},
		{
			route: "GET /compare", handler: s.apiCompare, query: "runs " + termsFields, gives: gives[compare.Comparison](),
			summary: "Compare 2 to 8 runs, given as runs=1,2, and rank them at any target",
		},
		{
			route: "GET /compare/export", handler: s.exportComparison, query: "runs format " + termsFields, gives: aFile,
			summary: "A comparison's report or data",
		},

		{route: "GET /sessions", summary: "Planning sessions", handler: s.apiSessions, gives: gives[[]run.Session]()},
		{route: "POST /sessions", summary: "Create a session", handler: s.apiCreateSession, takes: of[sessionText](), gives: aSession, statuses: created},
		{route: "GET /sessions/:id", summary: "A session", handler: s.apiSession, gives: aSession},
		{
			route: "PATCH /sessions/:id", handler: s.apiEditSession, takes: of[sessionText](), gives: aSession,
			summary: "Change a session's name, notes, baseline or target",
		},
		{
			route: "GET /sessions/:id/standings", handler: s.apiStandings, gives: gives[compare.Standings](),
			summary: "A session's scenarios against its baseline, in tonnes, ranked at its target",
		},
		{route: "DELETE /sessions/:id", summary: "Delete a session; its runs stay", handler: s.apiDeleteSession, statuses: deleted},
		{route: "GET /sessions/:id/export", summary: "A session's report or data", handler: s.exportSession, query: "format", gives: aFile},

		{route: "GET /studies", summary: "Studies", handler: s.apiStudies, gives: gives[[]study.Study]()},
		{route: "POST /studies", summary: "Queue a study", handler: s.apiStartStudy, takes: of[study.Request](), gives: gives[accepted](), statuses: started},
		{route: "GET /studies/:id", summary: "A study, with its analysis once it has ended", handler: s.apiStudy, gives: aStudy},
		{route: "POST /studies/:id/cancel", summary: "Stop a study; its finished runs stay", handler: s.apiCancelStudy, gives: aStudy},
		{route: "GET /studies/:id/export", summary: "A study's report or data", handler: s.exportStudy, query: "format", gives: aFile},
		{
			route: "POST /check", summary: "Judge a claimed dispatch, cost or emission, or each point of a front",
			handler: s.apiCheck, takes: of[claim.Claim](), gives: gives[claim.Judgement](),
		},
	}
}
