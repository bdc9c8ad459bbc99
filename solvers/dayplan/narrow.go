package dayplan

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

const (
	// smallModel is the most groups × hours on which a weight goes to HiGHS,
	// and largestModel the most on which a thorough task does.
	smallModel, largestModel = 300, 4000
	// scaledValue is about what the objective is scaled to, for HiGHS's tolerances.
	scaledValue = 1e6
)

// narrow has HiGHS search for a better plan and a higher bound. Each round adds
// tangents at the outputs that the last one chose.
func (p *planner) narrow() error {
	size := len(p.groups) * p.Hours
	if !p.Found() || size > largestModel {
		return nil
	}
	ticksEach, budget := 2.5*min(1, 2000/float64(size)), p.Left()
	if !p.Thorough {
		budget = min(budget, p.effort)
	}
	// A plan right on the limit is over it by rounding as often as not. So after one
	// that is, a round keeps a margin inside the limit, and its bound is not used.
	touched, margin := []dispatch.Plan{p.Best}, -1e-9
	for round := 0; round < 6 && budget > p.effort/4 && !p.proven(); round++ {
		g := p.newProgram()
		for t, b := range p.balances(p.Best.Output, p.lossBelow, p.lossAbove) {
			delivered, capacity := g.hourTerms(t, b)
			g.Row(b.low, b.high, delivered...)
			g.Row(p.Demand.Hourly[t]*(1+p.Reserve), unbounded, capacity...)
		}
		objective, scale := g.underestimate(p.Goal, touched)
		for _, t := range objective {
			g.Charge(t.Column, t.Factor)
		}
		if onCost, onEmission, most := p.Goal.Limit(); p.Limited() {
			terms, scale := g.underestimate(solvers.Goal{CostWeight: onCost, EmissionWeight: onEmission}, touched)
			g.Row(-unbounded, scale*most-margin*scaledValue, terms...)
		}
		if p.Within() {
			g.guess(p.Best.On)
		}
		solution, err := g.Solve(p.Ctx, highs.Limits{Gap: p.tolerance / 2, Ticks: int(float64(budget) * ticksEach)})
		if err != nil {
			return err
		}
		spent := 1 + int(float64(solution.Ticks)/ticksEach)
		p.Spend(spent)
		before, gap := p.Figures, p.Value()-p.bound
		if bound := (solution.Bound - 1e-8*scaledValue) / scale; margin < 0 && p.Holds(bound) {
			p.raise(bound, 0)
		}
		if budget -= spent; solution.Values == nil {
			break
		}
		plan := g.read(solution.Values)
		touched = append(touched, dispatch.Plan{Output: day.Copy(plan.Output), On: plan.On})
		p.dispatch(plan.On)
		p.Follow(plan)
		if p.Offer(plan); p.Figures != before {
			p.polish()
			touched = append(touched, p.Best)
		}
		if over := p.use(plan); over > 0 && margin < 0 && (!p.convex || !p.plain || p.Ramps) {
			if margin = 1e-8; !p.Within() {
				budget = max(budget, p.effort)
			}
		} else if p.Value()-p.bound > 0.7*gap {
			break
		}
	}
	return nil
}

// underestimate returns terms whose sum is at most the weighted figures, times a scale.
func (g *program) underestimate(weights solvers.Goal, touched []dispatch.Plan) (terms []highs.Term, scale float64) {
	hulls, size := g.hulls(weights), 1e-100
	for _, h := range hulls {
		size += float64(g.Hours) * max(math.Abs(h.value[0]), math.Abs(h.value[len(h.slope)]))
	}
	scale = scaledValue / size
	for _, t := range g.startTerms {
		terms = append(terms, term(scale*weights.CostWeight*t.Factor, t.Column))
	}
	for k, group := range g.groups {
		h, u := &hulls[group[0]], &g.Fleet[group[0]]
		spread := h.spread(2e-4 * size / float64(g.Hours*len(hulls)))
		for t, c := range g.cells[k] {
			outputs := slices.Clone(spread)
			for _, plan := range touched {
				if n := slices.IndexFunc(group, func(i int) bool { return plan.On[t][i] }); n >= 0 {
					outputs = append(outputs, plan.Output[t][group[n]])
				}
			}
			slices.Sort(outputs)
			// The first tangent is charged directly, and excess is what the others add to it.
			base, intercept := h.tangent(u.Pmin)
			atLeast, excess, last := intercept+base*u.Pmin, highs.Column(-1), base
			terms = append(terms, term(scale*base, c.above), term(scale*atLeast, c.on))
			for _, p := range outputs {
				if slope, intercept := h.tangent(p); scale*(slope-last) > 1e-7 {
					if last = slope; excess < 0 {
						excess = g.Real(0, 0, unbounded)
						terms = append(terms, term(1, excess))
					}
					g.Row(0, unbounded, term(1, excess), term(-scale*(slope-base), c.above), term(-scale*(intercept+slope*u.Pmin-atLeast), c.on))
				}
			}
		}
	}
	return terms, scale
}

// spread returns a few outputs whose tangents follow the hull, to within an error if they can.
func (h *hull) spread(allowed float64) []float64 {
	const most = 8
	outputs := []float64{h.mw[0], h.mw[len(h.slope)]}
	for len(outputs) < most {
		worst, at := allowed, math.NaN()
		for k := range h.slope {
			middle, under := (h.mw[k]+h.mw[k+1])/2, math.Inf(-1)
			for _, p := range outputs {
				slope, intercept := h.tangent(p)
				under = max(under, intercept+h.sag+slope*middle)
			}
			if miss := (h.value[k]+h.value[k+1])/2 - under; miss > worst || miss > 0 && len(h.slope) < most && math.IsNaN(at) && miss > allowed*1e-6 {
				worst, at = miss, middle
			}
		}
		if math.IsNaN(at) {
			break
		}
		outputs = append(outputs, at)
	}
	return outputs
}
