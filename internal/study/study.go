// Package study compares methods, or values of one parameter, over many seeds at equal budgets.
package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
	"github.com/wattfront/wattfront/solvers/exact"
)

// The limits on a study.
const (
	MaxVariants = 12
	MaxRuns     = 1200
)

// The budgets for each solve when a request gives none.
const (
	singleBudget = 50_000
	frontBudget  = 10_000
)

// densePoints is the size of a reference front where the exact solver can give one.
const densePoints = 201

// Request asks for a study. Its seeds count up from the run request's.
type Request struct {
	run.Request
	Solvers []string `json:"solvers"`
	Seeds   int      `json:"seeds"`
	// Vary names a parameter of the one solver, and Values what it is set to.
	Vary   string    `json:"vary,omitempty"`
	Values []float64 `json:"values,omitempty"`
}

// NewRequest returns a request with every default and no case.
func NewRequest() Request {
	req := Request{Request: run.NewRequest(), Seeds: 10}
	req.Objective = ""
	return req
}

// Study is the record of a batch. Its runs are the reference and then each variant's seeds in turn.
type Study struct {
	ID       int64     `json:"id"`
	Name     string    `json:"name"`
	Created  time.Time `json:"created_at"`
	Case     string    `json:"case"`
	Variants []string  `json:"variants"`
	Seeds    int       `json:"seeds"`
	// Evaluations is each solve's budget.
	Evaluations int `json:"evaluations"`
	// Ended counts the runs, of Total, that are no longer queued or running.
	Ended int `json:"ended"`
	Total int `json:"total"`
}

type variant struct {
	label   string
	options run.Options
}

// checkShape makes the checks that take no time, however long the request's lists are.
func (req Request) checkShape() error {
	count := max(len(req.Solvers), 1) * max(len(req.Values), 1)

	switch {
	case (req.Vary == "") != (len(req.Values) == 0):
		return dispatch.Invalid("values", "give both a parameter to vary and its values, or neither")
	case req.Vary != "" && len(req.Solvers) > 1:
		return dispatch.Invalid("vary",
			"a study varies the solver or one parameter; choose one solver to vary %s", req.Vary)
	case len(req.Demands) > 0 || req.Session != "" || req.Notes != "":
		return dispatch.Invalid("demands", "a study has one demand, and no session or notes")
	case count > MaxVariants:
		return dispatch.Invalid(req.variedField(),
			"the study compares %s things; the limit is %d", present.Readable(float64(count)), MaxVariants)
	case req.Seeds < 1 || req.Seeds > MaxRuns/count:
		return dispatch.Invalid("seeds", "Seeds is %d; give 1 to %d, since a study may have %s runs",
			req.Seeds, MaxRuns/count, present.Readable(MaxRuns))
	}

	return nil
}

// variedField names the list of what the study compares.
func (req Request) variedField() string {
	if req.Vary != "" {
		return "values"
	}

	return "solvers"
}

func (req Request) variants(c *dispatch.Case) (list []variant, err error) {
	names := req.Solvers
	if len(names) == 0 {
		names = []string{cmp.Or(req.Solver, catalog.Default(c).Info().Name)}
	}

	for _, name := range names {
		o := req.Options
		o.Solver = name

		if req.Vary == "" {
			list = append(list, variant{name, o})
		}

		for _, v := range req.Values {
			o.Params = append(slices.Clone(req.Params), solvers.Param{Name: req.Vary, Value: v})
			list = append(list, variant{req.Vary + " " + present.Exact(v), o})
		}
	}

	for k, v := range list {
		if slices.ContainsFunc(list[:k], func(w variant) bool { return w.label == v.label }) {
			return nil, dispatch.Invalid(req.variedField(), "%s is listed twice", v.label)
		}
	}

	return list, nil
}

// Plan validates a request, and returns the study and its runs, neither stored nor solved.
func Plan(req Request, base *dispatch.Case) (*Study, []*run.Run, error) {
	if err := req.checkShape(); err != nil {
		return nil, nil, err
	}

	req.Objective = req.objective()

	reference, err := referenceRun(req, base)
	if err != nil {
		return nil, nil, err
	}

	req.Evaluations = cmp.Or(req.Evaluations, usualBudget(reference))

	variants, err := req.variants(reference.Case)
	if err != nil {
		return nil, nil, err
	}

	s := &Study{Created: reference.Created, Case: base.Name, Seeds: req.Seeds, Evaluations: req.Evaluations}
	runs := []*run.Run{reference}

	for _, v := range variants {
		seeded, err := req.runsOf(v, base, reference)
		if err != nil {
			return nil, nil, err
		}

		runs = append(runs, seeded...)
		s.Variants = append(s.Variants, v.label)
	}

	s.Total = len(runs)

	usualName := fmt.Sprintf("%s: %s", base.Name, present.Shorten(strings.Join(s.Variants, ", "), 80))
	labels := run.Labels{Name: cmp.Or(req.Name, usualName)}
	err = labels.Tidy()
	s.Name = labels.Name

	return s, runs, err
}

// objective is the least cost, unless the request asks something else.
func (req Request) objective() run.Objective {
	hasLimit := req.MaxEmission != nil || req.MaxCost != nil
	hasPrice := req.CarbonPrice != nil || req.PricePerTonne != nil

	if req.Objective == "" && !hasLimit && !hasPrice {
		return run.Cost
	}

	return cmp.Or(req.Objective, run.Both)
}

func usualBudget(reference *run.Run) int {
	if reference.IsFront() {
		return frontBudget
	}

	return singleBudget
}

// runsOf returns a variant's run for each seed.
func (req Request) runsOf(v variant, base *dispatch.Case, reference *run.Run) (runs []*run.Run, err error) {
	each := req.Request
	each.Options = v.options
	each.Name = ""
	each.Evaluations = reference.EqualBudget(v.options)

	first, err := run.New(each, base)
	if err != nil {
		return nil, err
	}

	for k := range int64(req.Seeds) {
		runs = append(runs, first.WithSeed(req.Seed+k))
	}

	return runs, nil
}

// referenceRun asks the prover for the optimum, or for a dense front, to measure the others by.
func referenceRun(req Request, base *dispatch.Case) (*run.Run, error) {
	defaults := run.NewRequest().Options

	ask := req.Request
	ask.Name = "Reference"
	ask.Solver = ""
	ask.Params = nil
	ask.Evaluations = 0
	ask.AsPublished = false
	ask.Weights = defaults.Weights
	ask.Points = defaults.Points
	ask.Scalarisation = defaults.Scalarisation

	// The prover goes by the case as it will be solved.
	probe, err := run.New(ask, base)
	if err != nil {
		return nil, err
	}

	prover := catalog.Prover(probe.Case)
	ask.Solver = prover.Info().Name

	if prover == (exact.Solver{}) {
		ask.Points = densePoints
	}

	return run.New(ask, base)
}
