// Package catalog lists the solvers.
package catalog

import (
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/bcga"
	"github.com/wattfront/wattfront/solvers/bfgs"
	"github.com/wattfront/wattfront/solvers/bsa"
	"github.com/wattfront/wattfront/solvers/dayplan"
	"github.com/wattfront/wattfront/solvers/ecga"
	"github.com/wattfront/wattfront/solvers/exact"
	"github.com/wattfront/wattfront/solvers/hourly"
	"github.com/wattfront/wattfront/solvers/lambda"
	"github.com/wattfront/wattfront/solvers/lambdaga"
	"github.com/wattfront/wattfront/solvers/nsga2"
	"github.com/wattfront/wattfront/solvers/pso"
	"github.com/wattfront/wattfront/solvers/rcga"
)

// All returns every solver, in the order that users see them.
func All() []solvers.Solver {
	return []solvers.Solver{
		bsa.Solver{},
		ecga.Solver{},
		exact.Solver{},
		nsga2.Solver{},
		pso.Solver{},
		rcga.Solver{},
		bcga.Solver{},
		bfgs.Solver{},
		lambda.Solver{},
		lambdaga.Solver{},
		dayplan.Solver{},
		hourly.ED{},
		hourly.UC{},
		hourly.UCED{},
	}
}

// Named returns a solver by name, or a [*dispatch.InputError] that lists the names.
func Named(name string) (solvers.Solver, error) {
	var names []string
	for _, s := range All() {
		if s.Info().Name == name {
			return s, nil
		}

		names = append(names, s.Info().Name)
	}

	return nil, dispatch.Invalid("solver", "there is no solver %q; choose one of %s", name, strings.Join(names, ", "))
}

// Default returns the solver for a valid case when the user names none: BSA for one demand, and otherwise its prover.
func Default(c *dispatch.Case) solvers.Solver {
	prover := Prover(c)
	if prover == (exact.Solver{}) {
		return bsa.Solver{}
	}

	return prover
}

// Prover returns the solver whose bounds give other solvers' points their gaps:
// the exact one, if that supports the case.
func Prover(c *dispatch.Case) solvers.Solver {
	if (exact.Solver{}).Info().CheckFeatures(c) == nil {
		return exact.Solver{}
	}

	return dayplan.Solver{}
}
