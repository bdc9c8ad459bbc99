package dayplan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// findFeasible has HiGHS find any plan, when the quick search has none.
// If it shows that there is none, it explains the plan that misses by the fewest MW.
func (p *planner) findFeasible() error {
	if p.Found() {
		return nil
	}

	if p.Size() > mostUnitHoursWhole {
		return p.giveUp()
	}

	isImpossible, err := p.searchRelaxed()
	if err == nil && p.Loss != nil {
		err = p.searchTangentPlanes()
	}

	switch {
	case err != nil || p.Found():
		return err
	case isImpossible:
		return p.explain()
	}

	return p.giveUp()
}

// searchRelaxed looks for a plan under rows that every plan keeps, so a miss proves that there is none.
// With losses it is outer approximation: each answer that proves infeasible adds its tangent planes.
func (p *planner) searchRelaxed() (isImpossible bool, err error) {
	const mostRounds = 8

	rows := p.system.Rows(rules.Setting{Around: p.around, Relaxed: true})
	rows = append(rows, p.system.LossCeiling()...)

	for range mostRounds {
		nearest, err := p.tryNearest(rows)
		if err != nil || p.Found() || nearest.Plan.Output == nil {
			return false, err
		}

		if nearest.Misses != nil || p.Loss == nil {
			return nearest.Misses != nil && nearest.Bound > 0, nil
		}

		rows = append(rows, p.system.LossCuts(p.around)...)
	}

	return false, nil
}

// searchTangentPlanes holds the balance to the loss's tangent plane at the last answer. That proves
// nothing, but it finds plans that the relaxed rows pass over, and it measures a miss more closely.
func (p *planner) searchTangentPlanes() error {
	const rounds = 4

	for round := 0; round < rounds && !p.Found(); round++ {
		if _, err := p.tryNearest(p.system.Rows(rules.Setting{Around: p.around})); err != nil {
			return err
		}
	}

	return nil
}

// tryNearest minimises the MW by which some rows are missed, and offers that plan and its commitment's dispatch.
func (p *planner) tryNearest(rows []rules.Row) (rules.Solution, error) {
	// With no weights the curves do not matter, and only the zones cut a unit's range.
	program := p.system.NewProgram(rules.Scope{States: day.Grid[rules.State](p.Day), Relaxed: true})

	program.RequireOrPay(rows, func(rule *rules.Rule) float64 {
		if rule.Short != "" || rule.Over != "" {
			return missPrice
		}

		return 0
	})

	effort := rules.Effort{Ticks: feasibilityTicks, Gap: missPrice * dispatch.Tolerance}

	nearest, err := program.Solve(p.session, effort)
	if err != nil || nearest.Plan.Output == nil {
		return nearest, err
	}

	p.around = nearest.Plan.Output
	if nearest.Misses != nil {
		p.misses = nearest.Misses
	}

	p.offerRepaired(nearest.Plan)
	_, err = p.dispatch(nearest.Plan.On)

	return nearest, err
}

// missPrice makes a miss of a kilowatt stand well clear of HiGHS's tolerances.
const missPrice = 1e4

// explain is for a day that is proven impossible.
func (p *planner) explain() error {
	hour, amount := firstMiss(p.misses)

	return dispatch.Invalid("demand_mw", "Hour %d: the %s leave %s, in the plan that comes nearest",
		hour, p.obstacles(), amount)
}

// giveUp is for a day that has no known plan, and is not proven impossible.
func (p *planner) giveUp() error {
	if p.Cancelled() || p.misses == nil {
		return cmp.Or(p.Ctx.Err(), solvers.ErrNoPlan)
	}

	hour, amount := firstMiss(p.misses)

	return dispatch.Invalid("demand_mw",
		"Hour %d: no plan was found, though none is proven impossible. In the last one tried, the %s leave %s",
		hour, p.obstacles(), amount)
}

// firstMiss returns the earliest hour with a miss, counted from 1, and that miss in words.
func firstMiss(misses []rules.Miss) (hour int, words string) {
	first := slices.MinFunc(misses, func(a, b rules.Miss) int { return cmp.Compare(a.Name.Hour, b.Name.Hour) })
	kilowatts := math.Ceil(first.Amount*1000 - 1e-4)

	return int(first.Name.Hour) + 1, fmt.Sprintf(first.Text, humanize.Commaf(max(kilowatts, 1)/1000))
}

// obstacles names the kinds of constraint that the case has. It does not tell which of them is to blame.
func (p *planner) obstacles() string {
	hasMinimumTime := func(u day.Unit) bool { return !u.MustRun() && max(u.MinUp, u.MinDown) > 1 }
	hasZone := func(u day.Unit) bool { return len(u.Zones) > 0 }

	kinds := []string{"units' output limits"}
	if p.Ramps {
		kinds = append(kinds, "ramp limits")
	}
	if slices.ContainsFunc(p.Fleet, hasMinimumTime) {
		kinds = append(kinds, "minimum up and down times")
	}
	if slices.ContainsFunc(p.Fleet, hasZone) {
		kinds = append(kinds, "prohibited zones")
	}

	return english.WordSeries(kinds, "and")
}
