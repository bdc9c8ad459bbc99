package dayplan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// findAny has HiGHS find any plan, when the quick search has none. If there is none, it explains the plan
// that misses by the fewest MW. With losses it repeats, on the tangent plane at its last answer.
func (p *planner) findAny() error {
	const (
		mostRounds = 8
		lossRounds = 4 // before a miss is believed
	)

	if p.Found() {
		return nil
	}

	if p.Size() > mostUnitHoursWhole {
		return p.giveUp()
	}

	around := p.around

	for round := 1; round <= mostRounds; round++ {
		nearest, err := p.nearestPlan(around)
		if err != nil || nearest.Plan.Output == nil {
			return cmp.Or(err, p.giveUp())
		}

		around = nearest.Plan.Output
		p.offerRepaired(nearest.Plan)

		if _, err := p.dispatch(nearest.Plan.On); err != nil || p.Found() {
			return err
		}

		if nearest.Misses != nil && nearest.Bound > 0 && (p.Loss == nil || round >= lossRounds) {
			return p.explain(nearest.Misses)
		}

		if p.Loss == nil {
			break
		}
	}

	return p.giveUp()
}

// nearestPlan minimises the MW by which the rules that can give way are missed. Its goal has no limit.
func (p *planner) nearestPlan(around [][]float64) (rules.Solution, error) {
	// With no weights the curves do not matter, and only the zones cut a unit's range.
	program := p.system.NewProgram(rules.Scope{States: day.Grid[rules.State](p.Day), Relaxed: true})

	program.RequireOrPay(p.system.Rows(rules.Setting{Around: around}), func(rule *rules.Rule) float64 {
		if rule.Short != "" {
			return missPrice
		}

		return 0
	})

	return program.Solve(p.session, rules.Effort{Ticks: feasibilityTicks, Gap: missPrice * dispatch.Tolerance})
}

// missPrice makes a miss of a kilowatt stand well clear of HiGHS's tolerances.
const missPrice = 1e4

// explain is for the misses of the nearest plan that there is.
func (p *planner) explain(misses []rules.Miss) error {
	hour, amount := firstMiss(misses)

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

// obstacles names the kinds of constraint that the case has.
func (p *planner) obstacles() string {
	hasMinimumTime := func(u day.Unit) bool { return !u.MustRun() && max(u.MinUp, u.MinDown) > 1 }
	hasZone := func(u day.Unit) bool { return len(u.Zones) > 0 }

	var kinds []string
	if p.Ramps {
		kinds = append(kinds, "ramp limits")
	}
	if slices.ContainsFunc(p.Fleet, hasMinimumTime) {
		kinds = append(kinds, "minimum up and down times")
	}
	if slices.ContainsFunc(p.Fleet, hasZone) {
		kinds = append(kinds, "prohibited zones")
	}

	return cmp.Or(strings.Join(kinds, " and "), "units' output limits")
}
