package search

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// mostPricedSolves is enough to bisect a price to about 1e-12 of its range.
const mostPricedSolves = 40

// Priced returns a search that keeps a limit through weighted solves of one that
// cannot, each of at least so many evaluations.
func Priced(weighted solvers.Search, c *dispatch.Case, least int) solvers.Search {
	return priced{Search: weighted, c: c, least: least}
}

// priced gives a limit to a method that can only minimise a weighted sum, by Lagrangian
// relaxation: it bisects on the limit's price. That reaches every point of a convex front.
type priced struct {
	solvers.Search
	c *dispatch.Case
	// least is the smallest budget worth giving to one weighted solve.
	least int
}

func (s priced) Solve(ctx context.Context, t solvers.Task) (solvers.Result, error) {
	solve := s.Search.Solve
	if t.Goal.MaxCost != nil || t.Goal.MaxEmission != nil {
		solve = s.bisectOnPrice
	}

	result, err := solve(ctx, t)
	if err != nil {
		return result, err
	}

	return orBestStart(s.c, t, result)
}

// bisectOnPrice returns the best of its weighted solves. A price has no upper end, so it bisects on a share in [0, 1):
//
//	price = scale · share / (1 - share)
func (s priced) bisectOnPrice(ctx context.Context, t solvers.Task) (solvers.Result, error) {
	solves := min(max(t.Evaluations/s.least, 1), mostPricedSolves)
	t.Evaluations /= solves

	var record pricedRecord

	// The first solve, at no price, shows whether the limit binds, and gives the two objectives' sizes.
	free, err := s.solveAt(ctx, t, 0)
	if err != nil {
		return solvers.Result{}, err
	}

	record.add(free)
	if free.excess == 0 {
		return record.result(), nil
	}

	_, _, limit := t.Goal.Limit()
	scale := (math.Abs(free.value) + tinySize) / (math.Abs(limit+free.excess) + tinySize)

	low, high := 0.0, 1.0
	for range solves - 1 {
		share := (low + high) / 2

		solved, err := s.solveAt(ctx, t, scale*share/(1-share))
		if err != nil {
			return solvers.Result{}, err
		}
		record.add(solved)

		if solved.excess > 0 {
			low = share
		} else {
			high = share
		}
	}

	return record.result(), nil
}

// solveAt minimises value + price·limited, with no limit.
func (s priced) solveAt(ctx context.Context, t solvers.Task, price float64) (pricedSolve, error) {
	onCost, onEmission, _ := t.Goal.Limit()

	relaxed := t
	relaxed.Goal = solvers.Goal{
		CostWeight:     t.Goal.CostWeight + price*onCost,
		EmissionWeight: t.Goal.EmissionWeight + price*onEmission,
	}

	result, err := s.Search.Solve(ctx, relaxed)
	if err != nil {
		return pricedSolve{}, err
	}

	figures, err := dispatch.Check(s.c, result.Plan)
	if err != nil {
		return pricedSolve{}, err
	}

	return pricedSolve{
		Result: result,
		value:  t.Goal.Value(figures.Cost, figures.Emission),
		excess: t.Goal.Excess(figures.Cost, figures.Emission),
	}, nil
}

// pricedSolve is the result of one weighted solve, measured by the goal that has the limit.
type pricedSolve struct {
	solvers.Result
	value, excess float64
}

// beats ranks by the excess over the limit, and then by the value.
func (a pricedSolve) beats(b pricedSolve) bool {
	if a.excess != b.excess {
		return a.excess < b.excess
	}

	return a.value < b.value
}

// pricedRecord joins a run of weighted solves into one result.
type pricedRecord struct {
	best    *pricedSolve
	used    int
	history History
}

func (r *pricedRecord) add(solved pricedSolve) {
	r.used += solved.Evaluations
	if r.best != nil && !solved.beats(*r.best) {
		return
	}

	r.best = &solved
	if solved.excess == 0 {
		r.history.Add(r.used, solved.value)
	}
}

func (r *pricedRecord) result() solvers.Result {
	result := r.best.Result
	result.Evaluations = r.used
	result.History = r.history.Until(r.used)

	return result
}
