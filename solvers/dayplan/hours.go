package dayplan

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/boxes"
	"github.com/wattfront/wattfront/solvers/exact"
)

// Prices see only the convex hull of each curve. Package exact solves one hour with its true curves and loss.

// solveHour solves an hour's case by branch and bound.
func (p *planner) solveHour(c *dispatch.Case) (solvers.Result, error) {
	if p.Cancelled() {
		return solvers.Result{}, p.Ctx.Err()
	}

	settings := solvers.Settings{Params: solvers.Params{{Name: "tolerance", Value: p.effort.gap / 10}}}

	search, err := exact.Solver{}.Prepare(c, settings)
	if err != nil {
		return solvers.Result{}, err
	}

	return search.Solve(p.Ctx, solvers.Task{Goal: p.weights(), Evaluations: p.effort.hourEvaluations})
}

// dispatchHours dispatches each hour of a commitment alone. It fails if some hour cannot be met.
func (p *planner) dispatchHours(on [][]bool) (dispatch.Plan, bool) {
	plan := dispatch.Plan{On: on}

	for t := range p.Hours {
		result, err := p.solveHour(p.Hour(t, on[t]))
		if err != nil {
			return dispatch.Plan{}, false
		}

		plan.Output = append(plan.Output, result.Plan.Output[0])
	}

	p.Spend(1)

	return plan, true
}

// boundByHours raises the bound of a day on which all units run, where convex hulls and tangent planes leave a gap.
func (p *planner) boundByHours() error {
	const rounding = 1e-12

	isExact := p.system.Convex(p.weights()) && p.Loss == nil
	if p.Switches || len(p.Storage) > 0 || isExact || p.effort.boxWork == 0 || p.provenTo(p.effort.gap) {
		return nil
	}

	_, _, most := p.Goal.Limit()
	partition := boxes.NewPartition(p.Day, p.solveHour)

	for !p.Cancelled() {
		path := partition.ShortestPath()
		p.raise(path.Value() - p.price*most - rounding*math.Abs(path.Value()))
		p.Spend(1)

		if p.provenTo(p.effort.gap) || partition.Work() >= p.effort.boxWork {
			break
		}

		if !partition.Refine(path) {
			p.Offer(dispatch.Plan{Output: path.Outputs(), On: p.Best.On})
			break
		}
	}

	return nil
}
