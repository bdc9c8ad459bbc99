package rules

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/internal/day"
)

// Starts is the family of rules for what a start costs. It reads that from the model, for each length
// of rest, so it does not know what hot and cold are. It answers prices on the [Scheduler]'s arcs.

var (
	matchedStartRule = &Rule{Name: "one stop for a start"}
	matchedStopRule  = &Rule{Name: "one start for a stop"}
	forcedMatchRule  = &Rule{Name: "start matched to the last stop"}
)

// beforePlan stands for the hour of a switch that took place before the plan.
const beforePlan = -1

// startTable holds what a unit's start costs, by when it stopped.
type startTable struct {
	// byHoursOff ends where the unit has gone cold. After a longer rest a start costs cold.
	byHoursOff []float64
	cold       float64
	// first is indexed by the hour, for a unit that has been off since before the plan.
	first []float64
	// dearest is the most that a start can cost.
	dearest float64
}

func newStartTable(u *day.Unit, hours int) startTable {
	c := startTable{cold: u.StartCost(math.Inf(1))}

	for t := range hours {
		c.byHoursOff = append(c.byHoursOff, u.StartCost(float64(t)))

		if u.InitialHours < 0 {
			c.first = append(c.first, u.StartCost(float64(t)-u.InitialHours))
		}
	}

	for len(c.byHoursOff) > 0 && c.byHoursOff[len(c.byHoursOff)-1] == c.cold {
		c.byHoursOff = c.byHoursOff[:len(c.byHoursOff)-1]
	}

	c.dearest = slices.Max(slices.Concat(c.byHoursOff, c.first, []float64{c.cold}))

	return c
}

// after returns the cost of a start in hour t, when the last stop was in the given hour or [beforePlan].
func (c *startTable) after(stopped, t int) float64 {
	switch {
	case stopped == beforePlan:
		return c.first[t]
	case t-stopped < len(c.byHoursOff):
		return c.byHoursOff[t-stopped]
	}

	return c.cold
}

// startCosts returns what the starts of one member's schedule cost.
func (u *Unit) startCosts(on []bool) float64 {
	cost := 0.0
	stopped := beforePlan
	before := u.switching.initiallyOn

	for t, now := range on {
		switch {
		case now && !before:
			cost += u.starts.after(stopped, t)
		case before && !now:
			stopped = t
		}

		before = now
	}

	return cost
}

// addStartCosts charges each start as cold, and corrects those that are matched with a recent stop. It is the
// formulation of Knueven, Ostrowski and Watson, "A novel matching formulation for startup costs in unit commitment":
//
//	cost = Σ cold·start[t] + Σ (after(s, t) - cold)·match[s, t]
//	Σ over s of match[s, t] ≤ start[t]
//	Σ over t of match[s, t] ≤ stop[s]
func (u *Unit) addStartCosts(p *Program) {
	var sinceBeforePlan []Term
	byStop := make([][]Term, u.hours)

	for t := range u.hours {
		p.addTo(Cost, u.starts.cold, u.start.at(t))

		var byStart []Term
		for _, stopped := range u.recentStops(p, t) {
			match := u.addMatch(p, stopped, t)
			byStart = append(byStart, match)

			if stopped == beforePlan {
				sinceBeforePlan = append(sinceBeforePlan, match)
			} else {
				byStop[stopped] = append(byStop[stopped], match)
			}
		}

		p.add(atMost(matchedStartRule.of(u, t), 0, append(byStart, Term{-1, u.start.at(t)})...))
	}

	p.add(atMost(matchedStopRule.of(u, beforePlan), u.count(), sinceBeforePlan...))
	for t, matches := range byStop {
		p.add(atMost(matchedStopRule.of(u, t), 0, append(matches, Term{-1, u.stop.at(t)})...))
	}
}

// recentStops lists the possible stops after which a start in hour t does not cost what a cold one does.
func (u *Unit) recentStops(p *Program, t int) []int {
	if p.isZero(u.start.at(t)) {
		return nil
	}

	var stops []int
	if !u.switching.initiallyOn {
		stops = append(stops, beforePlan)
	}

	for stopped := max(t-len(u.starts.byHoursOff), 0); stopped <= t-u.switching.minDown; stopped++ {
		if !p.isZero(u.stop.at(stopped)) {
			stops = append(stops, stopped)
		}
	}

	return slices.DeleteFunc(stops, func(stopped int) bool { return u.starts.after(stopped, t) == u.starts.cold })
}

// addMatch adds the column for a start that follows a stop. A match that saves is made
// of its own accord. One that costs has to be forced, unless another start lies between:
//
//	match[s, t] ≥ stop[s] + start[t] - 1 - Σ start[s+1 … t-1]
func (u *Unit) addMatch(p *Program, stopped, t int) Term {
	match := p.newContinuous(0, u.count())
	extra := u.starts.after(stopped, t) - u.starts.cold
	p.addTo(Cost, extra, match)

	if extra > 0 {
		name := forcedMatchRule.of(u, t)
		terms := append(sumOf(u.start, stopped+1, t-1), Term{1, match}, Term{-1, u.start.at(t)})

		if stopped == beforePlan {
			p.add(atLeast(name, 0, terms...))
		} else {
			p.add(atLeast(name, -1, append(terms, Term{-1, u.stop.at(stopped)})...))
		}
	}

	return Term{1, match}
}
