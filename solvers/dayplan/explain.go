package dayplan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// explain is for a day that is proven impossible.
func (p *planner) explain() error {
	if p.misses == nil {
		return dispatch.Invalid("units", "whatever the demand, the %s leave no plan", p.obstacles())
	}

	plan := "the plan that comes nearest"
	if !p.findsNearest() {
		plan = "the nearest plan found"
	}

	first := p.firstMisses()
	hour := p.hourOf(first)

	// A line or a store that gives way is explanation enough.
	if first[0].Name.Rule.Subject != nil {
		return dispatch.Invalid("demand_mw", "%sthe demand cannot be met within the limits; %s leaves %s%s",
			hour, plan, p.describe(first), p.laterHours())
	}

	return dispatch.Invalid("demand_mw", "%sthe %s leave %s, in %s%s",
		hour, p.obstacles(), p.describe(first), plan, p.laterHours())
}

// giveUp is for a day that has no known plan, and is not proven impossible.
func (p *planner) giveUp() error {
	if p.Cancelled() || p.misses == nil {
		return cmp.Or(p.Ctx.Err(), solvers.ErrNoPlan)
	}

	first := p.firstMisses()

	return dispatch.Invalid("demand_mw",
		"%sno plan was found, though none is proven impossible. In the last one tried, the %s leave %s",
		p.hourOf(first), p.obstacles(), p.describe(first))
}

// missesByHour returns the misses by hour, and in each the largest first.
func (p *planner) missesByHour() []rules.Miss {
	return slices.SortedStableFunc(slices.Values(p.misses), func(a, b rules.Miss) int {
		return cmp.Or(cmp.Compare(a.Name.Hour, b.Name.Hour), cmp.Compare(b.Amount, a.Amount))
	})
}

// firstMisses returns those of the earliest hour. Capacity that is short adds nothing to another miss.
func (p *planner) firstMisses() []rules.Miss {
	misses := p.missesByHour()
	hour := misses[0].Name.Hour

	first := slices.DeleteFunc(misses, func(m rules.Miss) bool { return m.Name.Hour != hour })
	if len(first) == 1 {
		return first
	}

	return slices.DeleteFunc(first, func(m rules.Miss) bool { return m.Name.Rule == rules.Capacity })
}

// hourOf returns the start of a sentence on some misses.
func (p *planner) hourOf(misses []rules.Miss) string {
	if p.OneDemand {
		return ""
	}

	return fmt.Sprintf("Hour %d: ", misses[0].Name.Hour+1)
}

func (p *planner) describe(misses []rules.Miss) string {
	var words []string
	for _, m := range misses {
		words = append(words, p.system.Describe(m))
	}

	return someOf(words)
}

// laterHours returns a sentence on the misses after the first hour, on a coupled day that has any.
func (p *planner) laterHours() string {
	var hours []string
	for _, m := range p.missesByHour() {
		hours = append(hours, fmt.Sprint(m.Name.Hour+1))
	}

	later := slices.Compact(hours)[1:]
	if len(later) == 0 || !p.isCoupled {
		return ""
	}

	return fmt.Sprintf(". That plan also fails in %s %s", english.PluralWord(len(later), "hour", ""), someOf(later))
}

// someOf lists the first few of some things, and counts the rest.
func someOf(things []string) string {
	const most = 4

	if len(things) > most+1 {
		things = append(things[:most:most], fmt.Sprintf("%d more", len(things)-most))
	}

	return english.WordSeries(things, "and")
}

// obstacles names the kinds of constraint that the case has, and that no plan may miss.
// It does not tell which of them is to blame.
func (p *planner) obstacles() string {
	someUnit := func(has func(day.Unit) bool) bool { return slices.ContainsFunc(p.Fleet, has) }

	kinds := []string{"units' output limits"}
	if p.Ramps {
		kinds = append(kinds, "ramp limits")
	}
	if someUnit(func(u day.Unit) bool { return min(u.First, u.Last) < u.Pmax }) {
		kinds = append(kinds, "start and stop ramps")
	}
	if someUnit(func(u day.Unit) bool { return !u.MustRun() && max(u.MinUp, u.MinDown) > 1 }) {
		kinds = append(kinds, "minimum up and down times")
	}
	if someUnit(func(u day.Unit) bool { return len(u.Zones) > 0 }) {
		kinds = append(kinds, "prohibited zones")
	}
	if p.Network != nil && len(p.Network.Links) > 0 {
		kinds = append(kinds, "link limits")
	}

	var stores []string
	for _, store := range p.Storage {
		stores = append(stores, store.Name)
	}

	if stores != nil {
		kinds = append(kinds, "the power and energy of "+someOf(stores))
	}

	return english.WordSeries(kinds, "and")
}
