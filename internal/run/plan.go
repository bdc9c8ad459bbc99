package run

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// MaxSeed is the largest seed that every JSON reader keeps exactly.
const MaxSeed = 1<<53 - 1

// New validates a request on the case that it names, and returns the run to queue.
func New(ctx context.Context, req Request, base *dispatch.Case) (*Run, error) {
	c := base.Clone()
	if req.Demand != nil {
		c.Demand = *req.Demand
	}
	r := &Run{
		Format: Format, Seed: req.Seed, Created: time.Now().UTC().Truncate(time.Second), Options: req.Options, Case: c,
		Outcome: Outcome{Status: Queued, Front: pareto.Front{Points: []pareto.Point{}}},
	}
	r.dropCommitment()
	if r.Options.Solver == "" {
		r.Options.Solver = catalog.Default(c).Info().Name
	}
	r.Solver = r.Options.Solver
	cfg, err := r.config()
	if err == nil {
		err = cfg.Validate(c)
	}
	if err == nil {
		err = cfg.CheckLimit(ctx, c)
	}
	if fault, ok := errors.AsType[*dispatch.InputError](err); ok && fault.Field == "demand_mw" && req.Demand != nil {
		fault.Field = "demand"
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// dropCommitment takes the keys that mean nothing in a single period out of the
// snapshot, and says so.
func (r *Run) dropCommitment() {
	has := func(u dispatch.Unit) bool { return u.Commitment != dispatch.Commitment{} }
	if r.Case.IsDayPlan() || !slices.ContainsFunc(r.Case.Units, has) {
		return
	}
	for i := range r.Case.Units {
		r.Case.Units[i].Commitment = dispatch.Commitment{}
	}
	r.Warnings = append(r.Warnings, "Start costs, minimum times and initial states apply only in a day plan. For one demand, every unit runs.")
}

// config translates the options for the sweep.
func (r *Run) config() (pareto.Config, error) {
	o := r.Options
	solver, err := catalog.Named(o.Solver)
	if err != nil {
		return pareto.Config{}, err
	}
	if o.Seed < 0 || o.Seed > MaxSeed {
		return pareto.Config{}, dispatch.Invalid("seed", "Seed is %d; give a whole number from 0 to %d", o.Seed, MaxSeed)
	}
	question, err := o.question(r.Case)
	return pareto.Config{
		Solver: solver, Settings: solvers.Settings{Params: o.Params, AsPublished: o.AsPublished},
		Seed: uint64(o.Seed), Weights: o.Weights, Points: o.Points, Evaluations: o.Evaluations, Question: question,
		Prover: catalog.Prover(r.Case),
	}, err
}
