package dayplan

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/exact"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// bracket closes in on the price at which a limit is just kept.
type bracket struct{ low, high, stride float64 }

func newBracket(stride float64) *bracket { return &bracket{high: math.Inf(1), stride: stride} }

// next returns the price to try after one whose plan was over the limit, or was not.
func (b *bracket) next(price float64, over bool) float64 {
	if over {
		b.low = price
	} else {
		b.high = price
	}
	stride := b.stride
	switch b.stride = min(stride*stride, 100); {
	case math.IsInf(b.high, 1):
		return price * stride
	case b.low == 0:
		return price / stride
	}
	return math.Sqrt(b.low * b.high)
}

// use returns how far a plan, feasible or not, is above the goal's limit.
func (p *planner) use(plan dispatch.Plan) float64 {
	onCost, onEmission, most := p.Goal.Limit()
	sum := -most
	for i := range p.Fleet {
		sum += onCost * startCosts(&p.Fleet[i], plan.On, i)
		for t, row := range plan.Output {
			if plan.On[t][i] {
				cost, emission := p.Fleet[i].At(row[i])
				sum += onCost*cost + onEmission*emission
			}
		}
	}
	return sum
}

// dispatch offers plans for a commitment.
func (p *planner) dispatch(on [][]bool) {
	if !p.Limited() || !p.plain {
		p.adopt(p.hours(on, p.Priced(p.price)))
		for price, k := p.price, 0; p.Limited() && !p.Within() && k < 8 && p.spare(); k++ {
			price *= 8
			p.adopt(p.hours(on, p.Priced(price)))
		}
		return
	}
	var within, over dispatch.Plan
	price, b := p.price, newBracket(1.2)
	for k := 0; k < 16 && b.high > 1.003*b.low && p.Ctx.Err() == nil; k++ {
		plan := p.hours(on, p.Priced(price))
		exceeds := p.use(plan) > 0
		if price = b.next(price, exceeds); exceeds {
			over = plan
		} else {
			within = plan
		}
	}
	before := p.Figures
	if within.On != nil && over.On != nil { // on convex curves a blend keeps the limit too
		blend, share := dispatch.Plan{Output: day.Copy(within.Output), On: on}, (1-1e-7)*p.use(within)/(p.use(within)-p.use(over))
		for t, row := range blend.Output {
			for i := range row {
				row[i] += share * (over.Output[t][i] - row[i])
			}
		}
		if p.adopt(blend); p.Figures != before {
			p.price = price
		}
	}
	if p.adopt(within); !p.Within() {
		p.adopt(over)
	}
}

// adopt offers a plan whose hours balance, after mending its ramps.
func (p *planner) adopt(plan dispatch.Plan) {
	if plan.On == nil {
		return
	}
	if p.Ramps {
		p.Mend(plan, p.Priced(p.price))
	}
	p.Offer(plan)
}

// hours dispatches each hour alone. The plan is empty if some hour cannot be met.
func (p *planner) hours(on [][]bool, weights solvers.Goal) dispatch.Plan {
	if !p.plain {
		plan, _, _ := p.exactHours(on, weights)
		return plan
	}
	m, plan := newMerit(p.hulls(weights), p.groups), dispatch.Plan{Output: day.Grid[float64](p.Day), On: on}
	for t, demand := range p.Demand.Hourly {
		m.dispatch(on[t], demand, plan.Output[t])
	}
	p.Spend(1)
	return plan
}

// exactHours solves each hour alone by branch and bound, and sums the bounds.
func (p *planner) exactHours(on [][]bool, weights solvers.Goal) (plan dispatch.Plan, bound float64, ok bool) {
	plan.On = on
	for t := range p.Hours {
		search, err := exact.Solver{}.Prepare(p.Hour(t, on[t]), solvers.Settings{})
		if err != nil {
			return dispatch.Plan{}, 0, false
		}
		result, err := search.Solve(p.Ctx, solvers.Task{Goal: weights, Evaluations: max(100, min(p.effort, search.Budget()/p.Hours))})
		if err != nil {
			return dispatch.Plan{}, 0, false
		}
		if plan.Output = append(plan.Output, result.Plan.Output[0]); result.Bound == nil {
			result.Bound = new(math.Inf(-1))
		}
		bound += *result.Bound
	}
	p.Spend(1)
	return plan, bound, true
}

// boundByHours bounds a day on which all units run, by dropping its ramps.
func (p *planner) boundByHours() {
	if _, bound, ok := p.exactHours(p.Available(), p.Priced(p.price)); ok {
		p.raise(bound, p.price)
	}
}
