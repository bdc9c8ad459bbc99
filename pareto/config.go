package pareto

import (
	"cmp"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// MaxPoints is the most weights, and the most points, that a sweep may ask for.
const MaxPoints = 501

// Config says how to sweep.
type Config struct {
	Solver   solvers.Solver
	Settings solvers.Settings
	Seed     uint64
	// Weights is how many values of w to solve, from 0 to 1.
	Weights int
	// Scalarisation is empty for [Normalised].
	Scalarisation Scalarisation
	// Points is about how many points to fill the front's holes up to. With 0, or
	// as published, the front is the sweep's alone.
	Points int
	// Prover, if it is not nil, bounds the points that the solver itself does not.
	// The solver never sees its plans.
	Prover solvers.Solver
	// Evaluations is the budget for each solve; 0 is the solver's default.
	Evaluations int
	// Question, if it is not nil, asks for the one plan that best meets a goal.
	Question *solvers.Goal
	// LookFurther, after a cap or a budget, solves for one more cut, and fills the front's Nearby.
	// It has no effect on the points.
	LookFurther bool
	// Workers is how many solves run at once; 0 is one for each core.
	// It has no effect on the result.
	Workers int
	// Progress, if it is not nil, is called after each solve, never twice at once.
	Progress func(Progress)
}

// Validate returns a [*dispatch.InputError] if the case cannot be swept this way. It solves nothing.
func (cfg *Config) Validate(c *dispatch.Case) error {
	if err := cfg.validateOptions(); err != nil {
		return err
	}

	if err := cfg.Settings.Params.Validate(cfg.Solver.Info()); err != nil {
		return err
	}

	if err := c.Feasible(); err != nil {
		return err
	}

	if err := accepts(cfg.Solver, c); err != nil {
		return dispatch.Invalid("solver", "%s cannot take this case: %s", cfg.Solver.Info().Name, dispatch.Reason(err))
	}

	if cfg.Question != nil {
		return validateQuestion(*cfg.Question)
	}

	return nil
}

const leastEvaluations = 100

func (cfg *Config) validateOptions() error {
	switch {
	case cfg.Solver == nil:
		return dispatch.Invalid("solver", "no solver is chosen")
	case cfg.Question == nil && (cfg.Weights < 2 || cfg.Weights > MaxPoints):
		return dispatch.Invalid("weights", "Weights is %d; give 2 to %d", cfg.Weights, MaxPoints)
	case cfg.Scalarisation != "" && cfg.Scalarisation != Normalised && cfg.Scalarisation != PricePenalty:
		return dispatch.Invalid("scalarisation", "%q is not a scalarisation; choose %s or %s",
			cfg.Scalarisation, Normalised, PricePenalty)
	case cfg.Points < 0 || cfg.Points > MaxPoints:
		return dispatch.Invalid("points", "Points is %d; give 0 to %d", cfg.Points, MaxPoints)
	case cfg.Evaluations != 0 && cfg.Evaluations < leastEvaluations:
		return dispatch.Invalid("evaluations",
			"Evaluations is %d; give %d or more, or leave it out for the solver's default",
			cfg.Evaluations, leastEvaluations)
	}

	return nil
}

// accepts also checks the features itself, since a solver from elsewhere may never have heard of one.
func accepts(solver solvers.Solver, c *dispatch.Case) error {
	return cmp.Or(solver.Info().CheckFeatures(c), solver.Accepts(c))
}

// Solves estimates how many solves, each with its own budget, a whole front takes.
func (cfg *Config) Solves() int {
	const revisits = 2 * endCount

	if cfg.Settings.AsPublished {
		return cfg.Weights
	}

	return cfg.Weights + cfg.caps() + revisits
}

// caps estimates how many solves fill the holes. About one in five finds no new point.
func (cfg *Config) caps() int { return max(cfg.Points*5/4-cfg.Weights, 0) }

// Duration estimates how long one core takes to sweep a valid case. It is 0 if the
// solver and the prover are both too quick to be [solvers.TimedSolver]s.
func (cfg *Config) Duration(c *dispatch.Case) time.Duration {
	const forQuestion = 4 // solves, since it is thorough

	solves, proofs := forQuestion, forQuestion

	switch {
	case cfg.Solver.Info().WholeFront:
		solves = 1
		proofs = cfg.Points
	case cfg.Question == nil && c.HasEmission():
		solves = cfg.Solves()
		proofs = max(cfg.Weights, cfg.Points)
	}

	var total time.Duration
	if timed, ok := cfg.Solver.(solvers.TimedSolver); ok {
		total += time.Duration(solves) * timed.Duration(c, cfg.Settings, cfg.Evaluations)
	}

	if timed, ok := cfg.Prover.(solvers.TimedSolver); ok && !cfg.solverIsProver() {
		total += time.Duration(proofs) * timed.Duration(c, solvers.Settings{}, 0) / proofsSharing
	}

	return total
}

func (cfg *Config) solverIsProver() bool {
	return cfg.Prover != nil && cfg.Prover.Info().Name == cfg.Solver.Info().Name
}
