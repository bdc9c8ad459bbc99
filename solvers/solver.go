// Package solvers defines what a method must do to drive a sweep. Each method
// is a sub-package, and package catalog lists them.
package solvers

import (
	"context"
	"errors"
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

// Solver is a method for finding a plan.
type Solver interface {
	Info() Info
	// Accepts returns a [*dispatch.InputError] with the reason if the method
	// cannot honour everything in a valid case. It is quick.
	Accepts(c *dispatch.Case) error
	// Prepare does the work that all goals on an accepted case share.
	Prepare(c *dispatch.Case, s Settings) (Search, error)
}

// Info describes a method. Help text and form fields are built from it.
type Info struct {
	Name    string   `json:"name"`
	Title   string   `json:"title"`
	Summary string   `json:"summary"`
	Options []Option `json:"options"`
	// WholeFront is true if its search is a [FrontSearch], whose budget is for the whole front.
	WholeFront bool `json:"whole_front"`
	// Polished is true if a local search finishes its results, unless it runs as published.
	Polished bool `json:"polished"`
	// Supports lists the features that it honours. A case that uses any other is refused.
	Supports []dispatch.Feature `json:"supports"`
}

// Search solves goals on one case. It is safe for concurrent use.
type Search interface {
	// Budget is the number of evaluations that a task gets by default.
	Budget() int
	// Solve returns a plan that meets the balance and every unit's limits. The
	// same task gives the same result. If ctx ends first, Solve returns its error.
	Solve(ctx context.Context, t Task) (Result, error)
}

// FrontSearch is a search that finds a whole front at once, with no weights.
type FrontSearch interface {
	Search
	// SolveFront ignores the task's goal. Its plans meet the balance and every unit's limits.
	SolveFront(ctx context.Context, t Task) (plans []dispatch.Plan, evaluations int, err error)
}

// ErrNoPlan means that a search ended with no plan to return.
var ErrNoPlan = errors.New("the search found no feasible plan within its budget")

// Task is one minimisation.
type Task struct {
	Goal Goal
	Seed uint64
	// Evaluations is the most that the search may spend.
	Evaluations int
	// Starts are feasible plans to begin from, best first. There may be none. If the
	// first keeps the goal's limit, the result keeps it too, and is no worse.
	Starts []dispatch.Plan
	// Thorough marks an end of a front, or the answer to a question. Otherwise a
	// search whose last digits are slow to prove may leave most of its budget.
	Thorough bool
	// Draft asks for a quick first answer, which a later task will improve on. See [Pacing].
	Draft bool
	// Hints are those of the search's earlier results, oldest first. There may be none.
	Hints []Hint
}

// Goal is to minimise CostWeight × cost + EmissionWeight × emission, under at
// most one limit. Neither weight is negative.
type Goal struct {
	CostWeight, EmissionWeight float64
	MaxCost, MaxEmission       *float64
}

// Value returns the quantity that the goal minimises.
func (g Goal) Value(cost, emission float64) float64 {
	return g.CostWeight*cost + g.EmissionWeight*emission
}

// Limit returns the limit in the form onCost × cost + onEmission × emission ≤ most.
// All three are zero when there is none.
func (g Goal) Limit() (onCost, onEmission, most float64) {
	switch {
	case g.MaxCost != nil:
		return 1, 0, *g.MaxCost
	case g.MaxEmission != nil:
		return 0, 1, *g.MaxEmission
	}

	return 0, 0, 0
}

// Limited reports whether the goal has a limit.
func (g Goal) Limited() bool { return g.MaxCost != nil || g.MaxEmission != nil }

// Priced returns the goal with its limit taken out and moved into the weights, at a price for each unit.
func (g Goal) Priced(price float64) Goal {
	onCost, onEmission, _ := g.Limit()

	return Goal{CostWeight: g.CostWeight + price*onCost, EmissionWeight: g.EmissionWeight + price*onEmission}
}

// Excess returns how far a plan's figures are over the limit, or 0. A plan that meets
// the limit exactly may add up to a few digits more, and that is no excess.
func (g Goal) Excess(cost, emission float64) float64 {
	const rounding = 1e-14

	onCost, onEmission, most := g.Limit()

	excess := onCost*cost + onEmission*emission - most
	if excess <= rounding*math.Abs(most) {
		return 0
	}

	return excess
}

// Result is the outcome of a task.
type Result struct {
	// Plan breaks the goal's limit only if the search found none that keeps it.
	Plan dispatch.Plan
	// Bound, if it is not nil, is proven: no plan within the goal's limit has a lower value.
	Bound *float64
	// Lambda, if it is not nil, is the rise in the goal's value for one more MW of demand.
	Lambda      *float64
	Evaluations int
	Stop        Stop
	History     []Step
	// BeforePolish is nil unless a polish followed the method's own search.
	BeforePolish *Unpolished
	// Hint, if it is not nil, is for the search's later tasks.
	Hint Hint
}

// Unpolished is the best plan of a method's own search, and the evaluations that it had spent when the polish began.
type Unpolished struct {
	Evaluations int     `json:"evaluations"`
	Cost        float64 `json:"cost"`
	Emission    float64 `json:"emission"`
}

// Stop is why a search ended.
type Stop string

// The reasons for a search to end.
const (
	StopBudget    Stop = "budget"    // it spent its evaluations
	StopConverged Stop = "converged" // more work would change nothing
	StopProven    Stop = "proven"    // its bound met its best plan
)

// Step is the goal's best value after so many evaluations.
type Step struct {
	Evaluations int     `json:"evaluations"`
	Best        float64 `json:"best"`
}
