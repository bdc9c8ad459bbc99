// Package run defines a run: the request for it, its one validator, and its record.
package run

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/whatif"
	"github.com/wattfront/wattfront/pareto"
)

// Format is the version of a run's JSON.
const Format = 1

// Status is how far a run has come.
type Status string

// The statuses, in the order that a run can pass through them.
const (
	Queued    Status = "queued"
	Running   Status = "running"
	Done      Status = "done"
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
)

// Ended reports whether the status is final.
func (s Status) Ended() bool { return s != Queued && s != Running }

// Run is a request with a snapshot of its inputs and, in time, its outcome.
type Run struct {
	Format  int       `json:"format"`
	ID      int64     `json:"id"`
	Solver  string    `json:"solver"`
	Seed    int64     `json:"seed"`
	Created time.Time `json:"created_at"`
	Labels
	SessionID int64     `json:"-"`
	Decision  *Decision `json:"decision,omitempty"`
	// AnswerTo is the ID of the run that this one solves under a cap, if it is such an answer.
	// It then has that run's labels, and is in no list.
	AnswerTo int64 `json:"answer_to,omitempty"`
	// DecidedAnswer is the answer to this run that holds its decision, if one does.
	DecidedAnswer *Run `json:"decided_answer,omitempty"`
	// Study is the ID of the study that the run belongs to, if any.
	Study   int64 `json:"study,omitempty"`
	Deleted bool  `json:"deleted,omitempty"`
	// Imported marks a run whose gaps were not computed here.
	Imported bool    `json:"-"`
	Options  Options `json:"options"`
	// Warnings name whatever in the request had no effect, or may not be meant.
	Warnings []string `json:"warnings,omitempty"`
	// Case is the case as solved, with the demand used.
	Case *dispatch.Case `json:"case"`
	// Changes, if there are any, and the option to switch off made Case out of Base.
	Changes []whatif.Change `json:"changes,omitempty"`
	Base    *dispatch.Case  `json:"base_case,omitempty"`
	Outcome
	// Progress is set while the run is being solved.
	Progress *pareto.Progress `json:"progress,omitempty"`

	// solved is the run that [Run.InTonnes] made this one from.
	solved *Run
}

// Outcome is what solving adds to a run.
type Outcome struct {
	Status Status `json:"status"`
	// Error is why the run failed.
	Error *Failure `json:"error,omitempty"`
	// Version is the version of Wattfront that solved the run.
	Version string  `json:"version,omitempty"`
	Seconds float64 `json:"seconds"`
	pareto.Front
	// Baseline is the cheapest plan found, which every point is stated against.
	// It is nil if there are no points, or if a release before 1.1.0 answered a cap, a budget or a price.
	Baseline *pareto.Point `json:"baseline,omitempty"`
	// Overloads is set if the case has a network that was not enforced.
	Overloads *Overloads `json:"overloads,omitempty"`
}

// Failure is why a run failed.
type Failure struct {
	dispatch.InputError
	// Input is true if the request was at fault, and not Wattfront.
	Input bool `json:"input"`
}

// Summary is a run's line in a list.
type Summary struct {
	ID          int64     `json:"id"`
	Status      Status    `json:"status"`
	Name        string    `json:"name,omitempty"`
	Session     string    `json:"session,omitempty"`
	Changes     string    `json:"changes,omitempty"`
	Decided     bool      `json:"decided"`
	Case        string    `json:"case"`
	Solver      string    `json:"solver"`
	AsPublished bool      `json:"as_published"`
	Created     time.Time `json:"created_at"`
	// Demand is the peak in a day plan, and Hours is 0 outside one.
	Demand  float64 `json:"demand_mw"`
	Hours   int     `json:"hours"`
	Points  int     `json:"points"`
	Seconds float64 `json:"seconds"`
	// Question is empty for a whole front, and otherwise such as "cut 20%" or "under a cap".
	Question string `json:"question,omitempty"`
	// Cost and Emission are the compromise's, or the answer's to the question; Gap is the largest on the front.
	Cost         *float64 `json:"cost,omitempty"`
	Emission     *float64 `json:"emission,omitempty"`
	Gap          *float64 `json:"gap,omitempty"`
	CostUnit     string   `json:"cost_unit"`
	EmissionUnit string   `json:"emission_unit"`
	// NarrowGap marks a run from release 1.0.0, whose first gap may cover only the plans that emit no more.
	NarrowGap bool `json:"narrow_gap,omitempty"`
}

// LowerBound returns the value that a figure's gap proves the optimum is not below.
func LowerBound(figure, gap float64) float64 { return figure - gap*math.Abs(figure) }

// WorstGap returns the largest gap on the front, or nil if a point has none.
func (o *Outcome) WorstGap() *float64 { return WorstGap(o.Points) }

// WorstGap returns the largest gap among some points, or nil if one has none.
func WorstGap(points []pareto.Point) *float64 {
	var worst *float64
	for _, p := range points {
		if p.Gap == nil {
			return nil
		}

		if worst == nil || *p.Gap > *worst {
			worst = p.Gap
		}
	}

	return worst
}

// Request returns the request that repeats the run exactly, in the same session.
func (r *Run) Request() Request {
	req := Request{
		Case:    CaseRef{Whole: cmp.Or(r.Base, r.Case)},
		Demand:  new(r.AskedDemand()),
		Options: r.Options,
		Labels:  Labels{Session: r.Session},
	}
	req.Changes = slices.Clone(r.Changes)
	req.Params = slices.Clone(r.Options.Params)

	// A decoder writes through a pointer.
	for _, figure := range req.figures() {
		if *figure != nil {
			*figure = new(**figure)
		}
	}

	return req
}

// IDs returns the runs' IDs.
func IDs(runs []*Run) []int64 {
	ids := make([]int64, len(runs))
	for k, r := range runs {
		ids[k] = r.ID
	}
	return ids
}

// WithSeed returns a copy of a run that has not begun, for another seed. The two share their case.
func (r *Run) WithSeed(seed int64) *Run {
	other := *r
	other.Seed = seed
	other.Options.Seed = seed

	return &other
}

// DropPlans frees the memory of the outputs, and keeps the figures.
func (o *Outcome) DropPlans() {
	for k := range o.Points {
		dropPlan(&o.Points[k])
	}

	for k := range o.Sweep {
		dropPlan(&o.Sweep[k].Point)
	}

	if o.Baseline != nil {
		dropPlan(o.Baseline)
	}
}

func dropPlan(p *pareto.Point) {
	p.On = nil

	for _, table := range []*pareto.Output{&p.Output, &p.Charge, &p.Discharge, &p.Stored, &p.Links} {
		*table = pareto.Output{}
	}
}
