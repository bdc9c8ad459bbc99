package run

import (
	"strings"

	"github.com/wattfront/wattfront/solvers/catalog"
)

// Polished reports whether a polish finishes what the solver finds.
func (o Options) Polished() bool { return hasPolish(o.Solver) && !o.AsPublished }

// Method names what finds the plans, such as "BSA with polish", "BSA as published" or "exact".
func (o Options) Method() string {
	name := o.Solver
	if hasPolish(name) {
		name = strings.ToUpper(name) // these names are all initials
	}

	switch {
	case o.AsPublished:
		return name + " as published"
	case o.Polished():
		return name + " with polish"
	}

	return name
}

// Method names what finds the run's plans.
func (s Summary) Method() string {
	return Options{Solver: s.Solver, AsPublished: s.AsPublished}.Method()
}

func hasPolish(name string) bool {
	solver, err := catalog.Named(name)

	return err == nil && solver.Info().Polished
}
