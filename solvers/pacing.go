package solvers

import (
	"time"

	"github.com/wattfront/wattfront/dispatch"
)

// Pacing is how a search would like a sweep to use it. The zero value suits a quick search.
type Pacing struct {
	// DraftShare, if it is not 0, says that a task takes long enough to be worth
	// solving twice, first as a [Task.Draft], which takes about this share of the time.
	DraftShare float64
	// ThoroughShare is then about how long a [Task.Thorough] takes, beside one that is neither.
	ThoroughShare float64
	// BreaksTies says that where a goal leaves an objective out, the search prefers the better plan in that
	// one, and that it can work under a limit which leaves no room. So a tiny weight would gain nothing.
	BreaksTies bool
	// SlowProofs says that its bounds take as long as its plans. It is not asked a second time
	// about its own points, and for another solver's it gets the share of its budget that that solver got.
	SlowProofs bool
}

// PacedSearch is a search that states its pacing.
type PacedSearch interface {
	Search
	Pacing() Pacing
}

// Hint is what a search learned in one task and can use in a later one, such as prices.
// Only the search that gave it can read it.
type Hint interface {
	// Goal returns the goal of the task that gave the hint.
	Goal() Goal
}

// TimedSolver is a solver that can tell, before it starts, how long a case will take.
type TimedSolver interface {
	Solver
	// Duration is the rough time that a desktop's core takes for one task of so many evaluations; 0 is the default.
	Duration(c *dispatch.Case, s Settings, evaluations int) time.Duration
}
