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

func (req Request) variants(c *dispatch.Case) (list []variant, err error) {
	names := req.Solvers
	if len(names) == 0 {
		names = []string{cmp.Or(req.Solver, catalog.Default(c).Info().Name)}
	}
	switch {
	case (req.Vary == "") != (len(req.Values) == 0):
		return nil, dispatch.Invalid("values", "give both a parameter to vary and its values, or neither")
	case req.Vary != "" && len(names) > 1:
		return nil, dispatch.Invalid("vary", "a study varies the solver or one parameter; choose one solver to vary %s", req.Vary)
	}
	for _, name := range names {
		o := req.Options
		if o.Solver = name; req.Vary == "" {
			list = append(list, variant{name, o})
		}
		for _, v := range req.Values {
			o.Params = append(slices.Clone(req.Params), solvers.Param{Name: req.Vary, Value: v})
			list = append(list, variant{req.Vary + " " + present.Exact(v), o})
		}
	}
	for k, v := range list {
		if slices.ContainsFunc(list[:k], func(w variant) bool { return w.label == v.label }) {
			return nil, dispatch.Invalid("solvers", "%s is listed twice", v.label)
		}
	}
	return list, nil
}

// Plan validates a request, and returns the study and its runs, neither stored nor solved.
func Plan(req Request, base *dispatch.Case) (*Study, []*run.Run, error) {
	if req.Objective == "" && req.MaxEmission == nil && req.MaxCost == nil && req.CarbonPrice == nil {
		req.Objective = run.Cost
	}
	req.Objective = cmp.Or(req.Objective, run.Both)
	reference, err := referenceRun(req, base)
	if err != nil {
		return nil, nil, err
	}
	if req.Evaluations == 0 {
		if req.Evaluations = singleBudget; reference.IsFront() {
			req.Evaluations = frontBudget
		}
	}
	variants, err := req.variants(reference.Case)
	switch {
	case err != nil:
		return nil, nil, err
	case len(req.Demands) > 0 || req.Session != "" || req.Notes != "":
		return nil, nil, dispatch.Invalid("demands", "a study has one demand, and no session or notes")
	case len(variants) > MaxVariants:
		return nil, nil, dispatch.Invalid("solvers", "the study compares %d things; the limit is %d", len(variants), MaxVariants)
	case req.Seeds < 1 || req.Seeds > MaxRuns/len(variants):
		return nil, nil, dispatch.Invalid("seeds", "Seeds is %d; give 1 to %d, since a study may have %s runs", req.Seeds, MaxRuns/len(variants), present.Readable(MaxRuns))
	}
	s := &Study{Created: reference.Created, Case: base.Name, Seeds: req.Seeds, Evaluations: req.Evaluations, Total: 1 + req.Seeds*len(variants)}
	runs := []*run.Run{reference}
	for _, v := range variants {
		each := req.Request
		each.Options, each.Name = v.options, ""
		each.Evaluations = reference.EqualBudget(v.options)
		first, err := run.New(each, base)
		if err != nil {
			return nil, nil, err
		}
		for k := range int64(req.Seeds) {
			runs = append(runs, first.WithSeed(req.Seed+k))
		}
		s.Variants = append(s.Variants, v.label)
	}
	name := run.Labels{Name: cmp.Or(req.Name, fmt.Sprintf("%s: %s", base.Name, present.Shorten(strings.Join(s.Variants, ", "), 80)))}
	err = name.Tidy()
	s.Name = name.Name
	return s, runs, err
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
