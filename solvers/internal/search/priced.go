package search

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// priced gives a limit to a method that can only minimise a weighted sum, by
// bisecting on the limit's price. That reaches every point of a convex front.
type priced struct {
	solvers.Search
	c *dispatch.Case
	// least is the smallest budget worth giving to one weighted solve.
	least int
}

func (s priced) Solve(ctx context.Context, t solvers.Task) (solvers.Result, error) {
	solve := s.Search.Solve
	if t.Goal.MaxCost != nil || t.Goal.MaxEmission != nil {
		solve = s.bisect
	}

	result, err := solve(ctx, t)
	if err != nil {
		return result, err
	}

	return orBestStart(s.c, t, result)
}

func (s priced) bisect(ctx context.Context, t solvers.Task) (solvers.Result, error) {
	onCost, onEmission, most := t.Goal.Limit()
	steps := min(max(t.Evaluations/s.least, 1), 40)
	var best solvers.Result
	var history History
	used, bestValue, bestExcess := 0, math.Inf(1), math.Inf(1)
	low, high, scale := 0.0, 1.0, 1.0
	for step := range steps {
		// The first solve, at no price, gives the two objectives' sizes.
		share := (low + high) / 2 * float64(min(step, 1))
		price, each := scale*share/(1-share), t
		each.Evaluations = t.Evaluations / steps
		each.Goal = solvers.Goal{CostWeight: t.Goal.CostWeight + price*onCost, EmissionWeight: t.Goal.EmissionWeight + price*onEmission}
		result, err := s.Search.Solve(ctx, each)
		if err != nil {
			return result, err
		}
		got, err := dispatch.Check(s.c, result.Plan)
		if err != nil {
			return result, err
		}
		used += result.Evaluations
		value, excess := t.Goal.Value(got.Cost, got.Emission), t.Goal.Excess(got.Cost, got.Emission)
		if excess < bestExcess || excess == bestExcess && value < bestValue {
			if best, bestValue, bestExcess = result, value, excess; excess == 0 {
				history.Add(used, value)
			}
		}
		if step == 0 && excess == 0 {
			break
		}
		switch {
		case step == 0:
			scale = (math.Abs(value) + 1e-30) / (math.Abs(most+excess) + 1e-30)
		case excess > 0:
			low = share
		default:
			high = share
		}
	}
	best.Evaluations, best.History = used, history.Until(used)
	return best, nil
}

// Priced returns a search that keeps a limit through weighted solves of one that
// cannot, each of at least so many evaluations.
func Priced(weighted solvers.Search, c *dispatch.Case, least int) solvers.Search {
	return priced{weighted, c, least}
}
