package day

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// Search is one task on a day: its work so far and its incumbent, the best plan that it has seen.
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

// Cancelled reports whether the task's context has ended.
func (s *Search) Cancelled() bool { return s.Ctx.Err() != nil }

// Left returns the evaluations that remain; none once the task is cancelled.
func (s *Search) Left() int {
	if s.Cancelled() {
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
func (s *Search) Within() bool { return s.Found() && s.excess(s.Figures) == 0 }

// Value returns the best plan's value.
func (s *Search) Value() float64 { return s.value(s.Figures) }

func (s *Search) value(f dispatch.Figures) float64  { return s.Goal.Value(f.Cost, f.Emission) }
func (s *Search) excess(f dispatch.Figures) float64 { return s.Goal.Excess(f.Cost, f.Emission) }

// Beats reports whether a plan with these figures would be the best: nearer to the limit, or as near and of less value.
func (s *Search) Beats(f dispatch.Figures) bool {
	switch {
	case !s.Found():
		return true
	case s.excess(f) != s.excess(s.Figures):
		return s.excess(f) < s.excess(s.Figures)
	}

	return s.value(f) < s.Value()
}

// Offer checks a plan, keeps a copy if it is the best, and reports whether it is feasible.
func (s *Search) Offer(plan dispatch.Plan) (dispatch.Figures, bool) {
	figures, err := dispatch.Check(s.Case, plan)
	if err != nil {
		return figures, false
	}

	if s.Beats(figures) {
		s.Best = copyPlan(plan)
		if plan.On == nil {
			s.Best.On = s.Available()
		}
		s.Figures = figures
		s.history.Add(max(s.used, 1), s.Value())
	}

	return figures, true
}

// OfferStarts offers the task's starts. For a goal with a limit it returns a first price
// for that limit: the slope between the starts on either side of it.
func (s *Search) OfferStarts() (price float64) {
	var over []dispatch.Figures
	for _, plan := range s.Starts {
		if s.Cancelled() {
			break
		}

		figures, feasible := s.Offer(plan)
		if feasible && s.excess(figures) > 0 {
			over = append(over, figures)
		}
	}

	if !s.Goal.Limited() {
		return 0
	}

	onCost, onEmission, most := s.Goal.Limit()
	if over != nil && s.Within() {
		saved := onCost*(over[0].Cost-s.Figures.Cost) + onEmission*(over[0].Emission-s.Figures.Emission)
		price = (s.Value() - s.value(over[0])) / saved
	}

	if price > 0 {
		return price
	}

	// With no slope to go by, one percent of the limit is worth one percent of the value.
	const tiny = 1e-9

	return (math.Abs(s.Value()) + tiny) / (math.Abs(most) + tiny)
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
	if s.Cancelled() {
		return solvers.Result{}, s.Ctx.Err()
	}

	if !s.Found() {
		return solvers.Result{}, solvers.ErrNoPlan
	}

	used := max(s.used, 1)

	plan := s.Best
	if s.OneDemand {
		plan.On = nil
	}

	return solvers.Result{
		Plan:        plan,
		Evaluations: used,
		Stop:        solvers.StopBudget,
		History:     s.history.Until(used),
	}, nil
}
