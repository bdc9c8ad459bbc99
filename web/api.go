package web

import (
	"net/http"
	"reflect"
	"slices"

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
	return slices.Concat(
		s.referenceOperations(),
		s.caseOperations(),
		s.runOperations(),
		s.planOperations(),
		s.comparisonOperations(),
		s.sessionOperations(),
		s.studyOperations(),
		s.checkOperations(),
	)
}

func (s *server) referenceOperations() []operation {
	return []operation{
		{
			route:   "GET /openapi.json",
			summary: "This description",
			handler: s.apiDescription,
			gives:   gives[file](),
		},
		{
			route:   "GET /solvers",
			summary: "The solvers and their parameters",
			handler: apiSolvers,
			gives:   gives[[]solvers.Info](),
		},
	}
}

func (s *server) caseOperations() []operation {
	return []operation{
		{
			route:   "GET /cases",
			summary: "Built-in and stored cases",
			handler: s.apiCases,
			gives:   gives[[]run.CaseSummary](),
		},
		{
			route: "POST /cases",
			summary: "Import a case from a file of any kind, or from several as multipart parts named file " +
				"and any named availability; with preview, store nothing. " +
				"column:HEADING=KEY, block:NAME=ROLE and factor:FUEL=X may be added",
			handler:  s.apiImportCase,
			query:    importFields + " " + cellFields + " " + loadFields + " preview replace",
			takes:    of[file](),
			gives:    gives[casefile.Reading](),
			statuses: []int{http.StatusCreated, http.StatusOK},
		},
		{
			route:   "GET /cases/:name",
			summary: "A case",
			handler: s.apiCase,
			gives:   gives[dispatch.Case](),
		},
		{
			route:   "PUT /cases/:name",
			summary: "Store a case under this name",
			handler: s.apiPutCase,
			takes:   of[dispatch.Case](),
			gives:   gives[dispatch.Case](),
		},
		{
			route:    "DELETE /cases/:name",
			summary:  "Delete a stored case",
			handler:  s.apiDeleteCase,
			statuses: []int{http.StatusNoContent},
		},
		{
			route:   "GET /cases/:name/export",
			summary: "A case as a file",
			handler: s.exportCase,
			query:   "format",
			gives:   gives[file](),
		},
	}
}

func (s *server) runOperations() []operation {
	return []operation{
		{
			route:   "GET /runs",
			summary: "A page of runs; the Link header names the next",
			handler: s.apiRuns,
			query:   "search case solver status session study sort page limit",
			gives:   gives[[]run.Summary](),
		},
		{
			route:    "POST /runs",
			summary:  "Queue a run, or one for each of several demands or solvers",
			handler:  s.apiStartRun,
			takes:    of[run.Request](),
			gives:    gives[accepted](),
			statuses: []int{http.StatusAccepted},
		},
		{
			route:    "POST /runs/import",
			summary:  "Recheck and store an exported run or session",
			handler:  s.apiImportRuns,
			takes:    of[file](),
			gives:    gives[accepted](),
			statuses: []int{http.StatusCreated},
		},
		{
			route:   "GET /runs/:id",
			summary: "A run, with its progress until it ends",
			handler: s.apiRun,
			gives:   gives[run.Run](),
		},
		{
			route:   "PATCH /runs/:id",
			summary: "Rename, annotate or move a run",
			handler: s.apiLabelRun,
			takes:   of[run.Labels](),
			gives:   gives[run.Run](),
		},
		{
			route:   "DELETE /runs/:id",
			summary: "Hide a run until it is restored",
			handler: s.apiDeleteRun,
			gives:   gives[run.Run](),
		},
		{
			route:   "POST /runs/:id/restore",
			summary: "Undo a delete",
			handler: s.apiRestoreRun,
			gives:   gives[run.Run](),
		},
		{
			route:   "POST /runs/:id/cancel",
			summary: "Stop a run, and keep its points so far",
			handler: s.apiCancelRun,
			gives:   gives[run.Run](),
		},
		{
			route:    "POST /runs/:id/what-if",
			summary:  "Solve a run's inputs again, with any changes",
			handler:  s.apiWhatIf,
			takes:    of[run.Request](),
			gives:    gives[accepted](),
			statuses: []int{http.StatusAccepted},
		},
	}
}

func (s *server) planOperations() []operation {
	return []operation{
		{
			route:   "PUT /runs/:id/decision",
			summary: "Record the chosen plan and the reason",
			handler: s.apiDecide,
			takes:   of[run.Choice](),
			gives:   gives[run.Run](),
		},
		{
			route:   "DELETE /runs/:id/decision",
			summary: "Withdraw the decision",
			handler: s.apiWithdrawDecision,
			gives:   gives[run.Run](),
		},
		{
			route: "GET /runs/:id/plan",
			summary: "A plan against its run's baseline, in tonnes: by default the decision, or the compromise. " +
				"One for a cut or for the session's target is solved if need be",
			handler: s.apiPlan,
			query:   planFields,
			gives:   gives[compare.Plan](),
		},
		{
			route:   "GET /runs/:id/export",
			summary: "A report on one plan of a run, or the data of the run that holds that plan",
			handler: s.exportRun,
			query:   "format " + planFields,
			gives:   gives[file](),
		},
		{
			route: "GET /runs/:id/margins",
			summary: "A point's flows, and the price and emission of one more MWh by bus and hour; " +
				"by default those of the decision, or the compromise",
			handler: s.apiMargins,
			query:   planFields,
			gives:   gives[margins.Point](),
		},
	}
}

func (s *server) comparisonOperations() []operation {
	return []operation{
		{
			route:   "GET /compare",
			summary: "Compare 2 to 8 runs, given as runs=1,2, and rank them at any target",
			handler: s.apiCompare,
			query:   "runs " + termsFields,
			gives:   gives[compare.Comparison](),
		},
		{
			route:   "GET /compare/export",
			summary: "A comparison's report or data",
			handler: s.exportComparison,
			query:   "runs format " + termsFields,
			gives:   gives[file](),
		},
	}
}

func (s *server) sessionOperations() []operation {
	return []operation{
		{
			route:   "GET /sessions",
			summary: "Planning sessions",
			handler: s.apiSessions,
			gives:   gives[[]run.Session](),
		},
		{
			route:    "POST /sessions",
			summary:  "Create a session",
			handler:  s.apiCreateSession,
			takes:    of[sessionText](),
			gives:    gives[run.Session](),
			statuses: []int{http.StatusCreated},
		},
		{
			route:   "GET /sessions/:id",
			summary: "A session",
			handler: s.apiSession,
			gives:   gives[run.Session](),
		},
		{
			route:   "PATCH /sessions/:id",
			summary: "Change a session's name, notes, baseline or target",
			handler: s.apiEditSession,
			takes:   of[sessionText](),
			gives:   gives[run.Session](),
		},
		{
			route:   "GET /sessions/:id/standings",
			summary: "A session's scenarios against its baseline, in tonnes, ranked at its target",
			handler: s.apiStandings,
			gives:   gives[compare.Standings](),
		},
		{
			route:    "DELETE /sessions/:id",
			summary:  "Delete a session; its runs stay",
			handler:  s.apiDeleteSession,
			statuses: []int{http.StatusNoContent},
		},
		{
			route:   "GET /sessions/:id/export",
			summary: "A session's report or data",
			handler: s.exportSession,
			query:   "format",
			gives:   gives[file](),
		},
	}
}

func (s *server) studyOperations() []operation {
	return []operation{
		{
			route:   "GET /studies",
			summary: "Studies",
			handler: s.apiStudies,
			gives:   gives[[]study.Study](),
		},
		{
			route:    "POST /studies",
			summary:  "Queue a study",
			handler:  s.apiStartStudy,
			takes:    of[study.Request](),
			gives:    gives[accepted](),
			statuses: []int{http.StatusAccepted},
		},
		{
			route:   "GET /studies/:id",
			summary: "A study, with its analysis once it has ended",
			handler: s.apiStudy,
			gives:   []reflect.Type{of[study.Study](), of[study.Analysis]()},
		},
		{
			route:   "POST /studies/:id/cancel",
			summary: "Stop a study; its finished runs stay",
			handler: s.apiCancelStudy,
			gives:   []reflect.Type{of[study.Study](), of[study.Analysis]()},
		},
		{
			route:   "GET /studies/:id/export",
			summary: "A study's report or data",
			handler: s.exportStudy,
			query:   "format",
			gives:   gives[file](),
		},
	}
}

func (s *server) checkOperations() []operation {
	return []operation{
		{
			route:   "POST /check",
			summary: "Judge a claimed dispatch, cost or emission, or each point of a front",
			handler: s.apiCheck,
			takes:   of[claim.Claim](),
			gives:   gives[claim.Judgement](),
		},
	}
}
