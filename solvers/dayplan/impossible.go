package dayplan

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// miss is a way in which an hour may fall short.
type miss struct {
	hour   int
	column highs.Column
	text   string
}

// findAny has HiGHS find any plan, when the quick search has none. If there is
// none, it explains the plan that misses by the fewest MW. With losses it repeats
// on the tangent plane at its last answer.
func (p *planner) findAny() error {
	outputs := day.Grid[float64](p.Day)
	for round := 1; round <= 8; round++ {
		g := p.newProgram()
		var misses []miss
		for t, b := range p.balances(outputs, 0, 0) {
			delivered, capacity := g.hourTerms(t, b)
			short, over, thin := g.Real(1, 0, unbounded), g.Real(1, 0, unbounded), g.Real(1, 0, unbounded)
			g.Row(b.low, b.high, append(delivered, term(1, short), term(-1, over))...)
			g.Row(p.Demand.Hourly[t]*(1+p.Reserve), unbounded, append(capacity, term(1, thin))...)
			misses = append(misses, miss{t, short, "output % MW short of demand"}, miss{t, over, "output % MW above demand"},
				miss{t, thin, "running capacity % MW short of demand plus reserve"})
		}
		solution, err := g.Solve(p.Ctx, highs.Limits{Gap: 1e-4, Ticks: 2_000_000})
		if err != nil || solution.Values == nil {
			return cmp.Or(err, solvers.ErrNoPlan)
		}
		plan := g.read(solution.Values)
		outputs = day.Copy(plan.Output)
		if p.Follow(plan) == 0 {
			p.Offer(plan)
		}
		if p.dispatch(plan.On); p.Found() {
			return nil
		}
		k := slices.IndexFunc(misses, func(m miss) bool { return solution.Values[m.column] > dispatch.Tolerance })
		if k >= 0 && solution.Bound > 0 && (p.Loss == nil || round > 3) {
			amount := humanize.Commaf(math.Ceil(solution.Values[misses[k].column]*1000-1e-4) / 1000)
			return dispatch.Invalid("demand_mw", "Hour %d: the %s leave %s, in the plan that comes nearest",
				misses[k].hour+1, p.obstacles(), strings.Replace(misses[k].text, "%", amount, 1))
		}
	}
	return solvers.ErrNoPlan
}

// obstacles names the kinds of constraint that the case has.
func (p *planner) obstacles() string {
	var kinds []string
	if p.Ramps {
		kinds = append(kinds, "ramp limits")
	}
	if slices.ContainsFunc(p.Fleet, func(u day.Unit) bool { return u.InitialHours != 0 && max(u.MinUp, u.MinDown) > 1 }) {
		kinds = append(kinds, "minimum up and down times")
	}
	if slices.ContainsFunc(p.Fleet, func(u day.Unit) bool { return len(u.Zones) > 0 }) {
		kinds = append(kinds, "prohibited zones")
	}
	return cmp.Or(strings.Join(kinds, " and "), "units' output limits")
}
