// Package evidence says what a run's bounds prove. Pages, reports and commands take from here
// every word that calls a plan the cheapest, the cleanest, optimal or proven.
package evidence

import (
	"slices"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

var (
	leastCost     = solvers.Goal{CostWeight: 1}
	leastEmission = solvers.Goal{EmissionWeight: 1}
)

// Evidence is what is proven of one run.
type Evidence struct {
	run *run.Run
	// goalGap is the first point's gap on what it minimises, or nil.
	goalGap *float64
	// narrow is true if the first point's gap covers only the plans that emit no more than it does.
	narrow bool
}

// Of reads a run's evidence.
func Of(r *run.Run) Evidence {
	switch {
	case len(r.Points) == 0:
		return Evidence{run: r}
	case r.Proof != nil:
		return Evidence{run: r, goalGap: r.Proof.GoalGap}
	case earlyGapCoversGoal(r):
		return Evidence{run: r, goalGap: r.Points[0].Gap}
	}

	return Evidence{run: r, narrow: r.Points[0].Gap != nil}
}

// earlyGapCoversGoal reports whether the first gap of a run from release 1.0.0 says all that it says today.
// It does where no cost is traded against emission, and where the solver closed its own bound.
func earlyGapCoversGoal(r *run.Run) bool {
	if !r.Case.HasEmission() || r.Goal().CostWeight == 0 {
		return true
	}

	if len(r.Sweep) == 0 || r.Options.Params.Get(solvers.Option{Name: "tolerance"}) > pareto.ProvenGap/10 {
		return false
	}

	// The last trial is that of w = 1, or of the question. A front's only point stands for both of its ends.
	trials := r.Sweep[len(r.Sweep)-1:]
	if isLonePoint(r) {
		trials = r.Sweep
	}

	return !slices.ContainsFunc(trials, func(t pareto.Trial) bool { return t.Stop != solvers.StopProven })
}

// isLonePoint reports whether a whole front was asked for, and one point found.
func isLonePoint(r *run.Run) bool { return len(r.Points) == 1 && r.IsFront() }

func closed(gap *float64) bool { return gap != nil && *gap <= pareto.ProvenGap }

// GoalProven reports whether the first point is optimal for the run's question, or with none for the least cost.
func (e Evidence) GoalProven() bool { return closed(e.goalGap) }

// Optimal reports whether a point is proven optimal.
func (e Evidence) Optimal(point int) bool {
	return closed(e.run.Points[point].Gap) && !e.isNarrow(point)
}

func (e Evidence) isNarrow(point int) bool { return e.narrow && point == 0 }

// cheapestProven reports whether the run's baseline is proven to be the cheapest plan.
func (e Evidence) cheapestProven() bool {
	if e.run.Goal() == leastCost {
		return e.GoalProven()
	}

	return e.run.Baseline != nil && closed(e.run.Baseline.Gap)
}

func (e Evidence) cleanestProven() bool {
	if e.run.IsFront() {
		return len(e.run.Points) > 0 && e.Optimal(len(e.run.Points)-1)
	}

	return e.run.Goal() == leastEmission && e.GoalProven()
}

// Remedy returns the prover's name if another solver fell short of an answer: it missed
// a cap or a budget, or found one point of a front and no proof that there is no other.
func (e Evidence) Remedy() (solver string, ok bool) {
	r := e.run
	missedLimit := r.Error != nil && slices.Contains([]string{"max_emission", "max_cost", "cut"}, r.Error.Field)
	starved := r.Status == run.Done && isLonePoint(r) && !e.Optimal(0)
	prover := catalog.Prover(r.Case).Info().Name

	return prover, (missedLimit || starved) && r.Solver != prover
}
