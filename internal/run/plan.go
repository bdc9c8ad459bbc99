package run

import (
	"errors"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/whatif"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// maxSeed is the largest seed that every JSON reader keeps exactly.
const maxSeed = 1<<53 - 1

// maxDemands is the longest list of demands that one request may have.
const maxDemands = 100

// Plan validates a request on the case that it names, and returns its runs: one,
// or one for each of its demands or solvers.
func Plan(req Request, base *dispatch.Case) (runs []*Run, err error) {
	if len(req.Solvers) == 0 {
		return planDemands(req, base)
	}

	if len(req.Solvers) > len(catalog.All()) || len(req.Demands) > 1 {
		return nil, dispatch.Invalid("solvers", "name each solver once, and give one demand")
	}

	for _, req.Solver = range req.Solvers {
		each, err := planDemands(req, base)
		if err != nil {
			return nil, err
		}

		runs = append(runs, each...)
	}

	return runs, nil
}

func planDemands(req Request, base *dispatch.Case) ([]*Run, error) {
	if len(req.Demands) == 0 {
		r, err := New(req, base)
		return []*Run{r}, err
	}

	if len(req.Demands) > maxDemands {
		return nil, dispatch.Invalid("demands", "there are %d demands; the limit is %d", len(req.Demands), maxDemands)
	}

	var runs []*Run
	for _, mw := range req.Demands {
		req.Demand = &dispatch.Demand{MW: mw}

		r, err := New(req, base)
		if err != nil {
			return nil, err
		}

		if r.Name != "" && len(req.Demands) > 1 {
			r.Name += " at " + present.Readable(mw) + " MW"
		}

		runs = append(runs, r)
	}

	return runs, nil
}

// New validates a request at one demand, and returns the run to queue. It solves nothing.
func New(req Request, base *dispatch.Case) (*Run, error) {
	c := base.Clone()

	if req.Demand != nil {
		if err := SetDemand(c, *req.Demand); err != nil {
			return nil, err
		}
	}

	if !slices.Equal(c.Demand.Hours(), base.Demand.Hours()) {
		c.DemandNotes = nil
	}

	r := &Run{
		Format:  Format,
		Seed:    req.Seed,
		Created: now(),
		Labels:  req.Labels,
		Options: req.Options,
		Case:    c,
		Outcome: Outcome{Status: Queued, Front: pareto.Front{Points: []pareto.Point{}}},
	}

	if len(req.Changes) > 0 || req.SwitchOff {
		r.Base = base
	}

	// The demand as it was asked for could not be had back from one that has grown.
	if whatif.ChangesLoad(req.Changes) {
		r.Base = c.Clone()
	}

	if err := r.Tidy(); err != nil {
		return nil, err
	}

	if err := r.applyChanges(req.Changes); err != nil {
		return nil, err
	}

	if err := r.takeTonnes(req); err != nil {
		return nil, err
	}

	if err := r.settleSwitching(); err != nil {
		return nil, err
	}

	if req.note != "" {
		r.warn(req.note)
	}

	r.warnOfFreeEnergy()
	r.warnOfShedding()

	if r.Options.Solver == "" {
		r.Options.Solver = catalog.Default(r.Case).Info().Name
	}

	r.Solver = r.Options.Solver

	err := r.validate()
	if fault, ok := errors.AsType[*dispatch.InputError](err); ok && fault.Field == "demand_mw" && req.Demand != nil {
		fault.Field = "demand"
	}

	if err != nil {
		return nil, err
	}

	return r, nil
}

func (r *Run) applyChanges(changes []whatif.Change) (err error) {
	r.Changes, r.Warnings, err = whatif.Apply(r.Case, changes, TermsOf(r.Case))

	return err
}

// WhatIf says in a phrase what the run's changes do.
func (r *Run) WhatIf() string { return whatif.Describe(r.Changes, TermsOf(r.Case)) }

func (r *Run) validate() error {
	cfg, err := r.config()
	if err != nil {
		return err
	}

	err = cfg.Validate(r.Case)
	r.adviseOnSwitching(err)
	r.adviseOnSolver(err)

	return err
}

// adviseOnSolver adds to a solver's refusal the name of one that takes the case, the default if it does.
func (r *Run) adviseOnSolver(err error) {
	fault, isFault := errors.AsType[*dispatch.InputError](err)
	if !isFault || fault.Field != "solver" {
		return
	}

	for _, solver := range slices.Insert(catalog.All(), 0, catalog.Default(r.Case)) {
		info := solver.Info()

		if info.Name != r.Solver && info.CheckFeatures(r.Case) == nil && solver.Accepts(r.Case) == nil {
			fault.Reason += "; the solver " + info.Name + " can take this case"
			return
		}
	}
}

// config translates the options for the sweep.
func (r *Run) config() (pareto.Config, error) {
	o := r.Options

	solver, err := catalog.Named(o.Solver)
	if err != nil {
		return pareto.Config{}, err
	}

	if o.Seed < 0 || o.Seed > maxSeed {
		return pareto.Config{}, dispatch.Invalid("seed", "Seed is %d; give a whole number from 0 to %d", o.Seed, maxSeed)
	}

	question, err := r.question()

	return pareto.Config{
		Solver:        solver,
		Settings:      solvers.Settings{Params: o.Params, AsPublished: o.AsPublished},
		Seed:          uint64(o.Seed),
		Weights:       o.Weights,
		Points:        o.Points,
		Evaluations:   o.Evaluations,
		Question:      question,
		Scalarisation: o.Scalarisation,
		Prover:        catalog.Prover(r.Case),
		LookFurther:   true,
	}, err
}

// EqualBudget returns the evaluations to ask of a solver so that, on this run's
// problem, it gets as many in all as one that solves each weight at o's budget.
func (r *Run) EqualBudget(o Options) int {
	if solver, err := catalog.Named(o.Solver); err != nil || !solver.Info().WholeFront || !r.IsFront() {
		return o.Evaluations
	}

	return o.Evaluations * o.solves()
}
