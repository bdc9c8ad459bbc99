package day

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// Search is one task on a day: its work so far and the best plan that it has seen.
type Search struct {
	*Day
	solvers.Task
	Ctx    context.Context //nolint:containedctx // a Search lives for one call
	Random *search.Random
	// Best has no Output until a feasible plan is offered.
	Best    dispatch.Plan
	Figures dispatch.Figures

	used    int
	history search.History
}

// Begin starts a task.
func (d *Day) Begin(ctx context.Context, t solvers.Task) *Search {
	return &Search{Day: d, Task: t, Ctx: ctx, Random: search.NewRandom(t.Seed)}
}

// Left returns the evaluations that remain; none once the task is cancelled.
func (s *Search) Left() int {
	if s.Ctx.Err() != nil {
		return 0
	}
	return s.Evaluations - s.used
}

// Spend charges evaluations. The work of finding a first feasible plan may go
// past the budget, and that part is not charged.
func (s *Search) Spend(evaluations int) { s.used = min(s.used+evaluations, s.Evaluations) }

// Found reports whether there is a best plan.
func (s *Search) Found() bool { return s.Best.Output != nil }

// Within reports whether the best plan keeps the goal's limit.
func (s *Search) Within() bool {
	return s.Found() && s.Goal.Excess(s.Figures.Cost, s.Figures.Emission) == 0
}

// Value returns the best plan's value.
func (s *Search) Value() float64 { return s.Goal.Value(s.Figures.Cost, s.Figures.Emission) }

// Beats reports whether a plan with these figures would be the best.
func (s *Search) Beats(f dispatch.Figures) bool {
	excess, own := s.Goal.Excess(f.Cost, f.Emission), s.Goal.Excess(s.Figures.Cost, s.Figures.Emission)
	return !s.Found() || excess < own || excess == own && s.Goal.Value(f.Cost, f.Emission) < s.Value()
}

// Offer checks a plan, keeps a copy if it is the best, and reports whether it is feasible.
func (s *Search) Offer(plan dispatch.Plan) (dispatch.Figures, bool) {
	figures, err := dispatch.Check(s.Case, plan)
	if err == nil && s.Beats(figures) {
		s.Best, s.Figures = dispatch.Plan{Output: Copy(plan.Output), On: Copy(plan.On)}, figures
		s.history.Add(max(s.used, 1), s.Value())
	}
	return figures, err == nil
}

// Priced returns the goal's weights, with its limit moved into them at a price.
func (s *Search) Priced(price float64) solvers.Goal {
	onCost, onEmission, _ := s.Goal.Limit()
	return solvers.Goal{CostWeight: s.Goal.CostWeight + price*onCost, EmissionWeight: s.Goal.EmissionWeight + price*onEmission}
}

// Limited reports whether the goal has a limit.
func (s *Search) Limited() bool { return s.Goal.MaxCost != nil || s.Goal.MaxEmission != nil }

// OfferStarts offers the task's starts. For a goal with a limit it returns a
// first price: the slope between the starts on either side of the limit.
func (s *Search) OfferStarts() (price float64) {
	var over *dispatch.Figures
	for _, plan := range s.Starts {
		if f, ok := s.Offer(plan); ok && over == nil && s.Goal.Excess(f.Cost, f.Emission) > 0 {
			over = &f
		}
	}
	if !s.Limited() {
		return 0
	}
	onCost, onEmission, most := s.Goal.Limit()
	if over != nil && s.Within() {
		price = (s.Value() - s.Goal.Value(over.Cost, over.Emission)) / (onCost*(over.Cost-s.Figures.Cost) + onEmission*(over.Emission-s.Figures.Emission))
	}
	if !(price > 0) {
		price = (math.Abs(s.Value()) + 1e-9) / (math.Abs(most) + 1e-9)
	}
	return price
}

// BeginPolish returns the best plan's figures so far, and keeps this moment in the history. There must be a plan.
func (s *Search) BeginPolish() *solvers.Unpolished {
	s.history.Pin(s.used)

	return &solvers.Unpolished{Evaluations: s.used, Cost: s.Figures.Cost, Emission: s.Figures.Emission}
}

// Holds reports whether a bound on the task's goal stands beside the best plan.
func (s *Search) Holds(bound float64) bool {
	return !s.Found() || s.Goal.VetBound(bound, s.Figures.Cost, s.Figures.Emission) == nil
}

// Result returns the best plan.
func (s *Search) Result() (solvers.Result, error) {
	if err := s.Ctx.Err(); err != nil {
		return solvers.Result{}, err
	}
	if !s.Found() {
		return solvers.Result{}, solvers.ErrNoPlan
	}
	used := max(s.used, 1)
	return solvers.Result{Plan: s.Best, Evaluations: used, Stop: solvers.StopBudget, History: s.history.Until(used)}, nil
}
