package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"slices"
	"strings"

	"modernc.org/sqlite"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
)

// Query picks runs for a list. Its zero value is every run that is not deleted, newest first.
type Query struct {
	// Search is words that must each be in the name, notes, case, changes or decision.
	Search                string
	Case, Solver, Session string
	// Status is a run's status, or StatusDeleted.
	Status string
	// Study lists the runs of that study, which are otherwise left out.
	Study int64
	// Sort is the name of one of Sorts.
	Sort string
	// Page counts from 1. With no Limit there is one page.
	Page, Limit int
}

// StatusDeleted asks for the runs that are deleted, which no other query lists.
const StatusDeleted = "deleted"

// Sort is an order for a list of runs.
type Sort struct{ Name, Label, clause string }

// Sorts lists the orders, the default first.
var Sorts = []Sort{
	{"newest", "Newest first", "r.id DESC"},
	{"oldest", "Oldest first", "r.id"},
	{"name", "By name", "coalesce(nullif(r.name, ''), r.case_name) COLLATE NOCASE, r.id DESC"},
	{"demand", "By demand", "r.demand_mw, r.id DESC"},
	{"cost", "By cost", "r.cost NULLS LAST, r.id DESC"},
	{"emission", "By emission", "r.emission NULLS LAST, r.id DESC"},
}

// decisionOf is the decision of the run r, which an answer to it may hold.
const decisionOf = `coalesce(r.decision, (SELECT max(a.decision) FROM runs a WHERE a.answer_to = r.id))`

// selectSummaries gives the columns that scanSummary reads. Further conditions may follow it.
const selectSummaries = `
	SELECT r.id, r.status, r.created_at, r.name, coalesce(s.name, ''), r.changes, ` + decisionOf + ` IS NOT NULL,
		r.case_name, r.solver, r.demand_mw, r.hours, r.cost_unit, r.emission_unit,
		r.points, r.seconds, r.cost, r.emission, r.gap, r.narrow_gap, r.as_published, r.question
	FROM runs r LEFT JOIN sessions s ON s.id = r.session_id
	WHERE r.answer_to IS NULL`

func scanSummary(rows *sql.Rows, r *run.Summary) error {
	return rows.Scan(
		&r.ID, &r.Status, asTime{&r.Created}, &r.Name, &r.Session, &r.Changes, &r.Decided,
		&r.Case, &r.Solver, &r.Demand, &r.Hours, &r.CostUnit, &r.EmissionUnit,
		&r.Points, &r.Seconds, &r.Cost, &r.Emission, &r.Gap, &r.NarrowGap, &r.AsPublished, &r.Question,
	)
}

// Runs returns one page of the runs that match, and reports whether there is another.
func (s *Store) Runs(ctx context.Context, q Query) (page []run.Summary, more bool, err error) {
	order, err := q.order()
	if err != nil {
		return nil, false, err
	}

	if err := q.checkStatusAndPage(); err != nil {
		return nil, false, err
	}

	where, args := q.conditions()
	query := selectSummaries + ` AND ` + where + ` ORDER BY ` + order.clause + ` LIMIT ? OFFSET ?`

	limit, offset := q.window()
	args = append(args, limit, offset)

	page, err = collect(ctx, s.read, scanSummary, query, args...)
	if err != nil {
		return nil, false, err
	}

	if q.Limit > 0 && len(page) > q.Limit {
		return page[:q.Limit], true, nil
	}

	return page, false, nil
}

func (q Query) order() (Sort, error) {
	for _, order := range Sorts {
		if order.Name == q.Sort || q.Sort == "" {
			return order, nil
		}
	}

	return Sort{}, dispatch.Invalid("sort",
		"%q is not an order; choose newest, oldest, name, demand, cost or emission", q.Sort)
}

func (q Query) checkStatusAndPage() error {
	statuses := []run.Status{"", run.Queued, run.Running, run.Done, run.Failed, run.Cancelled, StatusDeleted}
	if !slices.Contains(statuses, run.Status(q.Status)) {
		return dispatch.Invalid("status",
			"%q is not a status; choose queued, running, done, failed, cancelled or deleted", q.Status)
	}

	if q.Limit < 0 || q.Page < 0 || q.Limit > 1e6 || q.Page > 1e9 {
		return dispatch.Invalid("page", "the page and its size must be whole numbers from 1 to a million")
	}

	return nil
}

// window takes one row more than the page holds, which shows whether another page follows.
func (q Query) window() (limit, offset int) {
	const noLimit = -1

	if q.Limit == 0 {
		return noLimit, 0
	}

	return q.Limit + 1, max(q.Page-1, 0) * q.Limit
}

// hasWord is the condition for one word of a search.
const hasWord = `instr(fold(concat_ws(' ', r.name, r.notes, r.case_name, r.solver, r.changes, r.question, ` +
	decisionOf + ` ->> 'reason', s.name)), ?) > 0`

const mostSearchWords = 12

func (q Query) conditions() (where string, args []any) {
	where = "r.deleted = ?"
	args = append(args, q.Status == StatusDeleted)

	// A study's run that is moved into a session shows there.
	if q.Session == "" || q.Study != 0 {
		where += " AND r.study_id IS nullif(?, 0)"
		args = append(args, q.Study)
	}

	if q.Status == StatusDeleted {
		q.Status = ""
	}

	filters := []struct{ column, value string }{
		{"r.case_name", q.Case},
		{"r.solver", q.Solver},
		{"r.status", q.Status},
		{"s.name", q.Session},
	}

	for _, filter := range filters {
		if filter.value != "" {
			where += " AND " + filter.column + " = ?"
			args = append(args, filter.value)
		}
	}

	words := strings.Fields(strings.ToLower(q.Search))
	for _, word := range words[:min(len(words), mostSearchWords)] {
		where += " AND " + hasWord
		args = append(args, word)
	}

	return where, args
}

// SQLite's own lower() knows only ASCII, and would not find Łaziska by łaziska.
func init() {
	fold := func(_ *sqlite.FunctionContext, args []driver.Value) (driver.Value, error) {
		text, _ := args[0].(string)
		return strings.ToLower(text), nil
	}

	sqlite.MustRegisterDeterministicScalarFunction("fold", 1, fold)
}
