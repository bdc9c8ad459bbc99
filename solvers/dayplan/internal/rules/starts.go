package rules

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/internal/day"
)

// Starts is the family of rules for what a start costs and emits, and what a stop costs. It reads
// a start from the model, for each length of rest, so it does not know what hot and cold are.
// It answers prices on the [Scheduler]'s arcs.

var (
	matchedStartRule = &Rule{Name: "one stop for a start"}
	matchedStopRule  = &Rule{Name: "one start for a stop"}
	forcedMatchRule  = &Rule{Name: "start matched to the last stop"}
)

// beforePlan stands for the hour of a switch that took place before the plan.
const beforePlan = -1

// startTable holds the figures of a unit's start, by when it stopped. They are vertices with no output.
type startTable struct {
	// byHoursOff ends where the unit has gone cold. After a longer rest a start is cold.
	byHoursOff []Vertex
	cold       Vertex
	// first is indexed by the hour, for a unit that has been off since before the plan.
	first []Vertex
	// dearest has the most that a start can cost, and the most that one can emit.
	dearest Vertex
}

func startAfter(u *day.Unit, hoursOff float64) Vertex {
	start := u.StartAfter(hoursOff)

	return Vertex{Cost: start.Cost, Emission: start.Emission}
}

func newStartTable(u *day.Unit, hours int) startTable {
	c := startTable{cold: startAfter(u, math.Inf(1))}

	for t := range hours {
		c.byHoursOff = append(c.byHoursOff, startAfter(u, float64(t)))

		if u.InitialHours < 0 {
			c.first = append(c.first, startAfter(u, float64(t)-u.InitialHours))
		}
	}

	for len(c.byHoursOff) > 0 && c.byHoursOff[len(c.byHoursOff)-1] == c.cold {
		c.byHoursOff = c.byHoursOff[:len(c.byHoursOff)-1]
	}

	c.dearest = c.cold
	for _, start := range slices.Concat(c.byHoursOff, c.first) {
		c.dearest.Cost = max(c.dearest.Cost, start.Cost)
		c.dearest.Emission = max(c.dearest.Emission, start.Emission)
	}

	return c
}

// after returns the figures of a start in hour t, when the last stop was in the given hour or [beforePlan].
func (c *startTable) after(stopped, t int) Vertex {
	switch {
	case stopped == beforePlan:
		return c.first[t]
	case t-stopped < len(c.byHoursOff):
		return c.byHoursOff[t-stopped]
	}

	return c.cold
}

// switchingFigures returns what the starts and stops of one member's schedule cost and emit.
func (u *Unit) switchingFigures(on []bool) (sum Vertex) {
	stopped := beforePlan
	before := u.switching.initiallyOn

	for t, now := range on {
		switch {
		case now && !before:
			start := u.starts.after(stopped, t)
			sum.Cost += start.Cost
			sum.Emission += start.Emission
		case before && !now:
			sum.Cost += u.StopCost
			stopped = t
		}

		before = now
	}

	return sum
}

// addStartCosts charges each start as cold, and corrects those that are matched with a recent stop. It is the
// formulation of Knueven, Ostrowski and Watson, "A novel matching formulation for startup costs in unit commitment":
//
//	cost = Σ cold·start[t] + Σ (after(s, t) - cold)·match[s, t] + Σ stopCost·stop[t], and so for emission
//	Σ over s of match[s, t] ≤ start[t]
//	Σ over t of match[s, t] ≤ stop[s]
func (u *Unit) addStartCosts(p *Program) {
	var sinceBeforePlan []Term
	byStop := make([][]Term, u.hours)

	for t := range u.hours {
		p.addFigures(u.starts.cold, u.start.at(t))
		p.addTo(Cost, u.StopCost, u.stop.at(t))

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
	start := u.starts.after(stopped, t)

	extra := Vertex{Cost: start.Cost - u.starts.cold.Cost, Emission: start.Emission - u.starts.cold.Emission}
	p.addFigures(extra, match)

	if extra.Cost > 0 || extra.Emission > 0 {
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
